// The packages that are installed beside kaskd, and not bundled into it.
import { createRequire } from 'node:module';
import { join } from 'node:path';

const fromHere = () => createRequire(join(KASKD_DIST, 'cli.cjs'));

/** `owner` is the package that depends on it, if that is not kaskd. */
export const requireInstalled = <T>(name: string, owner?: string): T =>
  (owner ? createRequire(pathOfInstalled(owner)) : fromHere())(name) as T;

export const pathOfInstalled = (name: string): string => fromHere().resolve(name);
