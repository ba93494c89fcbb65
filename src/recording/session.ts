// A folder that holds the recorders and their journals while a suite runs.
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join, relative } from 'node:path';
import { attempt } from '../runtime/errors.js';

const RECORDER = 'kaskd_recorder';
const PREFIX = 'recording-';
const ABANDONED_AFTER_MS = 2 * 86_400_000;

export interface Session {
  folder: string;
  /** What to add to the suite's environment. */
  variables: Record<string, string>;
  close(): void;
}

/** A run that was killed leaves its folder behind. */
function removeAbandoned(parent: string): void {
  const folders = readdirSync(parent).flatMap((name) => (name.startsWith(PREFIX) ? join(parent, name) : []));
  for (const folder of folders)
    attempt(() => Date.now() - statSync(folder).mtimeMs > ABANDONED_AFTER_MS && rmSync(folder, { recursive: true }));
}

/** The folder is in the git directory, so a container that has the repository mounted has the recorders too. */
export function openSession(parent: string, root: string): Session {
  mkdirSync(parent, { recursive: true });
  removeAbandoned(parent);
  const folder = mkdtempSync(join(parent, PREFIX));
  const copy = (path: string) => {
    const target = join(folder, basename(path));
    copyFileSync(join(KASKD_DIST, path), target);
    return target;
  };
  const [forRuby, forNode] = [copy(`../recorder/${RECORDER}.rb`), copy('recorder.cjs')];
  writeFileSync(join(folder, 'root'), relative(folder, root));
  const { RUBYOPT = '', RUBYLIB, NODE_OPTIONS = '' } = process.env;
  return {
    folder,
    variables: {
      // RUBYOPT is split at spaces, so the path goes into RUBYLIB.
      RUBYOPT: `${RUBYOPT} -r${RECORDER}`.trim(),
      RUBYLIB: RUBYLIB ? folder + delimiter + RUBYLIB : folder,
      DISABLE_SPRING: '1',
      KASKD_RECORDER: relative(root, forRuby),
      NODE_OPTIONS: `${NODE_OPTIONS} --require "${forNode.replace(/["\\]/g, '\\$&')}"`.trim(),
      KASKD_NODE_RECORDER: relative(root, forNode),
    },
    close: () => rmSync(folder, { recursive: true, force: true }),
  };
}
