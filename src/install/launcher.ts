// The words that start kaskd from a shell, for the commands that it tells people to run.
import { existsSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { BINSTUB, pinnedIn } from './binstub.js';
import { isExecutable, isInside, pathFrom } from './files.js';
import type { Clone } from './clone.js';

const LOCAL_BIN = 'node_modules/.bin/kaskd';

/** A folder and its parents, up to the top of its repository. */
function foldersUp(folder: string): string[] {
  const isLast = existsSync(join(folder, '.git')) || dirname(folder) === folder;
  return [folder, ...(isLast ? [] : foldersUp(dirname(folder)))];
}

function projectsOwn(folder: string, here: string): string[] | undefined {
  const has = (path: string) => existsSync(join(folder, path));
  if (has(LOCAL_BIN)) {
    if (!has('package.json')) return [pathFrom(here, join(folder, LOCAL_BIN))];
    return has('node_modules/.pnpm') ? ['pnpm', 'exec', 'kaskd'] : ['npx', 'kaskd'];
  }
  if (process.versions.pnp && has('.pnp.cjs')) return ['yarn', 'run', '-T', 'kaskd'];
  return pinnedIn(folder) ? [pathFrom(here, join(folder, BINSTUB))] : undefined;
}

/** npx and husky put a node_modules/.bin on the PATH only while they run. */
function isOnPath(): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => !/node_modules[\\/]\.bin$/.test(folder));
  return folders.some((folder) => existsSync(join(folder, 'kaskd')));
}

/** From the current folder: the project's own kaskd, or else a global one, or else the one that is running. */
export function launcher(): string[] {
  const here = process.cwd();
  const own = foldersUp(here)
    .map((folder) => projectsOwn(folder, here))
    .find(Boolean);
  if (own) return own;
  if (isOnPath()) return ['kaskd'];
  const script = resolve(KASKD_DIST, '../bin/kaskd.js');
  return ['node', isInside(here, script) ? pathFrom(here, script) : script];
}

/** From the top of the repository, in any teammate's clone. It holds no path of this machine. */
export function teamLauncher({ top, root, packageDir, manifest }: Clone): string[] {
  if (manifest?.packages.kaskd === undefined) {
    const binstub = join(top, root, BINSTUB);
    return pinnedIn(join(top, root)) && isExecutable(binstub) ? [pathFrom(top, binstub)] : ['kaskd'];
  }
  const isAtTop = packageDir === '.';
  if (process.versions.pnp) return ['yarn', ...(isAtTop ? [] : ['--cwd', packageDir]), 'kaskd'];
  // `--no` keeps npx from fetching another package of this name when the project's packages are not installed.
  if (existsSync(join(top, LOCAL_BIN)) || isAtTop) return ['npx', '--no', 'kaskd'];
  return [`${packageDir}/${LOCAL_BIN}`];
}
