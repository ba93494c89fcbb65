// A folder to analyse, with its repository, settings and cache.
import { realpathSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { openFactCache, type FactCache, type Progress } from '../cache/facts.js';
import { buildFolder, cacheRootOf } from '../cache/files.js';
import { environmentLayers, layerOf, resolveConfig, type Layer } from '../config/config.js';
import { displayPath, findConfig, loadConfigFile, type FoundConfig } from '../config/find.js';
import type { Config } from '../config/types.js';
import { KaskdError } from '../runtime/errors.js';
import type { BlobSource } from '../git/blobs.js';
import { findRepository, type Repository } from '../git/repository.js';
import { createClassifier, type Classifier } from '../languages/roles.js';

export interface Location {
  root: string;
  /** Undefined for a folder that is in no git repository. */
  repository: Repository | undefined;
}

/** Callbacks by which a command follows the work. The library sets none. */
export interface Listeners {
  progress?: Progress;
  /** Called with the number of edited files, after the base commit is linked and before the change is. */
  onChange?(files: number): void;
}

export interface Project extends Location, Listeners {
  config: Config;
  /** The config file's absolute path, if there is one. */
  configFile: string | undefined;
  classify: Classifier;
  blobs: BlobSource;
  facts: FactCache;
  cacheFolder: string | undefined;
}

export interface ProjectOptions extends Listeners {
  root?: string;
  configFile?: string;
  /** Settings that outrank the variables and the file. */
  overrides?: Layer[];
}

export const toPosix = (path: string): string => path.split(sep).join('/');

export function realFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(path);
  throw new KaskdError(`The folder ${path} does not exist. Check the path after --root.`);
}

function createProject({ root, repository }: Location, config: Config, configFile?: string): Project {
  const cacheRoot = cacheRootOf(repository?.commonDir);
  const cacheFolder = cacheRoot && buildFolder(cacheRoot);
  const blobs: BlobSource = {
    git: repository && { top: repository.top, env: repository.env, objectsDir: join(repository.commonDir, 'objects') },
    onDisk: new Map(),
    expected: new Map(),
  };
  const facts = openFactCache(blobs, cacheFolder);
  return { root, repository, config, configFile, blobs, cacheFolder, facts, classify: createClassifier(config) };
}

/** The root is `--root`; else the folder of the nearest config; else the top of the repository. */
export function projectAt(
  start: string,
  repository: Repository | undefined,
  found: FoundConfig | undefined,
  options: ProjectOptions,
): Project {
  const top = repository?.top ?? start;
  const root = options.root === undefined ? (options.configFile === undefined && found?.folder) || top : start;
  const below = toPosix(relative(top, root));
  const location = { root, repository: repository && { ...repository, prefix: below && `${below}/` } };
  const fromFile = found ? [layerOf(found.content, displayPath(found.path))] : [];
  const config = resolveConfig([fromFile, environmentLayers(process.env), options.overrides ?? []]);
  return { ...createProject(location, config, found?.path), progress: options.progress, onChange: options.onChange };
}

export function openProject(options: ProjectOptions): Project {
  const { root = '.', configFile } = options;
  const start = realFolder(root);
  const repository = findRepository(start);
  const found =
    configFile === undefined ? findConfig(start, repository?.top ?? start) : loadConfigFile(resolve(configFile));
  return projectAt(start, repository, found, options);
}

export function requireRepository({ repository, root }: Location): Repository {
  if (repository) return repository;
  throw new KaskdError(
    `${root} is not in a git repository. Run kaskd inside one, or name the files or classes to look at.`,
  );
}
