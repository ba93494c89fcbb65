// The CommonJS that can be read without running it. Any other use of `exports` makes the module opaque.
import { setUpLoads } from './loaders.js';
import { EFFECTS, NAMESPACE } from '../facts.js';
import type { ModuleBuilder } from './module-builder.js';
import { dottedName, keyOf, stringOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

function requiredBy(node: MaybeNode): string | undefined {
  return node?.type === 'CallExpression' && dottedName(node.callee) === 'require'
    ? stringOf(node.arguments[0])
    : undefined;
}

/** Local and imported name for each property of `{ a, b: c }`; undefined if the pattern does more than that. */
function destructured({ properties }: NodeOf<'ObjectPattern'>): [string, string][] | undefined {
  const pairs = properties.map((property) =>
    property.type === 'Property'
      ? [dottedName(property.value, 1), keyOf(property.key, property.computed)]
      : [undefined],
  );
  return pairs.flat().includes(undefined) ? undefined : (pairs as [string, string][]);
}

/** `const a = require('a')`, `const { b } = require('a')` and `const c = require('a').c`. */
export function readRequire({ id, init }: NodeOf<'VariableDeclarator'>, module: ModuleBuilder): boolean {
  const isMember = init?.type === 'MemberExpression' && id.type === 'Identifier';
  const specifier = requiredBy(isMember ? init.object : init);
  if (specifier === undefined) return false;
  const name = isMember ? keyOf(init.property, init.computed) : undefined;
  const pairs =
    id.type === 'Identifier'
      ? [[id.name, name ?? NAMESPACE] as const]
      : id.type === 'ObjectPattern' && destructured(id);
  if (!init || !pairs) return false;
  const from = module.addImport({ kind: 'require', specifier, names: pairs.map(([, imported]) => imported) }, init);
  for (const [local, imported] of pairs) module.facts.bindings.push([local, { from, name: imported }]);
  return true;
}

function exportValue(name: string, value: Node, module: ModuleBuilder): void {
  module.facts.exports.push([name, `exports.${name}`]);
  module.declare(`exports.${name}`, value);
}

const usesThis = (node: Node, module: ModuleBuilder) =>
  node.type === 'FunctionExpression' && module.mentions(node, /\bthis\b/);

/** `exports.a = …`, `module.exports = { a, b }` and `module.exports = require('a')`. */
export function readExport({ left, right, operator }: NodeOf<'AssignmentExpression'>, module: ModuleBuilder): boolean {
  const match =
    operator === '=' ? /^(?:module\.exports|exports(?=\.))(?:\.([^.]+))?$/.exec(dottedName(left) ?? '') : null;
  if (!match) return false;
  const { facts } = module;
  facts.commonJs = true;
  const specifier = requiredBy(right);
  if (match[1] !== undefined) {
    // A function called as `exports.a()` reaches its siblings through `this`.
    if (usesThis(right, module)) facts.opaque = true;
    exportValue(match[1], right, module);
  } else if (specifier !== undefined) {
    facts.stars.push(module.addImport({ kind: 'require', specifier, names: [NAMESPACE] }, right));
  } else if (right.type === 'ObjectExpression') {
    for (const property of right.properties) {
      const name = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
      if (name === undefined || property.type !== 'Property' || usesThis(property.value, module)) facts.opaque = true;
      if (name === undefined || property.type !== 'Property') module.declare(EFFECTS, property);
      else {
        for (const load of setUpLoads(property)) module.addImport(load, property);
        exportValue(name, property.value, module);
      }
    }
  } else {
    facts.exports.push([NAMESPACE, 'module.exports']);
    module.declare('module.exports', right);
  }
  return true;
}

/** Call after all statements are read. */
export function flagEscapedExports(module: ModuleBuilder): void {
  const escapes = (use: string) =>
    use === 'exports' || use === 'module.exports' || (use.startsWith('exports.') && !module.isDeclared(use));
  if (module.isDeclared('exports') || module.isDeclared('module')) return;
  if (module.allUses().some(escapes)) module.facts.opaque = module.facts.commonJs = true;
}
