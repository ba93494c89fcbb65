import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { at, createRepo, hasProgram, PROJECT, temporaryFolder } from './support/repo.js';
import { recorders } from './support/runners.js';

const nodeTest = (
  value,
) => `import test from 'node:test'; import assert from 'node:assert'; import { a } from './a.mjs';
test('a', () => assert.equal(a, ${value}));`;
const source = (value) => ({ 'a.mjs': `export const a = ${value};` });

test('node --test runs, and its failure is passed on', () => {
  const repo = createRepo({ ...source(1), 'a.test.mjs': nodeTest(2) });
  expect(repo.write(source(2)).kaskd(['tests', '--run']).status).toBe(0);
  expect(repo.write(source(3)).kaskd(['tests', '--run']).status).toBe(1);
});

test('the real vitest runs', () => {
  const repo = createRepo({
    '.gitignore': 'node_modules',
    'package.json': { devDependencies: { vitest: '4' } },
    ...source(1),
    'a.test.js': "import { test } from 'vitest'; import './a.mjs'; test('a', () => {});",
  });
  symlinkSync(join(PROJECT, 'node_modules'), join(repo.dir, 'node_modules'));
  expect(repo.kaskd(['tests', 'a.mjs', '--run'], { env: { NO_COLOR: '1' } })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 passed'),
  });
});

test.skipIf(!hasProgram('ruby'))('the real Minitest runs every file', () => {
  const file = (name) =>
    `require 'minitest/autorun'\nrequire 'a'\nclass ${name} < Minitest::Test; def test_a = assert(A); end`;
  const repo = createRepo({ 'lib/a.rb': 'A = 1', 'test/a_test.rb': file('One'), 'test/b_test.rb': file('Two') });
  expect(repo.kaskd(['tests', 'lib/a.rb', '--run'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 runs'),
  });
});

test('each group gets its runner, in its folder, with paths that no shell reads', () => {
  const odd = '-$(touch pwned) a_spec.rb';
  const repo = createRepo({
    'api/Gemfile': '',
    [`api/spec/${odd}`]: '',
    'shop/Gemfile': '',
    'shop/config/application.rb': '',
    'shop/test/a_test.rb': '',
    'web/package.json': { devDependencies: { jest: '29' } },
    'web/-a.test.js': '',
  });
  const { env, calls } = recorders('bundle', 'npx');
  expect(repo.kaskd(['tests', '.', '--run'], { env }).status).toBe(0);
  expect(calls().map(({ cwd, words }) => [cwd.slice(repo.dir.length), ...words])).toEqual([
    ['/api', 'bundle', 'exec', 'rspec', `spec/${odd}`],
    ['/shop', 'bundle', 'exec', 'rails', 'test', 'test/a_test.rb'],
    ['/web', 'npx', '--no', '--', 'jest', '--coverage=false', '--passWithNoTests', '--runTestsByPath', './-a.test.js'],
  ]);
});

test('a long list is split, and an empty one runs nothing', () => {
  const names = Array.from({ length: 900 }, (_, n) => `${'x'.repeat(200)}${n}.test.js`);
  const repo = createRepo({
    ...Object.fromEntries(names.map((name) => [name, ''])),
    '.kaskdrc.json': { testCommands: { js: 'mine --fast' } },
  });
  const { env, calls } = recorders('mine');
  expect([repo.kaskd(['tests', '--run'], { env }).status, calls()]).toEqual([0, []]);
  repo.kaskd(['tests', '.', '--run'], { env });
  expect(calls()).toHaveLength(2);
  expect(
    calls()
      .flatMap(({ words }) => words.slice(2))
      .toSorted(),
  ).toEqual(names.toSorted());
});

function pushing(config) {
  const repo = createRepo({
    ...source(1),
    'a.test.mjs': nodeTest(2),
    '.kaskdrc.json': { prePush: { tests: 'run' }, ...config },
  });
  repo.addRemote();
  repo.git('push', '-qu', 'origin', 'main');
  return repo.hook();
}

test('a push runs the tests, stops when they fail, and says when the work tree differs', () => {
  const repo = pushing().commit(source(3));
  const failed = repo.run('git', ['push', '-q']);
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('did not pass') });
  expect(failed.stderr).not.toContain('differs');
  expect(repo.write(source(2)).run('git', ['push', '-q'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('work tree differs'),
  });
});

test("git's variables do not reach the runner", () => {
  const repo = pushing({ testCommands: { node: ['mine'] } });
  const linked = at(join(temporaryFolder(), 'linked'));
  repo.git('worktree', 'add', '-q', '-b', 'topic', linked.dir);
  const { env, calls } = recorders('mine');
  linked.commit(source(2)).run('git', ['push', '-q', 'origin', 'topic'], { env });
  expect(calls()).toEqual([{ words: ['mine', 'a.test.mjs'], cwd: linked.dir, git: [] }]);
});

test('a missing runner is named, and stops the push', () => {
  const repo = pushing({ testCommands: { js: 'no-such-runner' } }).commit(source(2));
  expect(repo.run('git', ['push', '-q'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"no-such-runner" was not found'),
  });
});
