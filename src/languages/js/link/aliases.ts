// Where a config sends a bare specifier: by an alias, or into a folder that is searched like node_modules.
import type { Snapshot } from '../../../graph/snapshot.js';
import { attempt } from '../../../runtime/errors.js';
import { asObject, asStrings, readSettings } from '../../settings.js';
import { HERE, type WrittenRegExp } from '../conventions.js';
import { configsAt, configuredAbove, isNuxtConfig, locate, valuesOf, type Config } from './configs.js';
import { pinnedPaths } from './importmap.js';

/** `specifier.replace(pattern, target)` is a path as the config would write it. */
type Alias = [pattern: RegExp, target: string];

export const compile = (source: string, flags = '') => attempt(() => new RegExp(source, flags.replace(/[gy]/g, '')));
const aliasesTo = (pattern: RegExp | undefined, targets: unknown): Alias[] =>
  pattern ? asStrings(targets).map((target) => [pattern, target]) : [];

/** `@`, `@/` and `@/*` stand for a folder or a file, and webpack's `vue$` for that name alone. */
function named(name: string, targets: unknown): Alias[] {
  const trimmed = (text: string) => text.replace(/(?<=.)\/(\*{0,2}|\$1)$/, '');
  const isExact = name.length > 1 && name.endsWith('$');
  const literal = trimmed(isExact ? name.slice(0, -1) : name).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return aliasesTo(compile(`^${literal}${isExact ? '$' : '(?=/|$)'}`), asStrings(targets).map(trimmed));
}

/** Vite's and Rollup's `{ find, replacement }`, or webpack's `{ name, alias }`. */
function listed(entry: unknown): Alias[] {
  const { find, replacement, name, alias } = asObject(entry);
  const [from, to] = [find ?? name, replacement ?? alias];
  if (typeof from === 'string') return named(from, to);
  const { source, flags } = asObject(from) as Partial<WrittenRegExp>;
  return typeof source === 'string' ? aliasesTo(compile(source, flags), to) : [];
}

/** Of two names that fit, the longer is tried first. Babel's module-resolver takes `^…` for a pattern. */
function table(value: unknown): Alias[] {
  if (Array.isArray(value)) return value.flatMap(listed);
  const groups = (target: string) => target.replace(/\\(\d)/g, '$$$1');
  return Object.entries(asObject(value))
    .toSorted(([a], [b]) => b.length - a.length)
    .flatMap(([name, to]) =>
      name.startsWith('^') ? aliasesTo(compile(name), asStrings(to).map(groups)) : named(name, to),
    );
}

/** Jest replaces the whole specifier. One stub for every `\.css$` says nothing of where a file is. */
function mapper(value: unknown): Alias[] {
  const isStub = (pattern: string, to: unknown) => pattern.includes('\\.') && !/\$\d/.test(asStrings(to).join());
  return Object.entries(asObject(value)).flatMap(([pattern, to]) =>
    isStub(pattern, to) ? [] : aliasesTo(compile(`^.*?(?:${pattern}).*$`), to),
  );
}

const searched = (value: unknown): Alias[] =>
  asStrings(value).flatMap((folder) => (folder.includes('node_modules') ? [] : [[/^/, `${folder}/`]]));

const OPTIONS: Record<string, (value: unknown, config: Config, snapshot: Snapshot) => Alias[]> = {
  alias: table,
  aliases: table,
  resolveAlias: table,
  extraNodeModules: table,
  _moduleAliases: table,
  '@rollup/plugin-alias': (options) => table(asObject(options).entries),
  moduleNameMapper: mapper,
  importMap: (path, config, snapshot) =>
    asStrings(path)
      .flatMap((each) => locate(each, config))
      .flatMap((file) => table(readSettings(file, snapshot)?.imports))
      .map(([pattern, target]) => [pattern, target.startsWith('.') ? `${HERE}/${String(path)}/../${target}` : target]),
  files: (files) => named('$lib', asObject(files).lib),
  srcDir: (folder, { file }) => (isNuxtConfig(file) ? table({ '~': folder, '@': folder }) : []),
  // Nuxt's `modules` are plug-ins, and only Babel's `root` is a list.
  modules: (folders, { file }) => (Array.isArray(folders) && !isNuxtConfig(file) ? searched(folders) : []),
  root: (folders) => (Array.isArray(folders) ? searched(folders) : []),
  modulePaths: searched,
  moduleDirectories: searched,
  _moduleDirectories: searched,
};

function aliasesOf(config: Config, snapshot: Snapshot): Alias[] {
  const [rootDir = '.'] = valuesOf(config, 'rootDir').flatMap(asStrings);
  const jestRoot = rootDir.startsWith('<') ? rootDir : `${HERE}/${rootDir}`;
  return Object.entries(OPTIONS)
    .flatMap(([option, read]) => valuesOf(config, option).flatMap((value) => read(value, config, snapshot)))
    .map(([pattern, target]) => [pattern, target.replace('<rootDir>', jestRoot)]);
}

export interface Aliased {
  /** For each config, nearest first, the paths to try in turn. */
  paths: string[][];
  /** Whether an alias surely leads into the repository, and not to another package. */
  isLocal: boolean;
}

function aliasedAt(root: string, specifier: string, snapshot: Snapshot): Aliased {
  const read = () => configsAt(root, snapshot).map((config) => ({ config, aliases: aliasesOf(config, snapshot) }));
  let isLocal = false;
  const paths = snapshot.memo(`aliases ${root}`, read, []).map(({ config, aliases }) =>
    aliases.flatMap(([pattern, target]) => {
      if (!pattern.test(specifier) || /node_modules|^\w+:/.test(target)) return [];
      isLocal ||= /^[<./]/.test(target) && !pattern.test('any-package');
      return locate(specifier.replace(pattern, target), config);
    }),
  );
  return { paths, isLocal };
}

/** What the configs of each project around a file make of a specifier, nearest first, and then a Rails import map. */
export function aliased(specifier: string, file: string, snapshot: Snapshot): Aliased[] {
  const nothing = { paths: [], isLocal: false };
  return [
    ...configuredAbove(file, snapshot).map((root) =>
      snapshot.memo(`aliased ${root} ${specifier}`, () => aliasedAt(root, specifier, snapshot), nothing),
    ),
    { paths: [pinnedPaths(specifier, file, snapshot)], isLocal: false },
  ];
}

/** The folders in which Sass is told to look. */
export const loadPathsOf = (file: string, snapshot: Snapshot): string[] =>
  configuredAbove(file, snapshot)
    .flatMap((root) => configsAt(root, snapshot))
    .flatMap((config) =>
      valuesOf(config, 'loadPaths', 'includePaths')
        .flatMap(asStrings)
        .flatMap((path) => locate(path, config)),
    );
