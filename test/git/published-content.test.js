// A push is not blamed for what the remote already has.
import { expect, test } from 'vitest';
import { HUB, hub } from '../support/projects.js';
import { at, temporaryFolder } from '../support/repo.js';
import { BLOCKED, leaf, published, push, WIDE } from '../support/situations.js';

const QUIET = { status: 0, stderr: expect.not.stringContaining('CROSS_CUTTING') };
const withSpare = (value) => ({ [HUB]: hub(value).replace(/end\n$/, '  def self.spare = 1\nend\n') });

/** On the branch `wide`, which the remote has too. */
function pushedWide() {
  const repo = published();
  repo.git('switch', '-qc', 'wide');
  repo.commit(WIDE).git('push', '-qu', '--no-verify', 'origin', 'wide');
  return repo;
}

function cloneOf({ remote }, ...flags) {
  const clone = at(temporaryFolder());
  clone.git('clone', '-q', '-b', 'main', ...flags, `file://${remote}`, '.');
  return clone;
}

test('an amended commit counts only what the amendment changes', () => {
  const repo = pushedWide();
  const amend = (files) =>
    push(repo.stage(files).git('commit', '-q', '--amend', '--no-verify', '-m', 'reworded') || repo, ['-f']);
  expect(amend({})).toMatchObject(QUIET);
  expect(amend(withSpare(2))).toMatchObject(QUIET);
  expect(amend(withSpare(3))).toMatchObject(BLOCKED);
});

test('a branch stacked on one that was squashed, deleted and then built on', () => {
  const repo = pushedWide();
  const other = cloneOf(repo);
  other.commit(WIDE, 'squashed').commit({ [HUB]: hub(3) });
  other.git('push', '-q', 'origin', 'main', ':wide');
  repo.git('fetch', '-qp');
  expect(push(repo.commit(leaf(1)), ['origin', 'HEAD:refs/heads/stacked'])).toMatchObject(QUIET);
});

test('going back to what a stale branch still has is a change', () => {
  const repo = published();
  repo.git('switch', '-qc', 'stale');
  repo.commit(withSpare(1)).git('switch', '-q', 'main');
  repo.commit(WIDE).git('push', '-q', '--no-verify', 'origin', 'main', 'stale');
  expect(push(repo.commit(withSpare(1)))).toMatchObject(BLOCKED);
});

test.each([
  ['into a local branch, and not the latest fetch', ['wide:wide', 'main'], 'wide'],
  ['into FETCH_HEAD', ['wide'], 'FETCH_HEAD'],
])('a single-branch clone that fetches another branch %s', (_, fetches, start) => {
  const clone = cloneOf(pushedWide(), '--depth=1').hook();
  for (const refspec of fetches) clone.git('fetch', '-q', 'origin', refspec);
  clone.git('switch', '-qc', 'fix', start);
  expect(push(clone.commit(leaf(1)), ['origin', 'fix'])).toMatchObject(QUIET);
});

test('a fetch from the clone itself publishes nothing', () => {
  const repo = published().commit(WIDE);
  repo.git('fetch', '-q', '.', 'main:copy');
  expect(push(repo)).toMatchObject(BLOCKED);
});
