import { expect, test } from 'vitest';
import { scopeOfJsEdit } from '../../src/languages/js/extract/edit-scope.js';
import { scopeOfRubyEdit } from '../../src/languages/ruby/extract/edit-scope.js';

/** Vitest would obey the whole pragma, even in a string. */
const ENVIRONMENT = 'environment';

test.each([
  ['f("a", (1n))', "// Why.\nf(\n  'a',\n  1n,\n);", 'layout'],
  ['/** @param a one */ f()', '/** @param a two, see {@link g} in @acme/shop */ f()', 'layout'],
  ['<a><b>one two</b></a>', '<a>\n  {/* Why. */}\n  <b>\n    one\n    two\n  </b>\n</a>', 'layout'],
  ['/** @jsx h */\nf()', '/** @jsx h */\n// Why.\nf()', 'layout'],
  ['<a>one</a>', '<a>one </a>', 'any'],
  ['<a>one</a>', '<a>\n\u00a0one</a>', 'any'],
  ['f`a b`', 'f`a  b`', 'any'],
  ['f(/a/)', 'f(/a/i)', 'any'],
  ['f(1e999)', 'f(null)', 'any'],
  ["import a from 'a'; import b from 'b';", "import b from 'b'; import a from 'a';", 'any'],
  ['f()', '/** @jsxImportSource preact */ f()', 'any'],
  ['f()', `// @vitest-${ENVIRONMENT} jsdom\nf()`, 'any'],
  ['f()', '/** @openapi\n * /a: {} */ f()', 'any'],
  ['f()', '#!/usr/bin/env node\nf()', 'any'],
  ['f(`a`)', 'f(/* GraphQL */ `a`)', 'any'],
  [`/** @jest-${ENVIRONMENT} node */ f()`, `/* Licence. */ /** @jest-${ENVIRONMENT} node */ f()`, 'any'],
  ['// @ts-expect-error\nf(1)\ng(1)', 'f(1)\n// @ts-expect-error\ng(1)', 'any'],
  ['// @ts-expect-error\nf(1)', '// @ts-expect-error\nf(\n1)', 'any'],
  ['function f(): number { return 1 }', 'function f(): number { return 2 }', 'typed bodies'],
  ['function f() { return 1 }', 'function f() { return\n1 }', 'bodies'],
  ['function f(a: 1) {}', 'function f(a: 2) {}', 'any'],
])('%j to %j is %s', (before, after, scope) => {
  expect(scopeOfJsEdit(before, after, 'tsx')).toBe(scope);
});

test("a JSDoc type is a part of JavaScript's code", () => {
  expect(scopeOfJsEdit('/** @type {1} */ let a', '/** @type {2} */ let a', 'js')).toBe('any');
});

test.each([
  ['def f(a)\n  g(a, "b")\nend', "# Why.\ndef f( a )\n\n  g(a,\n    'b') # Why.\nend\n=begin\nWhy.\n=end\n", 'layout'],
  ['# frozen_string_literal: true\nf', '# frozen_string_literal: true\n\n# Why.\nf', 'layout'],
  ['f', '# frozen_string_literal: true\nf', 'any'],
  ['# encoding: binary\nf', '# One.\n# Two.\n# encoding: binary\nf', 'any'],
  ['f\nA = []', 'f\n# shareable_constant_value: literal\nA = []', 'any'],
  ['f <<~A\n  # One.\nA', 'f <<~A\n  # Two.\nA', 'any'],
  ['f\n__END__\n# One.', 'f\n__END__\n# Two.', 'any'],
  ['f __LINE__', '\nf __LINE__', 'any'],
  ['a.b', 'a&.b', 'any'],
  ['f "\\xfe"', 'f "\\xff"', 'any'],
  ['f(-1)', 'f(1)', 'any'],
])('in Ruby, %j to %j is %s', (before, after, scope) => {
  expect(scopeOfRubyEdit(before, after)).toBe(scope);
});
