// The initial values of fields that run none of the project's code when an instance is created.
import { isFunction } from './signatures.js';
import { dottedName, keyOf, uncast, type MaybeNode, type Node } from './syntax.js';

/** These return a function that calls their argument. */
const WRAPPERS = /^(action|flow|computedFn|debounce|throttle|memoize|once)$/;
/** These store their argument, or call it only when the field is read. */
const HOLDERS =
  /^(computed|observable|signal|input|output|model|inject|createRef|(view|content)Child(ren)?|(Weak)?(Map|Set)|(Behavior|Replay)?Subject|EventEmitter)$/;

/** The names in the callee of `lodash.debounce(…)`, `observable.map()` or `new Map()`. */
function calleeNames(value: Node): string[] {
  const node = uncast(value);
  const isCall = node.type === 'CallExpression' || node.type === 'NewExpression';
  return (isCall && dottedName(node.callee)?.split('.')) || [];
}

/** `debounce(() => {})`. */
export const isWrappedFunction = (value: MaybeNode): boolean =>
  !!value && calleeNames(value).some((name) => WRAPPERS.test(name));

const isBound = (value: Node) =>
  value.type === 'CallExpression' &&
  value.callee.type === 'MemberExpression' &&
  keyOf(value.callee.property) === 'bind';

/** Whether a value matters only to the code that reads its field. */
export const isOnlyStored = (value: Node): boolean =>
  isFunction(value) ||
  isWrappedFunction(value) ||
  isBound(value) ||
  calleeNames(value).some((name) => HOLDERS.test(name)) ||
  /^(Literal|Identifier|MemberExpression)$/.test(value.type);

/** `Store` for Angular's `inject(Store)`. */
export const classInjectedBy = (node: MaybeNode): string | undefined =>
  node?.type === 'CallExpression' && keyOf(node.callee) === 'inject' && node.arguments[0]?.type === 'Identifier'
    ? node.arguments[0].name
    : undefined;
