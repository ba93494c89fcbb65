// Merges two branches' changes. `git merge-tree` would write objects, and run the project's merge drivers.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Change } from '../graph/change.js';
import { blobId, readBlobs, type BlobSource } from './blobs.js';
import type { Repository } from './repository.js';
import { spawnGit } from './run.js';

/** The id of the merged content, which `blobs` can then read. Undefined for a conflict. */
function mergeBlobs(repository: Repository, blobs: BlobSource, oids: [string, string, string]): string | undefined {
  const contents = readBlobs(blobs, oids).filter((blob) => Buffer.isBuffer(blob));
  if (contents.length < oids.length) return undefined;
  const folder = mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'kaskd-merge-'));
  try {
    const paths = contents.map((content, at) => {
      writeFileSync(join(folder, `${at}`), content);
      return join(folder, `${at}`);
    });
    const { ok, stdout } = spawnGit(repository, ['merge-file', '--stdout', '--quiet', ...paths]);
    if (!ok) return undefined;
    const oid = blobId(stdout, repository.hashName);
    (blobs.inMemory ??= new Map()).set(oid, stdout);
    return oid;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Undefined for a conflict. */
function mergeChange(repository: Repository, blobs: BlobSource, ours: Change, theirs: Change): Change | undefined {
  const { before } = ours;
  if (ours.from && theirs.from && ours.file !== theirs.file) return undefined;
  const moved = theirs.from ? theirs : ours;
  if (ours.after === theirs.after) return moved;
  if (!before || !ours.after || !theirs.after) return undefined;
  const after = mergeBlobs(repository, blobs, [ours.after, before, theirs.after]);
  return after === undefined ? undefined : { ...moved, after };
}

/** Both lists start at the merge base, and so does the result. A file with a conflict keeps our version. */
export function mergeInMemory(
  repository: Repository,
  blobs: BlobSource,
  ours: Change[],
  theirs: Change[],
): { changes: Change[]; conflicts: string[] } {
  const byOldPath = new Map(theirs.map((change) => [change.from ?? change.file, change]));
  const conflicts: string[] = [];
  for (const change of ours) {
    const other = byOldPath.get(change.from ?? change.file);
    const merged = other ? mergeChange(repository, blobs, change, other) : change;
    if (!merged) conflicts.push(change.file);
    byOldPath.set(change.from ?? change.file, merged ?? change);
  }
  const changes = [...byOldPath.values()];
  // One side may have moved a file to where the other has added one.
  const paths = new Set<string>();
  for (const { file } of changes) if (paths.size === paths.add(file).size) conflicts.push(file);
  return { changes, conflicts };
}
