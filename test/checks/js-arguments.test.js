// The `arguments` check: calls that lack an argument.
import { expect, test } from 'vitest';
import { broken, findings } from '../support/js-findings.js';

const LIB = `export default function clamp(n: number) { return n; }
export class Store {
  constructor(size: number) {}
  get = (key: string) => key;
}`;
const files = {
  'lib.ts': LIB,
  'index.ts': "export { default as limit, Store } from './lib';",
  'renamed.ts': "import { limit as cap } from './index';\ncap(1);",
  'loose.js': "import clamp from './lib';\nclamp(1);",
  'spread.ts': "import clamp from './lib';\nclamp(...all);",
  'sub.ts':
    "import { Store } from './lib';\nexport class A extends Store { constructor() { super(1); } }\nexport class B extends Store {}",
  'maker.ts': "import { A, B } from './sub';\nnew A().get('a');\nnew B(1);",
};

test.each([
  [
    'a function',
    'n: number',
    ['renamed.ts:2 clamp now needs 2 arguments', 'loose.js:2 clamp now needs 2 arguments (likely)'],
  ],
  ['a method', 'key: string', ['maker.ts:2 Store#get now needs 2 arguments']],
  ['a constructor', 'size: number', ['maker.ts:3', 'sub.ts:2'].map((at) => `${at} new Store now needs 2 arguments`)],
])('of %s', (_, parameter, expected) => {
  expect(broken(files, { 'lib.ts': LIB.replace(parameter, `${parameter}, more: number`) })).toEqual(expected);
});

test.each([
  ['optional', 'clamp(n: number, max?: number)'],
  ['has a default', 'clamp(n: number, max = 1)'],
  ['`this`', 'clamp(this: void, n: number)'],
  ['in one overload', 'clamp(n: number): number;\nexport default function clamp(n: number, max: number)'],
])('not one that is %s', (_, signature) => {
  expect(broken(files, { 'lib.ts': LIB.replace('clamp(n: number)', signature) })).toEqual([]);
});

test('one that pushes an optional parameter back takes the argument of an unedited call', () => {
  const lib = (parameters) => `export function pad(${parameters}) {}`;
  const calls = (edited) => `import { pad } from './lib';\npad('a', 2);\npad(${edited});`;
  const old = { 'lib.ts': lib('text: string, width = 1'), 'use.ts': calls("'b'") };
  const edit = { 'lib.ts': lib('text: string, fill: string, width = 1'), 'use.ts': calls("'b', ' '") };
  expect(broken(old, edit)).toEqual(['use.ts:2 pad has a new parameter in position 2 (likely)']);
  expect(broken(old, { ...edit, 'lib.ts': lib('text: string, size: number') })).toEqual([]);
});

test('not a call that the change brings up to date', () => {
  const edit = {
    'lib.ts': LIB.replace('key: string', 'key: string, fresh: boolean'),
    'maker.ts': files['maker.ts'].replace("'a'", "'a', true"),
  };
  expect(broken(files, edit)).toEqual([]);
});

test('a finding has the id of its check', () => {
  expect(findings({ 'a.ts': 'function f() {} f();' }, { 'a.ts': 'function f(n: number) {} f();' })).toMatchObject([
    { check: 'arguments' },
  ]);
});
