// The change or the files that a command looks at, and their graphs.
import { KaskdError } from '../runtime/errors.js';
import { changesBetween, stagedChanges } from '../git/change-sets.js';
import { mergedCommits } from '../git/earlier-commits.js';
import { requireRange } from '../git/repository.js';
import { folderSnapshot, uncommittedChanges, withUncommitted } from '../git/work-tree.js';
import type { Change, ChangeSet } from '../graph/change.js';
import type { BrokenReference } from '../graph/findings.js';
import { faultsInChangedTests } from './changed-tests.js';
import { withGraphs, type Extent, type Graphs } from './graphs.js';
import { requireRepository, type Project } from './project.js';
import { asChanges, findTargets } from './targets.js';

export type Selection =
  | { kind: 'staged' }
  | { kind: 'uncommitted' }
  | { kind: 'range'; base: string; head?: string; uncommitted?: boolean }
  | { kind: 'targets'; targets: string[] }
  | { kind: 'given'; changeSet: ChangeSet };

export interface Analysis extends Graphs {
  changes: Change[];
  /** What is broken in the changed tests. It is set where the graphs have no tests, and so cannot show that. */
  faultsInTests?: BrokenReference[];
}

export function chooseSelection({
  staged,
  base,
  head,
  uncommitted,
  targets,
}: {
  staged?: boolean;
  base?: string;
  head?: string;
  uncommitted?: boolean;
  targets?: string[];
}): Selection {
  if ([staged, base, targets].filter(Boolean).length > 1)
    throw new KaskdError('Choose one of --staged, --base and a list of files or classes.');
  if (uncommitted && (head || staged || targets))
    throw new KaskdError('--uncommitted goes with --base alone: it takes the range up to the work tree.');
  if (base) return { kind: 'range', base, head, uncommitted };
  if (head) throw new KaskdError('--head needs --base.');
  if (targets) return { kind: 'targets', targets };
  return { kind: staged ? 'staged' : 'uncommitted' };
}

export function changeSetOf(project: Project, selection: Selection): ChangeSet {
  if (selection.kind === 'given') return selection.changeSet;
  if (selection.kind === 'targets' && !project.repository) return folderSnapshot(project.root, project.blobs);
  const repository = requireRepository(project);
  if (selection.kind === 'staged') return stagedChanges(repository);
  if (selection.kind !== 'range') return uncommittedChanges(repository, project.blobs);
  const { base, head = 'HEAD' } = selection;
  const { baseCommit, headCommit, mergeBase } = requireRange(repository, base, head);
  const committed = changesBetween(repository, mergeBase, headCommit);
  return {
    ...(selection.uncommitted ? withUncommitted(committed, repository, project.blobs) : committed),
    earlier: () => mergedCommits(repository, [headCommit, `^${baseCommit}`]),
    newerBase: mergeBase === baseCommit || mergeBase === headCommit ? undefined : baseCommit,
  };
}

/** Named targets are looked up in the work tree as it is, and are treated as changed. */
export function analyse<T>(
  project: Project,
  selection: Selection,
  extent: Extent,
  work: (analysis: Analysis) => T | Promise<T>,
  changeSet = changeSetOf(project, selection),
): Promise<T> {
  return withGraphs(project, changeSet, extent, async (sides) => {
    if (selection.kind !== 'targets') {
      const faultsInTests = extent === 'code' ? await faultsInChangedTests(project, changeSet, sides) : undefined;
      return work({ ...sides, changes: changeSet.changes, faultsInTests });
    }
    const changes = asChanges(findTargets(selection.targets, project.root, sides.graph), sides.after);
    return work({ ...sides, changes });
  });
}
