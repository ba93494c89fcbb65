// `kaskd audit`, and SARIF.
import Ajv from 'ajv';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const require = createRequire(import.meta.url);

const SOUND = { 'src/tax.js': 'export const rate = 20;\n', 'lib/tax.rb': 'class Tax\nend\n' };
const FAULTY = {
  ...SOUND,
  'src/my bill#1.js': "import { total } from './tax.js';\n",
  'src/quote.js': "// kaskd:ignore import made by the build\nimport './prices.js';\n",
  'spec/tax_spec.rb': 'describe Tax do\n  it { [1,, 2] }\nend\n',
  'spec/fixtures/half.rb': 'def (\n',
};

test('it lists what is broken, tests included, and what it could not check', () => {
  const { status, stdout } = createRepo(FAULTY).kaskd(['audit']);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^ {2}tax_spec.rb has a syntax error: .*\[syntax\]\n {4}spec\/tax_spec.rb:2 {2}it { \[1,, 2\] }\n/,
  );
  expect(stdout).toContain("src/my bill#1.js:1  import { total } from './tax.js';");
  expect(stdout).toContain('Set aside: src/quote.js:2 [import] made by the build');
  expect(stdout).toContain('Not analysed: spec/fixtures/half.rb (syntax error');
  expect(stdout).toContain(
    'kaskd  2 broken places in 6 files: 2 certain\n\n  syntax  1 certain\n  export  1 certain\n',
  );
});

test('it says so when nothing is broken, or there is nothing to check', () => {
  expect(createRepo(SOUND).kaskd(['audit'])).toMatchObject({
    status: 0,
    stdout: 'kaskd  nothing is broken in the 2 files that kaskd checked\n',
  });
  expect(createRepo().kaskd(['audit'])).toMatchObject({ status: 0, stdout: expect.stringContaining('no Ruby, JS') });
});

test('paths and "checks" narrow it, and a wrong path is an error', () => {
  const repo = createRepo(FAULTY);
  expect(repo.json(['audit', 'src'])).toMatchObject({ broken: [{ check: 'export' }], files: 3, unanalyzed: [] });
  expect(repo.kaskd(['audit', 'srd']).status).toBe(2);
  expect(repo.write({ '.kaskdrc.json': { checks: { export: 'off', syntax: 'off' } } }).kaskd(['audit']).status).toBe(0);
});

test.each([['audit'], ['check', '--staged']])('%s writes valid SARIF, with paths from the top', (...command) => {
  const files = Object.fromEntries(Object.entries(FAULTY).map(([file, text]) => [`shop/${file}`, text]));
  const { stdout } = createRepo({})
    .stage(files)
    .kaskd([...command, '--root', 'shop', '--format', 'sarif']);
  const log = JSON.parse(stdout);

  const ajv = new Ajv({ schemaId: 'auto' }).addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
  const isValid = ajv.compile(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));
  expect([isValid(log), isValid.errors]).toEqual([true, null]);
  expect(isValid({ ...log, runs: [{}] })).toBe(false);

  const [{ tool, results }] = log.runs;
  const summaryOf = ({ ruleIndex, level, locations: [{ physicalLocation }] }) =>
    `${tool.driver.rules[ruleIndex].id} ${level} ${physicalLocation.artifactLocation.uri}:${physicalLocation.region.startLine}`;
  expect(results.map(summaryOf)).toEqual([
    'syntax error shop/spec/tax_spec.rb:2',
    'export error shop/src/my%20bill%231.js:1',
  ]);
});
