import { expect, test } from 'vitest';
import { rate } from '../../src/engine/verdict.ts';
import { readComments } from '../../src/languages/ignore-comments.ts';
import { analysis } from '../support/in-memory.js';

const at = (line) => ({ file: 'a', line, check: 'method' });
const read = (source) => readComments([at(source.split('\n').length)], source);

test.each([
  'a.b # kaskd:ignore method from a gem',
  '# kaskd:ignore method -- from a gem\na.b',
  'a.b("#{c}") # rubocop:disable Lint -- kaskd:ignore constant, method: from a gem',
  "a.b('x') // kaskd:ignore method from a gem",
  '/* kaskd:ignore method from a gem */ a.b',
  '/**\n * kaskd:ignore method from a gem */\na.b',
  "<p>'Tis {a.b} {/* kaskd:ignore method from a gem */}</p>",
  '<p title="<%= a.b %> <%# kaskd:ignore method from a gem -%>">',
  '<%= a.b # kaskd:ignore method from a gem %>',
  '<!-- kaskd:ignore method from a gem -->\n<%= a.b %>',
  '  -# kaskd:ignore method from a gem\n  = a.b',
  '  / kaskd:ignore method from a gem\n  = a.b',
])('%j sets the finding aside', (source) => {
  expect(read(source)).toMatchObject({ broken: [], dismissed: [{ check: 'method', reason: 'from a gem' }], notes: [] });
});

test.each([
  'a.b "# kaskd:ignore method in a string"',
  "a.b('// kaskd:ignore method in a string')",
  '<p>kaskd:ignore method in text <%= a.b %></p>',
  '# kaskd:ignore method too far\n\na.b',
])('%j does not', (source) => {
  expect(read(source)).toMatchObject({ broken: [{ source: source.split('\n').at(-1) }], dismissed: [], notes: [] });
});

test.each([
  ['method', 'gives no reason.'],
  ['method -- %>', 'gives no reason.'],
  ['', 'names no check.'],
  ['metod why', 'names no known check. Did you mean "method"?'],
  ['constant why', 'names another check, "constant".'],
])('"kaskd:ignore %s" leaves the finding, and gets advice', (words, fault) => {
  expect(read(`# kaskd:ignore ${words}\na.b`)).toMatchObject({
    broken: [{ line: 2 }],
    notes: [`a:1: kaskd:ignore ${fault} Write "kaskd:ignore method REASON".`],
  });
});

test("a comment beside one finding does not cover the next line's", () => {
  const findings = readComments([at(1), at(2)], 'a.b # kaskd:ignore method why\na.c');
  expect(findings).toMatchObject({ dismissed: [{ line: 1 }], broken: [{ line: 2 }] });
});

test('a long source line is cut between characters', () => {
  expect(read(`  ${'😀'.repeat(500)}`).broken[0].source).toBe(`${'😀'.repeat(200)}…`);
});

test.each(['utf8', 'utf16le'])('a comment is read with CRLF and a byte-order mark, in %s', (encoding) => {
  const source = Buffer.from("\uFEFF// kaskd:ignore export built later\r\nimport { a } from './a.js';\r\n", encoding);
  const change = analysis({ 'a.js': 'export const a = 1', 'b.js': source }, { 'a.js': 'export {}' });
  expect(rate(change, change.project.config.preCommit)).toMatchObject({
    broken: [],
    dismissed: [{ file: 'b.js', line: 2, check: 'export', reason: 'built later' }],
  });
});
