// A class or an object literal is split into parts, `Editor.open` or `KEYS.enter`, each a declaration of its own.
// A use of one part is then no use of the others, while a use of the bare name is a use of them all.
import { INSTANCE } from '../facts.js';
import type { ModuleBuilder } from './module-builder.js';
import { emptyScan } from './scan.js';
import { keyOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

/** The runtime calls these without naming them. */
const IMPLICIT_METHODS = new Set(['toString', 'toJSON', 'valueOf', 'then', 'handleEvent']);

/** Undefined where a use could not tell this member from the others. */
function partName(member: Node): string | undefined {
  if (!('key' in member) || ('decorators' in member && member.decorators?.length)) return undefined;
  const key = keyOf(member.key, 'computed' in member && member.computed);
  return key === undefined || /[.#]/.test(key) || IMPLICIT_METHODS.has(key) ? undefined : key;
}

const isHidden = (member: Node) =>
  ('accessibility' in member && member.accessibility === 'private') ||
  ('key' in member && member.key.type === 'PrivateIdentifier');

/** Through `this`, a part may use any other. */
function declarePart(owner: string, name: string, member: Node, module: ModuleBuilder): void {
  module.declare(name, member);
  if (module.mentions(member, /\b(this|super)\b/)) module.draft(name).uses.add(owner);
}

function readInstanceMember(name: string, member: Node, module: ModuleBuilder): void {
  const draft = Object.assign(module.draft(`${name}.${INSTANCE}`), { runs: true });
  const key = member.type === 'MethodDefinition' && member.kind !== 'constructor' && partName(member);
  const own = emptyScan();
  // What a private member's type names is not shown to other files.
  module.scan(member, {
    ...draft,
    hash: key ? own.hash : draft.hash,
    shape: key || isHidden(member) ? own.shape : draft.shape,
    exposes: isHidden(member) ? own.exposes : draft.exposes,
  });
  if (key)
    (draft.methods ??= []).push([`${member.kind} ${key}`, own.hash.value, isHidden(member) ? 0 : own.shape.value]);
  if (module.mentions(member, /\bthis\.constructor\b|\bnew\.target\b/)) draft.uses.add(name);
}

export function readClass(name: string, node: NodeOf<'ClassDeclaration' | 'ClassExpression'>, module: ModuleBuilder) {
  module.declare(name, { ...node, id: null, body: { ...node.body, body: [] } });
  const derived = node.superClass ? true : undefined;
  Object.assign(module.draft(`${name}.${INSTANCE}`), { runs: true, derived });
  for (const member of node.body.body) {
    const isStatic = member.type === 'StaticBlock' || member.static;
    const part = isStatic && partName(member);
    if (!isStatic) readInstanceMember(name, member, module);
    else if (!part) module.declare(name, member);
    else {
      declarePart(name, `${name}.${part}`, member, module);
      module.draft(`${name}.${part}`).isStatic = derived ? undefined : true;
    }
  }
}

/** `{ … }`, also behind `as const` and `satisfies`. */
function literalIn(node: MaybeNode): NodeOf<'ObjectExpression'> | undefined {
  if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression') return literalIn(node.expression);
  return node?.type === 'ObjectExpression' ? node : undefined;
}

/** Takes the named properties out of `const name = { … }`, and leaves the rest to be declared. */
export function splitObject({ id, init }: NodeOf<'VariableDeclarator'>, module: ModuleBuilder): void {
  const literal = literalIn(init);
  if (!literal || id.type !== 'Identifier') return;
  const { properties } = literal;
  // Whether a property stands before or after a spread decides which of them wins.
  const lastSpread = properties.findLastIndex(({ type }) => type === 'SpreadElement');
  literal.properties = properties.filter((property, position) => {
    const part = position > lastSpread && partName(property);
    if (part) declarePart(id.name, `${id.name}.${part}`, property, module);
    return !part;
  });
}
