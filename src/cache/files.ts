// The cache's file handling. Nothing here may fail a run.
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writevSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt } from '../runtime/errors.js';

export const checksum = (data: Uint8Array | string): number => process.getBuiltinModule('node:zlib').crc32(data);

export const uniqueName = (): string => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 10)}`;

export const remove = (path: string): void => attempt(() => rmSync(path, { recursive: true, force: true }));

/** Writes the parts one after another, since joining them first would double the memory. */
function writeParts(path: string, parts: Uint8Array[]): void {
  const descriptor = openSync(path, 'w');
  try {
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    if (writevSync(descriptor, parts) < size) throw new Error('The file is cut short.');
  } finally {
    closeSync(descriptor);
  }
}

/** Whether the file was written. Readers see all of it or none. */
export function writeAtomically(path: string, parts: Uint8Array[]): boolean {
  const temporary = `${path}.${uniqueName()}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeParts(temporary, parts);
    renameSync(temporary, path);
    return true;
  } catch {
    remove(temporary);
    return false;
  }
}

/** A sealed file starts with the CRC of the rest of it. */
export const SEAL_BYTES = 4;

/** The first `SEAL_BYTES` of `bytes` are overwritten with the checksum. */
export function writeSealed(path: string, bytes: Buffer): void {
  bytes.writeUInt32LE(checksum(bytes.subarray(SEAL_BYTES)));
  writeAtomically(path, [bytes]);
}

/** The whole file; undefined if it is absent or damaged. */
export function readSealed(path: string): Buffer | undefined {
  const bytes = attempt(() => readFileSync(path));
  const isWhole = bytes && bytes.length > SEAL_BYTES && checksum(bytes.subarray(SEAL_BYTES)) === bytes.readUInt32LE(0);
  return isWhole ? bytes : undefined;
}

export const writeSealedJson = (path: string, value: object): void =>
  writeSealed(path, Buffer.from(' '.repeat(SEAL_BYTES) + JSON.stringify(value)));

export function readSealedJson<T>(path: string): T | undefined {
  const bytes = readSealed(path);
  return bytes && (JSON.parse(bytes.toString('utf8', SEAL_BYTES)) as T);
}

export const namesIn = (folder: string): string[] => attempt(() => readdirSync(folder)) ?? [];

const HOUR = 3_600_000;

/** Removes the matching entries of a folder, except the newest `keep` and those younger than `graceMs`. */
function removeOldest(folder: string, pattern: RegExp, keep: number, graceMs = 0): void {
  const paths = namesIn(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
  if (paths.length <= keep) return;
  const dated = paths.map((path) => ({ path, time: attempt(() => statSync(path).mtimeMs) ?? 0 }));
  for (const { path, time } of dated.toSorted((a, b) => b.time - a.time).slice(keep)) {
    if (Date.now() - time >= graceMs) remove(path);
  }
}

export const cacheRootOf = (gitDir: string | undefined): string | undefined =>
  process.env.KASKD_CACHE_DIR ? resolve(process.env.KASKD_CACHE_DIR) : gitDir && join(gitDir, 'kaskd', 'cache');

export const buildFolder = (cacheRoot: string): string => join(cacheRoot, `kaskd-${KASKD_BUILD}`);

/** Clears out other builds' folders, graphs of configurations not in use, and what killed runs left behind. */
export function sweep(folder: string): void {
  removeOldest(dirname(folder), /^kaskd-[0-9a-f]{12}$/, 2);
  removeOldest(folder, /\.graph$/, 8);
  removeOldest(folder, /\.delta$/, 8);
  removeOldest(folder, /\.last$/, 8);
  removeOldest(folder, /\.code$/, 8);
  removeOldest(folder, /\.told$/, 16);
  removeOldest(folder, /\.tmp$/, 0, HOUR);
}
