// What an analysis needed and git could not give, as in a partial clone. A verdict without it must not reassure.
import { missedBlobs } from '../git/blobs.js';
import { PARTIAL_CLONE_ADVICE } from '../git/run.js';
import { pathsOf } from '../graph/change.js';
import { compareText } from '../graph/collections.js';
import type { Unanalyzed, Verdict } from '../impact/verdict.js';
import { MISSING } from '../languages/extract.js';
import { GitError } from '../runtime/errors.js';
import type { Analysis } from './selection.js';

export interface MissingContent {
  /** The files of which the old or the new version could not be read. */
  files: string[];
  /** Whether part of the change itself is missing: a changed file, or one of a commit that it is merged with. */
  isOfChange: boolean;
}

/** Undefined if nothing was missing. Ask after the verdict is made, since that reads blobs as it needs them. */
export function missingContentOf({ before, after, changes, project }: Analysis): MissingContent | undefined {
  const oids = new Set(missedBlobs(project.blobs));
  // Other threads may have read the blobs of these graphs.
  for (const graph of [before, after])
    for (const { oid, problem } of graph.problems()) if (problem === MISSING) oids.add(oid);
  // A file on disk may have changed while it was read, which is no fault of the clone.
  for (const oid of project.blobs.onDisk.keys()) oids.delete(oid);
  if (oids.size === 0) return undefined;

  const nodes = [before, after]
    .flatMap((graph) => graph.files().map((file) => graph.nodeOf(file)))
    .filter(({ oid }) => oids.has(oid));
  const files = new Set(nodes.map(({ file }) => file));
  const isOfOtherCommit = new Set(nodes.map(({ oid }) => oid)).size < oids.size;
  return { files: [...files], isOfChange: isOfOtherCommit || changes.flatMap(pathsOf).some((file) => files.has(file)) };
}

export function withMissingFiles(unanalyzed: Unanalyzed[], missing: MissingContent | undefined): Unanalyzed[] {
  if (!missing) return unanalyzed;
  const named = new Set(unanalyzed.map(({ file }) => file));
  const more = missing.files.filter((file) => !named.has(file)).map((file) => ({ file, reason: MISSING }));
  return [...unanalyzed, ...more].toSorted((a, b) => compareText(a.file, b.file));
}

const INCOMPLETE = 'Git lacks files that this change is compared with, so what it breaks is not known.';

/** Names what is missing, and turns a pass into a warning. A hook says in one line that unchanged files are missing. */
export function withMissingContent(verdict: Verdict, analysis: Analysis, isBrief: boolean): Verdict {
  const missing = analysis.changes.length > 0 ? missingContentOf(analysis) : undefined;
  if (!missing) return verdict;
  return {
    ...verdict,
    action: verdict.action === 'pass' && (missing.isOfChange || !isBrief) ? 'warn' : verdict.action,
    unanalyzed: withMissingFiles(verdict.unanalyzed, missing),
    notes: [...verdict.notes, ...(missing.isOfChange ? [INCOMPLETE, PARTIAL_CLONE_ADVICE] : [])],
  };
}

export const lackOfContent = (): GitError => new GitError(`${INCOMPLETE}\n${PARTIAL_CLONE_ADVICE}`);
