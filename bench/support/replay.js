// Puts past commits back into the state in which a hook saw them. The work tree is left out, since no hook reads it.
import { git } from './command.js';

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
  warm();
  git(root, 'read-tree', commit);
}
