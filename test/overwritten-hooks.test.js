// Another tool writes its hooks wherever git looks, over kaskd's or husky's.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commitHub, diagnosed, expectBlock, succeeds, writeScripts } from './support/hooks.js';
import { rubyHub } from './support/projects.js';
import { createRepo } from './support/repo.js';
import { commit, leaf, push } from './support/situations.js';

const HOOKS = ['pre-commit', 'pre-push'];
const OVERRIDE = { env: { KASKD_OVERRIDE: '1' } };
const HUSKY = { 'package.json': {} };

/** As overcommit's: one script for every hook. It says its name, its first argument and how many lines it got. */
const OTHER = `#!/usr/bin/env node
const lines = require('fs').readFileSync(0, 'utf8').split('\\n').length - 1;
console.error('other', require('path').basename(__filename), process.argv[2] ?? '-', lines);
process.exitCode = process.env.REFUSE ? 1 : 0;
`;

function installed(files) {
  const repo = createRepo({ ...rubyHub(50), ...files });
  succeeds(repo.kaskd(['install']));
  return repo.commit();
}

function overwrite(repo, script = OTHER, hooks = HOOKS) {
  const folder = repo.git('rev-parse', '--git-path', 'hooks');
  return writeScripts(repo, Object.fromEntries(hooks.map((hook) => [`${folder}/${hook}`, script])));
}

test.each([
  ['plain hooks', {}],
  ["husky's stubs", HUSKY],
])('%s that were overwritten, twice, are found and repaired, and both tools run', (_, files) => {
  const repo = installed(files);
  expect(diagnosed(overwrite(repo), 'fail')).toEqual(HOOKS);
  succeeds(repo.kaskd(['install']));
  succeeds(overwrite(repo).kaskd(['install']));
  expect(diagnosed(repo, 'fail')).toEqual([]);
  expect(repo.git('status', '--porcelain')).toBe('');

  repo.addRemote();
  expect(succeeds(push(repo, ['origin', 'main', 'main:copy'])).stderr).toContain('other pre-push origin 2\n');
  expect(commit(repo.stage(leaf(1)), [], { env: { REFUSE: '1' } }).status).toBe(1);
  expectBlock(repo);
  expect(push(repo.commit(), ['origin', 'main'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('critical'),
  });

  succeeds(repo.kaskd(['uninstall']));
  expect(repo.read(`${repo.git('rev-parse', '--git-path', 'hooks')}/pre-commit`)).toBe(OTHER);
  expect(succeeds(commitHub(repo)).stderr).toBe('other pre-commit - 0\n');
});

test('a kept hook is not lost when a different one takes its place', () => {
  const repo = installed();
  succeeds(overwrite(repo).kaskd(['install']));
  succeeds(overwrite(repo, OTHER.replace('other', 'newer')).kaskd(['install']));
  expect(repo.read('.git/hooks-before-kaskd/pre-commit.1')).toBe(OTHER);
  expect(succeeds(commitHub(repo, OVERRIDE)).stderr).toMatch(/critical[^]*newer pre-commit/);
});

test('a stub that is missing or not executable is found, and the prepare script repairs it', () => {
  const repo = installed(HUSKY).write({ '.husky/_/pre-push': null });
  chmodSync(join(repo.dir, '.husky/_/pre-commit'), 0o644);
  expect(diagnosed(repo, 'fail')).toEqual(HOOKS);
  succeeds(repo.kaskd(['install', '--prepare']));
  expect(diagnosed(repo, 'fail')).toEqual([]);
  expectBlock(repo);
});

test("setting husky up spares the hooks that another tool put in husky's folder first", () => {
  const repo = installed({ ...HUSKY, '.husky/post-commit': 'echo mine' });
  repo.git('clean', '-fdXq');
  succeeds(overwrite(repo, OTHER, ['pre-commit', 'post-commit']).kaskd(['install']));
  expect(succeeds(commitHub(repo, OVERRIDE)).stderr).toMatch(/critical[^]*other pre-commit.*\nmine\nother post-commit/);
});
