// The expressions that load a module or name a file: `require()`, `import()`, `vi.mock()` and the like.
import type { EdgeKind } from '../../../graph/types.js';
import { COMPUTED } from '../conventions.js';
import { NAMESPACE, type Import } from '../facts.js';
import { dottedName, keyOf, stringOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

export type Load = Omit<Import, 'line'>;

const MOCKS = [
  'mock',
  'doMock',
  'unmock',
  'doUnmock',
  'dontMock',
  'setMock',
  'createMockFromModule',
  'importActual',
  'importMock',
  'requireActual',
  'requireMock',
  'unstable_mockModule',
];

const LOADING_CALLS = new Map<string, EdgeKind>([
  ['require', 'require'],
  ['require.resolve', 'require'],
  ['module.require', 'require'],
  ['import.meta.resolve', 'url'],
  ['mock.module', 'mock'],
  ...['vi', 'vitest', 'jest'].flatMap((runner) =>
    MOCKS.map((name): [string, EdgeKind] => [`${runner}.${name}`, 'mock']),
  ),
]);

/** A template or a concatenation, with COMPUTED for each computed part. */
export function templateOf(node: Node, depth = 0): string {
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked ?? '').join(COMPUTED);
  const isConcatenation = node.type === 'BinaryExpression' && node.operator === '+' && depth < 20;
  return isConcatenation
    ? templateOf(node.left, depth + 1) + templateOf(node.right, depth + 1)
    : (stringOf(node) ?? COMPUTED);
}

function loadOf(kind: EdgeKind, argument: MaybeNode, source: string): Load | undefined {
  if (!argument) return undefined;
  const names = [NAMESPACE];
  const text = templateOf(argument);
  if (!text.includes(COMPUTED)) return { kind, specifier: text, names };
  // `./locales/${name}.json` may be any file that fits.
  const slash = text.lastIndexOf('/', text.indexOf(COMPUTED));
  if (slash <= 0)
    return { kind, specifier: source.slice(argument.start, argument.end).slice(0, 120), names, computed: true };
  const rest = text.slice(slash + 1).replace(/\?.*/, '');
  const filter = rest
    .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
    .replaceAll(COMPUTED, '.*')
    .replace(/\\\.js$/, '\\.[jt]sx?');
  const regExp: [string, string] = [`^\\./${filter}(/index)?(\\.\\w+)?$`, ''];
  return { kind: 'glob', specifier: text.slice(0, slash), names, pattern: { regExp, recursive: true } };
}

function globImport([patterns]: Node[]): Load | undefined {
  const globs = (patterns?.type === 'ArrayExpression' ? patterns.elements : [patterns]).flatMap(
    (node) => stringOf(node) ?? [],
  );
  return globs.length > 0
    ? { kind: 'glob', specifier: globs.join(), names: [NAMESPACE], pattern: { globs } }
    : undefined;
}

function requireContext([folder, recursive, filter]: Node[]): Load | undefined {
  const specifier = stringOf(folder);
  const { pattern, flags } = filter && 'regex' in filter ? filter.regex : { pattern: '', flags: '' };
  const isFlat = recursive?.type === 'Literal' && recursive.value === false;
  if (specifier === undefined) return undefined;
  return { kind: 'glob', specifier, names: [NAMESPACE], pattern: { regExp: [pattern, flags], recursive: !isFlat } };
}

/** Jest fails on a missing module unless the mock is virtual. The other runners fail only if they must load it. */
function mockFlags(callee: string, [, factory, options]: Node[]): Pick<Load, 'virtual' | 'loadsNothing'> {
  if (callee.startsWith('jest.')) return options ? { virtual: true } : {};
  const takesOriginal = factory && 'params' in factory && factory.params.length > 0;
  const isReplaced = factory && factory.type !== 'ObjectExpression' && !takesOriginal;
  return isReplaced || /unmock$/i.test(callee) ? { loadsNothing: true } : {};
}

function callLoad(call: NodeOf<'CallExpression'>, source: string): Load | undefined {
  const callee = dottedName(call.callee, 3) ?? '';
  if (callee === 'import.meta.glob' || callee === 'import.meta.globEager') return globImport(call.arguments);
  if (callee === 'require.context') return requireContext(call.arguments);
  const kind = LOADING_CALLS.get(callee);
  const [first] = call.arguments;
  // In `vi.mock(import('./a'))` the inner import makes the edge.
  const load = kind && first?.type !== 'ImportExpression' ? loadOf(kind, first, source) : undefined;
  return load?.kind === 'mock' ? { ...load, ...mockFlags(callee, call.arguments) } : load;
}

/** `new URL('./worker.ts', import.meta.url)`. */
function urlLoad({ callee, arguments: [target, base] }: NodeOf<'NewExpression'>, source: string): Load | undefined {
  if (dottedName(callee) !== 'URL' || dottedName(base) !== 'import.meta.url') return undefined;
  const load = loadOf('url', target, source);
  if (!target || !load || load.computed) return undefined;
  return load.pattern && !/\.\w+$/.test(templateOf(target)) ? { ...load, locatesOnly: true } : load;
}

const SET_UP_KEYS = /^(setupFiles(AfterEnv)?|global(Setup|Teardown))$/;

/** `setupFiles: ['./boot.ts']` in a test runner's config. */
export function setUpLoads({ key, computed, value }: NodeOf<'Property'>): Load[] {
  if (!SET_UP_KEYS.test(keyOf(key, computed) ?? '')) return [];
  const last = (node: MaybeNode) => (node?.type === 'CallExpression' ? node.arguments.at(-1) : node);
  const paths = (value.type === 'ArrayExpression' ? value.elements : [value]).flatMap(
    (node) => stringOf(last(node)) ?? [],
  );
  return paths.map((path) => ({ kind: 'setup', specifier: path.replace('<rootDir>', '.'), names: [] }));
}

export function loadIn(node: Node, source: string): Load | undefined {
  switch (node.type) {
    case 'CallExpression':
      return callLoad(node, source);
    case 'NewExpression':
      return urlLoad(node, source);
    case 'ImportExpression':
      return loadOf('dynamic-import', node.source, source);
    case 'TSImportType': {
      let qualifier = node.qualifier;
      while (qualifier?.type === 'TSQualifiedName') qualifier = qualifier.left;
      return { kind: 'type', specifier: node.source.value, typeOnly: true, names: [qualifier?.name ?? NAMESPACE] };
    }
    default:
      return undefined;
  }
}
