// Fetches what a shallow or partial checkout lacks. Nothing else in kaskd fetches.
import { spawnSync } from 'node:child_process';
import { mergedCommits } from '../src/git/earlier-commits.js';
import { requireRange, type Repository } from '../src/git/repository.js';
import { git } from '../src/git/run.js';
import { filesAt } from '../src/git/trees.js';
import { KaskdError } from '../src/runtime/errors.js';

/** With the job's own environment, since the repository's forbids all transport. */
const gitOnline = ({ top }: Repository, args: string[], input = '') =>
  spawnSync('git', args, { cwd: top, input, encoding: 'utf8' });

/** Returns git's complaint, if it fails. */
function fetchObjects(repository: Repository, oids: string[], flags: string[], settings: string[] = []) {
  const args = [...settings, 'fetch', '--quiet', '--no-tags', '--no-recurse-submodules', ...flags, '--stdin', 'origin'];
  const { status, stderr } = gitOnline(repository, args, `${oids.join('\n')}\n`);
  return status === 0 ? undefined : (stderr.split('\n')[0] ?? '');
}

/** actions/checkout brings one commit by default. All history is fetched, since part of it can give a wrong merge base. */
export function fetchHistory(repository: Repository, commits: string[]): void {
  const isShallow = git(repository, ['rev-parse', '--is-shallow-repository']).trim() === 'true';
  if (!isShallow && commits.every((commit) => gitOnline(repository, ['cat-file', '-e', commit]).status === 0)) return;
  const failure = fetchObjects(repository, commits, isShallow ? ['--unshallow'] : []);
  if (failure === undefined) return;
  throw new KaskdError(`Its history could not be fetched (${failure}). Give actions/checkout "fetch-depth: 0".`);
}

/** Git prints `?5716ca5…` for each object that the clone lacks. */
function missingObjects(repository: Repository, commits: string[], ...flags: string[]): string[] {
  const args = ['rev-list', '--objects', '--no-walk', '--no-object-names', '--missing=print', ...flags, ...commits];
  return git(repository, [...args, '--']).match(/(?<=^\?)\w+$/gm) ?? [];
}

/** As git's own fetch on demand. Without `noop`, the remote would take the clone's commits to be complete. */
function fetchMissing(repository: Repository, oids: string[]): void {
  if (oids.length === 0) return;
  const flags = ['--no-write-fetch-head', '--filter=blob:none'];
  const failure = fetchObjects(repository, oids, flags, ['-c', 'fetch.negotiationAlgorithm=noop']);
  if (failure === undefined) return;
  throw new KaskdError(
    `The files that this partial clone lacks could not be fetched (${failure}). Remove "filter" and "sparse-checkout" from actions/checkout.`,
  );
}

/** Completes a partial clone, but only at these paths and in the commits that the check compares. */
export function fetchFiles(repository: Repository, base: string, head: string, paths: string[]): void {
  const { baseCommit, headCommit, mergeBase } = requireRange(repository, base, head);
  const commits = [baseCommit, headCommit, mergeBase, ...mergedCommits(repository, [headCommit, `^${baseCommit}`])];
  if (missingObjects(repository, commits).length === 0) return;
  // A tree comes with the trees below it.
  fetchMissing(repository, missingObjects(repository, commits, '--filter=blob:none'));
  const wanted = new Set(commits.flatMap((commit) => [...filesAt(repository, commit, paths).values()]));
  const blobs = missingObjects(repository, commits).filter((oid) => wanted.has(oid));
  fetchMissing(repository, blobs);
}
