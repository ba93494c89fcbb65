// The count for a member of a class that has ancestors or decorators.
import { describe, expect, test } from 'vitest';
import { reached } from './support/reach.js';

/** `maker` only creates an instance, `far` is built on it, and `caller` calls `other`. */
const USERS = {
  'maker.ts': "import { A } from './index'; export function make() { const a = new A(); return a.keep(); }",
  'far.ts': "import { make } from './maker'; export const far = () => make();",
  'caller.ts': "import type { A } from './index'; export const call = (a: A) => a.other();",
  'index.ts': "export * from './a'; export * from './bases';",
  'bases.ts': `export abstract class Root<T> { keep() { return this.label(); } abstract label(): T; idle() {} }
    export class Middle<T> extends Root<T> {}
    export const Logged = (base) => class extends base { log() { return this.prefix(); } };`,
};
const IMPORTS = "import { Middle, Logged } from './index'; import { Driver, OnInit } from 'driver';";
const MAKERS = ['far', 'maker'];

function reachedBy(head, old, now, users = USERS) {
  const source = (members) => `${IMPORTS} ${head.replace('class', 'export class')} { ${members} }`;
  const names = reached({ ...users, 'a.ts': source(old) }, { 'a.ts': source(now) });
  return names.map((name) => name.replace(/\.ts$/, '')).toSorted();
}

describe('an edited member', () => {
  test.each([
    ['class A extends Middle<number>', 'other() { return 1; }', ['caller']],
    ['class A extends Middle<number>', 'get other() { return 1; }', ['caller']],
    ['class A extends Middle<number>', 'label() { return 1; }', MAKERS],
    ['class A extends Middle<number>', 'override idle() { return 1; }', []],
    ['class A extends Logged(Middle)', 'prefix() { return 1; }', MAKERS],
    ['class A extends Logged(Middle)', 'other() { return 1; }', ['caller']],
    ['class A extends Driver', 'other() { return 1; }', ['caller']],
    ['class A extends Driver', 'private unused() { return 1; }', []],
    ['class A extends Driver', 'override other() { return 1; }', ['caller', ...MAKERS]],
    ['class A extends Driver', 'neverRead() { return 1; }', MAKERS],
    ['class A implements OnInit', 'ngOnInit() { return 1; }', MAKERS],
    ['class A', '@action.bound unused() { return 1; }', []],
    ['class A', '@Traced() other() { return 1; }', ['caller']],
    ['class A', "@HostListener('click') other() { return 1; }", ['caller', ...MAKERS]],
    ['class A', 'other = debounce(() => { return 1; });', ['caller']],
    ['class A', 'other = subscribe(() => { return 1; });', ['caller', ...MAKERS]],
    ['@Injectable() class A', 'unused() { return 1; }', []],
    ['@Component({}) class A', 'inTemplate() { return 1; }', MAKERS],
  ])('%s { %s }', (head, member, expected) => {
    expect(reachedBy(head, member, member.replace('return 1', 'return 2'))).toEqual(expected);
  });
});

describe('a member that comes or goes', () => {
  test.each([
    ['class A extends Middle<number>', 'fresh() {}', []],
    ['class A extends Middle<number>', 'label() {}', MAKERS],
    ['class A extends Driver', 'static fresh = 1; fresh() {} cache = new Map();', []],
    ['class A extends Driver', '@Column() title: string;', []],
    ['class A extends Driver', 'componentDidMount() {}', MAKERS],
    ['class A extends Driver', 'keep() {}', MAKERS],
  ])('%s { %s }', (head, member, expected) => {
    expect(reachedBy(head, '', member)).toEqual(expected);
    expect(reachedBy(head, member, '')).toEqual(expected);
  });

  test('its entry in makeObservable, and its assignment in the constructor, come with it', () => {
    const old = 'size = 1; constructor() { makeObservable(this, { size: observable }); }';
    const now = `size = 1; grow() {} log;
      constructor() { makeObservable(this, { size: observable, grow: action }); this.log = new Driver(); }`;
    expect(reachedBy('class A', old, now)).toEqual([]);
  });
});

test("an ORM's hook reaches the code that writes the model in that way", () => {
  const using = (code) => `import { A } from './a'; export const f = () => ${code};`;
  const users = {
    'creates.ts': using('A.create()'),
    'saves.ts': using('new A().save()'),
    'finds.ts': using('A.findAll()'),
    'destroys.ts': using('A.destroy()'),
  };
  const found = reachedBy('class A extends Driver', '', '@BeforeCreate static tidy() {}', users);
  expect(found).toEqual(['creates', 'saves']);
});

test('past code that hands on an instance, a member reaches only the code that names it', () => {
  const users = {
    'factory.ts': "import { A } from './a'; export const make = () => wrap(new A());",
    'naming.ts': "import { make } from './factory'; export const f = () => make().other();",
    'silent.ts': "import { make } from './factory'; export const f = () => make().keep();",
  };
  expect(reachedBy('class A', 'other() { return 1; }', 'other() {}', users)).toEqual(['factory', 'naming']);
});

test('a static does not reach code that only hands on the class', () => {
  const users = {
    'query.ts': "import { A } from './a'; export const f = () => find({ model: A });",
    'naming.ts': "import { A } from './a'; export const f = () => A.other();",
  };
  expect(reachedBy('class A', 'static other() { return 1; }', 'static other() {}', users)).toEqual(['naming']);
});

test('an injected instance is followed by member', () => {
  const holder = (member) =>
    `import { A } from './a'; export class B { a = inject(A); run() { return this.a.${member}(); } }`;
  const users = {
    'naming.ts': holder('other'),
    'silent.ts': holder('keep'),
    'routes.ts': "import { B } from './silent'; export const routes = [{ canActivate: [B] }];",
  };
  expect(reachedBy('class A', 'other() { return 1; }', 'other() {}', users)).toEqual(['naming']);
});

test.each(['a = new A();', 'a; constructor() { this.a = new A(); }'])(
  'the constructor of a store in `%s` reaches its readers, and not all users of the root',
  (field) => {
    const users = {
      'context.ts':
        "import { Root } from './root'; export const shared = new Root(); export const context = provide(shared);",
      'root.ts': `import { A } from './a'; export class Root { size = 1; ${field} }`,
      'naming.ts': "import { shared } from './context'; export const f = () => shared.a;",
      'silent.ts': "import { shared, context } from './context'; export const f = () => [shared.size, context];",
    };
    expect(reachedBy('class A', 'constructor() { start(); }', 'constructor() {}', users)).toEqual([
      'context',
      'naming',
      'root',
    ]);
  },
);

test('with too many possible callers to parse, those that spell the holder of an instance are counted', () => {
  const padding = Array.from({ length: 400 }, (_, at) => `p${at}`).join();
  const user = (holder) =>
    `import { useStores } from './stores'; export const f = () => useStores().${holder}.add({ ${padding} });`;
  const users = {
    'stores.ts': `import type { A } from './a'; interface Stores { carts: A; tags: Set<string> }
      export declare function useStores(): Stores;`,
    'naming.ts': user('carts'),
    'silent.ts': user('tags'),
  };
  expect(reachedBy('class A', 'add() { return 1; }', 'add() {}', users)).toEqual(['naming']);
});
