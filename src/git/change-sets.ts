import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { editsOf, type Change, type ChangeSet } from '../graph/change.js';
import { findCommit, type Repository } from './repository.js';
import { diff, plainDiff } from './trees.js';

/** The commits that a merge, cherry-pick, rebase or revert in progress brings in. */
function incomingCommits(repository: Repository): string[] {
  const has = (name: string) => existsSync(join(repository.gitDir, name));
  const read = (name: string, pattern: RegExp) =>
    has(name) ? (readFileSync(join(repository.gitDir, name), 'utf8').match(pattern) ?? []) : [];
  // With reftable these refs are not files, so git is asked. Checking the files first saves that call on most commits.
  const refs = [
    ...(has('MERGE_MSG') ? ['CHERRY_PICK_HEAD', 'REVERT_HEAD^'] : []),
    // REBASE_HEAD can outlive its rebase.
    ...(has('rebase-merge') || has('rebase-apply') ? ['REBASE_HEAD'] : []),
  ];
  return [
    ...read('MERGE_HEAD', /\w+/g),
    ...refs.flatMap((ref) => findCommit(repository, ref) ?? []),
    // `git merge --squash` lists the commits in the message that it prepares, the newest first.
    ...read('SQUASH_MSG', /(?<=^commit )[0-9a-f]{40,}$/m),
  ];
}

/** Drops the changes that came unaltered from another parent, and records the parents' versions of the rest. */
function ownChanges(repository: Repository, all: Change[], parents: string[], head: string | undefined): Change[] {
  return parents.reduce((changes, parent) => {
    const differences = plainDiff(repository, parent, head);
    if (!differences) return changes;
    const theirs = new Map(differences.map(({ file, before }) => [file, before]));
    return changes
      .filter(({ file }) => theirs.has(file))
      .map((change) => {
        const version = theirs.get(change.file);
        return version ? { ...change, known: [...(change.known ?? []), version] } : change;
      });
  }, all);
}

/** The changes from `base` to `head` (undefined: the index), without those that came from `otherParents`. */
export function changesBetween(
  repository: Repository,
  base: string | undefined,
  head: string | undefined,
  otherParents: string[] = [],
): ChangeSet {
  const all = diff(repository, base, head);
  return { base, edits: editsOf(all), changes: ownChanges(repository, all, otherParents, head) };
}

export function stagedChanges(repository: Repository): ChangeSet {
  return changesBetween(repository, repository.head, undefined, incomingCommits(repository));
}
