// `kaskd record` with real Vitest and Jest, and the selection that its map gives.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { succeeds } from './support/hooks.js';
import { executedIn } from './support/test-map.js';
import { at, PROJECT, temporaryFolder } from './support/repo.js';
import { hasPackage, NEWEST, NODE_22, onPath, repoWithRunners } from './support/runners.js';

const MAP = '.git/kaskd/test-map.json';
const hasRunners = hasPackage('vitest') && hasPackage('vitest', NEWEST) && existsSync(NODE_22);

const CART = `// Types and comments shift every offset: ünïcödé 💶
import { rate } from './rates';
interface Item { cents: number }
export const VAT: number = rate();
export class Cart {
  items: Item[] = [];
  total(): number { return this.items.reduce((sum, { cents }) => sum + cents, 0); }
  async gross(): Promise<number> { return this.total() + VAT; }
  clear() {}
}
export const other = { total: () => 7 };
export function handlers() {
  return { onOpen() { return 'open'; }, onClose: () => 'close' };
}
`;
const spec = (body) => `import { Cart, handlers, other } from '../src/cart';\ntest('it', async () => { ${body} });\n`;
const FILES = {
  'src/rates.ts': 'export function rate() { return 20; }\nexport function unused() { return 1; }\n',
  'src/cart.ts': CART,
  'src/clock.ts': 'export const freeze = () => 1;\nexport const thaw = () => 2;\n',
  'setup.ts': "import { freeze, thaw } from './src/clock';\nglobalThis.now = freeze();\nafterAll(() => { thaw(); });\n",
  // Vite serves such an import with a virtual module.
  'test/total.test.ts': spec(
    'expect(new Cart().total() + globalThis.now).toBe(1); (name) => import(`../lazy/${name}.ts`)',
  ),
  'test/gross.test.ts': spec('expect(await new Cart().gross()).toBe(20)'),
  'test/other.test.ts': spec('other.total(); handlers().onOpen(); new Cart().clear()'),
  'test/skipped.test.ts': spec('').replace('test(', 'test.skip('),
};
const ALL = 'gross other total';

/** Jest has no TypeScript of its own. This transformer is to it what ts-jest is. */
const TRANSFORMER = `const ts = require(${JSON.stringify(join(PROJECT, 'node_modules/typescript'))});
const compilerOptions = { target: 'es2016', module: 'commonjs', inlineSourceMap: true, inlineSources: true };
exports.process = (source, fileName) => ({ code: ts.transpileModule(source, { fileName, compilerOptions }).outputText });`;

/** Like jsdom, it has Vite transform the code for a browser, which limits the files that Vite may read. */
const WEB = "export default { name: 'web', viteEnvironment: 'client', setup: () => ({ teardown() {} }) };";

const vitest = (options = {}) => ({
  'web.mjs': WEB,
  'package.json': { scripts: { test: 'vitest' }, devDependencies: { vitest: '*' } },
  'vitest.config.mjs': `export default ${JSON.stringify({ test: { globals: true, setupFiles: ['./setup.ts'], maxWorkers: 1, ...options } })}`,
});
const jest = (options = {}) => ({
  'transformer.js': TRANSFORMER,
  'package.json': {
    scripts: { test: 'jest -i' },
    jest: { setupFilesAfterEnv: ['./setup.ts'], transform: { '\\.ts$': './transformer.js' }, ...options },
  },
});

const project = (files, modules) => repoWithRunners({ ...FILES, ...files }, modules);
const record = (repo, ...words) => repo.kaskd(['record', ...words], { env: onPath(NODE_22) });
const short = (path) => /(\w+)[._](test|spec)\./.exec(path)[1];

/** The likely tests for one edit, which is then undone. The skipped test has no record, so it is left out here. */
function likelyFor(repo, file, from, to) {
  const text = repo.read(file);
  expect(text).toContain(from);
  const { tests } = repo.write({ [file]: text.replace(from, to) }).json(['tests', '--likely']);
  repo.write({ [file]: text });
  const names = tests.map(({ path }) => short(path));
  return names
    .filter((name) => name !== 'skipped')
    .toSorted()
    .join(' ');
}

const EXECUTED = {
  'src/cart.ts': {
    '': ALL,
    'Cart.clear': 'other',
    'Cart.gross': 'gross',
    'Cart.total': 'gross total',
    handlers: 'other',
    'handlers.onOpen': 'other',
    'other.total': 'other',
  },
  'src/clock.ts': { '': ALL, freeze: ALL, thaw: ALL },
  'src/rates.ts': { '': ALL, rate: ALL },
};
const executed = (repo) => executedIn(repo.read(MAP), /^src\//, short);

describe.skipIf(!hasRunners)('record', () => {
  test.each([
    [
      'Vitest 5',
      vitest({ sequence: { hooks: 'parallel' }, coverage: { enabled: true }, environment: './web.mjs' }),
      NEWEST,
      ['--', 'npm', 'test'],
    ],
    ['Vitest 5 in VM contexts', vitest({ pool: 'vmThreads' }), NEWEST, []],
    ['Jest 29', jest(), undefined, []],
    ['Jest 30', jest(), NEWEST, ['--', 'npx', 'jest', '--maxWorkers=2', '--no-cache']],
  ])('%s', (_, files, modules, command) => {
    const repo = project(files, modules);
    expect(succeeds(record(repo, ...command)).stderr).toContain('Recorded 3 test files');
    expect(executed(repo)).toEqual(EXECUTED);
    expect(repo.git('status', '--short')).toBe('');
  });

  test('Vitest 4, and what its map selects', () => {
    const repo = project(vitest({ environment: './web.mjs', server: { deps: { inline: true } } }));
    succeeds(record(repo));
    expect(executed(repo)).toEqual(EXECUTED);
    const cart = (from, to) => likelyFor(repo, 'src/cart.ts', from, to);
    expect({
      callback: cart('sum + cents', 'sum - cents'),
      'same name': cart('=> 7', '=> 8'),
      'never called': cart("'close'", "'shut'"),
      'at load time': likelyFor(repo, 'src/rates.ts', '20', '21'),
      'top level': cart('rate();', 'rate() + 1;'),
      environment: likelyFor(repo, 'web.mjs', 'teardown() {}', 'teardown() { throw 1; }'),
    }).toEqual({
      callback: 'gross total',
      'same name': 'other',
      'never called': '',
      'at load time': ALL,
      'top level': ALL,
      environment: ALL,
    });

    // Since the recording, `clear` has begun to call `gross`.
    repo.commit({ 'src/cart.ts': CART.replace('clear() {}', 'clear() { this.gross(); }') });
    expect(cart('+ VAT', '- VAT')).toBe('gross other');
    const { tests, recording } = repo
      .write({ 'src/rates.ts': FILES['src/rates.ts'].replace('1;', '2;') })
      .json(['tests']);
    expect(recording.unexecuted).toEqual([{ file: 'src/rates.ts', symbol: 'unused' }]);
    expect(tests).toContainEqual(expect.objectContaining({ path: 'test/skipped.test.ts', tier: 'likely' }));
  });

  test('without isolation, later files keep their calls, and loading selects all that load', () => {
    const repo = project(vitest({ isolate: false, pool: 'threads' }));
    succeeds(record(repo));
    expect(executed(repo)['src/cart.ts']).toEqual(EXECUTED['src/cart.ts']);
    expect(likelyFor(repo, 'src/rates.ts', '20', '21')).toBe(ALL);
    expect(likelyFor(repo, 'src/cart.ts', '+ VAT', '- VAT')).toBe('gross');
  });

  test('code outside the test process: a subprocess and a global set-up', () => {
    const repo = project({
      ...vitest({ globalSetup: ['./seed.ts'] }),
      'seed.ts': "import { unused } from './src/rates';\nexport default () => { unused(); };\n",
      'src/cli.mjs': 'function greet() { console.log(1); }\ngreet();\n',
      'test/cli.test.ts':
        "import { execSync } from 'node:child_process';\ntest('it', () => { execSync('node src/' + 'cli.mjs'); });\n",
    });
    succeeds(record(repo));
    expect(likelyFor(repo, 'src/cli.mjs', '1', '2')).toBe('cli');
    expect(likelyFor(repo, 'src/rates.ts', 'return 1', 'return 2')).toBe(`cli ${ALL}`);
  });

  test("Jest's own code, files that are read, and types under ts-jest", () => {
    const files = jest({ globalSetup: './seed.js' });
    const repo = project({
      ...files,
      'package.json': { ...files['package.json'], devDependencies: { 'ts-jest': '*' } },
      'seed.js': "module.exports = async () => { require('./src/' + 'rows').seed(); };",
      'src/rows.js': 'exports.seed = () => 1;\nexports.count = () => 2;\n',
      'flag.txt': 'off',
      'test/other.test.ts': spec(
        "require('../src/rows').count(); if (require('fs').readFileSync('fl' + 'ag.txt', 'utf8') === 'on') new Cart().gross()",
      ),
      'test/text.test.ts': "test('it', async () => { await require('fs/promises').readFile('src/' + 'rates.ts'); });",
    });
    succeeds(record(repo));
    expect(likelyFor(repo, 'src/rows.js', '1', '3')).toBe('gross other text total');
    expect(likelyFor(repo, 'src/rates.ts', 'export', '// Rates\nexport')).toBe('text');
    expect(likelyFor(repo, 'src/cart.ts', 'cents: number', 'cents: string')).toBe(ALL);
    expect(likelyFor(repo, 'src/cart.ts', '+ VAT', '- VAT')).toBe('gross');
    expect(likelyFor(repo.commit({ 'flag.txt': 'on' }), 'src/cart.ts', '+ VAT', '- VAT')).toBe('gross other');
  });

  test('shards merge, and a failed or filtered file is not recorded', () => {
    const [repo, folder] = [project(jest()), temporaryFolder()];
    const shards = [1, 2].map((shard) => join(folder, `${shard}.json`));
    shards.forEach((output, index) =>
      succeeds(record(repo, '--shard', `${index + 1}/2`, '--output', output, '--', 'npx', 'jest', '-i')),
    );
    succeeds(record(repo, '--merge', ...shards));
    expect(executed(repo)).toEqual(EXECUTED);
    repo.write({ 'test/gross.test.ts': spec('throw 1'), 'test/total.test.ts': `${spec('')}test('more', () => {});` });
    const { stdout } = record(repo, '--format', 'json', '--', 'npx', 'jest', '-i', '-t', '^it$');
    expect(JSON.parse(stdout)).toMatchObject({ passed: false, recorded: 1, file: `${MAP}.partial` });
  });

  test('an interrupted run keeps its map, even one that cannot go where it should', () => {
    const repo = project(jest());
    const { status, stderr } = record(
      repo,
      '--output',
      'setup.ts/map.json',
      '--',
      'sh',
      '-c',
      'npx jest total; kill -INT $PPID',
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('kept as .git/kaskd/test-map.unsaved.json')]);
    expect(JSON.parse(repo.read('.git/kaskd/test-map.unsaved.json')).tests).toMatchObject([
      { path: 'test/total.test.ts' },
    ]);
  });

  test.each([
    [vitest(), ['vitest', '--coverage']],
    [jest({ coverageProvider: 'v8' }), ['jest', '--coverage', 'total']],
  ])('V8 coverage in the same run is refused (%#)', (files, command) => {
    const repo = project(files);
    expect(record(repo, '--', 'npx', ...command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Record without coverage'),
    });
    expect(existsSync(join(repo.dir, MAP))).toBe(false);
  });

  test.skipIf(at(PROJECT).run('sh', ['-c', 'ruby -rminitest -e 1']).status !== 0)('two languages share one map', () => {
    const repo = project({
      // This code reaches Jest untransformed, with no source map.
      'package.json': { scripts: { test: 'jest -i' }, jest: { transform: {}, roots: ['web'] } },
      'web/a.js': 'exports.one = () => 1;\r\nexports.two = () => 2;\r\n',
      'web/one.test.js': "test('it', () => { require('./a').one(); });",
      'lib/tax.rb': 'def tax = 1\n',
      'test/tax_test.rb':
        "require 'minitest/autorun'\nrequire 'tax'\nclass TaxTest < Minitest::Test\ndef test_it = tax\nend\n",
    });
    const both = { 'lib/tax.rb': { tax: 'tax' }, 'web/a.js': { '': 'one', one: 'one' } };
    const stored = () => executedIn(repo.read(MAP), /^(lib|web\/a)/, short);
    succeeds(record(repo));
    expect(stored()).toEqual(both);
    succeeds(record(repo, '--', 'ruby', '-Ilib', 'test/tax_test.rb'));
    expect(stored()).toEqual(both);
  });
});
