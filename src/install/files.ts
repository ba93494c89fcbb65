// Reading and replacing the user's files without losing a byte.
import { chmodSync, lstatSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { existsSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { attempt, codeOf, KaskdError, messageOf } from '../runtime/errors.js';

/** What a command did to one file, whose path is absolute. */
export interface FileChange {
  file: string;
  action: 'created' | 'updated' | 'moved' | 'restored' | 'removed';
}

/** Reads a file as Latin-1, so that any encoding survives an edit. Undefined if the file is missing. */
export function readBytes(file: string): string | undefined {
  try {
    return readFileSync(file, 'latin1');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw new KaskdError(`Cannot read ${file}: ${messageOf(error)}. Make it a readable file, or move it away.`);
  }
}

/** Text in the form that `readBytes` gives. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Replaces a file atomically, keeping its mode. Does nothing if the content is unchanged. */
export function writeBytes(file: string, bytes: string, newMode = 0o644): FileChange[] {
  const old = readBytes(file);
  if (old === bytes) return [];
  const target = old === undefined ? file : realpathSync(file);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, bytes, 'latin1');
    chmodSync(draft, old === undefined ? newMode : statSync(target).mode);
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new KaskdError(`Cannot write ${file}: ${messageOf(error)}. Make its folder writable and try again.`);
  }
  return [{ file, action: old === undefined ? 'created' : 'updated' }];
}

/** Moves a file. A relative symlink is rewritten so that it keeps its target. */
export function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  const target = isLink(from) ? readlinkSync(from) : undefined;
  if (target === undefined || isAbsolute(target) || dirname(from) === dirname(to)) return renameSync(from, to);
  rmSync(to, { force: true });
  symlinkSync(relative(dirname(to), resolve(dirname(from), target)), to);
  rmSync(from);
}

export function remove(file: string): FileChange[] {
  if (!isPresent(file)) return [];
  rmSync(file, { recursive: true });
  return [{ file, action: 'removed' }];
}

/** Unlike `existsSync`, true for a broken symlink. */
export function isPresent(file: string): boolean {
  return existsSync(file) || isLink(file);
}

export const isLink = (file: string): boolean => attempt(() => lstatSync(file).isSymbolicLink()) ?? false;

export function isExecutable(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats !== undefined && stats.isFile() && (process.platform === 'win32' || (stats.mode & 0o100) !== 0);
}

/** A relative path with `/`; `.` for the folder itself. */
export function pathFrom(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, '/') || '.';
}

export function isInside(folder: string, file: string): boolean {
  return !/^(\.\.(\/|$)|\/|\w:\/)/.test(pathFrom(folder, file));
}
