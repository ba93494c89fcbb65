// Puts past commits back into the state in which a hook saw them. The work tree is left out, since no hook reads it.
import { git, run } from './command.js';
import { CLEAN_ENV } from './timing.js';

/**
 * For each way to replay commits, whether the cache is brought to each one's parent before the timing starts. Back to
 * back, the hook does that itself, as it does in daily use.
 */
export const REPLAYS = { 'commit, replayed history': true, 'commit, replayed back to back': false };

/** Brings the cache to HEAD, which a hook does only when some source is staged. */
export function warmHook(root) {
  const blob = run('git', ['hash-object', '-w', '--stdin'], { cwd: root, input: '' }).stdout.trim();
  git(root, 'update-index', '--add', '--cacheinfo', `100644,${blob},warm.js`);
  run('sh', ['.git/hooks/pre-commit'], { cwd: root, env: CLEAN_ENV });
}

/** The last commits of a checkout that touch Ruby or JS/TS, oldest first. */
export function recentCommits(root, limit) {
  const sources = ['rb', 'erb', 'haml', 'ts', 'tsx', 'js', 'jsx'].map((extension) => `*.${extension}`);
  const log = git(root, 'log', '--no-merges', '--full-history', `-${limit}`, '--format=%H', 'HEAD', '--', ...sources);
  return log.split('\n').toReversed();
}

/** The last commits along a checkout's first parents, oldest first. */
export const firstParents = (root, limit) =>
  git(root, 'rev-list', '--first-parent', '--reverse', `-${limit}`, 'HEAD').split('\n');

/** With HEAD at the commit's parent and the commit staged. `warm` runs in between, while nothing is. */
export function stageOnParent(root, commit, warm) {
  git(root, 'update-ref', 'HEAD', `${commit}~`);
  git(root, 'read-tree', 'HEAD');
  warm?.(root);
  git(root, 'read-tree', commit);
}
