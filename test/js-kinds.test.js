// How far each kind of change to JS and TS reaches.
import { describe, expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const user = (body) => `import { rate } from './index'; export const run = (kind) => ${body};`;
const USERS = {
  'index.ts': "export * from './tax';",
  'plain.tsx': user("rate('sale')"),
  'naming.tsx': user("rate('refund')"),
  'passing.tsx': user("rate('sale', true)"),
  'option.tsx': user('rate({ free: true })'),
  'far.ts': "import { run } from './plain'; export const far = () => run();",
};
const DIRECT = ['naming', 'option', 'passing', 'plain'];
const ALL = ['far', ...DIRECT];

function verdictOf(files, old, now) {
  const repo = createRepo({ ...files, 'tax.tsx': old }).stage({ 'tax.tsx': now });
  const { affected, causes } = repo.json(['check', '--staged']);
  return [affected.map(({ file }) => file.split('.')[0]).toSorted(), causes[0]?.kind];
}

const rate = (body, parameters = 'kind') => `export function rate(${parameters}) { ${body} }`;
const table = (entries) => `const RATES = ${entries}; ${rate('return look(RATES, kind);')}`;
const cases = (more, first = 'return 1;') => rate(`switch (kind) { case 'sale': ${first} ${more} default: return 0; }`);
const helper = (name, value = 1) => `function ${name}() { return ${value}; } ${rate(`return ${name}();`)}`;
const ONE = rate('return 1;');
const TAG = rate("return <b className='a'>{kind}</b>;", '{ kind }');

describe('an addition reaches only what can notice it', () => {
  test.each([
    ['table entry', table('{ sale: 1 }'), table('{ sale: 1, refund: 2 }'), ['naming']],
    ['table entry', table("['sale']"), table("['refund', 'sale']"), ['naming']],
    ['table entry', table("new Map([['sale', 1]])"), table("new Map([['sale', 1], ['refund', 2]])"), ['naming']],
    [
      'table entry',
      rate("return ['sale'].includes(kind);"),
      rate("return ['sale', 'refund'].includes(kind);"),
      ['naming'],
    ],
    ['table entry', "export const rate = new Set(['sale']);", "export const rate = new Set(['sale', 'gift']);", DIRECT],
    ['table entry', rate('return { a: 1 };'), rate('return { a: 1, b: 2 };'), DIRECT],
    [
      'table entry',
      `enum K { sale } ${rate('return K[kind];')}`,
      `enum K { sale, refund } ${rate('return K[kind];')}`,
      ['naming'],
    ],
    ['table entry', rate('', "kind: 'sale' | 'gift'"), rate('', "kind: 'sale' | 'refund' | 'gift'"), ['naming']],
    [
      'optional parameter',
      rate('return <b free></b>;', '{ a }'),
      rate('return <b free>{free && a}</b>;', '{ a, free }'),
      ['option'],
    ],
    ['branch', cases(''), cases("case 'refund': return 2;"), ['naming']],
    ['branch', ONE, rate("if (kind === 'refund') return 2; return 1;"), ['naming']],
    ['branch', rate("return kind === 'sale';"), rate("return kind === 'sale' || kind === 'refund';"), ['naming']],
    [
      'branch',
      rate('if (kind) a(); else b();'),
      rate("if (kind) a(); else if (kind === 'refund') c(); else b();"),
      ['naming'],
    ],
    ['optional parameter', ONE, rate('if (free) return 0; return 1;', 'kind, free = false'), ['passing']],
    ['optional parameter', ONE, rate('return fixed ?? 1;', 'kind, fixed?: number'), ['passing']],
    ['optional parameter', rate('return kind * 2;'), rate('return kind * by;', 'kind, by = 2'), ['passing']],
    ['optional parameter', ONE, rate('return free ? 0 : 1;', 'kind, { free = false } = {}'), ['passing']],
    [
      'optional parameter',
      rate('return 1;', 'options'),
      rate('if (options.free) return 0; return 1;', 'options'),
      ['option'],
    ],
    [
      'optional parameter',
      rate('return f({ a });', '{ a }'),
      rate('return f({ a, free });', '{ a, free }'),
      ['option'],
    ],
    [
      'optional parameter',
      TAG,
      rate("return <b className={clsx('a', free)} free={free}>{kind}{free && <i />}</b>;", '{ kind, free }'),
      ['option'],
    ],
  ])('%s: %s to %s', (kind, old, now, reached) => {
    expect(verdictOf(USERS, old, now)).toEqual([reached, kind]);
  });

  test.each([
    ['an altered entry', table("['sale']"), table("['gift', 'refund']")],
    ['a removed entry', table("['sale', 'gift']"), table("['sale']")],
    ['a step of a pipeline', table('[trim]'), table('[trim, round]')],
    ['an option for a call', table('create({ a: 1 })'), table('create({ a: 1, b: 2 })')],
    ['a renumbered enum', `enum K { a } ${rate('return K.a;')}`, `enum K { b, a } ${rate('return K.a;')}`],
    ['a case that an old one falls into', cases('', ''), cases("case 'refund': return 2;", '')],
    [
      'a branch for an old literal',
      rate("return kind === 'sale';"),
      rate("if (kind === 'sale') return 2; return kind === 'sale';"),
    ],
    ['a branch on the environment', ONE, rate("if (process.env.MODE === 'live') return 2; return 1;")],
    ['a branch for all other values', ONE, rate("if (kind !== 'refund') return 2; return 1;")],
    ['a default that takes the new path', ONE, rate('if (free) return 0; return 1;', 'kind, free = true')],
    ['an option that is assigned', ONE, rate('free ||= kind; if (free) return 0; return 1;', 'kind, free = false')],
    ['an inserted statement', ONE, rate('log(free); return 1;', 'kind, free = false')],
    ['swapped parameters', rate('return a - b;', 'a, b'), rate('return a - b;', 'b, a')],
    ['a helper that is renamed and edited', helper('one'), helper('two', 2)],
  ])('%s is an edit', (_, old, now) => {
    expect(verdictOf(USERS, old, now)).toEqual([ALL, 'edit']);
  });

  test('an entry after a spread may replace one, and reaches all', () => {
    expect(verdictOf(USERS, table('{ ...BASE }'), table('{ ...BASE, refund: 2 }'))).toEqual([ALL, 'addition']);
  });

  const bill = (body) => `class Bill { ${body} } ${rate('return new Bill().total();')}`;
  test.each([
    [
      'renamed locals',
      rate('for (let i = 0; ; ) f({ a: i, kind });'),
      rate('for (let j = 0; ; ) f({ a: j, kind: k });', 'k'),
    ],
    ['a renamed function', helper('one'), helper('two')],
    ['a renamed table', table('{ a: 1 }'), table('{ a: 1 }').replaceAll('RATES', 'TAXES')],
    [
      'a renamed private member',
      bill('private a() {} total() { this.a(); }'),
      bill('private b() {} total() { this.b(); }'),
    ],
    ['a cast', rate('return kind;'), rate('return kind! as string;')],
    ['an optional field', rate('', 'kind: { a: 1 }'), rate('', 'kind: { a: 1; b?: 2 }')],
    [
      'an overload',
      rate('', 'kind: string'),
      `export function rate(kind: string); export function rate(kind: 1); ${rate('', 'kind: any')}`,
    ],
    [
      'an option that a constructor keeps',
      bill('constructor() {} total() {}'),
      bill('constructor(private dry = false) {} total() { if (this.dry) return; }'),
    ],
  ])('%s reaches nothing', (_, old, now) => {
    expect(verdictOf(USERS, old, now)[0]).toEqual([]);
  });

  test('a function that is handed to other code may be passed its new parameter', () => {
    const files = { ...USERS, 'mapping.ts': user('[rate(1), kind.map(rate)]') };
    expect(verdictOf(files, ONE, rate('return fixed ?? 1;', 'kind, fixed?'))[0]).toEqual(['mapping', 'passing']);
  });
});

describe('a type', () => {
  const fields = [...'abcdefghij'];
  const state = (last) => `export interface State { ${fields.map((key) => `${key}: 1;`).join(' ')} ${last} }`;
  const typed = (body) => `import type { State } from './tax'; export const run = (state: State) => ${body};`;
  const files = {
    'reader.ts': typed('state.a'),
    'namer.ts': typed('state.last'),
    'builder.ts': typed(`({ ${fields.map((key) => `${key}: 1`)} })`),
  };

  test('with a new required field reaches the code that builds one', () => {
    expect(verdictOf(files, state(''), state('last: 1'))).toEqual([['builder'], 'type']);
  });

  test('with many fields, one of them altered, reaches the code that names that one', () => {
    expect(verdictOf(files, state('last: 1'), state('last: 2'))).toEqual([['namer'], 'type']);
  });
});

test('a change behind two conditions counts, and ends there', () => {
  const link = (from, body) => `import { rate as next } from './${from}'; export const rate = (on) => ${body};`;
  const files = { 'a.ts': link('tax', 'on && next()'), 'b.ts': link('a', 'on && next()'), 'c.ts': link('b', 'next()') };
  expect(verdictOf(files, ONE, rate('return 2;'))[0]).toEqual(['a', 'b']);
  expect(verdictOf(files, rate('if (kind) return 1;'), rate('if (kind) return 2;'))[0]).toEqual(['a']);
  expect(verdictOf({ ...files, 'b.ts': link('a', 'next()') }, ONE, rate('return 2;'))[0]).toEqual(['a', 'b', 'c']);
});

test('a static method uses the members that it reads from this, and no others', () => {
  const version = (a, b) =>
    `export class Tax { static a() { return ${a}; } static b() { return ${b}; } static c() { return this.b(); } }`;
  const files = { 'user.ts': "import { Tax } from './tax'; export const run = () => Tax.c();" };
  expect(verdictOf(files, version(1, 1), version(2, 1))[0]).toEqual([]);
  expect(verdictOf(files, version(1, 1), version(1, 2))[0]).toEqual(['user']);
});

test.each([
  [ONE, 0],
  [rate('return 2;'), ALL.length],
])('a function that moves behind its barrel as %s reaches %i files', (moved, count) => {
  const repo = createRepo({
    ...USERS,
    'index.ts': "export * from './tax'; export * from './vat';",
    'tax.tsx': ONE,
    'vat.ts': 'export {};',
  });
  expect(repo.stage({ 'tax.tsx': 'export {};', 'vat.ts': moved }).json(['check', '--staged']).affected).toHaveLength(
    count,
  );
});

test('a method is compared with its own old text, not with a twin in another class', () => {
  const classes = (first, second) =>
    `export class Old { rate(kind) { ${first} } } export class Tax { rate(kind) { ${second} } }`;
  const files = { 'user.ts': "import { Tax } from './tax'; export const run = () => new Tax().rate('sale');" };
  const branched = "if (kind === 'refund') return 2; return 1;";
  expect(verdictOf(files, classes(branched, 'return 1;'), classes('return 3;', branched))[0]).toEqual([]);
  expect(verdictOf(files, classes('return 1;', 'return 2;'), classes('return 3;', 'return 1;'))[0]).toEqual(['user']);
});

test('a module whose default export is a literal is compared like any other', () => {
  expect(verdictOf(USERS, `export default true; ${ONE}`, `export default true; ${rate('return 2;')}`)[0]).toEqual(ALL);
});

describe('a move', () => {
  test('of a helper, with the import that only it needed, reaches nothing', () => {
    const moved = "import { base } from './base'; export const lookUp = () => base;";
    const files = { ...USERS, 'base.ts': 'export const base = 1;', 'tax.tsx': `${moved} ${rate('return lookUp();')}` };
    const edit = { 'helper.ts': moved, 'tax.tsx': `import { lookUp } from './helper'; ${rate('return lookUp();')}` };
    const { changed } = createRepo(files).stage(edit).json(['check', '--staged']);
    expect(changed.find(({ file }) => file === 'tax.tsx').symbols).toEqual(['lookUp']);
  });

  test('of a file that its importers still find reaches only those who use what changed in it', () => {
    const text = (value) =>
      `${ONE}\nexport const a = 'one';\nexport const b = 'two';\nexport const unused = ${value};\n`;
    const countOf = (edit) =>
      createRepo({ ...USERS, 'tax.ts': text(1) })
        .stage(edit)
        .json(['check', '--staged']).count;
    expect(countOf({ 'tax.ts': null, 'tax.tsx': text(2) })).toBe(0);
    expect(countOf({ 'tax.ts': null, 'taxes.ts': text(2) })).toBe([...ALL, 'index.ts'].length);
  });
});

test('to import a type that was global changes what a function shows, and not what it does', () => {
  const typed = 'export function rate(kind: Kind) { return 1; }';
  const files = { ...USERS, 'kind.ts': 'export type Kind = string;' };
  expect(verdictOf(files, typed, `import { Kind } from './kind'; ${typed}`)[0]).toEqual(DIRECT);
});

test('a table that is sorted or joined to another is still a table', () => {
  expect(
    verdictOf(USERS, table("['sale'].concat(MORE).sort()"), table("['sale', 'refund'].concat(MORE).sort()")),
  ).toEqual([['naming'], 'table entry']);
});

test('a removed export does not break what is built on the whole namespace', () => {
  const files = {
    'all.ts': "export const load = () => import('./tax');",
    'typed.ts': "import type { load } from './all'; export type Loaded = ReturnType<typeof load>;",
    'caller.ts': "import { load } from './all'; export const run = () => load();",
  };
  expect(verdictOf(files, `${ONE} export const old = 1;`, ONE)[0]).toEqual(['all', 'caller']);
});
