// The config file that `install --config` makes the hooks use. Its path starts at the top of the work tree.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { printable } from '../report/escape.js';
import { KaskdError } from '../runtime/errors.js';
import { isInside, pathFrom } from './files.js';
import { configIn, HOOKS, ownLines } from './hook-file.js';
import { currentLayout, huskyLayout, type Layout } from './layout.js';
import { stepsOf } from './manifest.js';
import { isCommittable, rootFromPackage, setting, store, type Clone } from './clone.js';

/**
 * A git setting keeps the path even if another tool overwrites the hooks: `kaskd.config`, or `kaskd.web.config` for the
 * root `web`.
 */
const settingFor = ({ root }: Clone) => (root === '.' ? 'kaskd.config' : `kaskd.${root}.config`);

export const rememberConfig = (clone: Clone, config: string | undefined) => store(clone, settingFor(clone), config);

/** The config named in the hooks, or else in the `prepare` script, or else by this clone's last install. */
export function configOfHooks(clone: Clone): string | undefined {
  const folders = [currentLayout(clone).folder, huskyLayout(clone).folder];
  const [line] = folders.flatMap((folder) => HOOKS.flatMap((hook) => ownLines(folder, hook, clone)));
  if (line) return configIn(line);
  const inStep = clone.manifest && stepsOf(clone.manifest, rootFromPackage(clone))[0]?.config;
  if (inStep) return pathFrom(clone.top, join(clone.top, clone.packageDir, inStep));
  return setting(clone, settingFor(clone)) || undefined;
}

function pathForHooks(clone: Clone, layout: Layout, given: string): string {
  if (!existsSync(given))
    throw new KaskdError(`The config file ${given} does not exist. Check the path after --config.`);
  const file = join(realpathSync.native(dirname(given)), basename(given));
  const path = isInside(clone.top, file) ? pathFrom(clone.top, file) : file;
  if (printable(path) !== path) {
    throw new KaskdError(`A hook cannot name "${printable(path)}": rename it without control characters.`);
  }
  if (isCommittable(clone, layout.folder) && !isCommittable(clone, file)) {
    throw new KaskdError(`Teammates share the hooks, and would not have ${file}. Move the config into the work tree.`);
  }
  return path;
}

/** The file given with `--config`, or else the one that the hooks already use, if it still exists. */
export function chooseConfig(clone: Clone, layout: Layout, given?: string): { config?: string; notes: string[] } {
  if (given !== undefined) return { config: pathForHooks(clone, layout, given), notes: [] };
  const config = configOfHooks(clone);
  if (config === undefined || existsSync(resolve(clone.top, config))) return { config, notes: [] };
  return { notes: [`${config} is gone, so the hooks now use the config that they find.`] };
}
