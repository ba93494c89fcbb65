// `tests --run` fails exactly when a selected test fails, with each real runner.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasProgram } from './support/repo.js';
import { BUN, hasPackage, NODE_22, onPath, repoWithRunners } from './support/runners.js';

const hasGem = (name) => spawnSync('ruby', ['-e', `gem '${name}'`]).status === 0;
const script = (text, more) => ({ 'package.json': { scripts: { test: text }, ...more } });

/** A test that prints its name when it runs. */
const js =
  (head, declare = 'test') =>
  (name, passes = true) =>
    `${head}\n${declare}('t', () => { console.log('ran<' + ${JSON.stringify(name)} + '>'); if (${!passes}) throw new Error('no'); });`;
const ruby =
  (head) =>
  (name, passes = true) =>
    `${head}\n  puts 'ran<' + '${name}' + '>'\n  raise 'no' if ${!passes}\nend end`;

const jest = js('');
const mocha = js('', 'it');
const vitest = js("import { test } from 'vitest';");
const node = js("const { test } = require('node:test');");
const bun = js("import { test } from 'bun:test';");
const playwright = js("const { test } = require('@playwright/test');");
const rspec = ruby("RSpec.describe('a') do it 't' do");
const minitest = ruby("require 'minitest/autorun'\ndescribe __FILE__ do it 't' do");

function run(repo, selection, env) {
  const { status, stdout, stderr } = repo.kaskd(['tests', '--run', ...selection], { env: { NO_COLOR: '1', ...env } });
  const output = stdout + stderr;
  return { status, output, ran: [...new Set(output.match(/(?<=ran<)[^'>]+(?=>)/g))].toSorted() };
}

/** Rails' own `test` command, without an app to boot. */
const BIN_RAILS = `#!/usr/bin/env ruby
APP_PATH = File.expand_path('../config/application', __dir__)
require 'pathname'
require 'rails/command'
Rails::Command.invoke ARGV.shift, ARGV`;

const NODE = { write: node, end: '.test.js' };
const RUNNERS = Object.entries({
  Jest: { has: hasPackage('jest'), write: jest, end: '.test.js', files: script('jest test') },
  'Jest as a custom command': {
    has: hasPackage('jest'),
    write: jest,
    end: '.test.js',
    files: { ...script('jest'), '.kaskdrc.json': { testCommands: { js: 'npm test --' } } },
    isLoose: true,
  },
  Vitest: { has: hasPackage('vitest'), write: vitest, end: '.test.js', files: script('vitest') },
  Mocha: {
    has: hasPackage('mocha'),
    write: mocha,
    end: '.test.js',
    files: { ...script('mocha'), '.mocharc.yml': "spec: '{test,more}/**/*.test.js'" },
  },
  Playwright: { has: hasPackage('@playwright/test'), write: playwright, end: '.spec.js', files: script('') },
  Bun: { has: existsSync(BUN), write: bun, end: '.test.js', env: onPath(BUN) },
  'node --test': { has: true, ...NODE },
  // Node 22 cannot run a file whose path starts with a dash, however it is spelled.
  'node --test on Node 22': { has: existsSync(NODE_22), ...NODE, env: onPath(NODE_22), dash: 'l' },
  'node --test on Node 22, through npm': {
    has: existsSync(NODE_22),
    ...NODE,
    files: { ...script('node --test'), '.kaskdrc.json': { testCommands: { js: 'npm test --' } } },
    env: onPath(NODE_22),
    dash: 'l',
  },
  RSpec: {
    has: hasProgram('rspec'),
    write: rspec,
    folder: 'spec',
    end: '_spec.rb',
    files: { '.rspec': '--pattern spec/**/*_spec.rb' },
  },
  Minitest: { has: hasGem('minitest'), write: minitest, end: '_test.rb' },
  Rails: {
    has: hasGem('railties'),
    write: minitest,
    end: '_test.rb',
    files: { 'bin/rails': BIN_RAILS, 'config/routes.rb': '' },
  },
});

describe.each(RUNNERS)('%s', (_, { has, write, folder = 'test', end, files, env, isLoose, dash = '-l' }) => {
  test.skipIf(!has)('runs the selected files whatever their names, no other, and fails with one', () => {
    const names = ['a', '[id]/b', '(auth)/c', 'd+e $f', '{g,h}', '@(i)', 'j:1[1]'].map((name) => `${folder}/${name}`);
    const selected = [...names, `my-pack/${folder}/k`, `${dash}/${folder}/m`].map((name) => name + end);
    const others = [`${folder}/i/b`, `${folder}/g`, ...(isLoose ? [] : [`more/${folder}/a`])].map((name) => name + end);
    const tests = (paths, passes) => Object.fromEntries(paths.map((path) => [path, write(path, passes)]));
    const repo = repoWithRunners({ ...files, ...tests(others, false) }).write(tests(selected, true));
    if (files?.['bin/rails']) {
      chmodSync(join(repo.dir, 'bin/rails'), 0o755);
      repo.git('config', 'core.fileMode', 'false');
    }
    const passing = run(repo, [], env);
    expect(passing, passing.output).toMatchObject({ status: 0, ran: selected.toSorted() });
    expect(passing.output).not.toContain('not run');
    expect(run(repo.write(tests([selected[1]], false)), [], env).status).toBe(1);
  });
});

const HALF_USED = 'exports.a = () => 1;\nexports.b = () => {\n  return 2;\n};\n';
const using = (write) => (passes) => `require('../a.js');\n${write('a', passes)}`;
const SIMPLECOV = "require 'simplecov'\nSimpleCov.start { minimum_coverage 100 }\nrequire './a'\n";
const RUBY_HALF_USED = { 'a.rb': 'def a\n  1\nend\n' };

describe.each([
  [
    'Jest',
    hasPackage('jest'),
    script('jest --coverage', { jest: { collectCoverage: true, coverageThreshold: { global: { lines: 100 } } } }),
    using(jest),
  ],
  [
    'Vitest',
    hasPackage('@vitest/coverage-v8'),
    {
      ...script('vitest run --coverage'),
      'vitest.config.mjs':
        "export default { test: { coverage: { enabled: true, include: ['a.js'], thresholds: { lines: 100 } } } };",
    },
    (passes) => vitest('a', passes),
  ],
  ['c8', hasPackage('c8'), script('c8 --100 --reporter text node --test'), using(node)],
  ['nyc', hasPackage('nyc'), script('nyc mocha', { nyc: { 'check-coverage': true, lines: 100 } }), using(mocha)],
  [
    'Node 22',
    existsSync(NODE_22),
    script('node --experimental-test-coverage --test --test-coverage-lines=100'),
    using(node),
    { env: onPath(NODE_22) },
  ],
  [
    'Bun',
    existsSync(BUN),
    {
      'bunfig.toml': "[test]\ncoverage = true\ncoverageThreshold = 1.0\npreload = ['./boot.js']",
      'boot.js': 'globalThis.booted = () => {};',
    },
    (passes) => `booted();\n${using(bun)(passes)}`,
    { env: onPath(BUN) },
  ],
  [
    'SimpleCov under RSpec',
    hasGem('simplecov') && hasProgram('rspec'),
    RUBY_HALF_USED,
    (passes) => SIMPLECOV + rspec('a', passes),
    { path: 'spec/a_spec.rb' },
  ],
  [
    'SimpleCov under Minitest',
    hasGem('simplecov'),
    RUBY_HALF_USED,
    (passes) => SIMPLECOV + minitest('a', passes),
    { path: 'test/a_test.rb' },
  ],
])('the coverage threshold of %s', (_, has, files, write, { env, path = 'test/a.test.js' } = {}) => {
  test.skipIf(!has)('fails nothing, and hides no failure', () => {
    const repo = repoWithRunners({ 'a.js': HALF_USED, ...files });
    const passing = run(repo.write({ [path]: write(true) }), [], env);
    expect(passing, passing.output).toMatchObject({ status: 0, ran: ['a'] });
    expect(existsSync(join(repo.dir, 'coverage/.last_run.json'))).toBe(false);
    expect(run(repo.write({ [path]: write(false) }), [], env).status).toBe(1);
  });
});

describe.each([
  ['Jest', hasPackage('jest'), jest, script('jest', { jest: { testPathIgnorePatterns: ['old'] } })],
  [
    'Vitest',
    hasPackage('vitest'),
    vitest,
    { 'vitest.config.mjs': "export default { test: { exclude: ['**/old*'] } }" },
  ],
  ['Mocha', hasPackage('mocha'), mocha, script('mocha', { mocha: { ignore: ['test/old*'] } })],
  ['Bun', existsSync(BUN), bun, { 'bunfig.toml': "[test]\npathIgnorePatterns = ['**/old*']" }],
  [
    'Playwright',
    hasPackage('@playwright/test'),
    playwright,
    { ...script(''), 'playwright.config.js': "module.exports = { testIgnore: '**/old*' };" },
  ],
  ['RSpec', hasProgram('rspec'), rspec, { '.rspec': '--exclude-pattern "spec/{old,x}_*.rb"' }, 'spec/old_spec.rb'],
])('a file that the config of %s excludes', (_, has, write, files, path = 'test/old.test.js') => {
  test.skipIf(!has)('fails nothing, and is named at the end', () => {
    const repo = repoWithRunners(files).write({ [path]: write(path, false) });
    const alone = run(repo, [], onPath(BUN));
    expect(alone, alone.output).toMatchObject({ status: 0, ran: [] });
    expect(alone.output).toMatch(new RegExp(`^kaskd .* so not run: ${path}\\nkaskd  No test ran.\\n$`));

    const other = path.replace('old', '[n&w]');
    const both = run(repo.write({ [other]: write(other) }), [], onPath(BUN));
    expect(both, both.output).toMatchObject({ status: 0, ran: [other] });
    expect(both.output).toContain('Running 1 test:');
    expect(both.output).toMatch(new RegExp(`not run: ${path}\\nkaskd  1 of 2 selected tests did not run.\\n$`));
  });
});

test.skipIf(!hasPackage('jest'))("the script's variables and flags apply, through the scripts that it calls", () => {
  const scripts = {
    test: 'eslint . && cross-env ZONE="a b" npm run unit -- --config other.json',
    unit: 'NODE_OPTIONS="$NODE_OPTIONS --experimental-vm-modules" WHO=${WHO:-me} jest --watch',
  };
  const repo = repoWithRunners({
    'package.json': { type: 'module', scripts },
    'other.json': { transform: {}, globals: { FROM: 'other' } },
  }).write({
    'a.test.js': "import 'node:os'; test('t', () => console.log(`ran<${[process.env.ZONE, process.env.WHO, FROM]}>`));",
  });
  expect(run(repo, [])).toMatchObject({ status: 0, ran: ['a b,me,other'] });
});

test.skipIf(!hasPackage('mocha'))('Mocha keeps the root hooks that lie among its tests', () => {
  const repo = repoWithRunners({ ...script('mocha'), 'test/hooks.js': "before(() => console.log('ran<hook>'));" });
  expect(run(repo.write({ 'test/a.js': mocha('a') }), [])).toMatchObject({ status: 0, ran: ['a', 'hook'] });
});

test.skipIf(!hasPackage('typescript'))("Vitest's type tests are checked, and only the selected ones count", () => {
  const typeTest = (type) =>
    `import { test, expectTypeOf } from 'vitest'; test('t', () => { expectTypeOf<${type}>().toBeString(); });`;
  const repo = repoWithRunners({
    ...script('vitest', { type: 'module' }),
    'tsconfig.json': { compilerOptions: { strict: true, module: 'preserve', skipLibCheck: true, types: [] } },
    'other.test-d.ts': typeTest('number'),
  });
  const passing = run(repo.write({ 'a.test-d.ts': typeTest('string') }), []);
  expect(passing, passing.output).toMatchObject({ status: 0, output: expect.stringContaining('1 passed') });
  expect(run(repo.write({ 'a.test-d.ts': typeTest('number') }), []).status).toBe(1);
  expect(run(repo.commit({ 'tsconfig.json': null }), ['a.test-d.ts'])).toMatchObject({
    status: 0,
    output: expect.stringContaining('no tsconfig.json, so not run: a.test-d.ts'),
  });
});

describe.each([
  ['pnpm', { 'pnpm-lock.yaml': '' }, 'pnpm exec mocha', hasProgram('pnpm')],
  ['Bun', { 'bun.lock': '' }, 'bun x --no-install mocha', existsSync(BUN)],
])('%s', (_, files, start, has) => {
  test.skipIf(!has || !hasPackage('mocha'))('starts the runner of a project that it manages', () => {
    const repo = repoWithRunners({ ...script('mocha'), ...files }).write({ 'test/a b.js': mocha('a') });
    expect(run(repo, [], onPath(BUN))).toMatchObject({ status: 0, ran: ['a'], output: expect.stringContaining(start) });
  });
});

test.skipIf(!hasProgram('yarn'))("Yarn Plug'n'Play starts a runner that only the root depends on", () => {
  const repo = repoWithRunners({
    'package.json': { workspaces: ['web'], devDependencies: { mocha: 'portal:./tool' } },
    '.yarnrc.yml': 'enableNetwork: false\nenableTelemetry: false\nenableImmutableInstalls: false',
    'yarn.lock': '',
    'tool/package.json': { name: 'mocha', bin: 'bin.js' },
    'tool/bin.js': 'console.log(`ran<${process.argv.slice(2)}>`);',
    'web/package.json': { scripts: { test: 'mocha --exit' } },
  });
  expect(repo.run('sh', ['-c', 'rm node_modules && yarn install']).status).toBe(0);
  repo.commit().write({ 'web/test/[a] b.js': mocha('a') });
  expect(run(repo, [])).toMatchObject({ status: 0, ran: ['--exit,test/[a] b.js'] });
});

test.skipIf(!hasPackage('mocha'))(
  'the command that a push prints runs a file with brackets, and not its lookalike',
  () => {
    const repo = repoWithRunners({ ...script('mocha'), 'test/i/a.js': mocha('other') });
    repo.addRemote();
    repo.git('push', '-qu', 'origin', 'main');
    const { stderr } = repo
      .hook()
      .commit({ 'test/[id]/a.js': mocha('a') })
      .run('git', ['push', '-q']);
    expect(repo.run('sh', ['-c', /Run these (.*)/.exec(stderr)[1]]).stdout.match(/ran<\w+>/g)).toEqual(['ran<a>']);
  },
);

const feature = (name, amount = 1) => `Feature: f\n  Scenario: s\n    Then "${name}" gets ${amount}\n`;

describe.each([
  [
    'cucumber-js',
    hasPackage('@cucumber/cucumber'),
    {
      ...script('cucumber-js'),
      'cucumber.json': { default: { paths: ['features/**/*.feature'] } },
      'features/steps.js': `const { amount } = require('../lib/tax.js');
require('@cucumber/cucumber').Then('{string} gets {int}', (name, wanted) => {
  console.log('ran<' + name + '>');
  if (wanted !== amount) throw new Error('no');
});`,
    },
    (amount) => ({ 'lib/tax.js': `exports.amount = ${amount};` }),
    'package-lock.json',
  ],
  [
    'Cucumber for Ruby',
    hasProgram('cucumber'),
    {
      'cucumber.yml': 'default: --strict features',
      'features/step_definitions/steps.rb': `require './lib/tax'
Then(/"(.*)" gets (.*)/) do |name, wanted|
  puts 'ran<' + name + '>'
  raise 'no' if wanted.to_i != Tax::AMOUNT
end`,
    },
    (amount) => ({ 'lib/tax.rb': `module Tax\n  AMOUNT = ${amount}\nend` }),
    'Gemfile.lock',
  ],
])('%s', (_, has, files, source, lockfile) => {
  test.skipIf(!has)('runs a changed feature and no other', () => {
    const repo = repoWithRunners({ ...files, ...source(1), 'features/i/a.feature': feature('other', 2) });
    const passing = run(repo.write({ 'features/[id]/a.feature': feature('a') }), []);
    expect(passing, passing.output).toMatchObject({ status: 0, ran: ['a'] });
  });

  test.skipIf(!has)('runs the features when what their steps use changes', () => {
    const repo = repoWithRunners({ ...files, ...source(1), 'features/a.feature': feature('a') });
    const failing = run(repo.write(source(2)), []);
    expect(failing, failing.output).toMatchObject({ status: 1, ran: ['a'] });
    expect(failing.output).not.toContain('No test reaches');
    expect(
      repo
        .commit()
        .write({ [lockfile]: '{}' })
        .kaskd(['tests']).stdout,
    ).toBe('features/a.feature\n');
    expect(repo.commit().write({ 'cucumber.yml': '' }).kaskd(['tests']).stdout).toBe('features/a.feature\n');
  });
});
