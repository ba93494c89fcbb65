// The value of an expression in a config file, as far as it is known without running anything.
import { CWD, HERE, type WrittenRegExp } from '../conventions.js';
import { dottedName, keyOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

/** Strings, booleans, lists and objects of them. Undefined is unknown. */
export type Evaluate = (node: MaybeNode) => unknown;
type Scope = ReadonlyMap<string | undefined, unknown>;

const THIS_FILE = `${HERE}/config`;
const KNOWN = new Map([
  ['__dirname', HERE],
  ['import.meta.dirname', HERE],
  ['__filename', THIS_FILE],
  ['import.meta.filename', THIS_FILE],
  ['import.meta.url', THIS_FILE],
]);

/** Constants can be defined by each other in a circle, or double in size at each step. */
const MAX_STEPS = 5000;
const MAX_DEPTH = 40;

const isText = (value: unknown): value is string => typeof value === 'string';
const joined = (parts: unknown[], separator: string) => (parts.every(isText) ? parts.join(separator) : undefined);

/** `resolve(root, 'src')` with an unknown `root` gives `src`, which is then looked for in the project. */
function pathFrom(parts: unknown[], base: string[]): string | undefined {
  if (parts.length > 1 && parts[0] === undefined) return joined(parts.slice(1), '/');
  const start = parts.findLastIndex((part) => isText(part) && part.startsWith('<'));
  return joined(start === -1 ? [...base, ...parts] : parts.slice(start), '/');
}

const same = ([value]: unknown[]) => value;
const UNCHANGING = ['fileURLToPath', 'normalize', 'normalizePath', 'slash', 'realpathSync', 'freeze'];
const FUNCTIONS = new Map<string, (values: unknown[]) => unknown>([
  ['resolve', (parts) => pathFrom(parts, [CWD])],
  ['join', (parts) => pathFrom(parts, [])],
  ['dirname', ([path]) => joined([path, '..'], '/')],
  ['cwd', () => CWD],
  ['URL', ([path, base]) => joined([base, '..', path], '/')],
  ['RegExp', ([source, flags = '']) => ({ source, flags })],
  ['assign', (objects) => Object.assign({}, ...objects.filter((each) => typeof each === 'object'))],
  ...UNCHANGING.map((name) => [name, same] as const),
]);

/** What a function of one expression, or with a `return` at its top level, gives. */
function resultOf({ body }: { body: MaybeNode }): MaybeNode {
  if (body?.type !== 'BlockStatement') return body;
  return body.body.flatMap((each) => (each.type === 'ReturnStatement' ? each.argument : []))[0];
}

/** `nodes` are all of the file's. Scopes are ignored: a name means its outermost declaration. */
export function createEvaluator(nodes: Node[]): Evaluate {
  const declared = new Map<string, MaybeNode>();
  for (const node of nodes.toReversed()) {
    if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier') declared.set(node.id.name, node.init);
    if (node.type === 'FunctionDeclaration' && node.id) declared.set(node.id.name, node);
  }
  let steps = 0;
  let depth = 0;

  function called({ callee, arguments: given }: NodeOf<'CallExpression' | 'NewExpression'>, scope: Scope): unknown {
    const values = listOf(given, scope);
    const own = callee.type === 'Identifier' ? declared.get(callee.name) : undefined;
    if (own && 'params' in own && 'body' in own) {
      const bound = (own.params as Node[]).map((each, at) =>
        each.type === 'RestElement'
          ? ([keyOf(each.argument), values.slice(at)] as const)
          : ([keyOf(each), values[at]] as const),
      );
      return valueOf(resultOf(own as { body: MaybeNode }), new Map(bound));
    }
    if (dottedName(callee) === 'require.resolve')
      return isText(values[0]) && values[0].startsWith('.') ? `${HERE}/${values[0]}` : values[0];
    if (callee.type !== 'MemberExpression') return FUNCTIONS.get(keyOf(callee) ?? '')?.(values);
    const method = keyOf(callee.property, callee.computed) ?? '';
    return method === 'toString' ? valueOf(callee.object, scope) : FUNCTIONS.get(method)?.(values);
  }

  const listOf = (elements: MaybeNode[], scope: Scope): unknown[] =>
    elements.flatMap((each) =>
      each?.type === 'SpreadElement' ? [valueOf(each.argument, scope)].flat() : [valueOf(each, scope)],
    );

  function entriesOf(property: Node, scope: Scope): [string, unknown][] {
    if (property.type === 'SpreadElement') return Object.entries(valueOf(property.argument, scope) ?? {});
    if (property.type !== 'Property') return [];
    const key = property.computed ? valueOf(property.key, scope) : keyOf(property.key);
    return isText(key) ? [[key, valueOf(property.value, scope)]] : [];
  }

  function compute(node: Node, scope: Scope): unknown {
    switch (node.type) {
      case 'Literal':
        if ('regex' in node) return { source: node.regex.pattern, flags: node.regex.flags } satisfies WrittenRegExp;
        return isText(node.value) || typeof node.value === 'boolean' ? node.value : undefined;
      case 'Identifier':
        if (scope.has(node.name)) return scope.get(node.name);
        return KNOWN.get(node.name) ?? valueOf(declared.get(node.name), scope);
      case 'TemplateLiteral': {
        const holes = [...listOf(node.expressions, scope), ''];
        return joined(
          node.quasis.flatMap(({ value }, at) => [value.cooked, holes[at]]),
          '',
        );
      }
      case 'BinaryExpression':
        return node.operator === '+' ? joined(listOf([node.left, node.right], scope), '') : undefined;
      case 'LogicalExpression':
        return valueOf(node.left, scope) ?? valueOf(node.right, scope);
      case 'ConditionalExpression':
        return valueOf(node.consequent, scope) ?? valueOf(node.alternate, scope);
      case 'ArrayExpression':
        return listOf(node.elements, scope);
      case 'ObjectExpression':
        return Object.fromEntries(node.properties.flatMap((each) => entriesOf(each, scope)));
      case 'MemberExpression': {
        const [object, key] = [valueOf(node.object, scope), keyOf(node.property, node.computed) ?? ''];
        if (isText(object)) return key === 'pathname' || key === 'href' ? object : undefined;
        return KNOWN.get(dottedName(node) ?? '') ?? new Map(Object.entries(object ?? {})).get(key);
      }
      case 'CallExpression':
      case 'NewExpression':
        return called(node, scope);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
        return valueOf(node.expression, scope);
      default:
        return undefined;
    }
  }

  function valueOf(node: MaybeNode, scope: Scope): unknown {
    if (!node || depth >= MAX_DEPTH || ++steps > MAX_STEPS) return undefined;
    depth++;
    const value = compute(node, scope);
    depth--;
    return isText(value) && value.length > MAX_STEPS ? undefined : value;
  }

  return (node) => {
    steps = 0;
    return valueOf(node, new Map());
  };
}
