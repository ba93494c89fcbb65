// Finds the commits in which merged or rebased code was written, before it met the other branch.
import type { Repository } from './repository.js';
import { tryGit } from './run.js';

/** Each costs a comparison, so only the newest few are taken. */
const MAX_COMMITS = 3;
const MAX_REFLOG_ENTRIES = 100;

/** `rebase (finish): refs/heads/a onto 5716ca5…`. After `git pull --rebase`, the entry starts with that command. */
const REBASED = / (\(finish\)|finished): refs\/heads\/\S+ onto /;

/** The parents of the merges among the commits that `revisions` selects, if those parents are selected too. */
export function mergedCommits(repository: Repository, revisions: string[]): string[] {
  const args = ['rev-list', '--parents', '--ignore-missing', '--stdin', '--'];
  // Git prints a line for each commit: its id, and then its parents.
  const lines = (tryGit(repository, args, `${revisions.join('\n')}\n`) ?? '').split('\n');
  const commits = new Map(lines.map((line) => line.split(' ')).map(([commit, ...parents]) => [commit, parents]));
  const parents = [...commits.values()].filter(({ length }) => length > 1).flat();
  return [...new Set(parents.filter((parent) => commits.has(parent)))].slice(0, MAX_COMMITS);
}

/** What a branch pointed to before each rebase whose result no remote has yet. */
export function commitsBeforeRebase(repository: Repository, localRef: string, published: string[]): string[] {
  const branch = localRef.startsWith('refs/heads/')
    ? localRef
    : tryGit(repository, ['symbolic-ref', '--quiet', '--', localRef]);
  const log = ['log', '--walk-reflogs', '--no-show-signature', `--max-count=${MAX_REFLOG_ENTRIES}`, '--encoding=UTF-8'];
  const output = (branch && tryGit(repository, [...log, '--format=%H %gs', branch, '--'])) || '';
  if (!REBASED.test(output)) return [];

  const entries = Array.from(output.matchAll(/^(\w+)( .*)$/gm), ([, commit = '', action = '']) => ({ commit, action }));
  const revisions = [...entries.map(({ commit }) => commit), ...published.map((commit) => `^${commit}`)];
  const args = ['rev-list', '--ignore-missing', '--stdin', '--not', '--remotes', '--'];
  const unpublished = new Set(tryGit(repository, args, `${revisions.join('\n')}\n`)?.split('\n'));
  const commits: string[] = [];
  for (const [at, { commit, action }] of entries.entries()) {
    if (!unpublished.has(commit)) break;
    const previous = entries[at + 1];
    if (previous && REBASED.test(action)) commits.push(previous.commit);
  }
  // The oldest has the code as it was written.
  return commits.slice(-MAX_COMMITS);
}
