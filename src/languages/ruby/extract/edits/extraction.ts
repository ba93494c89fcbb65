// Code that an edit has only moved into a new method or constant of the same class.
import * as prism from '@ruby/prism/src/nodes.js';
import { argumentsOf, isSelf, literal, statementsOf, unfrozen, type MaybeNode, type Node } from '../syntax.js';

/** The `def` or the value of each member that the class gains, by its name. */
export type NewMembers = ReadonlyMap<string, MaybeNode>;

/** The code that a call or a constant stands for, and the argument that each parameter in it stands for. */
export interface Inlined {
  statements: Node[];
  parameters: ReadonlyMap<string, Node>;
}

/** These mean something else in another method. */
const isBoundToMethod = (node: MaybeNode): boolean =>
  node instanceof prism.ReturnNode ||
  node instanceof prism.YieldNode ||
  node instanceof prism.SuperNode ||
  node instanceof prism.ForwardingSuperNode ||
  !!node?.childNodes().some(isBoundToMethod);

/** Undefined unless the call passes exactly the method's parameters. */
function parametersFor(call: prism.CallNode, method: prism.DefNode): Inlined['parameters'] | undefined {
  const given = argumentsOf(call).flatMap((node) => (node instanceof prism.KeywordHashNode ? node.elements : node));
  const taken = method.parameters?.childNodes().filter((node) => node !== null) ?? [];
  const pairs = taken.flatMap((parameter, at): [string, Node][] => {
    if (parameter instanceof prism.RequiredParameterNode) return given[at] ? [[parameter.name, given[at]]] : [];
    if (!(parameter instanceof prism.RequiredKeywordParameterNode)) return [];
    const pair = given
      .filter((node) => node instanceof prism.AssocNode)
      .find(({ key }) => literal(key) === parameter.name);
    return pair ? [[parameter.name, pair.value instanceof prism.ImplicitNode ? pair.value.value : pair.value]] : [];
  });
  return pairs.length === taken.length && given.length === taken.length ? new Map(pairs) : undefined;
}

export function inlined(node: MaybeNode, members: NewMembers): Inlined | undefined {
  if (node instanceof prism.ConstantReadNode) {
    const value = unfrozen(members.get(node.name));
    return value ? { statements: [value], parameters: new Map() } : undefined;
  }
  if (!(node instanceof prism.CallNode) || !isSelf(node.receiver) || node.block) return undefined;
  const method = members.get(node.name);
  if (!(method instanceof prism.DefNode) || isBoundToMethod(method.body)) return undefined;
  const parameters = parametersFor(node, method);
  return parameters && { statements: statementsOf(method.body), parameters };
}
