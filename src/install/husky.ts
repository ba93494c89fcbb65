// Husky 9's generated folder, `_`. Git runs the stubs in it, so other tools write their own hooks over them.
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { isExecutable, isPresent, move, pathFrom, readBytes, remove, writeBytes, type FileChange } from './files.js';
import { keep, keptCall, restore } from './kept-hooks.js';
import { liveHooks } from './layout.js';
import type { Clone } from './clone.js';

const STUB = '#!/usr/bin/env sh\n. "$(dirname "$0")/h"';
/** A stub as husky 9.1 writes it, or 9.0: `. "${0%/*}/h"`. */
const IS_STUB = /^#!.*\n\. ".*\/h"\s*$/;
const IS_CHAIN = / # kaskd:kept$/m;

/** Runs husky's hook and then the other tool's. Git sends its input once, and both need it. */
const chainTo = (call: string) => `#!/usr/bin/env sh
# Written by kaskd install, because another tool had replaced husky's script.
input=
[ -t 0 ] || input=$(cat; echo .)
printf %s "\${input%.}" | (. "\${0%/*}/h") || exit
[ ! -x ${call} ] || printf %s "\${input%.}" | ${call} "$@" # kaskd:kept
`;

const stubOf = (folder: string, hook: string) => join(folder, '_', hook);
const callsHusky = (stub: string) => [IS_STUB, IS_CHAIN].some((form) => form.test(readBytes(stub) ?? ''));

/** Whether the stub that git runs calls the hook of the same name in husky's folder. */
export function reachesHusky(folder: string, hook: string): boolean {
  return isExecutable(stubOf(folder, hook)) && callsHusky(stubOf(folder, hook));
}

/** The names of the programs in `_` that husky did not write. */
export function otherToolsHooks(folder: string): string[] {
  const isFromHusky = (name: string) => name === 'h' || IS_STUB.test(readBytes(stubOf(folder, name))!);
  return liveHooks(join(folder, '_')).filter((name) => !isFromHusky(name));
}

/** Makes a stub call husky again. If another tool's hook replaced it, that hook keeps running too. */
export function repairStub(folder: string, hook: string): FileChange[] {
  const file = stubOf(folder, hook);
  if (reachesHusky(folder, hook)) return [];
  if (!isPresent(file)) return writeBytes(file, STUB, 0o755);
  if (!callsHusky(file)) return keep(file, (kept) => chainTo(keptCall(file, kept)));
  chmodSync(file, 0o755);
  return [{ file, action: 'updated' }];
}

/** Restores other tools' hooks where husky no longer has a hook to run. */
export function restoreOtherHooks(folder: string): FileChange[] {
  return otherToolsHooks(folder)
    .filter((hook) => !existsSync(join(folder, hook)) && callsHusky(stubOf(folder, hook)))
    .flatMap((hook) => restore(stubOf(folder, hook)) ?? []);
}

/** Husky reads its folder and git's environment from `process`, so both are swapped for the call. */
async function runHusky(clone: Clone, folder: string): Promise<string> {
  const { default: husky } = await import('husky');
  const [cwd, env] = [process.cwd(), process.env];
  process.chdir(clone.top);
  process.env = clone.env;
  try {
    return husky(pathFrom(clone.top, folder)).trim();
  } finally {
    process.env = env;
    process.chdir(cwd);
  }
}

/** Runs kaskd's own copy of husky, so the project need not depend on it. `refusal` is husky's error, if any. */
export async function activateHusky(clone: Clone, folder: string): Promise<{ refusal: string; changes: FileChange[] }> {
  // Husky overwrites existing files, so other tools' hooks are moved aside while it runs.
  const waiting = (hook: string) => `${stubOf(folder, hook)}.waiting`;
  const foreign = otherToolsHooks(folder);
  for (const hook of foreign) move(stubOf(folder, hook), waiting(hook));
  const overwritten: string[] = [];
  const refusal = await runHusky(clone, folder).finally(() => {
    for (const hook of foreign) {
      if (remove(stubOf(folder, hook)).length > 0) overwritten.push(hook);
      move(waiting(hook), stubOf(folder, hook));
    }
  });
  return { refusal, changes: overwritten.flatMap((hook) => repairStub(folder, hook)) };
}
