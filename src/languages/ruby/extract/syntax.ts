// Reading literals and arguments out of Prism's nodes.
import * as prism from '@ruby/prism/src/nodes.js';
import { lazy } from '../../../graph/collections.js';
import { WILDCARD } from '../facts.js';

export type Node = prism.Node;
export type MaybeNode = Node | null | undefined;

const typeNames = lazy(() => new Map<unknown, string>(Object.entries(prism).map(([name, type]) => [type, name])));

/** `CallNode`. A class's own name does not survive the build. */
export const typeOf = (node: Node): string => typeNames().get(node.constructor)!;

/** `A::B` or `::A`. Undefined for anything else, `self::A` included. */
export function constantPath(node: MaybeNode): string | undefined {
  if (node instanceof prism.ConstantReadNode || node instanceof prism.ConstantTargetNode) return node.name;
  if (!(node instanceof prism.ConstantPathNode || node instanceof prism.ConstantPathTargetNode)) return undefined;
  const parent = node.parent ? constantPath(node.parent) : '';
  return parent === undefined || !node.name ? undefined : `${parent}::${node.name}`;
}

/** The text of `"a"` or `:a`. */
export function literal(node: MaybeNode): string | undefined {
  return node instanceof prism.StringNode || node instanceof prism.SymbolNode ? node.unescaped.value : undefined;
}

/** The literals of `:a` or `[:a, "b"]`. */
export function literals(node: MaybeNode): string[] {
  return (node instanceof prism.ArrayNode ? node.elements : [node]).flatMap((each) => literal(each) ?? []);
}

/** The text of a literal, interpolated or concatenated string, with WILDCARD for each computed part. */
export function template(node: MaybeNode): string | undefined {
  if (node instanceof prism.CallNode && node.name === '+') {
    const left = template(node.receiver);
    return left && left + (template(argumentsOf(node)[0]) ?? WILDCARD);
  }
  if (!(node instanceof prism.InterpolatedStringNode || node instanceof prism.InterpolatedSymbolNode))
    return literal(node);
  return node.parts.map((part) => template(part) ?? WILDCARD).join('');
}

export const argumentsOf = (call: prism.CallNode): Node[] => call.arguments_?.arguments_ ?? [];

/** The `key => value` pairs at the end of a call. */
export function pairsOf(call: prism.CallNode): prism.AssocNode[] {
  const last = argumentsOf(call).at(-1);
  const elements = last instanceof prism.KeywordHashNode || last instanceof prism.HashNode ? last.elements : [];
  return elements.filter((element) => element instanceof prism.AssocNode);
}

export function option(call: prism.CallNode, name: string): Node | undefined {
  return pairsOf(call).find((pair) => literal(pair.key) === name)?.value;
}

/** `self`, `self.class`, or no receiver at all. */
export function isSelf(node: MaybeNode): boolean {
  if (node instanceof prism.CallNode) return node.name === 'class' && node.receiver instanceof prism.SelfNode;
  return !node || node instanceof prism.SelfNode;
}

/** Whether a node is `new` on `self`. `new(a).call` runs a method of the current class, like a bare `call`. */
export const isOwnInstance = (node: MaybeNode): boolean =>
  node instanceof prism.CallNode && node.name === 'new' && isSelf(node.receiver);

/** The value behind `.freeze`. */
export const unfrozen = (node: MaybeNode): MaybeNode =>
  node instanceof prism.CallNode && node.name === 'freeze' ? node.receiver : node;

/** The literals that a list holds, or that a hash has as keys. */
export function entriesOf(node: MaybeNode): string[] | undefined {
  const table = unfrozen(node);
  const isHash = table instanceof prism.HashNode || table instanceof prism.KeywordHashNode;
  if (!isHash && !(table instanceof prism.ArrayNode)) return undefined;
  const names = table.elements.map((each) => literal(each instanceof prism.AssocNode ? each.key : each));
  return names.every((name) => name !== undefined) ? names : undefined;
}

export function statementsOf(body: MaybeNode): Node[] {
  if (body instanceof prism.StatementsNode) return body.body;
  return body ? [body] : [];
}

/** The expressions that may give a node its value: both sides of `a ? b : c` and of `a || b`. */
export function outcomesOf(node: MaybeNode): Node[] {
  if (node instanceof prism.OrNode) return [node.left, node.right].flatMap(outcomesOf);
  if (node instanceof prism.IfNode) return [node.statements, node.subsequent].flatMap(outcomesOf);
  if (node instanceof prism.ElseNode) return outcomesOf(node.statements);
  if (node instanceof prism.ParenthesesNode || node instanceof prism.LambdaNode) return outcomesOf(node.body);
  return node instanceof prism.StatementsNode ? outcomesOf(node.body.at(-1)) : node ? [node] : [];
}

/** The names that hint at a record's class, best first: `order`, `notes`, `user` for `@user.notes.order(:id)`. */
export function recordNames(node: MaybeNode): string[] {
  if (node instanceof prism.CallNode)
    return [node.name, ...recordNames(node.receiver)].filter((name) => /^\w+$/.test(name));
  const isVariable = node instanceof prism.InstanceVariableReadNode || node instanceof prism.LocalVariableReadNode;
  const name = isVariable ? node.name.replace('@', '') : (constantPath(node) ?? literal(node));
  return name === undefined ? [] : [name];
}

export const blockOf = (call: prism.CallNode): Node[] =>
  call.block instanceof prism.BlockNode ? statementsOf(call.block.body) : [];

/** A node and all the nodes inside it, as far as they are calls. An outer call comes first. */
export function callsBelow(node: MaybeNode): prism.CallNode[] {
  const inner = node?.childNodes().flatMap(callsBelow) ?? [];
  return node instanceof prism.CallNode ? [node, ...inner] : inner;
}
