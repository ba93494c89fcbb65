// The configs of bundlers, test runners and frameworks. The settings of each apply to the files of its project.
import { baseNameOf, folderOf, foldersAbove, joinPath } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { CWD, HERE, type Setting } from '../conventions.js';

export interface Config {
  file: string;
  /** The folder of the project that it configures. */
  root: string;
  settings: Setting[];
}

const ANY_CONFIG = 'js config';
const keyOf = (root: string) => `js config:${root}`;

/** `config/webpack/base.js` configures the project around `config`. */
const TOOL_FOLDERS = /((^|\/)(\.?configs?|webpack|rspack|vite|jest|build|scripts|tools|internals|tests?|\.\w+))+$/;
const rootOf = (file: string) =>
  folderOf(file).replace(/^package\.json$|^deno\./.test(baseNameOf(file)) ? '' : TOOL_FOLDERS, '');

export const isNuxtConfig = (file: string): boolean => /(^|\/)nuxt\.config\.[cm]?[jt]s$/.test(file);

/** An edit that leaves the settings as they are relinks nothing. */
export function configDeclarations(file: string, settings: Setting[] = [], root = rootOf(file)): [string, unknown[]][] {
  if (settings.length === 0 && !isNuxtConfig(file)) return [];
  return [
    [ANY_CONFIG, []],
    [keyOf(root), [settings]],
  ];
}

export const configsAt = (root: string, snapshot: Snapshot): Config[] =>
  snapshot.declared<Setting[]>(keyOf(root)).map(({ file, value }) => ({ file, root, settings: value }));

/** The folders above a file that have configs, nearest first. In a project with no config, this costs one look-up. */
export function configuredAbove(file: string, snapshot: Snapshot): string[] {
  if (!snapshot.isDeclared(ANY_CONFIG)) return [];
  const find = () => foldersAbove(file).filter((folder) => snapshot.isDeclared(keyOf(folder)));
  return snapshot.memo(`configured ${folderOf(file)}`, find, []);
}

export const valuesOf = ({ settings }: Config, ...options: string[]): unknown[] =>
  settings.flatMap(([option, value]) => (options.includes(option) ? [value] : []));

/**
 * Where a path in a config may be. Tools differ on whether a relative path starts at the config or at the project, so
 * both are tried.
 */
export function locate(path: string, { file, root }: Config): string[] {
  if (path.startsWith(HERE)) return [joinPath(folderOf(file), path.slice(HERE.length))];
  return [...new Set([root, folderOf(file)])].map((folder) => joinPath(folder, path.replace(CWD, '')));
}
