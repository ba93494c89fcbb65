// The ways in which code allows for a member that is missing.
import type { JsSites } from '../../sites.js';
import { keyOf, stringOf, unwrapped, type MaybeNode, type Node } from '../syntax.js';

export function noteGuard(wrapped: MaybeNode, into: string[]): void {
  const node = unwrapped(wrapped);
  const key = node?.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;
  if (key !== undefined) into.push(key);
}

function noteTest(node: MaybeNode, tested: string[]): void {
  if (node?.type === 'LogicalExpression') noteTest(node.right, tested);
  else noteGuard(node, tested);
}

const isNullish = (node: Node) => keyOf(node) === 'undefined' || (node.type === 'Literal' && node.value === null);

export function noteGuards(node: Node, { guarded, tested }: JsSites): void {
  switch (node.type) {
    case 'UnaryExpression':
      if (node.operator === 'typeof') return noteGuard(node.argument, guarded);
      return node.operator === '!' || node.operator === 'delete' ? noteTest(node.argument, tested) : undefined;
    case 'BinaryExpression': {
      const key = node.operator === 'in' && stringOf(node.left);
      if (key) guarded.push(key);
      return isNullish(node.right) || node.operator === 'instanceof' ? noteGuard(node.left, tested) : undefined;
    }
    case 'LogicalExpression':
      return noteTest(node.left, tested);
    case 'IfStatement':
    case 'ConditionalExpression':
    case 'WhileStatement':
      return noteTest(node.test, tested);
    case 'MemberExpression':
      return node.optional ? noteGuard(node.object, tested) : undefined;
    case 'CallExpression': {
      // `expect(a.b).toBeUndefined()`, `isFunction(a.b)` and `Object.hasOwn(a, 'b')`.
      const name = keyOf(node.callee.type === 'MemberExpression' ? node.callee.property : node.callee) ?? '';
      if (/^(expect|is[A-Z]\w*|Boolean)$/.test(name)) noteGuard(node.arguments[0], tested);
      const asked = /^has(Own(Property)?)?$/.test(name) ? stringOf(node.arguments.at(-1)) : undefined;
      return asked === undefined ? undefined : void tested.push(asked);
    }
    default:
  }
}
