// The count for a change to one member of a class.
import { expect, test } from 'vitest';
import { reached } from './support/reach.js';
import { createRepo } from './support/repo.js';

const STORE = `export class Store {
  constructor() { this.size = 1; }
  get() { return this.#read(); }
  count() { return this.size; }
  dropAll() { return 2; }
  #read() { return 3; }
}`;
const typed = (code) => `import type { Store } from './index'; ${code}`;
const made = (code) => `import { Store } from './index'; ${code}`;
const PROJECT = {
  'store.ts': STORE,
  'index.ts': "export * from './store';",
  'injected.ts': typed(
    'export class Bill { constructor(private store: Store) {} total() { return this.store.get(); } }',
  ),
  'types.ts': typed(
    "export interface Props { store: Pick<Store, 'get' | 'count'> } export type Api = { get: Store['get'] };",
  ),
  'props.ts': "import type { Props } from './types'; export const f = ({ store }: Props) => store.count();",
  'api.ts': "import type { Api } from './types'; export const f = (api: Api) => api.get();",
  'local.ts': made('export function f() { const store = new Store(); return store.count(); }'),
  'handed.ts': made('export function f() { const store = new Store(); return [store]; }'),
  'shared.ts': made('export const store = new Store();'),
  'getter.ts': "import { store } from './shared'; export const f = () => store.get();",
  'sub.ts': made('export class Cache extends Store {}'),
  'cached.ts': "import type { Cache } from './sub'; export const f = (cache: Cache) => cache.get();",
  'guess.js': 'export const clear = (any) => any.dropAll();',
  'behind.js': "import { clear } from './guess'; clear();",
  'guess.test.js': "import { clear } from './guess'; test('it', clear);",
};
const edit = (from, to) => ({ 'store.ts': STORE.replace(from, to) });

test.each([
  ['a private method, through its caller', 'return 3', ['api.ts', 'cached.ts', 'getter.ts', 'injected.ts']],
  ['a method', 'return this.size', ['local.ts', 'props.ts']],
  ['a method known by its name alone, which goes no further', 'return 2', ['guess.js']],
])('%s', (_, from, expected) => {
  // Whoever hands an instance on may call anything.
  expect(reached(PROJECT, edit(from, 'return 0')).toSorted()).toEqual([...expected, 'handed.ts'].toSorted());
});

test('the constructor reaches the makers, and the readers of what it assigns', () => {
  const found = reached(PROJECT, edit('size = 1', 'size = 0'));
  expect(found).toEqual(expect.arrayContaining(['local.ts', 'shared.ts', 'getter.ts', 'sub.ts', 'props.ts']));
  expect(found).not.toContain('injected.ts');
});

test('a guess selects no test', () => {
  expect(createRepo(PROJECT).stage(edit('return 2', 'return 0')).json(['tests', '--staged']).tests).toEqual([]);
});

test.each([
  ['`this` is handed on', 'class A { constructor() { watch(this); } run() {} other() { return 1; } }'],
  ['a member is computed', 'class A { run(name) { this[name](); } other() { return 1; } }'],
  ['a superclass may call it', 'class A extends Base { run() {} other() { return 1; } }'],
  ['the runtime calls it', 'class A { run() {} toString() { return 1; } }'],
  ['a decorator registers it', 'class A { run() {} @on() other() { return 1; } }'],
  ['a field calls it', 'class A { run() {} first = this.other(); other() { return 1; } }'],
])('a method that no one names reaches the maker when %s', (_, code) => {
  const files = { 'a.ts': `export ${code}`, 'maker.ts': "import { A } from './a'; new A().run();" };
  expect(reached(files, { 'a.ts': files['a.ts'].replace('return 1', 'return 2') })).toEqual(['maker.ts']);
});
