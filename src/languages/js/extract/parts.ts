// A class or an object literal is split into parts, `Editor.open` or `KEYS.enter`, each a declaration of its own.
// A use of one part is then no use of the others, while a use of the bare name is a use of them all.
import { CONSTRUCTOR, IMPLICIT_METHODS } from '../facts.js';
import { REGISTRY_SIZE } from './contexts.js';
import { heritageOfClass, noteHeritage } from './heritage.js';
import { isHidden, readInstance } from './instances.js';
import type { ModuleBuilder } from './module-builder.js';
import { addToHash } from './scanned.js';
import { isFunction, noteSignature } from './signatures.js';
import { dottedName, keyOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

/** Undefined for a member with a computed name. */
function partName(member: Node): string | undefined {
  if (!('key' in member)) return undefined;
  const key = keyOf(member.key, 'computed' in member && member.computed);
  return key === undefined || /[.#]/.test(key) ? undefined : key;
}

/** `this.open` is a use of that part. A member that passes `this` to other code may use any part. */
function declarePart(owner: string, name: string, member: Node, module: ModuleBuilder): void {
  module.declare(name, member);
  const isAccessor = 'kind' in member && (member.kind === 'get' || member.kind === 'set');
  if ('value' in member && !isAccessor) noteSignature(module.draft(name), member.value as MaybeNode);
  const { uses, own, passesThis } = module.draft(name);
  if (passesThis || module.mentions(member, /\bsuper\s*[.[]/)) uses.add(owner);
  for (const key of own) uses.add(`${owner}.${key}`);
}

export function readClass(name: string, node: NodeOf<'ClassDeclaration' | 'ClassExpression'>, module: ModuleBuilder) {
  const base = node.superClass?.type === 'Identifier' ? node.superClass.name : undefined;
  const superClass = base ? null : node.superClass;
  module.declare(name, { ...node, id: null, superClass, body: { ...node.body, body: [] } });
  Object.assign(module.draft(name), heritageOfClass(node));
  if (base) {
    // A subclass passes on the members that it inherits. It uses only the constructor of its superclass.
    module.facts.aliases.push([name, base, true]);
    addToHash(module.draft(name), base);
    module.draft(name).shape.add(base);
    for (const how of ['types', 'exposes'] as const) module.draft(name)[how].add(base);
    module.draft(`${name}.${CONSTRUCTOR}`).uses.add(`${base}.${CONSTRUCTOR}`);
  }
  const isStatic = (member: Node) => member.type === 'StaticBlock' || ('static' in member && member.static);
  for (const member of node.body.body.filter(isStatic)) {
    const part = partName(member);
    if (!part) module.declare(name, member);
    else {
      declarePart(name, `${name}.${part}`, member, module);
      noteHeritage(module.draft(`${name}.${part}`), member);
      if (isHidden(member)) module.draft(`${name}.${part}`).hidden = true;
    }
  }
  readInstance(
    name,
    node,
    node.body.body.filter((member) => !isStatic(member)),
    module,
  );
}

/** These return the object that they are given. */
const WRAPPERS = /^(Object\.(freeze|seal)|defineMessages)$/;

/** `{ … }`, also behind `as const`, `satisfies` and a wrapper. */
function literalIn(node: MaybeNode): NodeOf<'ObjectExpression'> | undefined {
  if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression') return literalIn(node.expression);
  if (node?.type === 'CallExpression' && WRAPPERS.test(dottedName(node.callee) ?? ''))
    return literalIn(node.arguments[0]);
  return node?.type === 'ObjectExpression' ? node : undefined;
}

/** A copy, since a tool's config is read from the whole tree later. */
function withLiteral(node: Node, literal: NodeOf<'ObjectExpression'>): Node {
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression')
    return { ...node, expression: withLiteral(node.expression, literal) } as Node;
  if (node.type !== 'CallExpression' || !node.arguments[0]) return literal;
  return { ...node, arguments: node.arguments.with(0, withLiteral(node.arguments[0], literal) as typeof literal) };
}

/** Declares the named properties of `const name = { … }` or `export default { … }`, and gives the value without them. */
export function splitObject<Value extends MaybeNode>(name: string, value: Value, module: ModuleBuilder): Value {
  const literal = literalIn(value);
  if (!literal) return value;
  const isCatalogue = value?.type === 'CallExpression' && dottedName(value.callee) === 'defineMessages';
  const { properties } = literal;
  // Whether a property stands before or after a spread decides which of them wins.
  const lastSpread = properties.findLastIndex(({ type }) => type === 'SpreadElement');
  const plugins = properties.filter(
    (each) => 'value' in each && (each.value.type === 'Identifier' || isFunction(each.value)),
  );
  const rest = properties.filter((property, position) => {
    const part = position > lastSpread && partName(property);
    if (!part || IMPLICIT_METHODS.has(part)) return true;
    declarePart(name, `${name}.${part}`, property, module);
    if (isCatalogue || (plugins.length >= REGISTRY_SIZE && plugins.includes(property)))
      module.draft(`${name}.${part}`).registered = true;
    return false;
  });
  return withLiteral(value as Node, { ...literal, properties: rest }) as Value;
}
