// A class or an object literal is split into parts, `Editor.open` or `KEYS.enter`, each a declaration of its own.
// A use of one part is then no use of the others, while a use of the bare name is a use of them all.
import { CONSTRUCTOR } from '../facts.js';
import { readInstance } from './instances.js';
import type { ModuleBuilder } from './module-builder.js';
import { addToHash } from './scanned.js';
import { noteSignature } from './signatures.js';
import { IMPLICIT_METHODS, keyOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

/** Undefined for a member that code may use without naming it, such as a decorated one or `toString`. */
function partName(member: Node): string | undefined {
  if (!('key' in member) || ('decorators' in member && member.decorators?.length)) return undefined;
  const key = keyOf(member.key, 'computed' in member && member.computed);
  return key === undefined || /[.#]/.test(key) || IMPLICIT_METHODS.has(key) ? undefined : key;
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
      module.draft(`${name}.${part}`).overridesNothing = node.superClass ? undefined : true;
    }
  }
  readInstance(
    name,
    node,
    node.body.body.filter((member) => !isStatic(member)),
    module,
  );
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
