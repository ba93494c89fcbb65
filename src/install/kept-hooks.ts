// Existing hooks that kaskd's line cannot be added to. Each is moved aside, and a wrapper script runs it.
import { readdirSync, rmdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { shellWord } from '../report/escape.js';
import { asBytes, isPresent, move, pathFrom, readBytes, remove, writeBytes, type FileChange } from './files.js';

/** Some hooks, such as Overcommit's, use their own file name to tell which hook they are. */
const READS_OWN_NAME = /basename|argv\[0\]|PROGRAM_NAME|\$\{0##|\0/i;

/**
 * The two places for a kept hook: renamed in its folder, or under its own name in another folder. For husky that folder
 * is inside `_`, which git ignores.
 */
function keptPaths(file: string): [renamed: string, sameName: string] {
  const folder = dirname(file);
  const other = basename(folder) === '_' ? join(folder, 'before-kaskd') : `${folder}-before-kaskd`;
  return [`${file}-before-kaskd`, join(other, basename(file))];
}

/** The path, quoted for the shell, by which the script in `file` calls the kept hook. */
export function keptCall(file: string, kept: string): string {
  return `"\${0%/*}"/${asBytes(shellWord(pathFrom(dirname(file), kept)))}`;
}

/** The kept hook that the script in `file` runs, if any. */
export function keptBy(file: string, hook = file): string | undefined {
  const script = readBytes(file) ?? '';
  return keptPaths(hook).find((kept) => script.includes(keptCall(hook, kept)) && isPresent(kept));
}

/** When a tool reinstalls its hook, the older kept copy is obsolete. It is removed, or numbered if it differs. */
function archive(earlier: string, script: string | undefined): FileChange[] {
  if (readBytes(earlier) === script) return remove(earlier);
  let number = 1;
  while (isPresent(`${earlier}.${number}`)) number++;
  move(earlier, `${earlier}.${number}`);
  return [{ file: `${earlier}.${number}`, action: 'moved' }];
}

/** Moves a hook aside, and writes the script that `wrapper` makes from its new path. */
export function keep(file: string, wrapper: (kept: string) => string): FileChange[] {
  const script = readBytes(file);
  const [renamed, sameName] = keptPaths(file);
  const archived = [renamed, sameName].filter(isPresent).flatMap((earlier) => archive(earlier, script));
  const kept = READS_OWN_NAME.test(script ?? '') ? sameName : renamed;
  move(file, kept);
  try {
    writeBytes(file, wrapper(kept), 0o755);
  } catch (error) {
    move(kept, file);
    throw error;
  }
  return [
    ...archived.filter((change) => change.file !== kept),
    { file: kept, action: 'moved' },
    { file, action: 'created' },
  ];
}

/** Puts a kept hook back in place of its wrapper. Undefined if none was kept. */
export function restore(hook: string, wrapper = hook): FileChange[] | undefined {
  const kept = keptPaths(hook).find(isPresent);
  if (!kept) return undefined;
  move(kept, wrapper);
  if (readdirSync(dirname(kept)).length === 0) rmdirSync(dirname(kept));
  return [{ file: wrapper, action: 'restored' }];
}
