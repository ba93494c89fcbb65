// The `export` check: names that a module no longer exports.
import { expect, test } from 'vitest';
import { broken, findings, named } from '../support/js-findings.js';

const TAX = 'export const rate = () => 20;\nexport type Rate = number;\nexport default 1;\n';
const files = {
  'tax.ts': TAX,
  'index.ts': "export * from './tax';\nexport * as tax from './tax';",
  'barrel.ts': "export { rate as vat } from './tax';",
  'bill.ts': "import {\n  type Rate,\n  rate,\n} from './index';",
  'space.ts': "import { tax } from './index';\ntax.rate();",
  'lazy.ts': "const { rate } = await import('./tax');\nrate();",
  'shadow.ts': "import * as tax from './tax';\nexport const f = (tax: any) => tax.rate();",
  'guard.js': "import * as tax from './tax';\nif (tax.rate) tax.rate();",
  'plain.ts': "import one from './tax';",
};

test('a renamed export, through barrels and namespaces', () => {
  expect(broken(files, { 'tax.ts': TAX.replace('rate', 'percent') })).toEqual(
    ['barrel.ts:1', 'bill.ts:3', 'lazy.ts:1', 'space.ts:2'].map((at) => `${at} rate is gone (renamed to percent?)`),
  );
});

test('a barrel that names the export is broken, and so are those who take it from there', () => {
  const through = {
    'tax.ts': TAX,
    'index.ts': "export { rate } from './tax';",
    'bill.ts': "import { rate } from '.';",
  };
  expect(named(through, { 'tax.ts': '' })).toEqual(['bill.ts', 'index.ts']);
});

test('a type and a default export', () => {
  expect(broken(files, { 'tax.ts': 'export const rate = () => 20;' })).toEqual([
    'bill.ts:2 Rate is gone',
    'plain.ts:1 the default export of tax.ts is gone',
  ]);
});

test('a dropped `export *`, with the changed file as the cause', () => {
  expect(findings(files, { 'index.ts': "export * as tax from './tax';" })).toMatchObject([
    { file: 'bill.ts', symbol: 'Rate', cause: 'index.ts' },
    { file: 'bill.ts', symbol: 'rate', cause: 'index.ts' },
  ]);
});

test('not a name that a package may give', () => {
  expect(broken(files, { 'tax.ts': "export * from 'taxes'; export default 1;" })).toEqual([]);
});

test('CommonJS', () => {
  const old = {
    'tax.js': 'module.exports = { rate() { return 20; }, other: 1 };',
    'picked.js': "const { rate } = require('./tax');\nrate();",
    'whole.js': "const tax = require('./tax');\ntax.rate();",
    'unused.js': "const { rate } = require('./tax');",
  };
  expect(named(old, { 'tax.js': 'exports.other = 1;' })).toEqual(['picked.js', 'whole.js']);
  expect(named(old, { 'tax.js': "Object.assign(exports, require('taxes'));" })).toEqual([]);
});

test('a finding has the id of its check', () => {
  expect(
    findings({ 'a.js': 'export const a = 1;', 'b.js': "import { a } from './a';" }, { 'a.js': 'export {};' }),
  ).toMatchObject([{ check: 'export' }]);
});
