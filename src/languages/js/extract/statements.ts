// Sorts a module's top-level statements into imports, exports, declarations and effects.
import { readExport, readRequire } from './commonjs.js';
import { EFFECTS, INSTANCE, NAMESPACE, rootOf } from '../facts.js';
import { annotationOf, typeFrom } from './annotations.js';
import type { ModuleBuilder } from './module-builder.js';
import { membersOf, namespaceNames } from './namespaces.js';
import { readClass, splitObject } from './parts.js';
import { addToHash } from './scanned.js';
import { noteSignature } from './signatures.js';
import { boundNames, dottedName, nameOf, type Node, type NodeOf } from './syntax.js';

const flag = (isSet: boolean) => (isSet ? true : undefined);

function readImport(node: NodeOf<'ImportDeclaration'>, module: ModuleBuilder): void {
  const { specifiers, source } = node;
  const importedBy = (specifier: (typeof specifiers)[number]) =>
    specifier.type === 'ImportSpecifier'
      ? nameOf(specifier.imported)
      : specifier.type === 'ImportDefaultSpecifier'
        ? 'default'
        : NAMESPACE;
  const isType = (specifier: Node) => 'importKind' in specifier && specifier.importKind === 'type';
  const typeOnly = flag(isType(node) || (specifiers.length > 0 && specifiers.every(isType)));
  const kind = typeOnly ? 'type' : 'import';
  const from = module.addImport({ kind, specifier: source.value, typeOnly, names: specifiers.map(importedBy) }, node);
  for (const specifier of specifiers)
    module.facts.bindings.push([specifier.local.name, { from, name: importedBy(specifier) }]);
  if (specifiers.length > 0 || typeOnly) return;
  addToHash(module.draft(EFFECTS), source.value);
  module.draft(EFFECTS).uses.add(module.bindUnnamed({ from, name: EFFECTS }));
}

function readReexport(
  node: NodeOf<'ExportNamedDeclaration' | 'ExportAllDeclaration'>,
  specifier: string,
  module: ModuleBuilder,
): void {
  const specifiers = node.type === 'ExportNamedDeclaration' ? node.specifiers : [];
  const pairs = specifiers.map(({ exported, local }) => [nameOf(exported), nameOf(local)] as const);
  const isAll = node.type === 'ExportAllDeclaration';
  if (isAll && node.exported) pairs.push([nameOf(node.exported), NAMESPACE]);
  const typeOnly = flag(
    node.exportKind === 'type' ||
      (specifiers.length > 0 && specifiers.every(({ exportKind }) => exportKind === 'type')),
  );
  const names = isAll ? [NAMESPACE] : pairs.map(([, name]) => name);
  const from = module.addImport({ kind: 'reexport', specifier, typeOnly, names }, node);
  if (isAll && !node.exported) module.facts.stars.push(from);
  for (const [exported, name] of pairs) module.facts.exports.push([exported, module.bindUnnamed({ from, name })]);
}

/** Returns the names that the statement declares, or undefined when it is no declaration. */
function readDeclaration(node: Node, module: ModuleBuilder): string[] | undefined {
  switch (node.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap((declarator) => {
        const names = boundNames(declarator.id);
        if (readRequire(declarator, module)) return names;
        // The names of one pattern share a value, so the first declares it and the others use the first.
        const [first = EFFECTS, ...others] = names;
        const isSplit = node.kind === 'const' && declarator.id.type === 'Identifier';
        const init = isSplit ? splitObject(first, declarator.init, module) : declarator.init;
        if (declarator.id.type === 'Identifier') {
          module.noteValue(first, declarator.init, annotationOf(declarator.id));
          noteSignature(module.draft(first), declarator.init);
        }
        module.declare(first, init === declarator.init ? declarator : { ...declarator, init }, node.declare);
        module.draft(first).uses.delete(first);
        module.draft(first).shape.add(node.kind);
        for (const name of others) Object.assign(module.draft(name), { runs: true }).uses.add(first);
        return names;
      });
    case 'ClassDeclaration':
      readClass(node.id?.name ?? 'default', node, module);
      return [node.id?.name ?? 'default'];
    case 'FunctionDeclaration':
    case 'TSEnumDeclaration':
      module.declare(node.id?.name ?? 'default', node);
      noteSignature(module.draft(node.id?.name ?? 'default'), node);
      return [node.id?.name ?? 'default'];
    case 'TSDeclareFunction':
    case 'TSTypeAliasDeclaration':
    case 'TSInterfaceDeclaration':
      module.declare(node.id?.name ?? 'default', node, true);
      noteSignature(module.draft(node.id?.name ?? 'default'), node);
      module.addAliases(`${node.id?.name}.${INSTANCE}`, typeFrom(node));
      return [node.id?.name ?? 'default'];
    case 'TSModuleDeclaration':
      return readNamespace(node, module);
    case 'TSImportEqualsDeclaration': {
      const { id, moduleReference: target } = node;
      if (target.type !== 'TSExternalModuleReference') module.declare(id.name, target);
      else {
        const typeOnly = flag(node.importKind === 'type');
        const load = { kind: typeOnly ? 'type' : 'require', specifier: target.expression.value, typeOnly } as const;
        module.facts.bindings.push([
          id.name,
          { from: module.addImport({ ...load, names: [NAMESPACE] }, node), name: NAMESPACE },
        ]);
      }
      return [id.name];
    }
    default:
      return undefined;
  }
}

function readNamespace(node: NodeOf<'TSModuleDeclaration'>, module: ModuleBuilder): string[] {
  let id: Node = node.id;
  while (id.type === 'TSQualifiedName') id = id.left;
  if (id.type === 'Identifier' && node.kind !== 'global') {
    module.declare(id.name, node, node.declare);
    (module.facts.namespaceMembers ??= []).push(...membersOf(node, namespaceNames(node.id).join('.')));
    return [id.name];
  }
  // `declare module './a'` and `declare global` add to types that are declared elsewhere.
  const addTypeImport = (specifier: string, at: Node) =>
    module.addImport({ kind: 'type', specifier, typeOnly: true, names: [] }, at);
  if (id.type === 'Literal') (module.facts.ambient ??= []).push(id.value);
  if (id.type === 'Literal' && !id.value.includes('*')) addTypeImport(id.value, node);
  for (const inner of node.body?.body ?? [])
    if ('source' in inner && inner.source) addTypeImport(inner.source.value, inner);
  module.declare(EFFECTS, node, true);
  return [];
}

function readExpression(statement: NodeOf<'ExpressionStatement'>, module: ModuleBuilder): void {
  const { expression } = statement;
  if (expression.type !== 'AssignmentExpression') return module.declare(EFFECTS, statement);
  if (readExport(expression, module)) return;
  // `Button.displayName = 'Button'` is a part of `Button`.
  const target = rootOf(dottedName(expression.left) ?? '');
  module.declare(module.isDeclared(target) ? target : EFFECTS, statement);
}

export function readStatement(node: Node, module: ModuleBuilder): void {
  const { exports } = module.facts;
  switch (node.type) {
    case 'ImportDeclaration':
      return readImport(node, module);
    case 'ExportAllDeclaration':
      return readReexport(node, node.source.value, module);
    case 'ExportNamedDeclaration':
      if (node.source) return readReexport(node, node.source.value, module);
      for (const { exported, local } of node.specifiers) exports.push([nameOf(exported), nameOf(local)]);
      for (const name of (node.declaration && readDeclaration(node.declaration, module)) ?? [])
        exports.push([name, name]);
      return;
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const local = declaration.type === 'Identifier' ? declaration.name : readDeclaration(declaration, module)?.[0];
      if (local === undefined) {
        const rest = splitObject('default', declaration, module);
        module.noteValue('default', declaration, undefined);
        module.declare('default', rest);
        noteSignature(module.draft('default'), declaration);
      }
      return void exports.push(['default', local ?? 'default']);
    }
    case 'TSExportAssignment':
      module.facts.commonJs = true;
      module.declare('module.exports', node.expression);
      return void exports.push([NAMESPACE, 'module.exports']);
    case 'ExpressionStatement':
      return readExpression(node, module);
    default:
      if (!readDeclaration(node, module)) module.declare(EFFECTS, node);
  }
}
