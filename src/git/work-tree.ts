// Snapshots of files on disk. Their blobs are hashed here and never written to git.
import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../runtime/errors.js';
import { editsOf, type Change, type ChangeSet } from '../graph/change.js';
import { decodeNames, pathOnDisk } from '../text/file-names.js';
import { hashFile, type BlobSource } from './blobs.js';
import type { Repository } from './repository.js';
import { git, tryGit } from './run.js';
import { blobOf, plainDiff, SPECIAL_MODES } from './trees.js';

/** Computes the blob id of a file on disk, and makes the file readable under that id. */
export function registerFile(blobs: BlobSource, path: string, hashName: string): string | undefined {
  if (!attempt(() => lstatSync(pathOnDisk(path)).isFile())) return undefined;
  const { oid } = hashFile(path, hashName);
  blobs.onDisk.set(oid, path);
  return oid;
}

/** For each kind of `git status` entry: its number of fields before the path, and where HEAD's mode and id are. */
const ENTRIES: Record<string, { fields: number; mode: number; oid: number }> = {
  // 1 .M N... 100644 100644 100644 5716ca5… 5716ca5… app/a.rb
  '1': { fields: 8, mode: 3, oid: 6 },
  // u UU N... 100644 100644 100644 100644 5716ca5… 8c7e5a6… 1f2a4f0… app/a.rb
  u: { fields: 10, mode: 4, oid: 8 },
  // ? app/a.rb
  '?': { fields: 1, mode: -1, oid: -1 },
};

const statusOf = (before: string | undefined, after: string | undefined): Change['status'] =>
  before && after ? 'modified' : after ? 'added' : 'deleted';

const isReal = ({ before, after, special, from }: Change) => before !== after || special || from !== undefined;

function pairRenames(changes: Change[]): Change[] {
  const deleted = new Map(changes.filter(({ status }) => status === 'deleted').map((old) => [old.before, old]));
  const paired = new Set<Change>();
  const result = changes.map((change): Change => {
    const old = change.status === 'added' && change.after ? deleted.get(change.after) : undefined;
    if (!old || paired.has(old)) return change;
    paired.add(old);
    return { ...change, status: 'renamed', from: old.file, before: old.before };
  });
  return result.filter((change) => !paired.has(change));
}

function gitStatus({ prefix, ...context }: Repository, ...flags: string[]): string {
  const args = ['status', '--porcelain=v2', '--ignore-submodules=dirty', ...flags, '--', `:(literal)${prefix || '.'}`];
  // Git fails if the user's `diff.orderFile` is missing.
  return git(context, ['-c', 'diff.orderFile=/dev/null', ...args]);
}

/** The changes from HEAD to the work tree, without rename detection. */
export function editsOnDisk(repository: Repository, blobs: BlobSource): Change[] {
  const { prefix, top, hashName } = repository;
  const changes = new Map<string, Change>();
  for (const entry of gitStatus(repository, '-z', '--no-renames', '--untracked-files=all').split('\0')) {
    const layout = ENTRIES[entry.charAt(0)];
    if (!layout) continue;
    const fields = entry.split(' ');
    const path = fields.slice(layout.fields).join(' ');
    const file = path.slice(prefix.length);
    // A file taken out of the index but left on disk is listed twice; the first entry knows HEAD's version.
    if (changes.has(file)) continue;
    const oldMode = fields[layout.mode] ?? '';
    const before = blobOf(oldMode, fields[layout.oid] ?? '');
    const after = registerFile(blobs, join(top, path), hashName);
    const special = SPECIAL_MODES[oldMode] ?? (entry.startsWith('1') ? SPECIAL_MODES[fields[5]!] : undefined);
    const status = special ? 'modified' : statusOf(before, after);
    changes.set(file, { file, status, before, after, special });
  }
  return [...changes.values()].filter(isReal);
}

/** All uncommitted work, untracked files included. */
export function uncommittedChanges(repository: Repository, blobs: BlobSource): ChangeSet {
  const edits = editsOnDisk(repository, blobs);
  return { base: repository.head, edits: editsOf(edits), changes: pairRenames(edits), isOnBranch: true };
}

/** Extends a change set that ends at HEAD with the uncommitted changes. */
export function withUncommitted({ base, changes }: ChangeSet, repository: Repository, blobs: BlobSource): ChangeSet {
  const all = new Map(changes.map((change) => [change.file, change]));
  for (const edit of editsOnDisk(repository, blobs)) {
    const { file, after } = edit;
    const earlier = all.get(file);
    if (!earlier || edit.special) all.set(file, edit);
    else if (earlier.from === undefined) all.set(file, { ...earlier, after, status: statusOf(earlier.before, after) });
    else
      all.set(file, after ? { ...earlier, after } : { file: earlier.from, before: earlier.before, status: 'deleted' });
  }
  const real = [...all.values()].filter(isReal);
  return { base, edits: editsOf(real), changes: pairRenames(real) };
}

/** The untracked files that git does not ignore, and if asked, those that differ from the index. None is hashed. */
export function listUnstaged(repository: Repository, which: 'untracked' | 'and edits'): string[] {
  const { prefix } = repository;
  const args = ['ls-files', '-z', '--others', '--exclude-standard', ...(which === 'and edits' ? ['--modified'] : [])];
  const paths = tryGit(repository, [...args, '--', `:(literal)${prefix || '.'}`])?.split('\0') ?? [];
  // A nested repository is listed as a folder.
  return paths.filter((path) => path && !path.endsWith('/')).map((path) => path.slice(prefix.length));
}

/** Ignores untracked files. */
export function workTreeDiffersFrom(repository: Repository, commit: string): boolean {
  if (plainDiff(repository, commit, undefined)?.length !== 0) return true;
  return /^[12u] .[^.]/m.test(gitStatus(repository, '--untracked-files=no'));
}

/** The files below a folder, relative to it, without entering the folders that `skip` names. */
export function listFolder(root: string, skip: ReadonlySet<string>, below = ''): string[] {
  return readdirSync(pathOnDisk(join(root, below)), { withFileTypes: true, encoding: 'buffer' }).flatMap((entry) => {
    const name = decodeNames(entry.name);
    if (entry.isFile()) return [below + name];
    return entry.isDirectory() && !skip.has(name) ? listFolder(root, skip, `${below}${name}/`) : [];
  });
}

/** A snapshot of a folder that is no repository. */
export function folderSnapshot(root: string, blobs: BlobSource, skip = new Set(['.git', 'node_modules'])): ChangeSet {
  const edits = new Map(listFolder(root, skip).map((file) => [file, registerFile(blobs, join(root, file), 'sha1')]));
  return { base: undefined, edits, changes: [] };
}
