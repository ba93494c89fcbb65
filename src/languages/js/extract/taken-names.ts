// The names that code takes from an `import()` or `require()` inside an expression. It does not depend on the module's
// other names.
import { isFunction } from './signatures.js';
import { dottedName, keyOf, type MaybeNode, type Node } from './syntax.js';

/** The `import()` or `require()` whose module is the value of an expression. */
function loadBehind(node: MaybeNode): Node | undefined {
  if (node?.type === 'AwaitExpression') return node.argument.type === 'ImportExpression' ? node.argument : undefined;
  return node?.type === 'CallExpression' && dottedName(node.callee) === 'require' ? node : undefined;
}

/** The keys that a pattern takes. A rest element or a computed key gives undefined. */
export const keysOf = (pattern: MaybeNode) =>
  pattern?.type === 'ObjectPattern'
    ? pattern.properties.map((each) => (each.type === 'Property' ? keyOf(each.key, each.computed) : undefined))
    : [];

function takenBy(node: Node): [load: MaybeNode, names: (string | undefined)[]] {
  if (node.type === 'VariableDeclarator') return [loadBehind(node.init), keysOf(node.id)];
  if (node.type === 'MemberExpression') return [loadBehind(node.object), [keyOf(node.property, node.computed)]];
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [undefined, []];
  const [{ object, property }, [handler]] = [node.callee, node.arguments];
  const isThen = object.type === 'ImportExpression' && keyOf(property) === 'then' && isFunction(handler);
  return isThen ? [object, keysOf(handler.params[0])] : [undefined, []];
}

/** `const { a } = await import('./x')`, `(await import('./x')).a` and `import('./x').then(({ a }) => …)`. */
export function noteTakenNames(node: Node, takenNames: Map<Node, string[]>): void {
  const [load, names] = takenBy(node);
  // The default export of CommonJS or JSON contains all the other exports.
  if (load && names.length > 0 && names.every((name) => name !== undefined && name !== 'default'))
    takenNames.set(load, names as string[]);
}
