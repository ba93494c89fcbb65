// Hooks that are named in git's config, which only newer git runs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnosed, expectBlock, succeeds, writeScripts } from './support/hooks.js';
import { rubyHub } from './support/projects.js';
import { at, BIN, createRepo, PROJECT } from './support/repo.js';
import { NEW_RUBY, onPath } from './support/runners.js';

const NEW_GIT = join(NEW_RUBY, '../../git-new/bin');
const newGit = { env: onPath(NEW_GIT) };
const lacksNewGit = !existsSync(join(NEW_GIT, 'git'));
const [RECIPE] = /^for hook in[^]*?^done/m.exec(at(PROJECT).read('docs/hooks.md'));

function configured() {
  const repo = createRepo({ ...rubyHub(50), '.gitignore': 'node_modules' });
  succeeds(repo.run('sh', ['-ec', RECIPE]));
  return writeScripts(repo, { 'node_modules/.bin/kaskd': `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n` });
}

test.skipIf(lacksNewGit)('doctor accepts a hook in the config, and install does not double it', () => {
  const repo = configured();
  writeScripts(repo, { 'on-push': '#!/bin/sh\nexec node_modules/.bin/kaskd pre-push "$@"\n' });
  repo.git('config', 'hook.kaskd-pre-push.command', './on-push');
  expect(diagnosed(repo, 'fail', newGit)).toEqual([]);
  expect(repo.json(['install'], newGit).changes).toEqual([]);
  expectBlock(repo, newGit);

  repo.git('config', 'hook.pre-push.enabled', 'false');
  repo.git('config', 'hook.kaskd-pre-commit.enabled', 'false');
  expect(diagnosed(repo, 'fail', newGit)).toEqual(['pre-commit', 'pre-push']);
  succeeds(repo.kaskd(['install'], newGit));
  expectBlock(repo, newGit);

  repo.git('config', 'hook.kaskd-pre-commit.enabled', 'true');
  expect(diagnosed(repo, 'warn', newGit)).toContain('pre-commit');
});

test('whether or not the git on the PATH reads such hooks, a commit is judged once after install', () => {
  const repo = configured();
  succeeds(repo.kaskd(['install']));
  expect(diagnosed(repo, 'fail')).toEqual([]);
  expectBlock(repo);
});
