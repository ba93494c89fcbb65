// What an analysis needed and git could not give, as in a partial clone. A verdict without it must not reassure.
import { missedBlobs } from '../git/blobs.js';
import { pathsOf } from '../graph/change.js';
import { MISSING } from '../languages/extract.js';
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
  if (oids.size === 0) return undefined;

  const nodes = [before, after]
    .flatMap((graph) => graph.files().map((file) => graph.nodeOf(file)))
    .filter(({ oid }) => oids.has(oid));
  const files = new Set(nodes.map(({ file }) => file));
  const isOfOtherCommit = new Set(nodes.map(({ oid }) => oid)).size < oids.size;
  return { files: [...files], isOfChange: isOfOtherCommit || changes.flatMap(pathsOf).some((file) => files.has(file)) };
}
