// Whether a new statement, parameter, property or other element leaves the existing behaviour as it was.
import { wordOf } from '../../facts.js';
import { isOnlyStored } from '../fields.js';
import { keyOf, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import { fold, isEmptyObject, isNullish, listsClasses, newWordIn, optionIn, optionOn, truthOf } from './fold.js';
import { assume, isNewOption, isNewParameter, keepInField } from './options.js';
import { additionOfEntry } from './tables.js';
import { added, calleeOf, forMentions, UNDEFINED, type Insertion, type Walk } from './walk.js';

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
  return word !== undefined && isApart && !asksType && added(forMentions('branch', [word]), walk);
}

/** The simplified expression, if a new option or a new literal decides its value. */
function decided(node: Node, walk: Walk, isTest = false): Node | undefined {
  const folded = fold(node, walk, isTest);
  return folded === node ? undefined : folded;
}

const isOff = (node: Node | undefined) => !!node && truthOf(node) === false;

function isNoOp(node: Node, walk: Walk): boolean {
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
  if (!field || !walk.isNewField(`${walk.owner}.prototype.${field}`)) return false;
  const value = decided(right, walk);
  if (value && truthOf(value) !== undefined) keepInField(field, { value, addition: walk.additions.at(-1)! }, walk);
  return (!!value && truthOf(value) !== undefined) || isOnlyStored(right) || right.type === 'NewExpression';
}

/**
 * `{ free }` and `free={free}` pass on an option that is switched off. So does `{ active: free }` in a list of CSS
 * classes.
 */
function isPassedOn(key: string | undefined, value: MaybeNode, walk: Walk): boolean {
  const inner = value?.type === 'JSXExpressionContainer' ? value.expression : value;
  const known = inner && decided(inner, walk);
  if (!known) return false;
  const isOwnName = optionIn(inner, walk) && calleeOf(inner) === key;
  return (
    known === UNDEFINED ||
    keyOf(known) === 'undefined' ||
    (isOff(known) && (isOwnName || listsClasses(walk.path.at(-2))))
  );
}

function isEmptySpread({ argument }: { argument: Node }, walk: Walk): boolean {
  const known = decided(argument, walk, true);
  return (
    !!known &&
    (isOff(known) || isEmptyObject(known) || (known.type === 'ArrayExpression' && known.elements.length === 0))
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
  return words.length > 0 && added({ kind: 'type', audience: { who: 'literals', words: words.slice(0, 12) } }, walk);
}

/** Notes who can notice the element. False if that is everyone. */
export function isHarmless(insertion: Insertion, walk: Walk): boolean {
  const { node, field, isLast } = insertion;
  const parent = walk.path.at(-1)!;
  const isEntry = () => added(additionOfEntry(node, walk), walk);
  if (field === 'params' && !parent.type.startsWith('TSTypeParameter')) return isNewParameter(insertion, walk);
  if (node.type === 'SpreadElement' || node.type === 'JSXSpreadAttribute') return isEmptySpread(node, walk);
  if (node.type === 'SwitchCase') return isNewCase(node, insertion, walk);
  if (node.type === 'JSXAttribute') return isPassedOn(keyOf(node.name), node.value, walk);
  switch (parent.type) {
    case 'ObjectPattern':
      return isNewOption(insertion, walk);
    case 'ObjectExpression':
      return (node.type === 'Property' && isPassedOn(keyOf(node.key, node.computed), node.value, walk)) || isEntry();
    case 'ArrayExpression':
      // A hook's dependency that never changes.
      return (/^use[A-Z]/.test(calleeOf(walk.path.at(-2))) && !!optionIn(node, walk)) || isEntry();
    case 'TSEnumBody':
      return !renumbers(insertion) && isEntry();
    case 'CallExpression':
    case 'NewExpression': {
      if (listsClasses(parent) && isOff(decided(node, walk, true))) return true;
      if (node.type === 'ObjectExpression' && isLast && node.properties.length > 0)
        return node.properties.every(
          (each) => each.type === 'Property' && isPassedOn(keyOf(each.key), each.value, walk),
        );
      const known = isLast ? decided(node, walk) : undefined;
      return !!known && !!optionIn(node, walk) && (isOff(known) || isEmptyObject(known));
    }
    case 'JSXElement':
    case 'JSXFragment': {
      const known = node.type === 'JSXExpressionContainer' ? decided(node.expression, walk, true) : undefined;
      return !!known && (isNullish(known) || isOff(known));
    }
    case 'TSInterfaceBody':
    case 'TSTypeLiteral':
      return isNewTypeMember(insertion, walk);
    case 'TSUnionType': {
      const word =
        node.type === 'TSLiteralType' && node.literal.type === 'Literal' ? wordOf(node.literal.value) : undefined;
      return word !== undefined && added(forMentions('table entry', [word]), walk);
    }
    default:
      return isNoOp(node, walk);
  }
}
