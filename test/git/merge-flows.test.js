import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { HUB, hub } from '../support/projects.js';
import { BLOCKED, branch, commit, hooked, leaf, SILENT, WIDE } from '../support/situations.js';

/** `theirs` changes the hub and the leaf, and `main` the leaf. */
const diverged = (initFlags) => branch(hooked({}, initFlags), 'theirs', { ...WIDE, ...leaf(1) }).commit(leaf(2));

/** Git has had reftable since 2.45. kaskd asks git for these refs in one way, whatever the format. */
const HAS_REFTABLE = spawnSync('git', ['init', '-h'], { encoding: 'utf8' }).stdout.includes('ref-format');
const REF_FORMATS = [[], ...(HAS_REFTABLE ? [['--ref-format=reftable']] : [])];

test.each([
  ['merge', ['merge', 'theirs']],
  ['squashed merge', ['merge', '--squash', 'theirs']],
  ['cherry-pick', ['cherry-pick', 'theirs']],
  ['rebase', ['rebase', 'main', 'theirs']],
])('a %s is judged by its resolution alone', (_, args) => {
  for (const repo of REF_FORMATS.map(diverged)) {
    expect(repo.run('git', args).status).toBe(1);
    expect(commit(repo.stage({ ...leaf(3), [HUB]: hub(3) }))).toMatchObject(BLOCKED);
    expect(commit(repo.stage(WIDE))).toMatchObject(SILENT);
  }
});

test('a revert raises no alarm', () => {
  for (const repo of REF_FORMATS.map((flags) => hooked({}, flags))) {
    repo.commit(WIDE).git('revert', '--no-commit', 'HEAD');
    expect(commit(repo)).toMatchObject(SILENT);
  }
});

test('a file that both sides changed counts only the symbols that differ from both', () => {
  const withSpare = (call, spare) => ({
    [HUB]: hub(call).replace(/end\n$/, `\n\n\n\n  def self.spare = ${spare}\nend\n`),
  });
  const repo = branch(hooked(withSpare(1, 1)), 'theirs', withSpare(2, 1)).commit(withSpare(1, 2));
  repo.git('merge', '--no-commit', 'theirs');
  expect(commit(repo)).toMatchObject(SILENT);
});
