import { readFileSync, statSync } from 'node:fs';
import { perObject } from '../graph/collections.js';
import { GitError } from '../runtime/errors.js';
import { pathOnDisk } from '../text/file-names.js';
import { readLooseBlob } from './loose-objects.js';
import { git, spawnGit, type GitContext } from './run.js';

export const MAX_FILE_BYTES = 2 * 1024 * 1024;
/** Above this many blobs, one git process is faster than reading each loose object. */
const MAX_LOOSE_READS = 30;

/** Where to read blobs from. It is plain data, so it can be sent to a worker thread. */
export interface BlobSource {
  git: (GitContext & { objectsDir: string }) | undefined;
  /** Blob id to absolute path, for content that only the work tree has. */
  onDisk: Map<string, string>;
  /** Content that neither git nor the work tree has, such as a merged file, by blob id. */
  inMemory?: Map<string, Buffer>;
  /** Blobs that may be needed later. They are read together with the next request to git, and stored here. */
  expected: Map<string, Blob | undefined>;
}

export type Blob = Buffer | 'missing' | 'too large';

export function blobId(content: Buffer, hashName: string): string {
  const hash = process.getBuiltinModule('node:crypto').createHash(hashName);
  return hash.update(`blob ${content.length}\0`).update(content).digest('hex');
}

/** Reads a file and computes its git blob id. An unreadable or oversized file gets a unique placeholder id. */
export function hashFile(path: string, hashName: string): { oid: string; blob: Blob } {
  const hash = process.getBuiltinModule('node:crypto').createHash(hashName);
  try {
    const { size, mtimeMs } = statSync(pathOnDisk(path));
    if (size > MAX_FILE_BYTES) return { oid: hash.update(`large ${size} ${mtimeMs}`).digest('hex'), blob: 'too large' };
    const blob = readFileSync(pathOnDisk(path));
    return { oid: blobId(blob, hashName), blob };
  } catch {
    return { oid: hash.update(`unreadable ${path}`).digest('hex'), blob: 'missing' };
  }
}

/** A file that changed after it was hashed counts as missing, so new content is never cached under the old id. */
function readFromDisk(path: string, oid: string): Blob {
  const now = hashFile(path, oid.length === 40 ? 'sha1' : 'sha256');
  return now.oid === oid ? now.blob : 'missing';
}

/** For each object git prints `5716ca5… blob 12\n<12 bytes>\n` or `5716ca5… missing\n`. */
function parseBatch(output: Buffer, into: Map<string, Blob>): void {
  for (let offset = 0; offset < output.length;) {
    const end = output.indexOf(10, offset);
    const [oid = '', , size] = output.toString('latin1', offset, end).split(' ');
    offset = end + 1;
    if (size === undefined) continue;
    into.set(oid, Number(size) > MAX_FILE_BYTES ? 'too large' : output.subarray(offset, offset + Number(size)));
    offset += Number(size) + 1;
  }
}

const localSizes = new WeakMap<GitContext, Map<string, number>>();

/**
 * The sizes of the objects that exist locally. In a partial clone, git exits when asked for an object that it lacks, so
 * the fallback lists all local objects.
 */
function sizesOf(context: GitContext, oids: string[]): Map<string, number> {
  const parse = (output: string) =>
    new Map(Array.from(output.matchAll(/^(\w+) blob (\d+)$/gm), ([, oid = '', size]) => [oid, Number(size)]));
  let sizes = localSizes.get(context);
  if (sizes) return sizes;
  const asked = spawnGit(context, ['cat-file', '--batch-check'], `${oids.join('\n')}\n`);
  if (asked.ok) return parse(asked.stdout.toString());
  sizes = parse(git(context, ['cat-file', '--batch-check', '--batch-all-objects', '--unordered']));
  localSizes.set(context, sizes);
  return sizes;
}

const BATCH = ['cat-file', '--batch', '--buffer'];

/** Checks sizes first to skip large blobs, which git would unpack in full before printing anything. */
function readBySize(context: GitContext, oids: string[], into: Map<string, Blob>): void {
  const sizes = sizesOf(context, oids);
  const wanted: string[] = [];
  for (const oid of oids) {
    const size = sizes.get(oid);
    if (size === undefined) continue;
    if (size > MAX_FILE_BYTES) into.set(oid, 'too large');
    else wanted.push(`${oid}\n`);
  }
  const { ok, stdout, stderr } = spawnGit(context, BATCH, wanted.join(''));
  if (!ok) throw new GitError(`git cat-file failed: ${stderr}`);
  parseBatch(stdout, into);
}

/** Limits for the first attempt, which reads without checking sizes. Ordinary files stay well below them. */
const FIRST_TRY = { maxBuffer: 4 * MAX_FILE_BYTES, timeout: 200 };

function readFromGit(context: GitContext, oids: string[], into: Map<string, Blob>): void {
  const asked = localSizes.has(context) ? undefined : spawnGit(context, BATCH, `${oids.join('\n')}\n`, FIRST_TRY);
  if (asked?.ok) parseBatch(asked.stdout, into);
  else readBySize(context, oids, into);
}

const readEarly = new WeakMap<BlobSource, Map<string, Blob>>();

/** Reads these with one git process, and keeps them for `readBlobs` on this thread. */
export function readAhead(source: BlobSource, oids: string[]): void {
  readEarly.set(source, new Map(readBlobs(source, oids).map((blob, at) => [oids[at]!, blob])));
}

/** The blobs that this thread has asked git for in vain. */
export const missedBlobs = perObject((_source: BlobSource) => new Set<string>());

/** Returns the blobs in the order of `oids`. */
export function readBlobs(source: BlobSource, oids: string[]): Blob[] {
  const found = new Map<string, Blob>();
  const inGit = oids.filter((oid) => !source.onDisk.has(oid));
  const packed = inGit.filter((oid) => {
    const blob =
      source.inMemory?.get(oid) ??
      source.expected.get(oid) ??
      readEarly.get(source)?.get(oid) ??
      (source.git && inGit.length <= MAX_LOOSE_READS && readLooseBlob(source.git.objectsDir, oid, MAX_FILE_BYTES));
    return !(blob && found.set(oid, blob));
  });
  if (source.git && packed.length > 0) {
    const prefetched = [...source.expected].flatMap(([oid, blob]) => (blob ? [] : oid));
    readFromGit(source.git, [...new Set([...packed, ...prefetched])], found);
    for (const oid of prefetched) source.expected.set(oid, found.get(oid) ?? 'missing');
  }
  for (const oid of inGit) if ((found.get(oid) ?? 'missing') === 'missing') missedBlobs(source).add(oid);
  return oids.map((oid) => {
    const path = source.onDisk.get(oid);
    return path === undefined ? (found.get(oid) ?? 'missing') : readFromDisk(path, oid);
  });
}
