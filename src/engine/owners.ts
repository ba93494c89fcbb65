import { readBlobs } from '../git/blobs.js';
import { filesAt } from '../git/trees.js';
import type { Graph } from '../graph/types.js';
import { OWNER_FILES, ownersOf, type Owner, type OwnersFile } from '../impact/owners.js';
import { decodeText } from '../text/decode.js';
import type { Analysis } from './selection.js';

/** Looks up a path's blob in the base, as GitHub and GitLab do. Named files have no base, so the work tree is read. */
function blobFinder(analysis: Analysis): (path: string) => string | undefined {
  const { before, after, changes, changeSet, project } = analysis;
  const commit = changeSet.newerBase ?? changeSet.base;
  // No graph holds a base that has moved on, or the files above a project in a subfolder.
  if (commit && project.repository && (changeSet.newerBase || project.repository.prefix)) {
    const files = filesAt(project.repository, commit, OWNER_FILES);
    return (path) => files.get(path);
  }
  const graph: Graph = commit && !changes.some(({ status }) => status === 'named') ? before : after;
  return (path) => (project.repository?.prefix ? undefined : graph.node(path)?.oid);
}

function codeownersOf(analysis: Analysis): OwnersFile | undefined {
  const blobAt = blobFinder(analysis);
  for (const path of OWNER_FILES) {
    const oid = blobAt(path);
    if (!oid) continue;
    const [blob] = readBlobs(analysis.project.blobs, [oid]);
    return Buffer.isBuffer(blob) ? { path, text: decodeText(blob) } : undefined;
  }
  return undefined;
}

export function ownersFor(files: string[], analysis: Analysis): Owner[] {
  const codeowners = files.length > 0 ? codeownersOf(analysis) : undefined;
  const prefix = analysis.project.repository?.prefix ?? '';
  const paths = files.map((file) => prefix + file);
  return codeowners ? ownersOf(paths, codeowners) : [];
}
