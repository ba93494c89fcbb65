// Hooks that cannot take kaskd's line. Each is moved aside, and the script that takes its place runs it.
import { readdirSync, rmdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { shellWord } from '../report/escape.js';
import { asBytes, isPresent, move, pathFrom, readBytes, remove, writeBytes, type FileChange } from './files.js';

/** Overcommit, for one, is a single script that learns from its own name which hook it is. */
const READS_OWN_NAME = /basename|argv\[0\]|PROGRAM_NAME|\$\{0##|\0/i;

/** Where a hook is kept: renamed in its folder, or with its name in another. Git ignores all that is inside husky's `_`. */
function keptPaths(file: string): [renamed: string, sameName: string] {
  const folder = dirname(file);
  const other = basename(folder) === '_' ? join(folder, 'before-kaskd') : `${folder}-before-kaskd`;
  return [`${file}-before-kaskd`, join(other, basename(file))];
}

/** The shell word by which the script in `file` names the kept hook. */
export function keptCall(file: string, kept: string): string {
  return `"\${0%/*}"/${asBytes(shellWord(pathFrom(dirname(file), kept)))}`;
}

/** The kept hook that the script in `file` runs, if any. */
export function keptBy(file: string, hook = file): string | undefined {
  const script = readBytes(file) ?? '';
  return keptPaths(hook).find((kept) => script.includes(keptCall(hook, kept)) && isPresent(kept));
}

/** A tool that writes its hook a second time leaves a kept copy that nothing runs. One that differs gets a number. */
function retire(earlier: string, script: string | undefined): FileChange[] {
  if (readBytes(earlier) === script) return remove(earlier);
  let number = 1;
  while (isPresent(`${earlier}.${number}`)) number++;
  move(earlier, `${earlier}.${number}`);
  return [{ file: `${earlier}.${number}`, action: 'moved' }];
}

/** Moves a hook aside, and writes the script that `standIn` makes from its new path. */
export function keep(file: string, standIn: (kept: string) => string): FileChange[] {
  const script = readBytes(file);
  const [renamed, sameName] = keptPaths(file);
  const retired = [renamed, sameName].filter(isPresent).flatMap((earlier) => retire(earlier, script));
  const kept = READS_OWN_NAME.test(script ?? '') ? sameName : renamed;
  move(file, kept);
  try {
    writeBytes(file, standIn(kept), 0o755);
  } catch (error) {
    move(kept, file);
    throw error;
  }
  return [
    ...retired.filter((change) => change.file !== kept),
    { file: kept, action: 'moved' },
    { file, action: 'created' },
  ];
}

/** Puts a kept hook back in the place of its stand-in. Undefined when none was kept. */
export function restore(hook: string, standIn = hook): FileChange[] | undefined {
  const kept = keptPaths(hook).find(isPresent);
  if (!kept) return undefined;
  move(kept, standIn);
  if (readdirSync(dirname(kept)).length === 0) rmdirSync(dirname(kept));
  return [{ file: standIn, action: 'restored' }];
}
