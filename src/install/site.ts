// Where the hooks go: the repository, the project in it, and what git does about hooks now.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { SimpleGit } from 'simple-git';
import { KaskdError } from '../runtime/errors.js';
import { findRepository } from '../git/repository.js';
import { printable } from '../report/escape.js';
import { isInside, pathFrom } from './files.js';
import { readManifest, type Manifest } from './manifest.js';

export interface Site {
  git: SimpleGit;
  /** The top of the work tree. */
  top: string;
  commonDir: string;
  /** The folder to analyse, from `top`; `.` for all of it. */
  root: string;
  /** The folder of `manifest`, from `top`. */
  packageDir: string;
  manifest: Manifest | undefined;
  /** The folder in which git looks for hooks. */
  hooksDir: string;
  /** `core.hooksPath`. It is `shared` when it comes from the user's or the system's settings. */
  hooksPath: { value: string; shared: boolean } | undefined;
}

/** simple-git drops these unless told otherwise, and git would then answer about other settings than a commit sees. */
const GIT_VARIABLES = [
  'DIR',
  'WORK_TREE',
  'COMMON_DIR',
  'INDEX_FILE',
  'CEILING_DIRECTORIES',
  'EXEC_PATH',
  'CONFIG_GLOBAL',
  'CONFIG_SYSTEM',
  'CONFIG_NOSYSTEM',
].map((name) => `GIT_${name}`);

/** The folders from `top` down to `folder`. */
function descent(top: string, folder: string): string[] {
  return folder === top || !isInside(top, folder) ? [top] : [...descent(top, dirname(folder)), folder];
}

async function hooksPathOf(git: SimpleGit): Promise<Site['hooksPath']> {
  // local\0.husky/_\0
  const [scope, value] = (await git.raw('config', '-z', '--show-scope', '--get', 'core.hooksPath')).split('\0');
  return value === undefined ? undefined : { value, shared: scope !== 'local' && scope !== 'worktree' };
}

/** Undefined outside a repository. Without `rootOption`, the project is the outermost one around the current folder. */
export async function findSite(rootOption: string | undefined): Promise<Site | undefined> {
  if (!statSync(rootOption ?? '.', { throwIfNoEntry: false })?.isDirectory()) {
    throw new KaskdError(`--root ${rootOption} is not a folder. Give the folder that holds the project.`);
  }
  const given = realpathSync.native(rootOption ?? '.');
  const repository = findRepository(given);
  if (!repository) return undefined;
  const { top, commonDir } = repository;

  const isProject = (folder: string) => ['package.json', 'Gemfile'].some((name) => existsSync(join(folder, name)));
  const root = rootOption === undefined ? (descent(top, given).find(isProject) ?? top) : given;
  const here = realpathSync.native('.');
  const manifests = descent(top, isInside(root, here) ? here : root).flatMap((folder) => readManifest(folder) ?? []);
  const manifest = manifests.findLast(({ packages }) => 'kaskd' in packages) ?? manifests[0];
  const packageDir = manifest ? dirname(manifest.file) : root;
  const odd = [root, packageDir].map((folder) => pathFrom(top, folder)).find((path) => printable(path) !== path);
  if (odd) throw new KaskdError(`A hook cannot name "${printable(odd)}": rename it without control characters.`);

  const { simpleGit } = await import('simple-git');
  const git = simpleGit({
    baseDir: top,
    allowEnvironment: GIT_VARIABLES,
    allowConfig: ['core.hooksPath', 'kaskd.bin'],
  });
  return {
    git,
    top,
    commonDir,
    root: pathFrom(top, root),
    packageDir: pathFrom(top, packageDir),
    manifest,
    hooksDir: resolve(top, (await git.raw('rev-parse', '--git-path', 'hooks')).replace(/\n$/, '')),
    hooksPath: await hooksPathOf(git),
  };
}

export async function requireSite(rootOption: string | undefined): Promise<Site> {
  const site = await findSite(rootOption);
  if (site) return site;
  throw new KaskdError(`${resolve(rootOption ?? '.')} is not a git repository. Go to your project, or run git init.`);
}

/** The value of a git setting; empty when it has none. */
export async function setting({ git }: Site, key: string): Promise<string> {
  return (await git.raw('config', '--get', key)).replace(/\n$/, '');
}

/** The project's folder as the package's scripts see it. */
export function rootFromPackage({ top, packageDir, root }: Site): string {
  return pathFrom(join(top, packageDir), join(top, root));
}

/** Whether git can track what is in a folder, so that teammates get it. */
export function isCommittable(site: Site, folder: string): boolean {
  return isInside(site.top, folder) && !isInside(site.commonDir, folder);
}
