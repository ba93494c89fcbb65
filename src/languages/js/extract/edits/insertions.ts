// Which new elements of a list leave the old paths as they were.
import { wordOf, type Addition } from '../../facts.js';
import { annotationOf } from '../holdings.js';
import { isFunction, parametersOf } from '../signatures.js';
import { boundNames, keyOf, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import { fold, isEmptyObject, isNullish, newWordIn, optionIn, optionOn, truthOf } from './fold.js';
import { additionOfEntry } from './tables.js';
import { calleeOf, forNamers, UNDEFINED, type Option, type Walk } from './walk.js';

export interface Insertion {
  node: Node;
  /** The new list, and the field of the last of `walk.path` that holds it. */
  list: MaybeNode[];
  field: string;
  /** Whether all the old elements come before it. */
  isLast: boolean;
}

function added(addition: Addition | undefined, walk: Walk): boolean {
  if (addition) walk.additions.push(addition);
  return addition !== undefined;
}

/** A default that is called for may have an effect. */
const isInert = (node: Node) => !/^(Call|New|Await)Expression$/.test(node.type);

/** Gives the names in a new pattern what they hold when nothing is passed. */
function assume(pattern: Node, { value, addition }: Option, walk: Walk): boolean {
  if (pattern.type === 'AssignmentPattern')
    return (
      isInert(pattern.right) &&
      assume(pattern.left, { value: value === UNDEFINED ? pattern.right : value, addition }, walk)
    );
  if (pattern.type === 'ObjectPattern')
    return (
      isEmptyObject(value) &&
      pattern.properties.every(
        (each) => each.type === 'Property' && assume(each.value, { value: UNDEFINED, addition }, walk),
      )
    );
  if (pattern.type !== 'Identifier' || walk.old.locals.has(pattern.name) || walk.now.assigned.has(pattern.name))
    return false;
  walk.options.set(pattern.name, { value, addition });
  return added(addition, walk);
}

function isNewParameter({ node, list, isLast }: Insertion, walk: Walk): boolean {
  const parameter = node.type === 'TSParameterProperty' ? node.parameter : node;
  const isOptional =
    parameter.type === 'AssignmentPattern' ||
    ('optional' in parameter && parameter.optional) ||
    !annotationOf(parameter);
  // A callback is given its arguments by the function that takes it.
  const isCallback = walk.path.filter(isFunction).length > 1 || walk.path.some(({ type }) => type === 'CallExpression');
  if (!isLast || !isOptional || (isCallback && walk.side === 'value')) return false;
  const count = parametersOf({ params: list as Node[] }).indexOf(node) + 1;
  const addition: Addition = { kind: 'optional parameter', audience: { who: 'passers', count } };
  if (walk.side === 'type') return true;
  if (!assume(parameter, { value: UNDEFINED, addition }, walk)) return false;
  const [name] = boundNames(parameter);
  if (parameter !== node) keepInField(name!, walk.options.get(name!)!, walk);
  return true;
}

/** Those who pass the option are reached through the constructor. */
function keepInField(field: string, { value }: Option, walk: Walk): void {
  walk.fields.set(`${walk.owner}.${field}`, { value, addition: forNamers('optional parameter', [field]) });
}

/** `{ free = false }` among the outermost function's parameters, or taken from its `options`. */
function isNewOption({ node }: Insertion, walk: Walk): boolean {
  const key = node.type === 'Property' ? keyOf(node.key, node.computed) : undefined;
  if (node.type !== 'Property' || key === undefined) return false;
  if (walk.side === 'type') return true;
  const holder = walk.path.findLast(({ type }) => !/^(ObjectPattern|AssignmentPattern|Property)$/.test(type));
  const isParameter = isFunction(holder) && walk.path.find(isFunction) === holder && !walk.old.words.has(key);
  const addition = forNamers('optional parameter', [key]);
  const isRead = holder?.type === 'VariableDeclarator' && optionOn(holder.init, key, walk);
  return !!(isParameter || isRead) && assume(node.value, { value: UNDEFINED, addition }, walk);
}

const ENDS = /^(Return|Throw|Break|Continue)Statement$/;
const ends = (statement: MaybeNode): boolean =>
  statement?.type === 'BlockStatement' ? ends(statement.body.at(-1)) : ENDS.test(statement?.type ?? '');

/** No old case may fall into the new one's statements. */
function isNewCase(node: NodeOf<'SwitchCase'>, { list }: Insertion, walk: Walk): boolean {
  const word = newWordIn(node.test, walk);
  const earlier = (list as NodeOf<'SwitchCase'>[]).slice(0, list.indexOf(node));
  const previous = earlier.findLast(({ test }) => newWordIn(test, walk) === undefined);
  const between = previous ? earlier.slice(earlier.indexOf(previous)) : [];
  const isApart =
    !previous || node.consequent.length === 0 || between.some(({ consequent }) => ends(consequent.at(-1)));
  const { discriminant } = walk.path.at(-1) as NodeOf<'SwitchStatement'>;
  const asksType = discriminant.type === 'UnaryExpression';
  return word !== undefined && isApart && !asksType && added(forNamers('branch', [word]), walk);
}

/** What an expression comes to, if an option or a new literal decides that. */
function decided(node: Node, walk: Walk, isTest = false): Node | undefined {
  const folded = fold(node, walk, isTest);
  return folded === node ? undefined : folded;
}

const isOff = (node: Node | undefined) => !!node && truthOf(node) === false;

function isIdleStatement(node: Node, walk: Walk): boolean {
  if (node.type === 'VariableDeclaration')
    return node.declarations.every(({ id, init }) => {
      const value = init && decided(init, walk);
      if (value && (truthOf(value) !== undefined || isEmptyObject(value)))
        return assume(id, { value, addition: walk.additions.at(-1)! }, walk);
      if (id.type !== 'ObjectPattern') return false;
      return id.properties.every((each) => {
        const option = each.type === 'Property' && optionOn(init, keyOf(each.key, each.computed), walk);
        return option && assume(each.value, option, walk);
      });
    });
  if (node.type !== 'ExpressionStatement') return false;
  const { expression } = node;
  if (expression.type !== 'AssignmentExpression') return isOff(decided(expression, walk, true));
  const { left, right } = expression;
  const field =
    left.type === 'MemberExpression' && left.object.type === 'ThisExpression' && keyOf(left.property, left.computed);
  const value = field && walk.isNewField(`${walk.owner}.prototype.${field}`) && decided(right, walk);
  if (value && truthOf(value) !== undefined) keepInField(field, { value, addition: walk.additions.at(-1)! }, walk);
  return !!value && truthOf(value) !== undefined;
}

const CLASS_LISTS = /^(classNames|classnames|clsx|cx|cn)$/;

/** `{ free }` and `free={free}` hand an option on, switched off; `{ active: free }` does nothing in a list of classes. */
function isHandedOn(key: string | undefined, value: MaybeNode, walk: Walk): boolean {
  const inner = value?.type === 'JSXExpressionContainer' ? value.expression : value;
  const held = inner && decided(inner, walk);
  if (!held) return false;
  const isOwnName = optionIn(inner, walk) && calleeOf(inner) === key;
  return (
    held === UNDEFINED ||
    keyOf(held) === 'undefined' ||
    (isOff(held) && (isOwnName || CLASS_LISTS.test(calleeOf(walk.path.at(-2)))))
  );
}

function isIdleSpread({ argument }: { argument: Node }, walk: Walk): boolean {
  const held = decided(argument, walk, true);
  return (
    !!held && (isOff(held) || isEmptyObject(held) || (held.type === 'ArrayExpression' && held.elements.length === 0))
  );
}

/** An enum's member without a value renumbers those after it. */
const renumbers = ({ node, list }: Insertion) =>
  (list as NodeOf<'TSEnumMember'>[]).slice(list.indexOf(node) + 1).some(({ initializer }) => !initializer);

function isNewTypeMember({ node, list }: Insertion, walk: Walk): boolean {
  const keyIn = (each: MaybeNode) =>
    each && 'key' in each ? keyOf(each.key, 'computed' in each && each.computed) : each?.type;
  const key = keyIn(node);
  if (key === undefined || node.type === 'TSIndexSignature') return false;
  const isOverload = node.type !== 'TSPropertySignature' && list.some((each) => each !== node && keyIn(each) === key);
  if (isOverload) return true;
  if ('optional' in node && node.optional) return !!walk.optionalFields.add(key);
  const required = list.filter((each) => each !== node && each?.type === 'TSPropertySignature' && !each.optional);
  const words = required.flatMap((each) => wordOf(keyIn(each)) ?? []).filter((word) => walk.old.words.has(word));
  return words.length > 0 && added({ kind: 'type', audience: { who: 'builders', words: words.slice(0, 12) } }, walk);
}

/** Notes who can notice the element. False if that is everyone. */
export function isHarmless(insertion: Insertion, walk: Walk): boolean {
  const { node, field, isLast } = insertion;
  const parent = walk.path.at(-1)!;
  const isEntry = () => added(additionOfEntry(node, walk), walk);
  if (field === 'params' && !parent.type.startsWith('TSTypeParameter')) return isNewParameter(insertion, walk);
  if (node.type === 'SpreadElement' || node.type === 'JSXSpreadAttribute') return isIdleSpread(node, walk);
  if (node.type === 'SwitchCase') return isNewCase(node, insertion, walk);
  if (node.type === 'JSXAttribute') return isHandedOn(keyOf(node.name), node.value, walk);
  switch (parent.type) {
    case 'ObjectPattern':
      return isNewOption(insertion, walk);
    case 'ObjectExpression':
      return (node.type === 'Property' && isHandedOn(keyOf(node.key, node.computed), node.value, walk)) || isEntry();
    case 'ArrayExpression':
      // A hook's dependency that never changes.
      return (/^use[A-Z]/.test(calleeOf(walk.path.at(-2))) && !!optionIn(node, walk)) || isEntry();
    case 'TSEnumBody':
      return !renumbers(insertion) && isEntry();
    case 'CallExpression':
    case 'NewExpression': {
      if (CLASS_LISTS.test(calleeOf(parent)) && isOff(decided(node, walk, true))) return true;
      if (node.type === 'ObjectExpression' && isLast && node.properties.length > 0)
        return node.properties.every(
          (each) => each.type === 'Property' && isHandedOn(keyOf(each.key), each.value, walk),
        );
      const held = isLast ? decided(node, walk) : undefined;
      return !!held && !!optionIn(node, walk) && (isOff(held) || isEmptyObject(held));
    }
    case 'JSXElement':
    case 'JSXFragment': {
      const held = node.type === 'JSXExpressionContainer' ? decided(node.expression, walk, true) : undefined;
      return !!held && (isNullish(held) || isOff(held));
    }
    case 'TSInterfaceBody':
    case 'TSTypeLiteral':
      return isNewTypeMember(insertion, walk);
    case 'TSUnionType': {
      const word =
        node.type === 'TSLiteralType' && node.literal.type === 'Literal' ? wordOf(node.literal.value) : undefined;
      return word !== undefined && added(forNamers('table entry', [word]), walk);
    }
    default:
      return isIdleStatement(node, walk);
  }
}
