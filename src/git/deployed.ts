// The commit that is deployed, or on its way there, as far as a clone can tell.
import { findCommit, type Repository } from './repository.js';
import { tryGit } from './run.js';

export const TRUNK_NAMES = ['main', 'master', 'trunk', 'develop'];

/** Where a commit's history leaves the main branch. The remote's main branch counts, since local commits on it are not deployed. */
export function deployedAncestorOf(
  repository: Repository,
  commit: string,
  baseBranch: string | undefined,
): string | undefined {
  const remote = (name: string) => `refs/remotes/origin/${name}`;
  const names = [
    ...(baseBranch ? [remote(baseBranch), baseBranch] : []),
    ...['HEAD', ...TRUNK_NAMES].map(remote),
    ...TRUNK_NAMES,
  ];
  for (const name of names) {
    const trunk = findCommit(repository, name);
    if (trunk) return trunk === commit ? commit : tryGit(repository, ['merge-base', commit, trunk]);
  }
  return undefined;
}
