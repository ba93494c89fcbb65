// The values in a routes file: literals, and the variables and constants that hold them.
import * as prism from '@ruby/prism/src/nodes.js';
import { pluralize, singularize } from 'inflection';
import { WILDCARD } from '../../facts.js';
import { argumentsOf, constantPath, literal, unfrozen, type MaybeNode, type Node } from '../syntax.js';

/** What each local variable and constant holds. */
export type Variables = ReadonlyMap<string, MaybeNode>;

const CONVERSIONS = new Map<string, (text: string) => string>([
  ['to_s', (text) => text],
  ['to_sym', (text) => text],
  ['dasherize', (text) => text.replaceAll('_', '-')],
  ['pluralize', (text) => pluralize(text)],
  ['singularize', (text) => singularize(text)],
]);

/** The node that a variable or a constant stands for, or else the node itself. */
export function valueOf(written: MaybeNode, variables: Variables): MaybeNode {
  const node = unfrozen(written instanceof prism.ImplicitNode ? written.value : written);
  const name = node instanceof prism.LocalVariableReadNode ? node.name : constantPath(node);
  return (name !== undefined && unfrozen(variables.get(name))) || node;
}

export const isNothing = (node: MaybeNode): boolean => node instanceof prism.NilNode || node instanceof prism.FalseNode;

/** The text of a value, with WILDCARD for each computed part. Undefined for `nil`, `false` and no value. */
export function textOf(written: MaybeNode, variables: Variables): string | undefined {
  const node = valueOf(written, variables);
  if (!node || isNothing(node)) return undefined;
  if (node instanceof prism.EmbeddedStatementsNode)
    return node.statements?.body.length === 1 ? textOf(node.statements.body[0], variables) : WILDCARD;
  // A variable's value was written where other variables held, so only literals count inside it.
  const rest: Variables = node === written ? variables : new Map();
  if (node instanceof prism.InterpolatedStringNode || node instanceof prism.InterpolatedSymbolNode)
    return node.parts.map((part) => textOf(part, rest) ?? '').join('');
  if (!(node instanceof prism.CallNode) || !node.receiver) return literal(node) ?? WILDCARD;
  const receiver = textOf(node.receiver, rest) ?? '';
  if (node.name === '+') return receiver + (textOf(argumentsOf(node)[0], rest) ?? '');
  return (!receiver.includes(WILDCARD) && CONVERSIONS.get(node.name)?.(receiver)) || WILDCARD;
}

/** The texts of `:a`, `[:a, "b"]` or `*LIST`. */
export function textsOf(written: MaybeNode, variables: Variables): string[] {
  const node = valueOf(written instanceof prism.SplatNode ? written.expression : written, variables);
  const elements = node instanceof prism.ArrayNode ? node.elements : [written];
  return elements.flatMap((each) => textOf(each, variables) ?? []);
}

/** The values of a hash by key. Keys that are not symbols are left out. A splat that cannot be read has the key WILDCARD. */
export function optionsIn(written: MaybeNode, variables: Variables): Map<string, Node> {
  const node = valueOf(written, variables);
  const elements = node instanceof prism.KeywordHashNode || node instanceof prism.HashNode ? node.elements : [];
  return new Map(
    elements.flatMap((each): [string, Node][] => {
      if (each instanceof prism.AssocNode)
        return each.key instanceof prism.SymbolNode ? [[each.key.unescaped.value, each.value]] : [];
      if (!(each instanceof prism.AssocSplatNode)) return [];
      const splat = valueOf(each.value, variables);
      return isHash(splat) ? [...optionsIn(splat, new Map())] : [[WILDCARD, each]];
    }),
  );
}

export const isHash = (node: MaybeNode): node is prism.KeywordHashNode | prism.HashNode =>
  node instanceof prism.KeywordHashNode || node instanceof prism.HashNode;

export function parametersOf({ block }: prism.CallNode): string[] {
  const list = block instanceof prism.BlockNode ? block.parameters : undefined;
  const required = list instanceof prism.BlockParametersNode ? (list.parameters?.requireds ?? []) : [];
  return required.map((each) => (each instanceof prism.RequiredParameterNode ? each.name : ''));
}

/** The variables in each turn of a loop over a literal list or hash. Undefined for any other call. */
export function turnsOf(call: prism.CallNode, variables: Variables): Variables[] | undefined {
  const list = /^(each|each_pair|each_key|map)$/.test(call.name) ? valueOf(call.receiver, variables) : undefined;
  if (!(list instanceof prism.ArrayNode || list instanceof prism.HashNode)) return undefined;
  const names = parametersOf(call);
  return list.elements.map((element) => {
    const isTuple = element instanceof prism.ArrayNode && names.length > 1;
    const values =
      element instanceof prism.AssocNode ? [element.key, element.value] : isTuple ? element.elements : [element];
    return new Map([...variables, ...names.map((name, at) => [name, valueOf(values[at], variables)] as const)]);
  });
}
