// What a method does for a caller that leaves out its new optional parameters.
import * as prism from '@ruby/prism/src/nodes.js';
import { argumentsOf, isSelf, literal, statementsOf, unfrozen, type MaybeNode, type Node } from '../syntax.js';

/** `empty` is `[]` or `{}`. */
type Value = string | number | boolean | null | { empty: true };

/** Default values, keyed by `name` for a local, `@name` for an instance variable and `#name` for its reader. */
export type Defaults = ReadonlyMap<string, Value>;

const EMPTY = { empty: true } as const;

function literalValue(node: MaybeNode): Value | undefined {
  if (node instanceof prism.NilNode) return null;
  if (node instanceof prism.TrueNode || node instanceof prism.FalseNode) return node instanceof prism.TrueNode;
  if (node instanceof prism.IntegerNode) return node.value;
  const table = unfrozen(node);
  const isEmpty = (table instanceof prism.ArrayNode || table instanceof prism.HashNode) && table.elements.length === 0;
  return isEmpty ? EMPTY : literal(node);
}

interface Options {
  /** The new parameters whose default is a literal. */
  defaults: Map<string, Value>;
  /** How a caller passes one of the new parameters. See `Member.passes`. */
  words: string[];
  /** The instance variables that store a new parameter, as in `@dry_run = dry_run`. */
  stored: [variable: string, Value][];
}

export function newOptions(before: Node, after: Node): Options {
  const options: Options = { defaults: new Map(), words: [], stored: [] };
  if (!(before instanceof prism.DefNode && after instanceof prism.DefNode) || !after.parameters) return options;
  const { requireds, optionals, keywords } = after.parameters;
  const old = before.parameters?.childNodes().map((node) => (node as { name?: string } | null)?.name) ?? [];
  for (const node of [...optionals, ...keywords]) {
    const isKeyword = node instanceof prism.OptionalKeywordParameterNode;
    if (!(isKeyword || node instanceof prism.OptionalParameterNode) || old.includes(node.name)) continue;
    const value = literalValue(node.value);
    if (value !== undefined) options.defaults.set(node.name, value);
    options.words.push(isKeyword ? `${node.name}:` : `/${requireds.length + optionals.indexOf(node) + 1}`);
  }
  for (const node of statementsOf(after.body)) {
    if (!(node instanceof prism.InstanceVariableWriteNode && node.value instanceof prism.LocalVariableReadNode))
      continue;
    const value = options.defaults.get(node.value.name);
    if (value !== undefined) options.stored.push([node.name, value]);
  }
  return options;
}

const isTruthy = (value: Value) => value !== null && value !== false;
const isBlank = (value: Value) => !isTruthy(value) || value === '' || value === EMPTY;

const KNOWN_METHODS: Record<string, (value: Value, other: Value | undefined) => Value | undefined> = {
  '!': (value) => !isTruthy(value),
  'nil?': (value) => value === null,
  'present?': (value) => !isBlank(value),
  'blank?': isBlank,
  presence: (value) => (isBlank(value) ? null : value),
  'any?': (value) => (value === EMPTY ? false : undefined),
  'empty?': (value) => (value === EMPTY ? true : undefined),
  '==': (value, other) => (other === undefined ? undefined : value === other),
  '!=': (value, other) => (other === undefined ? undefined : value !== other),
};

/** An expression's value, where the defaults alone decide it. */
export function valueOf(node: MaybeNode, defaults: Defaults): Value | undefined {
  if (node instanceof prism.LocalVariableReadNode || node instanceof prism.InstanceVariableReadNode)
    return defaults.get(node.name);
  if (node instanceof prism.ImplicitNode) return valueOf(node.value, defaults);
  if (node instanceof prism.ParenthesesNode && statementsOf(node.body).length === 1)
    return valueOf(statementsOf(node.body)[0], defaults);
  if (node instanceof prism.AndNode || node instanceof prism.OrNode) {
    const left = valueOf(node.left, defaults);
    return left === undefined || isTruthy(left) === node instanceof prism.OrNode ? left : valueOf(node.right, defaults);
  }
  if (!(node instanceof prism.CallNode)) return undefined;
  if (isSelf(node.receiver)) return node.arguments_ ? undefined : defaults.get(`#${node.name}`);
  const value = valueOf(node.receiver, defaults);
  if (value === null && node.isSafeNavigation()) return null;
  return value === undefined || !Object.hasOwn(KNOWN_METHODS, node.name)
    ? undefined
    : KNOWN_METHODS[node.name]?.(value, literalValue(argumentsOf(node)[0]));
}

/** Whether a condition holds, if the defaults decide it. `old && option` is false whenever `option` is. */
function truthOf(node: Node, defaults: Defaults): boolean | undefined {
  const value = valueOf(node, defaults);
  if (value !== undefined) return isTruthy(value);
  const isOr = node instanceof prism.OrNode;
  return (isOr || node instanceof prism.AndNode) && truthOf(node.right, defaults) === isOr ? isOr : undefined;
}

/** The statements that remain of a node once the defaults are substituted, or undefined if it is unchanged. */
export function reduced(node: MaybeNode, defaults: Defaults): Node[] | undefined {
  if (defaults.size === 0) return undefined;
  if (node instanceof prism.IfNode || node instanceof prism.UnlessNode) {
    const truth = truthOf(node.predicate, defaults);
    const other = node instanceof prism.IfNode ? node.subsequent : node.elseClause;
    if (truth === undefined) return undefined;
    return statementsOf(
      truth === node instanceof prism.IfNode
        ? node.statements
        : other instanceof prism.ElseNode
          ? other.statements
          : other,
    );
  }
  if (node instanceof prism.AndNode || node instanceof prism.OrNode) {
    const isNeutral = (side: Node) => truthOf(side, defaults) === node instanceof prism.AndNode;
    return isNeutral(node.left) ? [node.right] : isNeutral(node.right) ? [node.left] : undefined;
  }
  if (node instanceof prism.InstanceVariableWriteNode)
    return defaults.has(node.name) && valueOf(node.value, defaults) !== undefined ? [] : undefined;
  // `on_done&.call` and `tags.each { … }`.
  const receiver = node instanceof prism.CallNode && node.receiver ? valueOf(node.receiver, defaults) : undefined;
  const doesNothing =
    node instanceof prism.CallNode &&
    (receiver === null ? node.isSafeNavigation() : receiver === EMPTY && node.name === 'each');
  return doesNothing ? [] : undefined;
}
