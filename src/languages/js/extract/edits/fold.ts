// Constant folding: simplifies new code as the existing callers would run it, passing no new option and no new literal.
import { wordOf } from '../../facts.js';
import { dottedName, keyOf, stringOf, uncast, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import { calleeOf, forMentions, UNDEFINED, type Option, type Walk } from './walk.js';

const literal = (value: boolean) => ({ type: 'Literal', value, start: 0, end: 0 }) as Node;

/** `'refund'`, `Kind.Refund` or `REFUND`, if the old declaration did not contain it. */
export function newWordIn(wrapped: MaybeNode, walk: Walk): string | undefined {
  const node = wrapped && uncast(wrapped);
  const constant = /^(?:[A-Z][\w$]*\.(?:[\w$]+\.)*([\w$]+)|([A-Z][A-Z\d_]+))$/.exec(dottedName(node) ?? '');
  const word = node?.type === 'Literal' ? wordOf(node.value) : (constant?.[1] ?? constant?.[2]);
  return word === undefined || walk.old.words.has(word) ? undefined : word;
}

const OPTIONS = /^(this\.)?_?(\w*[oO]ptions|opts|\w*[pP]rops)$/;

/** `options.free` reads a new option, and so does `bill.free` if a type here has just gained `free?`. */
export function optionOn(
  object: MaybeNode,
  key: string | undefined,
  walk: Walk,
  value = UNDEFINED,
): Option | undefined {
  if (key === undefined || walk.old.words.has(key) || !object || !isFromCaller(object, walk)) return undefined;
  const isOption = walk.optionalFields.has(key) || OPTIONS.test(pathOf(object));
  return isOption ? { value, addition: forMentions('optional parameter', [key]) } : undefined;
}

function pathOf(node: Node): string {
  if (node.type === 'MemberExpression') return `${pathOf(node.object)}.${keyOf(node.property, node.computed)}`;
  return node.type === 'ThisExpression' ? 'this' : (dottedName(node) ?? '');
}

/** Whether a value may come from the caller, as `process.env.MODE` does not. */
function isFromCaller(wrapped: Node, walk: Walk): boolean {
  const node = uncast(wrapped);
  if (node.type === 'ChainExpression') return isFromCaller(node.expression, walk);
  if (node.type === 'MemberExpression') return keyOf(node.property) !== 'length' && isFromCaller(node.object, walk);
  return node.type === 'ThisExpression' || (node.type === 'Identifier' && walk.now.locals.has(node.name));
}

export function optionIn(node: Node, walk: Walk): Option | undefined {
  if (node.type === 'Identifier') return walk.options.get(node.name);
  if (node.type !== 'MemberExpression') return undefined;
  const key = keyOf(node.property, node.computed);
  if (node.object.type === 'ThisExpression') return walk.fields.get(`${walk.owner}.${key}`);
  const whole = optionIn(node.object, walk);
  if (!whole) return optionOn(node.object, key, walk);
  return isEmptyObject(whole.value) || (node.optional && isNullish(whole.value))
    ? { ...whole, value: UNDEFINED }
    : undefined;
}

export const isEmptyObject = (node: Node): boolean => node.type === 'ObjectExpression' && node.properties.length === 0;

/** A constant's value in a list of one, since the value may itself be `undefined`. */
function constantOf(node: Node): [unknown] | undefined {
  if (node.type === 'Literal') return 'regex' in node ? undefined : [node.value];
  return node.type === 'Identifier' && node.name === 'undefined' ? [undefined] : undefined;
}

export const isNullish = (node: Node): boolean => constantOf(node)?.every((value) => value == null) ?? false;

export const truthOf = (node: Node): boolean | undefined => constantOf(node)?.map(Boolean)[0];

/** Whether `left === right`, where that is known. */
function equality({ left, right, operator }: NodeOf<'BinaryExpression'>, walk: Walk): boolean | undefined {
  if (left.type === 'UnaryExpression' && left.operator === 'typeof') {
    const [known, asked] = [constantOf(fold(left.argument, walk)), stringOf(right)];
    const type = known ? typeof known[0] : walk.typeofs.get(dottedName(left.argument) ?? '');
    if (type === undefined || asked === undefined || walk.old.words.has(asked)) return undefined;
    if (!known) walk.additions.push(forMentions('branch', []));
    return type === asked;
  }
  const [one, other] = [fold(left, walk), fold(right, walk)];
  const [a, b] = [constantOf(one), constantOf(other)];
  if (a && b && (one !== left || other !== right))
    return a[0] === b[0] || (operator.length === 2 && isNullish(one) && isNullish(other));
  const [subject, value] = isFromCaller(left, walk) ? [left, right] : [right, left];
  // A caller may compute 0 or 1 without spelling it.
  const word = isFromCaller(subject, walk) ? newWordIn(value, walk) : undefined;
  if (word === undefined || word === '0' || word === '1') return undefined;
  walk.additions.push(forMentions('branch', [word]));
  return false;
}

/** Whether an expression has no side effect. */
function isPure(wrapped: Node): boolean {
  const node = uncast(wrapped);
  if (node.type === 'LogicalExpression' || node.type === 'BinaryExpression')
    return isPure(node.left) && isPure(node.right);
  if (node.type === 'UnaryExpression') return node.operator !== 'delete' && isPure(node.argument);
  if (node.type === 'CallExpression') return /^(is|has|can)[A-Z]/.test(dottedName(node.callee) ?? '');
  return /^(Identifier|Literal|MemberExpression|ChainExpression)$/.test(node.type);
}

function foldLogical(node: NodeOf<'LogicalExpression'>, walk: Walk, isTest: boolean): Node {
  const { operator } = node;
  const left = fold(node.left, walk, isTest && operator !== '??');
  if (left !== node.left && truthOf(left) !== undefined) {
    const goesOn = operator === '??' ? isNullish(left) : truthOf(left) === (operator === '&&');
    return goesOn ? fold(node.right, walk, isTest) : left;
  }
  const right = fold(node.right, walk, isTest);
  const truth = right === node.right || operator === '??' ? undefined : truthOf(right);
  const isBoolean = isTest || /^(Binary|Logical|Unary)Expression$/.test(left.type);
  if (truth === (operator === '&&') && isBoolean) return left;
  if (truth !== undefined && truth !== (operator === '&&') && isBoolean && isPure(left)) return right;
  return left === node.left && right === node.right ? node : ({ ...node, left, right } as Node);
}

export const listsClasses = (node: Node | undefined): boolean =>
  /^(classNames|classnames|clsx|cx|cn)$/.test(calleeOf(node));

/** `classNames('card', extra)` is `'card'`. */
function foldClasses(node: NodeOf<'CallExpression'>, walk: Walk): Node {
  const [first, ...others] = node.arguments;
  const isOff = (each: Node) => fold(each, walk, true) !== each && truthOf(fold(each, walk, true)) === false;
  return first &&
    stringOf(first) !== undefined &&
    others.length > 0 &&
    others.every(isOff) &&
    !walk.old.words.has(calleeOf(node))
    ? first
    : node;
}

const IDENTITIES: Record<string, number> = { '+': 0, '-': 0, '*': 1, '/': 1 };

const NO_STATEMENT = { type: 'EmptyStatement', start: 0, end: 0 } as Node;

function foldNode(node: Node, walk: Walk, isTest: boolean): Node {
  switch (node.type) {
    case 'Identifier':
    case 'MemberExpression': {
      const option = optionIn(node, walk);
      if (option) walk.additions.push(option.addition);
      return option?.value ?? node;
    }
    case 'ChainExpression':
    case 'JSXExpressionContainer': {
      const inner = fold(node.expression, walk, isTest || node.type === 'JSXExpressionContainer');
      if (inner === node.expression) return node;
      return node.type === 'ChainExpression' ? inner : ({ ...node, expression: inner } as Node);
    }
    case 'CallExpression':
      if (listsClasses(node)) return foldClasses(node, walk);
      return node.optional && isNullish(fold(node.callee, walk)) ? UNDEFINED : node;
    case 'UnaryExpression': {
      const inner = node.operator === '!' ? fold(node.argument, walk, true) : node.argument;
      return inner === node.argument || truthOf(inner) === undefined ? node : literal(!truthOf(inner));
    }
    case 'BinaryExpression': {
      const right = node.operator in IDENTITIES ? fold(node.right, walk) : node.right;
      if (right !== node.right && constantOf(right)?.[0] === IDENTITIES[node.operator]) return fold(node.left, walk);
      const isEqual = /^[=!]==?$/.test(node.operator) ? equality(node as NodeOf<'BinaryExpression'>, walk) : undefined;
      return isEqual === undefined ? node : literal(isEqual === node.operator.startsWith('='));
    }
    case 'LogicalExpression':
      return foldLogical(node, walk, isTest);
    case 'ConditionalExpression':
    case 'IfStatement': {
      const test = fold(node.test, walk, true);
      if (test === node.test) return node;
      if (truthOf(test) === undefined) return { ...node, test } as Node;
      return fold((truthOf(test) ? node.consequent : node.alternate) ?? NO_STATEMENT, walk, isTest);
    }
    default:
      return node;
  }
}

/** Returns the same node if it cannot be simplified. With `isTest`, it matters only whether the value is truthy. */
export function fold(node: Node, walk: Walk, isTest = false): Node {
  const bare = uncast(node);
  const folded = foldNode(bare, walk, isTest);
  return folded === bare ? node : folded;
}
