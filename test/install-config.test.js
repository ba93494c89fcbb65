// `install --config`, and the git settings and variables that install and doctor run under.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commitHub, diagnosed, expectBlock, succeeds, writeScripts } from './support/hooks.js';
import { rubyHub } from './support/projects.js';
import { at, createRepo, PROJECT, temporaryFolder } from './support/repo.js';
import { push } from './support/situations.js';

const HUSKY = { 'package.json': {} };
const STRICT = { thresholds: { medium: 1, high: 2, critical: 3 } };
const BLOCKED = { status: 1, stderr: expect.stringContaining('critical · 3 services') };

const small = (files) => createRepo({ ...rubyHub(3), 'ci/strict.json': STRICT, ...files });
const installed = (repo, ...flags) => (succeeds(repo.kaskd(['install', ...flags])), repo);
const setting = (key, value) => ({ GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: key, GIT_CONFIG_VALUE_0: value });

test('both hooks and doctor use the config, whatever its name, and a repair keeps it', () => {
  const name = "ci/café's $HOME.json";
  const repo = small({ [name]: STRICT });
  repo.addRemote();
  repo.git('push', '-qu', 'origin', 'main');
  succeeds(repo.kaskd(['install', '--config', `../${name}`], { cwd: 'app' }));
  expect(repo.json(['install']).changes).toEqual([]);
  installed(writeScripts(repo, { '.git/hooks/pre-commit': '#!/bin/sh\n', '.git/hooks/pre-push': '#!/bin/sh\n' }));
  expect(commitHub(repo)).toMatchObject(BLOCKED);
  expect(push(repo.commit())).toMatchObject(BLOCKED);

  expect(diagnosed(repo.write({ [name]: null }), 'fail')).toEqual(['config']);
  expect(repo.json(['install']).notes).toContainEqual(expect.stringContaining('is gone'));
  succeeds(commitHub(repo));
});

test.each([
  ['husky', {}],
  ['plain hooks', { '.git/hooks/commit-msg': '#!/bin/sh\n' }],
])("with %s, a teammate's prepare script gives the hooks the config", (_, hooks) => {
  const repo = installed(writeScripts(small(HUSKY), hooks));
  installed(repo, '--config', 'ci/strict.json').commit();
  const { prepare } = JSON.parse(repo.read('package.json')).scripts;
  expect(prepare).toBe('(kaskd install --prepare --config ci/strict.json || exit 0)');
  const clone = at(temporaryFolder());
  clone.git('clone', '-q', repo.dir, '.');
  installed(clone, ...prepare.match(/--.*json/)[0].split(' '));
  expect(clone.git('status', '--porcelain')).toBe('');
  expect(commitHub(clone)).toMatchObject(BLOCKED);

  succeeds(repo.kaskd(['uninstall']));
  expect(repo.read('package.json')).toBe('{}');
  succeeds(commitHub(installed(repo)));
});

test('a project in a subfolder has its own config, also with the first runner of format 1', () => {
  const files = Object.entries(rubyHub(3)).map(([file, text]) => [`Api/${file}`, text]);
  const repo = createRepo({ ...Object.fromEntries(files), 'Api/strict.json': STRICT });
  installed(repo, '--root', 'Api', '--config', 'Api/strict.json');
  expect(repo.read('.git/hooks/pre-commit')).toContain('kaskd_hook pre-commit Api Api --config=Api/strict.json "$@"');
  repo.write({ '.git/hooks/kaskd.sh': at(PROJECT).read('fixtures/stored/hooks-1/kaskd.sh') });
  expect(commitHub(repo, { folder: 'Api/' })).toMatchObject(BLOCKED);
  expect(repo.kaskd(['doctor', '--root', 'Api']).stdout).toContain('Api/strict.json is valid');
});

test('a config that is missing, not valid or out of reach of teammates is refused', () => {
  const repo = small({ ...HUSKY, 'bad.json': '{' });
  const outside = at(temporaryFolder()).write({ 'strict.json': STRICT });
  for (const [file, words] of [
    ['none.json', 'does not exist'],
    ['bad.json', 'not valid JSON'],
    [join(outside.dir, 'strict.json'), 'Move the config'],
  ]) {
    expect(repo.kaskd(['install', '--config', file])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
  }
  expect(repo.git('status', '--porcelain')).toBe('');
});

test.each([
  ['safe.directory', { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', ...setting('safe.directory', '*') }],
  ['git -c', { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_PARAMETERS: "'safe.directory'='*'" }],
  ['GIT_CONFIG', { GIT_CONFIG: 'other.config' }],
  ['a trace, an editor and a pager', { GIT_TRACE: '1', EDITOR: 'vi', GIT_PAGER: 'less', GIT_SSH_COMMAND: 'ssh' }],
])('install, the hooks, doctor and uninstall work under %s', (_, env) => {
  const repo = createRepo({ ...rubyHub(50), ...HUSKY });
  const before = repo.read('.git/config');
  succeeds(repo.kaskd(['install'], { env }));
  expect(existsSync(join(repo.dir, 'other.config'))).toBe(false);
  expectBlock(repo, { env });
  expect(diagnosed(repo, 'fail', { env })).toEqual([]);
  succeeds(repo.kaskd(['uninstall'], { env }));
  expect(repo.read('.git/config')).toBe(before);
});

test.each([
  ['none', undefined, '.git/hooks'],
  ['its own', 'crochets à moi', 'crochets à moi'],
])("a core.hooksPath from the environment is not the repository's, which has %s", (_, stored, folder) => {
  const repo = createRepo(rubyHub(50));
  if (stored) repo.git('config', 'core.hooksPath', stored);
  const env = setting('core.hooksPath', 'elsewhere');
  expect(repo.json(['install'], { env }).folder).toBe(folder);
  expect(diagnosed(repo, 'fail', { env })).toEqual(['hooks-folder']);
  expectBlock(repo);
});
