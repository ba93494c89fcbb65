// bin/kaskd, which pins kaskd's version in a project that has no package.json.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellWord } from '../report/escape.js';
import { attempt } from '../runtime/errors.js';
import { asBytes, isPresent, readBytes, writeBytes, type FileChange } from './files.js';
import { template } from './runner.js';
import type { Clone } from './clone.js';

export const BINSTUB = 'bin/kaskd';
export const SETUP_SCRIPT = 'bin/setup';

const SOURCE_LINE = /^kaskd_source=(.*)$/m;

/** The git URL and commit that npm installed the running kaskd from. Undefined for a tarball or a checkout. */
function ownSource(): string | undefined {
  const lockfile = join(KASKD_DIST, '../../.package-lock.json');
  const resolved = attempt(() => JSON.parse(readFileSync(lockfile, 'utf8')).packages['node_modules/kaskd'].resolved);
  // A password or token in the URL must not end up in a committed file.
  return /^git.*#[0-9a-f]{40,}$/.test(resolved) ? resolved.replace(/^(git\+https?:\/\/)[^/]*@/, '$1') : undefined;
}

/** What the binstub in a folder installs; undefined if there is none. */
export function pinnedIn(folder: string): string | undefined {
  const script = attempt(() => readBytes(join(folder, BINSTUB))) ?? '';
  return SOURCE_LINE.exec(script)?.[1]?.replace(/^'|'$/g, '');
}

/** Pins the running kaskd. A file that is there already stays as it is. */
export function addBinstub({ top, root }: Clone): FileChange[] {
  const file = join(top, root, BINSTUB);
  const source = ownSource();
  if (source === undefined || isPresent(file)) return [];
  const script = template('binstub.sh').replace(SOURCE_LINE, () => asBytes(`kaskd_source=${shellWord(source)}`));
  return writeBytes(file, script, 0o755);
}

const setupScript = ({ top, root }: Clone) => readBytes(join(top, root, SETUP_SCRIPT));

/** Whether bin/setup installs the hooks. */
export const hasSetupLine = (clone: Clone): boolean =>
  /^[^#\n]*kaskd\W+(install|init)\b/m.test(setupScript(clone) ?? '');

/** The line that makes bin/setup install the hooks, in the language of that script. */
export function setupLine(clone: Clone): string {
  const command = `${pinnedIn(join(clone.top, clone.root)) ? BINSTUB : 'kaskd'} install`;
  return /^#!.*ruby/.test(setupScript(clone) ?? '') ? `system "${command}", exception: true` : command;
}
