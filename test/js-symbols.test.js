import { describe, expect, test } from 'vitest';
import { CORE, core, jsHub } from './support/projects.js';
import { reached } from './support/reach.js';
import { createRepo } from './support/repo.js';

const LIB = `
export interface Point { x: number }
const scale = (n: number) => n * 2;
export function double(n: number) { return scale(n); }
export function half(n: number) { return n / 2; }
export const KEYS = { up: 'w', down: 's' };
export class Editor {
  static open() { return 1; }
  static close() { return 2; }
  draw() { return 3; }
}
`;
const PROJECT = {
  'lib.ts': LIB,
  'index.ts': "export * from './lib';",
  'doubler.ts': "import { double } from './index'; export const four = () => double(2); export const other = () => 1;",
  'far.ts': "import { four } from './doubler'; export const far = four();",
  'bystander.ts': "import { other } from './doubler'; export const one = other();",
  'halver.ts': "import * as lib from './lib'; export const one = () => lib.half(2);",
  'typed.ts': "import type { Point, double } from './lib'; export type Line = [Point, typeof double];",
  'lines.ts': "import type { Line } from './typed'; export type Lines = Line[];",
  'keys.ts': "import { KEYS } from './lib'; export const up = () => KEYS.up;",
  'opener.ts': "import { Editor } from './lib'; export const open = () => Editor.open();",
  'maker.ts': "import { Editor } from './lib'; export const make = () => new Editor();",
};
const EVERYONE = ['doubler.ts', 'halver.ts', 'keys.ts', 'maker.ts', 'opener.ts', 'typed.ts', 'far.ts'];

test.each([
  ['comments and layout', 'n * 2;', '/* twice */\n  n*2', []],
  ['a new export', 'export class', 'export const more = 1; export class', []],
  ['a new method', 'draw()', 'erase() {} static copy() {} draw()', []],
  ['a private helper, through its user and a barrel', 'n * 2', 'n + n', ['doubler.ts', 'far.ts']],
  ['a member of a namespace', 'n / 2', 'n >> 1', ['halver.ts']],
  ['a type, which does not cascade', 'x: number', 'x: string', ['typed.ts']],
  ['a signature', 'double(n: number)', 'double(n: 1 | 2)', ['doubler.ts', 'typed.ts']],
  ['a property that is read', "'w'", "'k'", ['keys.ts']],
  ['a property that is not', "'s'", "'j'", []],
  ['a static method', 'return 1', 'return 0', ['opener.ts']],
  ['an instance method', 'return 3', 'return 0', ['maker.ts']],
  ['a removed export', 'export function double', 'function double', ['doubler.ts', 'typed.ts', 'far.ts', 'lines.ts']],
  ['a renamed type', 'interface Point', 'interface Dot', ['typed.ts', 'lines.ts']],
  ['a top-level effect', 'export class', 'console.log(1); export class', EVERYONE],
  ['a pragma inside a function', 'n / 2', '/* @__PURE__ */ n / 2', ['halver.ts']],
  ['a pragma', 'export class', '/** @jsx h */ export class', EVERYONE],
])('%s', (_, from, to, expected) => {
  expect(reached(PROJECT, { 'lib.ts': LIB.replace(from, to) })).toEqual(expected);
});

test('barrels cost no depth and are not counted', () => {
  const barrels = [1, 2, 3, 4].map((n) => [`b${n}.ts`, `export { v${n - 1} as v${n} } from './b${n - 1}';`]);
  const files = {
    'b0.ts': 'export const v0 = 1;',
    ...Object.fromEntries(barrels),
    'user.ts': "import { v4 } from './b4'; v4;",
  };
  const { affected } = createRepo(files).stage({ 'b0.ts': 'export const v0 = 2;' }).json(['check', '--staged']);
  expect(affected).toMatchObject([{ file: 'user.ts', depth: 1, via: 'b0.ts' }]);
});

test('a namespace that escapes, and CommonJS that cannot be read, count as wholes', () => {
  const files = {
    'a.js': 'export const a = 1;',
    'all.js': "import * as all from './a'; export const list = Object.values(all);",
    'old.js': 'const o = { x: 1, y: 1 }; Object.assign(exports, o);',
    'y.js': "const { y } = require('./old'); exports.z = y;",
  };
  const edit = { 'a.js': 'export const a = 2;', 'old.js': files['old.js'].replace('x: 1', 'x: 2') };
  expect(reached(files, edit)).toEqual(['all.js', 'y.js']);
});

test('a module that is loaded in passing is used by the names taken from it', () => {
  const lazily = (code) => `export async function run() { ${code} }`;
  const files = {
    'lib.js': 'export const a = 1; export const b = 1;',
    'awaited.js': lazily("const { a } = await import('./lib'); return a;"),
    'member.js': lazily("return (await import('./lib')).a;"),
    'required.js': lazily("const { a: first } = require('./lib'); return first;"),
    'then.js': lazily("return import('./lib').then(({ a }) => a);"),
    'rest.js': lazily("const { a, ...rest } = await import('./lib'); return rest;"),
    'whole.js': lazily("return import('./lib');"),
  };
  const edited = (name) => reached(files, { 'lib.js': files['lib.js'].replace(`${name} = 1`, `${name} = 2`) });
  expect(edited('a')).toHaveLength(6);
  expect(edited('b')).toEqual(['rest.js', 'whole.js']);
});

test('an import is compared by what it leads to', () => {
  const files = { ...PROJECT, 'copy.ts': 'export const double = () => 0;' };
  const from = (path) => ({ 'doubler.ts': PROJECT['doubler.ts'].replace('./index', path) });
  expect(reached(files, from('./lib'))).toEqual([]);
  expect(reached(files, from('./copy'))).toEqual(['far.ts']);
});

test('a new export that shadows one behind `export *` reaches its users', () => {
  expect(reached(PROJECT, { 'index.ts': "export * from './lib'; export const double = () => 0;" })).toEqual([
    'doubler.ts',
    'far.ts',
  ]);
});

test('a dropped `export *` reaches those who took a name through it', () => {
  expect(reached(PROJECT, { 'index.ts': 'export {};' })).toEqual(['doubler.ts', 'far.ts']);
});

describe('assets', () => {
  const files = {
    'limits.json': { max: 1 },
    'look.css': 'a {}',
    'config.ts': "import './look.css'; import limits from './limits.json'; export const get = (key) => limits[key];",
    'user.ts': "import { get } from './config'; export const max = get('max');",
  };
  test.each([
    ['a changed value cascades', { 'limits.json': { max: 2 } }, ['config.ts', 'user.ts']],
    ['an added key does not', { 'limits.json': { max: 1, min: 0 } }, ['config.ts']],
    ['nor does a style sheet', { 'look.css': 'b {}' }, ['config.ts']],
  ])('%s', (_, edit, expected) => {
    expect(reached(files, edit)).toEqual(expected);
  });
});

test('the report names the symbol behind the reach', () => {
  const repo = createRepo({ ...jsHub(25), [CORE]: `${core()}export const spare = 1;` });
  repo.stage({ [CORE]: `${core(2)}export const spare = 2;` });
  expect(repo.kaskd(['pre-commit']).stderr).toContain('changed: core (reaches 25), spare');
  expect(repo.json(['check', '--staged']).changed[0].symbols).toEqual(['core', 'spare']);
});

test('file granularity counts every dependent', () => {
  const repo = createRepo({ ...jsHub(50), '.kaskdrc.json': { granularity: 'file' } }).stage({
    [CORE]: `// Hi\n${core()}`,
  });
  expect(repo.json(['check', '--staged'])).toMatchObject({ count: 50, action: 'block' });
});

test('settings reach the files whose imports they break', () => {
  const paths = (alias) => ({ compilerOptions: { paths: { [alias]: ['./a.ts'] } } });
  const files = { 'tsconfig.json': paths('@a'), 'a.ts': '', 'b.ts': "import '@a';", 'c.ts': "import './a';" };
  expect(reached(files, { 'tsconfig.json': paths('@other') })).toEqual(['b.ts']);
  expect(reached(files, { 'tsconfig.json': { ...paths('@a'), include: ['.'] } })).toEqual([]);
});

test('an export that goes while the whole file changes still reaches its users behind a barrel', () => {
  const edit = { 'lib.ts': `${LIB.replace('export function double', 'function double')}console.log(1);` };
  expect(reached(PROJECT, edit)).toEqual(expect.arrayContaining(['doubler.ts', 'far.ts', 'lines.ts']));
});
