// Which entries of a test map an edit to a module concerns.
import { expect, test } from 'vitest';
import { jsChangedSince, jsFunctionsIn } from '../../src/languages/js/tests/covered-code.js';

test.each([
  ['export default function () {}', ['default']],
  ['const List = memo(() => items.map(() => <a onClick={() => 1} />))', ['List', 'List.onClick']],
  ['class A { constructor() {} static b = () => 1; #c() {} }', ['A.constructor', 'A.b', 'A.#c']],
  ['exports.a = function () { function b() {} }', ['a', 'a.b']],
  ["app.get('/', () => 1)", ['(anonymous)']],
])('the functions of %s', (source, names) => {
  expect(jsFunctionsIn('a.tsx', source).map(({ name }) => name)).toEqual(names);
});

const F = 'function f() { return g(1) }';
test.each([
  ['a comment, quotes and layout', "function f() { return 'a' }", 'function f() {\n// b\nreturn "a"; }', []],
  ['a type', 'type A = 1', 'type A = 2', []],
  ['a parameter', 'function f(a) {}', 'function f(a = 1) {}', ['f']],
  ['an inner function', 'function f() { const g = () => 1 }', 'function f() { const g = () => 2 }', ['f.g']],
  ['a regular expression', 'const f = () => /a/', 'const f = () => /a/i', ['f']],
  ['the raw text of a template', 'const f = () => t`\\x41`', 'const f = () => t`A`', ['f']],
  ['a new function', F, `${F}\nconst h = () => 1`, ['h']],
  ['a new function that hides a global', F, `${F}\nfunction g() {}`, ['f', 'g']],
  ['another import under the same name', `import { a as g } from 'a'\n${F}`, `import { b as g } from 'a'\n${F}`, ['f']],
  ['a newly loaded module', F, `import 'a'\n${F}`, ['']],
  [
    'a first use of an import as a value',
    "import { A } from 'a'\nconst f = (a: A) => 1",
    "import { A } from 'a'\nconst f = (a: A) => new A()",
    ['', 'f'],
  ],
  ['an error handler that becomes middleware', 'function f(err, a, b, c) {}', 'function f(err, a, b) {}', ['', 'f']],
  ['a lost export', `export ${F}`, F, ['']],
  ['a new method', 'class A {}', 'class A { b() {} }', ['', 'A.b']],
  ['a function that moves below its use', 'const f = () => 1\nrun()', 'run()\nconst f = () => 1', ['']],
  ['a decorated parameter', 'class A { @B() c(d: E) {} }', 'class A { @B() c(d: F) {} }', ['', 'A.c']],
  ['a pragma', `/** @jsx a */${F}`, `/** @jsx b */${F}`, ['']],
  ['a syntax error', F, `${F} {`, ['']],
  ['a version that the clone lacks', undefined, F, ['']],
])('%s', (_, before, after, names) => expect(jsChangedSince('a.ts', before, after).toSorted()).toEqual(names));
