// How many arguments a function needs.
import { annotationOf } from './annotations.js';
import type { MaybeNode, Node } from './syntax.js';

export type FunctionNode = Extract<Node, { params: unknown; async: boolean }>;

export const isFunction = (node: MaybeNode): node is FunctionNode => !!node && 'params' in node && 'async' in node;

/** Without TypeScript's `this` parameter, which no call passes. */
export const parametersOf = ({ params }: { params: Node[] }): Node[] =>
  params.filter((each) => each.type !== 'Identifier' || each.name !== 'this');

function acceptsVoid(type: MaybeNode): boolean {
  if (type?.type === 'TSTypeAnnotation') return acceptsVoid(type.typeAnnotation);
  return type?.type === 'TSUnionType' ? type.types.some(acceptsVoid) : type?.type === 'TSVoidKeyword';
}

function isRequired(parameter: Node): boolean {
  if (parameter.type === 'TSParameterProperty') return isRequired(parameter.parameter);
  if (parameter.type === 'AssignmentPattern' || parameter.type === 'RestElement') return false;
  return !('optional' in parameter && parameter.optional) && !acceptsVoid(annotationOf(parameter));
}

export interface Signature {
  needs?: number;
  isOverloaded?: boolean;
}

/** With overloads, the one that needs the fewest arguments counts. Their implementation does not count. */
export function noteSignature(into: Signature, node: MaybeNode): void {
  if (!isFunction(node) || (node.body && into.isOverloaded)) return;
  const needs = parametersOf(node).findLastIndex(isRequired) + 1;
  into.needs = into.isOverloaded ? Math.min(into.needs ?? needs, needs) : needs;
  into.isOverloaded = !node.body;
}
