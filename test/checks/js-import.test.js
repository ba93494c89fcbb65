// The `import` check: imports of a file that is gone or has moved.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { broken, findings, named } from '../support/js-findings.js';
import { createRepo } from '../support/repo.js';

const TAX = 'export const rate = () => 20;\nexport const other = () => 0;\n';

test('a deleted file breaks each way to load it, unless the load may fail', () => {
  const files = {
    'tax.js': TAX,
    'import.js': "import './tax';",
    'lazy.js': "export const load = () => import('./tax.js');",
    'require.cjs': "require('./tax');",
    'caught.js': "export const load = () => import('./tax.js').catch(() => null);",
    'tried.cjs': "try { require('./tax'); } catch {}",
    'never-worked.js': "import './nothing';",
  };
  expect(named(files, { 'tax.js': null })).toEqual(['import.js', 'lazy.js', 'require.cjs']);
});

test('a moved file breaks its importers and its own relative imports', () => {
  const tax = `import './round';\n${TAX}`;
  const files = { 'tax.ts': tax, 'round.ts': '', 'bill.ts': "// Bills\nimport { rate } from './tax';" };
  expect(broken(files, { 'tax.ts': null, 'lib/tax.ts': tax })).toEqual([
    'lib/tax.ts:1 ./round no longer leads to round.ts',
    'bill.ts:2 tax.ts is gone (renamed to lib/tax.ts?)',
  ]);
});

test('not a file that becomes a link', () => {
  const repo = createRepo({ 'tax.js': TAX, 'copy.js': TAX, 'bill.js': "import { rate } from './tax';" });
  repo.write({ 'tax.js': null });
  symlinkSync('copy.js', join(repo.dir, 'tax.js'));
  expect(repo.stage().json(['check', '--staged']).broken).toEqual([]);
});

test.each([
  ['is ignored from now on', { '.gitignore': '/tax.*\n' }],
  ['becomes a folder', { 'tax/index.ts': TAX }],
  ['is built from another language', { 'tax.coffee': 'rate = 1' }],
])('not a file that %s', (_, edit) => {
  const files = { 'tax.js': TAX, 'bill.js': "import { rate } from './tax';" };
  expect(broken(files, { 'tax.js': null, ...edit })).toEqual([]);
});

test.each([
  ['a nearer .gitignore takes the rule back', { '.gitignore': '*.js', 'lib/.gitignore': '!tax.js' }, ['bill.js']],
  ['the rule is for a folder of that name', { '.gitignore': 'tax.js/' }, ['bill.js']],
  ['its folder is ignored, which no rule inside can take back', { '.gitignore': 'lib/\n!lib/tax.js' }, []],
])('.gitignore is read as git reads it: %s', (_, edit, expected) => {
  const files = { 'lib/tax.js': TAX, 'bill.js': "import './lib/tax';" };
  expect(named(files, { 'lib/tax.js': null, ...edit })).toEqual(expected);
});

test('a finding has the id of its check', () => {
  expect(findings({ 'a.js': '', 'b.js': "import './a';" }, { 'a.js': null })).toMatchObject([{ check: 'import' }]);
});

test('a new import of a missing file, in code and in a test, but not of one behind a link or in a submodule', () => {
  const repo = createRepo({ 'shared/tax.js': TAX, 'index.js': '' });
  symlinkSync('shared', join(repo.dir, 'linked'));
  repo.commit().stage({
    'index.js': "export * from './missing';\nexport * from './linked/tax';\nexport * from './engine/main';",
    'tax.test.js': "import './shared/tx';",
  });
  repo.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},engine`);
  const { broken: found, changed } = repo.json(['check', '--staged']);
  expect(found.map(({ file, line, check }) => `${file}:${line} ${check}`)).toEqual([
    'index.js:1 import',
    'tax.test.js:1 import',
  ]);
  expect(changed.find(({ file }) => file === 'index.js').symbols).toEqual(['export *']);
});
