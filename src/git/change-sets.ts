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
  // Git writes MERGE_HEAD only after pre-merge-commit has run. That hook gets a variable `GITHEAD_5716ca5…` instead.
  const merging = Object.keys(repository.env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,64})$/.exec(name)?.[1] ?? []);
  return [
    ...(has('MERGE_HEAD') ? read('MERGE_HEAD', /\w+/g) : merging),
    ...refs.flatMap((ref) => findCommit(repository, ref) ?? []),
    // `git merge --squash` lists the commits in the message that it prepares, the newest first.
    ...read('SQUASH_MSG', /(?<=^commit )[0-9a-f]{40,}$/m),
  ];
}

/**
 * Drops the changes that came unaltered from another parent, and records the parents' versions of the rest. A parent
 * that the clone lacks is left out.
 */
function ownChanges(repository: Repository, all: Change[], otherParents: string[], head: string | undefined) {
  const parents: string[] = [];
  let changes = all;
  for (const parent of otherParents) {
    const differences = plainDiff(repository, parent, head);
    if (!differences) continue;
    const theirs = new Map(differences.map(({ file, before }) => [file, before]));
    parents.push(parent);
    changes = changes
      .filter(({ file }) => theirs.has(file))
      .map((change) => {
        const version = theirs.get(change.file);
        return version ? { ...change, known: [...(change.known ?? []), version] } : change;
      });
  }
  return { changes, parents };
}

/** The changes from `base` to `head` (undefined: the index), without those that came from `otherParents`. */
export function changesBetween(
  repository: Repository,
  base: string | undefined,
  head: string | undefined,
  otherParents: string[] = [],
): ChangeSet {
  const all = diff(repository, base, head);
  const { changes, parents } = ownChanges(repository, all, otherParents, head);
  return { base, edits: editsOf(all), changes, merge: parents.length > 0 ? { parents, changes: all } : undefined };
}

export function stagedChanges(repository: Repository): ChangeSet {
  const incoming = new Set(incomingCommits(repository).filter((commit) => commit !== repository.head));
  return { ...changesBetween(repository, repository.head, undefined, [...incoming]), isStaged: true, isOnBranch: true };
}
