// What a class and its members say about the code that may call them without naming them.
import type { Declaration } from '../facts.js';
import { dottedName, typeName, uncast, type MaybeNode, type Node, type NodeOf } from './syntax.js';

export type Heritage = Pick<Declaration, 'bases' | 'decorators' | 'overrides'>;

/** `Logged(Base)` gives both names. */
function namesIn(wrapped: MaybeNode): string[] {
  const node = wrapped && uncast(wrapped);
  if (node?.type === 'CallExpression') return [node.callee, ...node.arguments].flatMap(namesIn);
  const name = dottedName(node);
  return name === undefined ? [] : [name];
}

const unlessEmpty = (names: string[]) => (names.length > 0 ? names : undefined);

/** `@action.bound` gives `action.bound`, and `@Column({ … })` gives `Column`. */
const decoratorsOf = (node: Node): string[] =>
  ('decorators' in node ? (node.decorators ?? []) : []).flatMap(({ expression }) => namesIn(expression)[0] ?? '');

export const heritageOfClass = (node: NodeOf<'ClassDeclaration' | 'ClassExpression'>): Heritage => ({
  bases: unlessEmpty([
    ...namesIn(node.superClass),
    ...(node.implements ?? []).flatMap(({ expression }) => typeName(expression) ?? []),
  ]),
  decorators: unlessEmpty(decoratorsOf(node)),
});

/** A getter and its setter are one part. */
export function noteHeritage(part: Heritage, member: Node): void {
  part.decorators = unlessEmpty([...(part.decorators ?? []), ...decoratorsOf(member)]);
  if ('override' in member && member.override) part.overrides = true;
}
