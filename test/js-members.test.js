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

const CART = 'export class Cart { total(): number { return this.#sum(); } size() { return 0; } #sum() { return 1; } }';
const SHOP = {
  'cart.ts': CART,
  'context.ts': `import type { Cart } from './cart';
    export interface Context { carts: Cart[]; load(): Promise<Cart> }
    export declare function current(): Cart;`,
  'index.ts': "export * from './context';",
  'returned.ts': "import { current } from './index'; export const f = () => current().total(); export const g = 1;",
  'listed.ts':
    "import type { Context } from './index'; export const f = (c: Context) => c.carts.map((a) => a.total());",
  'awaited.ts':
    "import type { Context } from './index'; export const f = async (c: Context) => (await c.load()).total();",
  'behind.ts': "import { f } from './returned'; export const h = () => f();",
  'beside.ts': "import { g } from './returned'; export const h = () => g;",
  'other.ts':
    "import { current } from './index'; export const f = (a: { total(): 1 }) => a.total() + current().size();",
};

test.each([
  ['renamed', 'total()', 'sum()'],
  ['edited', 'return this', 'return 2 * this'],
  ['affected by an edit of a private method', 'return 1', 'return 2'],
  ['given a required parameter', 'total()', 'total(tax: number)'],
])('a method that is %s reaches the callers whose receiver has to be inferred', (_, from, to) => {
  const found = reached(SHOP, { 'cart.ts': CART.replace(from, to) });
  expect(found.toSorted()).toEqual(['awaited.ts', 'behind.ts', 'listed.ts', 'returned.ts']);
});

test.each([
  ['names a removed export', "export { rate } from './tax';", 'export {};'],
  ['exports all of a deleted file', "export * from './tax';", null],
])('a barrel that %s is broken, and so is counted', (_, barrel, tax) => {
  const repo = createRepo({ 'tax.ts': 'export const rate = 1;', 'index.ts': barrel }).stage({ 'tax.ts': tax });
  expect(repo.json(['check', '--staged'])).toMatchObject({
    broken: [{ file: 'index.ts' }],
    affected: [{ name: 'index.ts' }],
  });
});
