import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import { getDefaultSearchPlaces } from 'cosmiconfig/dist/defaults.js';
import { ExplorerSync } from 'cosmiconfig/dist/ExplorerSync.js';
import { KaskdError, messageOf } from '../runtime/errors.js';
import { tookPath } from '../cache/paths-taken.js';
import { parseEither, parseJson, parseYaml, readSettingsText, requireSmall, runModule } from './formats.js';

export interface FoundConfig {
  /** Absolute. */
  path: string;
  /** The folder that the config is for. */
  folder: string;
  content: unknown;
}

export const SEARCH_PLACES = getDefaultSearchPlaces('kaskd');
const MODULES = ['.js', '.cjs', '.mjs', '.ts'];
const PARSERS: Record<string, typeof parseJson> = {
  '.json': parseJson,
  '.jsonc': parseJson,
  '.yaml': parseYaml,
  '.yml': parseYaml,
};

export const isModule = (path: string): boolean => MODULES.includes(extname(path));
export const displayPath = (path: string): string => relative(process.cwd(), path);

/** Parses a JSON or YAML config. A package.json without a `kaskd` key is not parsed. */
export function parseConfigText(text: string, file: string): unknown {
  if (basename(file) === 'package.json' && !text.includes('"kaskd"')) return {};
  return (PARSERS[extname(file)] ?? parseEither)(text, file);
}

// Cosmiconfig hands its loaders the text read as UTF-8, so the file is read again to allow for other encodings.
const loader = (path: string) =>
  isModule(path)
    ? runModule(path, displayPath(path))
    : parseConfigText(readSettingsText(path, displayPath(path)), displayPath(path));

/** Not `cosmiconfigSync()`: that first loads a config of its own, which can mean running the project's `.config/config.js`. */
function explorer() {
  tookPath('config');
  const loaders = Object.fromEntries(
    [...MODULES, ...Object.keys(PARSERS), 'noExt'].map((extension) => [extension, loader]),
  );
  return new ExplorerSync({
    moduleName: 'kaskd',
    searchPlaces: SEARCH_PLACES,
    searchStrategy: 'none',
    loaders,
    cache: false,
    transform: (result) => result,
    ignoreEmptySearchPlaces: true,
    metaConfigFilePath: null,
    mergeImportArrays: true,
    mergeSearchPlaces: false,
  });
}

/** Reports any failure to load as a bad config, which stops a hook. */
function loading<T>(what: string, load: () => T): T {
  try {
    return load();
  } catch (error) {
    if (error instanceof KaskdError) throw error;
    throw new KaskdError(`${what} could not be loaded: ${messageOf(error).split('\n')[0]}`);
  }
}

/** Checks the files first, because cosmiconfig would read a huge file in full, and wait forever on a pipe. */
function searchIn(folder: string) {
  const present = SEARCH_PLACES.map((place) => join(folder, place)).filter(existsSync);
  for (const path of present) {
    const stats = statSync(path);
    if (!stats.isFile() && !stats.isDirectory()) throw new KaskdError(`${displayPath(path)}: not a regular file.`);
    requireSmall(stats.size, displayPath(path));
  }
  return present.length > 0 ? loading(present.map(displayPath).join(' or '), () => explorer().search(folder)) : null;
}

export function loadConfigFile(path: string): FoundConfig {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new KaskdError(`The config file ${displayPath(path)} does not exist. Check the path after --config.`);
  }
  const content: unknown = loading(displayPath(path), () =>
    basename(path) === 'package.json' ? explorer().load(path)?.config : loader(path),
  );
  return { path, folder: dirname(path), content };
}

/** The nearest config, from a folder up to `top`. */
export function findConfig(start: string, top: string): FoundConfig | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    const result = searchIn(folder);
    if (result) return { path: result.filepath, folder, content: result.config };
    if (folder === top || dirname(folder) === folder) return undefined;
  }
}
