// Finds the names that a `method_missing` handles when it passes all others to `super`.
import * as prism from '@ruby/prism/src/nodes.js';
import { WILDCARD } from '../facts.js';
import { argumentsOf, constantPath, literal, statementsOf, unfrozen, type MaybeNode } from './syntax.js';

/** The values of the file's constants so far. */
type Constants = ReadonlyMap<string, MaybeNode>;

const valueOf = (node: MaybeNode, constants: Constants) => unfrozen(constants.get(constantPath(node) ?? '') ?? node);

/** `name`, `name.to_s` or `name.name`. */
function readsParameter(node: MaybeNode, parameter: string): boolean {
  if (node instanceof prism.CallNode)
    return /^(to_s|name)$/.test(node.name) && readsParameter(node.receiver, parameter);
  return node instanceof prism.LocalVariableReadNode && node.name === parameter;
}

/** `/\Afind_(.+)_at\z/` gives `find_`, WILDCARD and `_at`. */
function patternOf(node: MaybeNode): string | undefined {
  if (!(node instanceof prism.RegularExpressionNode) || node.isIgnoreCase() || node.isExtended()) return undefined;
  const source = node.unescaped.value;
  const start = /^(?:\^|\\A)(\w+)(?![\w?*+{])/.exec(source)?.[1] ?? '';
  const end = /(?<![\w\\])(\w+)(?:\$|\\[zZ])$/.exec(source)?.[1] ?? '';
  return source.includes('|') || start + end === '' ? undefined : start + WILDCARD + end;
}

/** The patterns that a name must match for the condition to hold, or undefined if they are not known. */
function patternsFor(test: MaybeNode, parameter: string, constants: Constants): string[] | undefined {
  if (test instanceof prism.AndNode) return patternsFor(test.left, parameter, constants);
  if (test instanceof prism.OrNode) {
    const [left, right] = [test.left, test.right].map((side) => patternsFor(side, parameter, constants));
    return left && right && [...left, ...right];
  }
  if (!(test instanceof prism.CallNode) || !readsParameter(test.receiver, parameter)) return undefined;
  const patterns = argumentsOf(test).map((argument) => {
    const value = valueOf(argument, constants);
    const text = literal(value);
    if (test.name === 'start_with?') return text && text + WILDCARD;
    if (test.name === 'end_with?') return text && WILDCARD + text;
    return /^(=~|match\??)$/.test(test.name) ? patternOf(value) : undefined;
  });
  return patterns.length > 0 && patterns.every((each): each is string => !!each) ? patterns : undefined;
}

/** A bare `super`, or `return super`, and nothing else. */
function isSuper(body: MaybeNode, mustReturn: boolean): boolean {
  const [only, ...rest] = statementsOf(body);
  if (rest.length > 0) return false;
  if (only instanceof prism.ReturnNode) return isSuper(only.arguments_?.arguments_[0], false);
  return !mustReturn && only instanceof prism.ForwardingSuperNode;
}

/** For `return super unless name.end_with?('_at')`, and for `if name =~ /^find_/ … else super end`. */
export function namesHandledBy(method: prism.DefNode, constants: Constants): string[] | undefined {
  const [parameter] = method.parameters?.requireds ?? [];
  const [first, ...rest] = statementsOf(method.body);
  if (!(parameter instanceof prism.RequiredParameterNode)) return undefined;
  if (!(first instanceof prism.UnlessNode || first instanceof prism.IfNode)) return undefined;
  const otherwise =
    first instanceof prism.UnlessNode
      ? first.statements
      : first.subsequent instanceof prism.ElseNode
        ? first.subsequent.statements
        : undefined;
  return isSuper(otherwise, rest.length > 0) ? patternsFor(first.predicate, parameter.name, constants) : undefined;
}
