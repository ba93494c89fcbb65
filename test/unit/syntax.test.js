// Which parse errors are reported as findings.
import { expect, test } from 'vitest';
import { brokenBy } from '../../src/languages/broken.ts';
import { comparison } from '../support/in-memory.js';

const places = (found) =>
  found.flatMap(({ check, file, line, certainty }) => (check === 'syntax' ? `${file}:${line} ${certainty}` : []));
const added = (edits, files = {}, settings = {}) => places(brokenBy(comparison(files, edits, settings)));

const RUBY = 'def total\n  [1,, 2]\nend\n';
const JS = 'let a = 1;\nconst = 2;\n';
const CONFLICT = 'a\n<<<<<<< ours\nb\n||||||| base\n=======\nc\n>>>>>>> theirs\n';

test.each([
  ['app/a.rb', RUBY],
  ['lib/tasks/a.rake', RUBY],
  ['spec/invalid_order_spec.rb', RUBY],
  ['lib/generators/a_generator.rb', RUBY],
  ['app/views/templates/a.html.erb', '<p>\n<%= total(1 / ) %>\n'],
  ['a.js', JS],
  ['a.test.ts', JS],
  ['src/templates/a.tsx', 'const a = <p style={{ top }} />;\nconst = 2;\n'],
  ['a.vue', '<script lang="ts">\nconst = 2;\n</script>'],
  ...['a.rb', 'a.ts', 'a.js', 'a.html.erb', 'a.html.haml', 'a.html.slim', 'a.vue', 'a.svelte'].map((file) => [
    file,
    CONFLICT,
  ]),
])('%s is reported with its line (%#)', (file, source) => {
  expect(added({ [file]: source })).toEqual([`${file}:2 certain`]);
});

test("a syntax error comes first, with the parser's message", () => {
  const files = { 'a.js': 'export const a = 1', 'b.js': "import { a } from './a.js'" };
  expect(brokenBy(comparison(files, { 'a.js': '', 'z.js': JS }))).toMatchObject([
    { check: 'syntax', symbol: 'z.js', reason: 'has a syntax error: Unexpected token', cause: 'z.js' },
    { check: 'export' },
  ]);
});

test('a file that did not parse before is not reported, unless it gains conflict markers', () => {
  expect(added({ 'a.rb': `\n\n${RUBY}` }, { 'a.rb': RUBY })).toEqual([]);
  expect(added({ 'a.rb': null, 'b.rb': RUBY }, { 'a.rb': RUBY })).toEqual([]);
  expect(added({ 'a.rb': CONFLICT }, { 'a.rb': RUBY })).toEqual(['a.rb:2 certain']);
});

test.each([
  ['a fixture', { 'test/fixtures/a.rb': RUBY, 'src/__fixtures__/a.js': CONFLICT, 'test/cases/invalid.js': JS }],
  ['a Rails generator template', { 'lib/generators/a/templates/a.rb': 'class <%= class_name %>\nend\n' }],
  ['a Handlebars template', { 'plop/a.ts': 'export class {{pascalCase name}} {}\n' }],
  ['Flow', { 'a.js': '// @flow\nfunction a(b: ?string) {}\n' }],
  ['Flow without a pragma', { '.flowconfig': '', 'src/a.js': 'const a = (b: any);\n' }],
  ['a proposal', { 'a.js': 'const a = b |> c(%);\n', 'b.js': "export b from './a.js';\n" }],
  ['CoffeeScript', { 'a.vue': '<script lang="coffee">\na = -> 1\n</script>' }],
  ['a Qt translation', { 'de.ts': '<?xml version="1.0"?>\n<TS></TS>\n' }],
  ['an expected error', { 'a.ts': '// @ts-expect-error\nfunction a(b?: 1, c: 2) {}\n' }],
  ['a newer Ruby', { '.ruby-version': '5.1.0\n', 'app/a.rb': RUBY }],
  ['a newer TypeScript', { 'package.json': { devDependencies: { typescript: '^12.0.0' } }, 'a.ts': JS }],
  ['markers in a string', { 'a.rb': `TEXT = <<~END\n${CONFLICT}END\n` }],
])('%s is not reported', (_, edits) => expect(added(edits)).toEqual([]));

test('a version that the parser knows, or a broken fixture, excuses nothing', () => {
  const files = { '.ruby-version': '3.4.1\n', 'fixtures/a.rb': RUBY };
  expect(added({ 'a.rb': RUBY }, files)).toEqual(['a.rb:2 certain']);
});

test('in an audit, an error that several files share is only likely', () => {
  const files = { 'a.js': JS, 'b.js': JS, 'c.rb': RUBY };
  const changes = Object.keys(files).map((file) => ({ file, status: 'named' }));
  expect(places(brokenBy({ ...comparison(files, {}), changes, isAudit: true }))).toEqual([
    'c.rb:2 certain',
    'a.js:2 likely',
    'b.js:2 likely',
  ]);
});
