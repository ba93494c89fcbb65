// The clone that hooks are installed in: its repository, its project, and git's current hook settings.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { SimpleGit } from 'simple-git';
import { KaskdError } from '../runtime/errors.js';
import { ask, openClient } from '../git/client.js';
import { findRepository } from '../git/repository.js';
import { printable } from '../report/escape.js';
import { isInside, pathFrom } from './files.js';
import { readManifest, type Manifest } from './manifest.js';

export interface Setting {
  /** `system`, `global`, `local`, `worktree`, or `command` for `git -c` and GIT_CONFIG_COUNT. */
  scope: string;
  /** As git lists it: `core.hookspath`. */
  key: string;
  value: string;
}

export interface Clone {
  git: SimpleGit;
  /** The environment that git runs in. */
  env: NodeJS.ProcessEnv;
  /** Git's settings when this command started, lowest precedence first. */
  settings: Setting[];
  /** The top of the work tree. */
  top: string;
  commonDir: string;
  /** The folder to analyse, from `top`; `.` for all of it. */
  root: string;
  /** The folder of `manifest`, from `top`. */
  packageDir: string;
  manifest: Manifest | undefined;
  /** The folder in which git looks for hooks, by its stored settings. */
  hooksDir: string;
  /** The stored `core.hooksPath`. It is `shared` when it comes from the user's or the system's settings. */
  hooksPath: { value: string; shared: boolean } | undefined;
  /** The hooks folder that `git -c` or GIT_CONFIG_COUNT sets temporarily, if it differs from `hooksDir`. */
  temporaryHooksDir: string | undefined;
}

/** The folders from `top` down to `folder`. */
function foldersDownTo(top: string, folder: string): string[] {
  return folder === top || !isInside(top, folder) ? [top] : [...foldersDownTo(top, dirname(folder)), folder];
}

async function settingsOf(git: SimpleGit): Promise<Setting[]> {
  // local\0core.hookspath\n.husky/_\0
  const listed = await ask(git, ['config', '-z', '--show-scope', '--list']);
  return Array.from(listed.matchAll(/([^\0]*)\0([^\0\n]*)\n?([^\0]*)\0/g), ([, scope = '', key = '', value = '']) => ({
    scope,
    key,
    value,
  }));
}

async function hooksFolders({
  git,
  settings,
  top,
  commonDir,
}: Pick<Clone, 'git' | 'settings' | 'top' | 'commonDir'>): Promise<
  Pick<Clone, 'hooksDir' | 'hooksPath' | 'temporaryHooksDir'>
> {
  const folderFrom = async (args: string[]) => resolve(top, (await ask(git, args)).replace(/\n$/, ''));
  const all = settings.filter(({ key }) => key === 'core.hookspath');
  const stored = all.findLast(({ scope }) => scope !== 'command');
  const hooksPath = stored && { value: stored.value, shared: !['local', 'worktree'].includes(stored.scope) };
  const now = await folderFrom(['rev-parse', '--git-path', 'hooks']);
  if (stored === all.at(-1)) return { hooksDir: now, hooksPath, temporaryHooksDir: undefined };
  // Passing the value as the default of an unset key makes git expand its `~`.
  const hooksDir = stored
    ? await folderFrom(['config', '--type=path', `--default=${stored.value}`, '--get', 'kaskd.unset'])
    : join(commonDir, 'hooks');
  return { hooksDir, hooksPath, temporaryHooksDir: now === hooksDir ? undefined : now };
}

/** Undefined outside a repository. Without `rootOption`, the project is the outermost one around the current folder. */
export async function findClone(rootOption: string | undefined): Promise<Clone | undefined> {
  if (!statSync(rootOption ?? '.', { throwIfNoEntry: false })?.isDirectory()) {
    throw new KaskdError(`--root ${rootOption} is not a folder. Give the folder that holds the project.`);
  }
  const given = realpathSync.native(rootOption ?? '.');
  const repository = findRepository(given);
  if (!repository) return undefined;
  const { top, commonDir } = repository;

  const isProject = (folder: string) => ['package.json', 'Gemfile'].some((name) => existsSync(join(folder, name)));
  const root = rootOption === undefined ? (foldersDownTo(top, given).find(isProject) ?? top) : given;
  const here = realpathSync.native('.');
  const manifests = foldersDownTo(top, isInside(root, here) ? here : root).flatMap(
    (folder) => readManifest(folder) ?? [],
  );
  const manifest = manifests.findLast(({ packages }) => 'kaskd' in packages) ?? manifests[0];
  const packageDir = manifest ? dirname(manifest.file) : root;
  const odd = [root, packageDir].map((folder) => pathFrom(top, folder)).find((path) => printable(path) !== path);
  if (odd) throw new KaskdError(`A hook cannot name "${printable(odd)}": rename it without control characters.`);

  // GIT_CONFIG points `git config`, and no other command, at a file that a commit never reads.
  const { GIT_CONFIG: _, ...env } = repository.env;
  const git = await openClient({ top, env });
  const settings = await settingsOf(git);
  return {
    git,
    env,
    settings,
    top,
    commonDir,
    root: pathFrom(top, root),
    packageDir: pathFrom(top, packageDir),
    manifest,
    ...(await hooksFolders({ git, settings, top, commonDir })),
  };
}

export async function requireClone(rootOption: string | undefined): Promise<Clone> {
  const clone = await findClone(rootOption);
  if (clone) return clone;
  throw new KaskdError(`${resolve(rootOption ?? '.')} is not a git repository. Go to your project, or run git init.`);
}

/** The value of a git setting; empty when it has none. */
export function setting({ settings }: Clone, key: string): string {
  return settings.findLast((found) => found.key === key)?.value ?? '';
}

/** Sets a git setting for this clone, or unsets it if there is no value. */
export async function store({ git, settings }: Clone, key: string, value?: string): Promise<void> {
  if (value !== undefined) await ask(git, ['config', '--local', '--replace-all', key, value]);
  else if (settings.some((found) => found.scope === 'local' && found.key.toLowerCase() === key.toLowerCase())) {
    await ask(git, ['config', '--local', '--unset-all', key]);
  }
}

/** The project's folder, relative to the folder of its package.json. */
export function rootFromPackage({ top, packageDir, root }: Clone): string {
  return pathFrom(join(top, packageDir), join(top, root));
}

/** Whether git can track what is in a folder, so that teammates get it. */
export function isCommittable(clone: Clone, folder: string): boolean {
  return isInside(clone.top, folder) && !isInside(clone.commonDir, folder);
}
