// Tests that the graph leads to, and that a change cannot make fail. Each has a neighbour that can.
import { describe, expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const tiers = (repo, ...files) =>
  Object.fromEntries(repo.json(['tests', ...files]).tests.map(({ path, tier }) => [path, tier]));
const listed = (...args) => Object.keys(tiers(...args)).toSorted();

describe('a config that names paths', () => {
  const PACKAGES = {
    'package.json': { workspaces: ['packages/*'] },
    'packages/a/package.json': { name: 'a' },
    'packages/a/index.js': "import './sum.js';",
    'packages/a/sum.js': '',
    'packages/a/a.test.js': "import './index.js';",
    'packages/b/package.json': { name: 'b' },
    'packages/b/b.test.js': '',
  };
  const [ONE, ALL] = [['packages/a/a.test.js'], ['packages/a/a.test.js', 'packages/b/b.test.js']];
  const url = (path) => `new URL(\`${path}\`, import.meta.url)`;
  const FOLDER = url('./packages/${name}');

  test.each([
    [`names.filter((name) => statSync(${FOLDER}).isDirectory());`, ONE],
    [
      `for (const name of names) { const dir = fileURLToPath(${FOLDER}); if (fs.existsSync(dir)) readdirSync(dir); }`,
      ONE,
    ],
    [`export default { resolve: { alias: { '@': fileURLToPath(${url('./packages/a')}) } } };`, ONE],
    [
      `const entry = (name) => ${url('./packages/${name}/index.js')}.pathname; export default { alias: { a: entry('a') } };`,
      ONE,
    ],
    [`export default { build: { lib: { entry: ${url('./packages/a/index.js')} } } };`, ONE],
    [`export default { plugins: [generate({ input: ${url('./packages/a/index.js')} })] };`, ALL],
    [`const dir = ${FOLDER}; if (existsSync(dir)) readFileSync(dir);`, ALL],
    [`export default { test: { environment: fileURLToPath(${url('./packages/a/index.js')}) } };`, ALL],
  ])('%s', (config, expected) => {
    expect(listed(createRepo({ ...PACKAGES, 'vitest.config.js': config }), 'packages/a/sum.js')).toEqual(expected);
  });

  test('it notices a folder that comes, and not a file in one that was there', () => {
    const repo = createRepo({
      ...PACKAGES,
      'vitest.config.js': "import './scripts/folders.js';",
      'scripts/folders.js': `statSync(${url('../packages/${name}')});`,
    });
    expect(listed(repo.write({ 'packages/a/sum.js': "import './new.js';", 'packages/a/new.js': '' }))).toEqual(ONE);
    expect(listed(repo.write({ 'packages/a/sum.js': "import '../c/c.js';", 'packages/c/c.js': '' }))).toEqual(ALL);
  });

  test('a test that looks at the files depends on them', () => {
    const repo = createRepo({ ...PACKAGES, 'packages/b/b.test.js': `statSync(${url('../${name}')}).size;` });
    expect(listed(repo, 'packages/a/sum.js')).toEqual(ALL);
  });

  test.each([
    ["{ setupFiles: ['./vitest.setup.js'] }", ['packages/a/a.test.js', 'packages/c/c.test.js']],
    ["{ setupFiles: ['./vitest.setup.js'], include: ['../*/*.test.js'] }", [...ALL, 'packages/c/c.test.js']],
  ])("what a package's set-up file uses, with %s", (options, expected) => {
    const repo = createRepo({
      ...PACKAGES,
      'packages/c/package.json': { name: 'c' },
      'packages/c/vitest.config.js': `export default { test: ${options} };`,
      'packages/c/vitest.setup.js': "import 'a';",
      'packages/c/c.test.js': '',
    });
    expect(listed(repo, 'packages/a/sum.js')).toEqual(expected);
  });
});

test('an edit to comments selects only the tests that read the text, and an edited test', () => {
  const repo = createRepo({
    'src/a.js': 'export const a = 1;',
    'main.js': "import './src/a.js';",
    'src/a.test.js': "import './a.js';",
    'src/raw.test.js': "import text from './a.js?raw';",
    'src/read.test.js': "readFileSync(join(__dirname, 'a.js'));",
    'src/other.test.js': '',
    'lib/tax.rb': 'class Tax\n  def rate = "1"\nend\n',
    'spec/tax_spec.rb': 'describe(Tax) {}',
  });
  repo.write({
    'src/a.js': '/** One. */\nexport const a =\n  1\n',
    'src/other.test.js': '// Soon.',
    'lib/tax.rb': "# A tax.\nclass Tax\n\n  def rate = '1'\nend\n",
  });
  expect(listed(repo)).toEqual(['src/other.test.js', 'src/raw.test.js', 'src/read.test.js']);
  repo.commit().write({
    'src/a.js': '/** @jsx h */\nexport const a = 1;',
    'lib/tax.rb': "# frozen_string_literal: true\nclass Tax\n  def rate = '1'\nend\n",
  });
  expect(listed(repo)).toEqual(['spec/tax_spec.rb', 'src/a.test.js', 'src/raw.test.js']);
});

test('a type test is listed only for an edit that may change a type', () => {
  const source = (typed, inferred, type = 'number') => ({
    'a.ts': `export function typed(): ${type} { return ${typed}; }\nexport function inferred() { return ${inferred}; }`,
  });
  const repo = createRepo({
    ...source(1, 1),
    'main.ts': "import './a';",
    'a.test-d.ts': "import { typed } from './a'; expectTypeOf(typed);",
    'runs.test.ts': "import { typed } from './a'; test('t', () => expectTypeOf(typed()));",
  });
  expect(tiers(repo.write(source(2, 1)))).toEqual({ 'runs.test.ts': 'likely' });
  expect(tiers(repo.write(source(1, '"1"')))).toEqual({ 'runs.test.ts': 'likely', 'a.test-d.ts': 'possible' });
  expect(tiers(repo.write(source(1, 1, '1')))).toEqual({ 'runs.test.ts': 'likely', 'a.test-d.ts': 'likely' });
});

test('a benchmark is no test, and an edit to one selects none', () => {
  const bench = "import '../a.js'; describe('a', () => { bench('a', () => {}); });";
  const repo = createRepo({
    'src/a.js': '',
    'src/__tests__/a.test.js': "import '../a.js';",
    'src/__tests__/a.bench.js': bench,
    'src/__benchmarks__/a.bench.js': bench,
  });
  expect(listed(repo, 'src/a.js')).toEqual(['src/__tests__/a.test.js']);
  expect(listed(repo, 'src/__tests__/a.bench.js', 'src/__benchmarks__/a.bench.js')).toEqual([]);
});

test.each([
  [{}, ['value.test.ts']],
  [{ compilerOptions: { verbatimModuleSyntax: true } }, ['type.test.ts', 'value.test.ts']],
  [{ extends: '@vue/tsconfig' }, ['type.test.ts', 'value.test.ts']],
])('an import that only types use is followed if the compiler keeps it: %j', (tsconfig, expected) => {
  const repo = createRepo({
    'package.json': { devDependencies: { vitest: '4' } },
    'tsconfig.json': tsconfig,
    'main.ts': "import './shop';",
    'shop.ts': 'export class Shop {}',
    'index.ts': "export type { Shop } from './shop';",
    'barrel.test.ts': "import './index';",
    'type.test.ts': "import { Shop } from './shop'; let shop: Shop;",
    'value.test.ts': "import { Shop } from './shop'; let shop: Shop; test('t', () => { class Mall extends Shop {} });",
  });
  expect(listed(repo, 'shop.ts')).toEqual(expected);
});

test("a library's entry point needs no user, unless it is a command too", () => {
  const repo = createRepo({
    'package.json': { exports: { './*': './dist/*.js' }, bin: { shop: './dist/cli.js' } },
    'src/cart.ts': '',
    'src/cart.test.ts': "import './cart';",
    'src/cli.ts': '',
    'src/cli.test.ts': "import './cli';",
  });
  expect(repo.json(['tests', 'src/cart.ts'])).toMatchObject({ tests: [{ path: 'src/cart.test.ts' }], unseen: [] });
  expect(repo.json(['tests', 'src/cli.ts']).unseen).toEqual(['src/cli.ts']);
});
