// Divides a module into the functions that a test map names, and the code that runs when it loads.
import { groupBy } from '../../../graph/collections.js';
import { Digest } from '../../../graph/digest.js';
import { lineFinder } from '../../../text/lines.js';
import type { FunctionRange } from '../../language.js';
import type { JsDialect } from '../files.js';
import { parseJs } from './oxc.js';
import { dottedName, isNode, keyOf, nameOf, uncast, type Node, type NodeOf } from './syntax.js';

export interface ModuleFunctions {
  /** An outer function comes before those inside it. */
  ranges: FunctionRange[];
  /** Each function's code, without that of the named functions inside it. The empty name is the top level. */
  hashes: Map<string, number>;
  /** For each function that is a top-level constant, how many statements run before it exists. */
  positions: Map<string, number>;
  /** The exported names that the top level's hash leaves out. */
  exports: Set<string>;
  /** A hash of what is outside the functions' bodies and may be a type. */
  types: number;
}

type FunctionNode = NodeOf<'ArrowFunctionExpression'> | (NodeOf<'FunctionDeclaration'> & { body: Node });

const isFunction = (node: Node): node is FunctionNode =>
  /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type) && !!(node as FunctionNode).body;
const isType = (node: Node) =>
  /^TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction)$/.test(node.type) ||
  ('importKind' in node && node.importKind === 'type') ||
  ('exportKind' in node && node.exportKind === 'type');

const NOT_CODE = new Set(['start', 'end', 'range', 'raw', 'parent']);
const TYPE_FIELD = /^(typeAnnotation|typeArguments|superTypeArguments|typeParameters|returnType|implements)$/;
/** Comments that a compiler or a runner obeys. */
const DIRECTIVE = /@(jsx\w*|(vitest|jest)-environment\S*|refresh)\b.*/g;

/** The name that a node gives to the functions in it: `total` for `const total = memo(() => 1)`. */
function nameGivenBy(node: Node): string | undefined {
  if (node.type === 'VariableDeclarator') return dottedName(node.id);
  if (node.type === 'AssignmentExpression')
    return (
      dottedName(node.left)?.replace(/^(module\.)?exports\./, '') ??
      ('property' in node.left ? keyOf(node.left.property, node.left.computed) : undefined)
    );
  if (node.type === 'JSXAttribute') return keyOf(node.name);
  if (node.type === 'ExportDefaultDeclaration')
    return 'id' in node.declaration && node.declaration.id ? undefined : 'default';
  if ('key' in node) return keyOf(node.key, 'computed' in node && node.computed);
  return node.type === 'ClassDeclaration' || node.type === 'FunctionDeclaration' ? node.id?.name : undefined;
}

/** The name of a statement that only defines a function: `function total() {}` or `const total = () => 1`. */
function definedFunction(node: Node): string | undefined {
  if (node.type === 'FunctionDeclaration') return node.id?.name;
  const [only, other] = node.type === 'VariableDeclaration' && node.kind === 'const' ? node.declarations : [];
  return only?.init && !other && isFunction(uncast(only.init)) ? dottedName(only.id) : undefined;
}

/** What each top-level function and import stands for. A function that names one changes when that changes. */
function bindingsOf(statements: Node[]): Map<string, string> {
  const bindings = new Map<string, string>();
  for (const statement of statements) {
    const name = definedFunction((statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement);
    if (name !== undefined) bindings.set(name, 'function');
    if (statement.type !== 'ImportDeclaration') continue;
    for (const specifier of statement.specifiers) {
      const imported = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : specifier.type;
      bindings.set(
        specifier.local.name,
        `${imported} ${statement.source.value} ${isType(statement) || isType(specifier)}`,
      );
    }
  }
  return bindings;
}

function parse(source: string, dialect: JsDialect) {
  // A `.js` file may hold JSX, and often Flow types, most of which read as TypeScript.
  const languages = ({ js: ['jsx', 'tsx'], ts: ['ts'], tsx: ['tsx'] } as const)[dialect as 'js'] ?? [];
  for (const language of languages) {
    const result = parseJs(source, language);
    if (result.errors.length === 0) return result;
  }
  return undefined;
}

/**
 * A function's name is the path of the names around it: `Invoice.total`, `useCart.onClick`. A callback that has no name
 * is part of the function that it is in. Functions with the same path count as one. Undefined for a source that is not
 * plain JS or TS, or has a syntax error.
 */
export function functionsOf(source: string, dialect: JsDialect): ModuleFunctions | undefined {
  const parsed = parse(source, dialect);
  if (!parsed) return undefined;
  const statements: Node[] = parsed.program.body;
  const bindings = bindingsOf(statements);
  const ranges: FunctionRange[] = [];
  const digests = new Map<string, Digest>();
  const digestOf = (name: string) => digests.get(name) ?? digests.set(name, new Digest()).get(name)!;
  const types = new Digest();
  const values = new Set<string>();
  let typeDepth = 0;
  const hasDecorators = /^\s*(export\s+)?@\w/m.test(source);

  /** `path` is the name that a function here would get, and `owner` the function that the node is in. */
  function hash(value: unknown, into: Digest[], path: string, owner: string, parent?: Node): void {
    const add = (text: string) => into.forEach((digest) => digest.add(text));
    if (typeof value !== 'object' || value === null || value instanceof RegExp) return add(String(value));
    const node = isNode(value) ? value : undefined;
    const given = node && nameGivenBy(node);
    if (given !== undefined) path = path ? `${path}.${given}` : given;
    if (node && isFunction(node) && (path || '(anonymous)') !== owner)
      return hashFunction(node, into, path || '(anonymous)', parent);
    if (node?.type === 'Identifier' || node?.type === 'JSXIdentifier') {
      add(bindings.get(node.name) ?? '');
      if (typeDepth === 0) values.add(node.name);
    }
    for (const [key, child] of Object.entries(value)) {
      if (NOT_CODE.has(key) && node) continue;
      add(key);
      const isOfTypes = Number(TYPE_FIELD.test(key) || node?.type === 'ImportDeclaration' || (!!node && isType(node)));
      typeDepth += isOfTypes;
      hash(child, into, path, owner, node ?? parent);
      typeDepth -= isOfTypes;
    }
  }

  function hashFunction(node: FunctionNode, into: Digest[], name: string, parent: Node | undefined): void {
    const isMethod = parent?.type === 'MethodDefinition' || (parent?.type === 'Property' && parent.end === node.end);
    const codeStart = node.params[0]?.start ?? node.body.start;
    ranges.push({ name, start: (isMethod ? parent : node).start, codeStart, end: node.end });
    for (const digest of into) digest.add(name);
    // Express takes a function for an error handler by its four parameters, without calling it.
    if (node.params.length === 4 && /^_?e(rr(or)?)?$/.test(dottedName(node.params[0]) ?? '')) digestOf('').add(name);
    const { body, ...head } = node;
    // A decorator can read the parameters and their types while the class is defined.
    const isDecorated =
      isMethod && (name.endsWith('constructor') ? hasDecorators : /@\w/.test(source.slice(parent.start, body.start)));
    const around = isDecorated ? into : into.filter((digest) => digest === types);
    hash({ ...head, type: 0, start: 0, end: 0 }, [digestOf(name), ...around], name, name);
    hash(body, [digestOf(name)], name, name);
  }

  const top = digestOf('');
  const [positions, exports] = [new Map<string, number>(), new Set<string>()];
  let position = 0;
  for (const statement of statements) {
    const declaration = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
    const name = definedFunction(declaration);
    if (name !== undefined && declaration !== statement) exports.add(name);
    if (name !== undefined && declaration.type === 'VariableDeclaration') positions.set(name, position);
    const isRun =
      name === undefined && statement.type !== 'ImportDeclaration' && !isType(statement) && !isType(declaration);
    hash(statement, isRun ? [top, types] : [types], '', '');
    if (isRun) position++;
  }
  // The compiler may drop an import that serves only types, so its first use as a value loads a module too.
  const imports = statements.flatMap((each) => (each.type === 'ImportDeclaration' && !isType(each) ? each : []));
  for (const [specifier, same] of groupBy(imports, (each) => each.source.value)) {
    const isUsed = same.some(
      ({ specifiers }) => specifiers.length === 0 || specifiers.some(({ local }) => values.has(local.name)),
    );
    hash([specifier, isUsed, same[0].attributes], [top], '', '');
  }
  for (const { value } of parsed.comments) for (const [directive] of value.matchAll(DIRECTIVE)) top.add(directive);
  const hashes = new Map(Array.from(digests, ([name, digest]) => [name, digest.value]));
  return { ranges, hashes, positions, exports, types: types.value };
}

/** `Cart.total` and `Cart` for a line of that method. Outside any function, it is the names on the line. */
export function definitionsAt(source: string, dialect: JsDialect, line: number): string[] {
  const lineAt = lineFinder(source);
  const around = functionsOf(source, dialect)?.ranges.filter(
    ({ start, end }) => lineAt(start) <= line && line <= lineAt(end),
  );
  const steps = around?.at(-1)?.name.split('.') ?? [];
  const paths = steps.map((_, dropped) => steps.slice(0, steps.length - dropped).join('.'));
  return [...paths, ...(source.split('\n')[line - 1]?.match(/[\w$]+/g) ?? [])];
}
