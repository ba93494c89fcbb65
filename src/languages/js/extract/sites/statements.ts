// Statements, and the names that they declare.
import { EMPTY, typeKey, UNKNOWN, type Ref } from '../../sites.js';
import { exportedBy, namesDeclaredBy, namespaceNames } from '../namespaces.js';
import { boundNames, declaredNames, dottedName, keyOf, nameOf, type Node, type NodeOf } from '../syntax.js';
import type { SiteBuilder } from './builder.js';
import { objectOfType, readClass } from './classes.js';
import { bind, bindAnnotated, declareTypeParameters, readFunction } from './functions.js';
import { readSignatures } from './types.js';

const TYPE_DECLARATIONS = new Set([
  'ClassDeclaration',
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSEnumDeclaration',
]);

function readImport({ source, specifiers }: NodeOf<'ImportDeclaration'>, site: SiteBuilder): void {
  const module = site.add({ is: 'module', specifier: source.value });
  for (const each of specifiers) {
    const { name } = each.local;
    const taken = each.type === 'ImportSpecifier' ? nameOf(each.imported) : 'default';
    site.importedFrom.set(name, source.value);
    if (each.type === 'ImportNamespaceSpecifier') site.assign(site.declare(name), module);
    else {
      site.assign(site.declare(name), site.useMember(module, taken, each, 'import'));
      site.assign(site.declare(typeKey(name)), site.member(module, taken, true));
    }
  }
}

/** A name can be used above the line that declares it. */
export function readBlock(statements: Node[], site: SiteBuilder): void {
  for (const statement of statements) {
    if (statement.type === 'ImportDeclaration') readImport(statement, site);
    const node = ('declaration' in statement && statement.declaration) || statement;
    for (const name of declaredNames(node)) site.declare(name);
    const name = 'id' in node ? keyOf(node.id) : undefined;
    if (name !== undefined) site.declare(TYPE_DECLARATIONS.has(node.type) ? typeKey(name) : name);
  }
  for (const statement of statements) site.read.value(statement);
}

/** `each` is what a `for … of` gives its variable. */
function readVariables({ declarations, kind }: NodeOf<'VariableDeclaration'>, site: SiteBuilder, each?: Ref): void {
  for (const { id, init } of declarations) {
    const name = site.isTopLevel() && id.type === 'Identifier' ? id.name : undefined;
    for (const bound of boundNames(id)) {
      // A `var` outlives its block, so an outer variable of its name can no longer be trusted.
      if (kind === 'var' && !site.isTopLevel()) site.forgetType(bound);
      site.declare(bound);
    }
    const declared = id.typeAnnotation ? site.read.type(id.typeAnnotation) : undefined;
    const declaration = site.isTopLevel() ? boundNames(id)[0] : undefined;
    const value = init ? site.inDeclaration(declaration, () => site.read.value(init, declared, name)) : (each ?? EMPTY);
    if (declared === undefined) bind(id, value, site);
    else bindAnnotated(id, declared, site);
    if (name && init) site.noteBody(name, name, init);
  }
}

function readNamed(node: Node & { id?: Node | null }, site: SiteBuilder): void {
  const own = keyOf(node.id) ?? 'default';
  const name = site.isTopLevel() ? own : undefined;
  if (name) site.noteBody(name, own, node);
  switch (node.type) {
    case 'ClassDeclaration':
      return site.assign(site.declare(own), readClass(node, name, site));
    case 'TSInterfaceDeclaration': {
      const [variable, object] = objectOfType(own, site);
      if (own === 'Window' && site.frame.ambient === 'global') site.sites.windows.push(variable);
      return site.scoped(
        () => {
          declareTypeParameters(node.typeParameters, site);
          object.bases.push(...node.extends.map(site.read.type));
          readSignatures(node.body.body, object, site);
          if (site.frame.ambient === 'module') site.sites.augments.push(...object.members.map(([key]) => key));
        },
        { self: UNKNOWN },
      );
    }
    case 'TSTypeAliasDeclaration': {
      const variable = site.declare(typeKey(own));
      return site.scoped(() => {
        declareTypeParameters(node.typeParameters, site);
        site.assign(variable, site.read.type(node.typeAnnotation));
      });
    }
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return site.assign(
        site.declare(own),
        readFunction(node, site, { name, frame: { self: UNKNOWN, base: UNKNOWN } }),
      );
    default:
  }
}

/** A namespace is an object of what it exports. It merges with a class, a function or a namespace of the same name. */
function readNamespace(node: NodeOf<'TSModuleDeclaration'>, site: SiteBuilder): void {
  const read = () => readBlock(node.body?.body ?? [], site);
  const exported = exportedBy(node).flatMap(namesDeclaredBy);
  if (site.frame.ambient === 'module' && site.frame.namespace === undefined) site.sites.augments.push(...exported);
  if (node.id.type === 'Literal' || node.kind === 'global') return site.scoped(read, { ambient: node.kind });

  const [first = '', ...inner] = namespaceNames(node.id);
  const owner = [site.frame.namespace ?? [], first, ...inner].flat().join('.');
  const variable = site.declare(first);
  const readMembers = () => {
    read();
    // A member that is only a type has no value, but it exists.
    const members = exported.map((name): [string, Ref] => [name, site.declare(name)]);
    return site.add({ is: 'object', members, bases: [], owner });
  };
  const object = site.scoped(readMembers, { ambient: 'namespace', namespace: owner });
  const nested = inner.reduceRight(
    (ref, name) => site.add({ is: 'object', members: [[name, ref]], bases: [] }),
    object,
  );
  site.assign(variable, nested);
}

function readLoop(node: NodeOf<'ForOfStatement' | 'ForInStatement'>, site: SiteBuilder): void {
  const of = site.read.value(node.right);
  const each = node.type === 'ForOfStatement' ? site.member(of, '0') : UNKNOWN;
  if (node.left.type === 'VariableDeclaration') readVariables(node.left, site, each);
  else bind(node.left, each, site);
  site.read.value(node.body);
}

/** Below `if (error instanceof Failure)`, `error` is a `Failure`. */
function readIf({ test, consequent, alternate }: NodeOf<'IfStatement'>, site: SiteBuilder): void {
  site.read.value(test);
  const check = test.type === 'BinaryExpression' && test.operator === 'instanceof' ? test : undefined;
  const subject = site.sites.isTyped ? dottedName(check?.left) : undefined;
  site.scoped(() => {
    if (subject)
      site.assign(site.declare(subject), site.instance(site.find(dottedName(check?.right) ?? '') ?? UNKNOWN));
    site.inBranch(() => site.read.value(consequent));
  });
  if (alternate?.type === 'IfStatement') site.read.value(alternate);
  else site.inBranch(() => site.read.value(alternate));
}

/** Returns false for a node whose children are still to be read. */
export function readStatement(node: Node, site: SiteBuilder): boolean {
  const { value } = site.read;
  const readAll = (...nodes: (Node | null)[]) => nodes.forEach((each) => value(each));
  switch (node.type) {
    case 'ImportDeclaration':
      break;
    case 'ExportNamedDeclaration': {
      const module = node.source && site.add({ is: 'module', specifier: node.source.value });
      if (module) for (const { local } of node.specifiers) site.useMember(module, nameOf(local), local, 'import');
      value(node.declaration);
      break;
    }
    case 'ExportDefaultDeclaration': {
      const exported = value(node.declaration, UNKNOWN, 'default');
      if (!/Declar/.test(node.declaration.type)) site.assign(site.declare('default'), exported);
      break;
    }
    case 'TSImportEqualsDeclaration': {
      const { id, moduleReference: target } = node;
      const specifier = target.type === 'TSExternalModuleReference' && target.expression.value;
      site.assign(site.declare(id.name), specifier ? site.add({ is: 'module', specifier, isValue: true }) : UNKNOWN);
      break;
    }
    case 'VariableDeclaration':
      readVariables(node, site);
      break;
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      site.inDeclaration(site.isTopLevel() ? (node.id?.name ?? 'default') : undefined, () => readNamed(node, site));
      break;
    case 'TSEnumDeclaration':
      // It may merge with a namespace, and its members are not followed.
      site.assign(site.declare(node.id.name), UNKNOWN);
      return false;
    case 'TSModuleDeclaration':
      readNamespace(node, site);
      break;
    case 'BlockStatement':
    case 'StaticBlock':
      site.scoped(() => readBlock(node.body, site));
      break;
    case 'SwitchStatement': {
      const statements = node.cases.flatMap(({ consequent }) => consequent);
      readAll(node.discriminant, ...node.cases.map(({ test }) => test));
      site.scoped(() => site.inBranch(() => readBlock(statements, site)));
      break;
    }
    case 'IfStatement':
      readIf(node, site);
      break;
    case 'ForStatement':
      site.scoped(() => readAll(node.init, node.test, node.update, node.body));
      break;
    case 'ForOfStatement':
    case 'ForInStatement':
      site.scoped(() => readLoop(node, site));
      break;
    case 'TryStatement':
      site.scoped(() => value(node.block), node.handler ? { mayFail: true } : undefined);
      readAll(node.handler, node.finalizer);
      break;
    case 'CatchClause':
      site.scoped(() => {
        for (const name of boundNames(node.param)) site.declare(name);
        site.inBranch(() => value(node.body));
      });
      break;
    case 'ReturnStatement':
      site.assign(site.frame.returns, node.argument ? value(node.argument, site.frame.expectedReturn) : EMPTY);
      // A constructor that returns an object, such as a proxy, replaces the instance.
      if (node.argument && site.frame.isConstructor) site.sites.patched.push(site.frame.self);
      break;
    default:
      return false;
  }
  return true;
}
