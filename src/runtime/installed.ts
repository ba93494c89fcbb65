// The packages that are installed beside kaskd, and not bundled into it.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const fromHere = () => createRequire(join(KASKD_DIST, 'cli.cjs'));

/** `resolve` would load Node's code for `exports` maps, which takes longer than parsing a changed module. */
function manifestOf(name: string): string {
  const manifests = fromHere()
    .resolve.paths(name)
    ?.map((folder) => join(folder, name, 'package.json'));
  const manifest = manifests?.find(existsSync);
  return manifest ? realpathSync.native(manifest) : pathOfInstalled(name);
}

/** `owner` is the package that depends on it, if that is not kaskd. */
export const requireInstalled = <T>(name: string, owner?: string): T =>
  (owner ? createRequire(manifestOf(owner)) : fromHere())(name) as T;

export const pathOfInstalled = (name: string): string => fromHere().resolve(name);
