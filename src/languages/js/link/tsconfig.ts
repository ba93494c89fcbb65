// The tsconfig that governs a file. It is read here, not by get-tsconfig, because that library reads only the disk.
import { folderOf, foldersAbove, inFolder, joinPath } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { matcherFor, type Matcher } from '../../globs.js';
import { asObject, asStrings, readSettings, type Json } from '../../settings.js';
import { manifestIn } from './manifest.js';
import { exportedTargets, findPackage, splitSpecifier } from './workspaces.js';

/** Paths are relative to the root, except that `paths` is relative to `baseUrl`, or else to `pathsFolder`. */
export interface TsConfig {
  baseUrl?: string;
  paths?: Json;
  pathsFolder?: string;
  rootDir?: string;
  outDir?: string;
  rootDirs?: string[];
  customConditions?: string[];
  checkJs?: boolean;
  /** An import may stay in the compiled code though only types use it. */
  keepsImports?: true;
  jsxImportSource?: string;
  moduleSuffixes?: string[];
  files?: string[];
  include?: string[];
  exclude?: string[];
}

const KEEPING_IMPORTS = [
  'verbatimModuleSyntax',
  'preserveValueImports',
  'importsNotUsedAsValues',
  'emitDecoratorMetadata',
];

const withSlashes = (path: string) => path.replaceAll('\\', '/');

/** A config from a package counts only when the package is in the repository, so that node_modules never matters. */
function findBase(written: string, file: string, snapshot: Snapshot): string | undefined {
  const specifier = withSlashes(written);
  const [name, subpath] = splitSpecifier(specifier);
  const folder = specifier.startsWith('.') ? folderOf(file) : findPackage(name, file, snapshot);
  if (folder === undefined) return undefined;
  const { exports, tsconfig } = manifestIn(folder, snapshot) ?? {};
  const declared = [
    ...exportedTargets(exports, subpath, ['node', 'require', 'types']),
    ...asStrings(subpath ? [] : tsconfig),
  ];
  const path = joinPath(folder, specifier.startsWith('.') ? specifier : (declared[0] ?? subpath));
  return [path, `${path}.json`, inFolder(path, 'tsconfig.json')].find((candidate) => readSettings(candidate, snapshot));
}

/** A path is relative to the file that states it, and `${configDir}` is the folder of the config at the chain's end. */
function readChain(file: string, configDir: string, snapshot: Snapshot, visiting: string[]): TsConfig {
  const json = readSettings(file, snapshot) ?? {};
  const options = asObject(json.compilerOptions);
  const locate = (path: string) =>
    path.startsWith('${configDir}') ? joinPath(configDir, path.slice(12)) : joinPath(folderOf(file), path);
  const list = (value: unknown) => (value === undefined ? undefined : asStrings(value).map(withSlashes).map(locate));
  const baseFiles = asStrings(json.extends).map((specifier) => findBase(specifier, file, snapshot));
  const own: TsConfig = {
    baseUrl: list(options.baseUrl)?.[0],
    rootDir: list(options.rootDir)?.[0],
    outDir: list(options.outDir)?.[0],
    rootDirs: list(options.rootDirs),
    files: list(json.files),
    include: list(json.include),
    exclude: list(json.exclude),
    customConditions: options.customConditions ? asStrings(options.customConditions) : undefined,
    moduleSuffixes: options.moduleSuffixes ? asStrings(options.moduleSuffixes) : undefined,
    checkJs: typeof options.checkJs === 'boolean' ? options.checkJs : undefined,
    // A base that is not in the repository may set one of these.
    keepsImports: KEEPING_IMPORTS.some((name) => options[name]) || baseFiles.includes(undefined) || undefined,
    jsxImportSource: asStrings(options.jsxImportSource)[0],
    ...(options.paths ? { paths: asObject(options.paths), pathsFolder: folderOf(file) } : {}),
  };
  const bases = baseFiles
    .flatMap((base) => base ?? [])
    .filter((base) => !visiting.includes(base))
    .map((base) => readChain(base, configDir, snapshot, [...visiting, base]));
  return Object.assign(
    {},
    ...bases,
    Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    // `null` takes back what a base has set.
    Object.fromEntries(Object.keys(options).flatMap((name) => (options[name] === null ? [[name, undefined]] : []))),
  );
}

export interface Project extends TsConfig {
  file: string;
  includes: Matcher;
}

export function projectAt(file: string, snapshot: Snapshot): Project {
  const read = (): Project => {
    const config = readChain(file, folderOf(file), snapshot, [file]);
    const withContents = (globs: string[]) => globs.flatMap((glob) => (glob ? [glob, `${glob}/**`] : '**'));
    const included = withContents(config.include ?? (config.files ? [] : [folderOf(file)]));
    const matches = matcherFor([...included, ...withContents(config.exclude ?? []).map((glob) => `!${glob}`)]);
    return { ...config, file, includes: (path) => config.files?.includes(path) === true || matches(path) };
  };
  return snapshot.memo(`project ${file}`, read, { file, includes: () => false });
}

/** The configs in a folder, each followed by the projects that it references. */
function projectsIn(folder: string, snapshot: Snapshot): Project[] {
  const read = () => {
    const files = new Set(
      ['tsconfig.json', 'jsconfig.json', 'tsconfig.base.json'].map((name) => inFolder(folder, name)),
    );
    for (const file of files) {
      for (const reference of [readSettings(file, snapshot)?.references].flat()) {
        const paths = asStrings(asObject(reference).path).map((path) => joinPath(folderOf(file), withSlashes(path)));
        for (const path of paths) files.add(path.endsWith('.json') ? path : inFolder(path, 'tsconfig.json'));
      }
    }
    const isBase = (file: string) => Number(file.endsWith('tsconfig.base.json'));
    const existing = [...files].filter((file) => readSettings(file, snapshot));
    return existing.toSorted((a, b) => isBase(a) - isBase(b)).map((file) => projectAt(file, snapshot));
  };
  return snapshot.memo(`projects ${folder}`, read, []);
}

/**
 * The nearest project that includes the file. Tests and scripts are often in none, yet use the same aliases, so then
 * it is the nearest that has any.
 */
export function projectOf(file: string, snapshot: Snapshot): Project | undefined {
  const projects = foldersAbove(file).flatMap((folder) => projectsIn(folder, snapshot));
  const mapsPaths = ({ paths, baseUrl }: Project) => paths !== undefined || baseUrl !== undefined;
  if (projects.length <= 1) return projects[0];
  return projects.find((project) => project.includes(file)) ?? projects.find(mapsPaths) ?? projects[0];
}

/**
 * What a table such as `paths` or `typesVersions` gives for a name. An exact pattern wins, and then the longest prefix.
 */
export function lookUp(name: string, table: Json): { pattern: string; targets: string[] } | undefined {
  const fits = (pattern: string) => {
    const [prefix = '', suffix] = pattern.split('*');
    return suffix !== undefined && name.startsWith(prefix) && name.slice(prefix.length).endsWith(suffix);
  };
  const patterns = Object.keys(table);
  const pattern = patterns.includes(name)
    ? name
    : patterns.filter(fits).toSorted((a, b) => b.indexOf('*') - a.indexOf('*'))[0];
  if (pattern === undefined) return undefined;
  const star = pattern.indexOf('*');
  const matched = name.slice(star, name.length - (pattern.length - star - 1));
  return {
    pattern,
    targets: asStrings(table[pattern]).map((target) => withSlashes(target).replace('*', () => matched)),
  };
}

/** The paths that `paths` gives for a specifier. */
export function mappedPaths(specifier: string, project: Project): { pattern: string; paths: string[] } | undefined {
  const found = lookUp(specifier, project.paths ?? {});
  const locate = (target: string) =>
    target.startsWith('${configDir}')
      ? joinPath(folderOf(project.file), target.slice(12))
      : joinPath(project.baseUrl ?? project.pathsFolder ?? '', target);
  return found && { pattern: found.pattern, paths: found.targets.map(locate) };
}
