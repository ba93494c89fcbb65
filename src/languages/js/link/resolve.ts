// From an import's specifier to files of the snapshot.
import { lazy } from '../../../graph/collections.js';
import { below, folderOf, inFolder, joinPath } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { matcherFor } from '../../globs.js';
import type { LinkOptions } from '../../language.js';
import { aliased as aliasedByConfigs, compile } from './aliases.js';
import { resolveInPackage, resolvePrivate } from './entries.js';
import type { Import } from '../facts.js';
import { isDependency, manifestIn } from './manifest.js';
import { firstFound, probeFile, probeIndex } from './probe.js';
import { mappedPaths, projectOf, type Project } from './tsconfig.js';
import { findPackage, packageOf, splitSpecifier } from './workspaces.js';

export interface Importer extends LinkOptions {
  file: string;
  snapshot: Snapshot;
  project(): Project | undefined;
}

export function importerAt(file: string, snapshot: Snapshot, { aliases, extensions }: LinkOptions): Importer {
  return { file, snapshot, aliases, extensions, project: lazy(() => projectOf(file, snapshot)) };
}

export const isRelative = (specifier: string) => /^\.\.?(\/|$)/.test(specifier);

/** Without a webpack loader prefix, a query such as `?raw`, or a fragment. */
export const pathPartOf = (specifier: string) => specifier.replace(/^.*!/, '').replace(/(?<=.)[?#].*$/, '');

function probe(path: string, importer: Importer, folderOnly = false): string[] {
  const { snapshot } = importer;
  const find = () => {
    const asFile = folderOnly || path === '' ? [] : probeFile(path, importer);
    if (asFile.length > 0) return asFile;
    if (manifestIn(path, snapshot)) return resolveInPackage(path, '', [], importer);
    return firstFound([path, inFolder(path, 'src')], (folder) => probeIndex(folder, importer));
  };
  return snapshot.memo(`probe ${folderOnly} ${path}`, find, []);
}

/** `{ "@": "src" }`, `{ "@/": "src/" }` and `{ "@/*": "src/*" }` all mean the same. The longest alias wins. */
function aliasedPath(specifier: string, aliases: Record<string, string>): string | undefined {
  const trimmed = (text: string) => text.replace(/\/\*?$/, '');
  const [match] = Object.entries(aliases)
    .map(([alias, target]) => [trimmed(alias), trimmed(target)] as const)
    .filter(([alias]) => specifier === alias || specifier.startsWith(`${alias}/`))
    .toSorted(([a], [b]) => b.length - a.length);
  return match && joinPath(match[1], specifier.slice(match[0].length));
}

/** Nuxt 4 keeps its sources in `app`, and Nuxt 3 at the root. */
const NUXT_ALIASES: Record<string, string>[] = [
  { '~': 'app', '@': 'app', '~~': '.', '@@': '.', '#shared': 'shared' },
  { '~': '.', '@': '.' },
];

/** Nuxt makes these when it builds. */
const NUXT_MODULE = /^#(app|build|imports|components)(\/|$)/;

/** Where a specifier may point, short of a package. `isLocal`: it cannot mean a package from the registry. */
function candidatesFor(specifier: string, importer: Importer): { paths: string[]; isLocal: boolean } {
  const { file, snapshot, aliases } = importer;
  if (isRelative(specifier)) return { paths: [joinPath(folderOf(file), specifier)], isLocal: true };
  const project = importer.project();
  const aliased = aliasedPath(specifier, aliases);
  const mapped = project && mappedPaths(specifier, project);
  const paths = [...(aliased === undefined ? [] : [aliased]), ...(mapped?.paths ?? [])];
  const isMapped = aliased !== undefined || (mapped !== undefined && mapped.pattern !== '*');
  const isLocal = isMapped
    ? !paths.some((path) => path.includes('node_modules'))
    : /^([@~]\/|[/#]|\$lib\b)/.test(specifier);
  if (project?.baseUrl !== undefined && !specifier.startsWith('/')) paths.push(joinPath(project.baseUrl, specifier));
  // Vite's paths from the project root, and the aliases of SvelteKit and Nuxt, whose tsconfigs are never tracked.
  const inPackage = (...parts: string[]) => joinPath(packageOf(file, snapshot) ?? '', ...parts);
  if (specifier.startsWith('/')) paths.push(inPackage(specifier), inPackage('public', specifier));
  if (/^\$lib(\/|$)/.test(specifier)) paths.push(inPackage('src', specifier.slice(1)));
  const isNuxt =
    /^[~@#]/.test(specifier) && ['ts', 'js'].some((each) => snapshot.roleOf(inPackage(`nuxt.config.${each}`)));
  if (isNuxt)
    paths.push(...NUXT_ALIASES.flatMap((table) => aliasedPath(specifier, table) ?? []).map((path) => inPackage(path)));
  return { paths, isLocal };
}

/** The same path below the project's other `rootDirs`. */
function inOtherRoots(path: string, importer: Importer): string[] {
  const roots = importer.project()?.rootDirs ?? [];
  const own = roots.find((root) => path.startsWith(inFolder(root, '')));
  return own === undefined ? [] : roots.map((root) => joinPath(root, path.slice(own.length)));
}

function resolveBare(specifier: string, importer: Importer): string[] | undefined {
  const { file, snapshot } = importer;
  const conditions = importer.project()?.customConditions ?? [];
  if (specifier.startsWith('#')) {
    const other = (target: string) => (target.startsWith('#') ? [] : (resolveBare(target, importer) ?? []));
    return resolvePrivate(specifier, packageOf(file, snapshot) ?? '', conditions, importer, other);
  }
  const [name, subpath] = splitSpecifier(specifier);
  const folder = snapshot.memo(`package ${folderOf(file)} ${name}`, () => findPackage(name, file, snapshot), undefined);
  if (folder === undefined) return undefined;
  return snapshot.memo(
    `entry ${folder} ${subpath} ${conditions}`,
    () => resolveInPackage(folder, subpath, conditions, importer),
    [],
  );
}

/** Returns an empty list for a local import that leads to no file, and undefined for an external one. */
export function resolveSpecifier(written: string, importer: Importer): string[] | undefined {
  const specifier = pathPartOf(written);
  // `node:fs` and `https://…` are external, but `app:cart` may be an alias.
  const hasScheme = /^[a-z][\w+.-]*:/.test(specifier);
  if (hasScheme && /^(node|bun|npm|jsr|https?|data|file):/.test(specifier)) return undefined;
  const { paths, isLocal } = candidatesFor(specifier, importer);
  const folderOnly = /(^|\/)\.{0,2}$/.test(specifier);
  const suffixes = importer.project()?.moduleSuffixes?.filter(Boolean) ?? [];
  // With `moduleSuffixes`, `./a` is `a.ios.ts` on one platform and `a.ts` on another.
  const variants = (path: string) =>
    suffixes.flatMap((suffix) => firstFound([path, `${path}/index`], (each) => probeFile(each + suffix, importer)));
  const find = (path: string) =>
    suffixes.length > 0
      ? [...new Set([...variants(path), ...probe(path, importer, folderOnly)])]
      : probe(path, importer, folderOnly);
  const found = firstFound(paths, find);
  if (found.length > 0) return found;
  if (isRelative(specifier))
    return paths.some((path) => path.includes('node_modules/'))
      ? undefined
      : firstFound(
          paths.flatMap((path) => inOtherRoots(path, importer)),
          find,
        );
  const inPackage = hasScheme ? undefined : resolveBare(specifier, importer);
  if (inPackage?.length) return inPackage;
  // The bundler and the test runner may each have a file of their own for one name.
  const projects = aliasedByConfigs(specifier, importer.file, importer.snapshot);
  const byConfigs = firstFound(projects, (each) => each.paths.flatMap((some) => firstFound(some, find)));
  if (byConfigs.length > 0) return [...new Set(byConfigs)];
  if (hasScheme || NUXT_MODULE.test(specifier)) return undefined;
  const isMissing = (isLocal && !specifier.startsWith('#')) || projects.some((each) => each.isLocal);
  // An alias such as `@*` also matches scoped packages. Where it leads to no file, the declared package is meant.
  const isPackage = () => isDependency(splitSpecifier(specifier)[0], importer.file, importer.snapshot);
  return inPackage ?? (isMissing && !isPackage() ? [] : undefined);
}

/** Whether an alias decides where a specifier leads, so that a package of that name has no say. */
export function isAliased(specifier: string, importer: Importer): boolean {
  const { file, snapshot } = importer;
  const { paths, isLocal } = candidatesFor(specifier, importer);
  return (
    isLocal ||
    paths.some((path) => probe(path, importer).length > 0) ||
    aliasedByConfigs(specifier, file, snapshot).some(
      (each) => each.isLocal || each.paths.flat().some((path) => probe(path, importer).length > 0),
    )
  );
}

/** Every path that a specifier may stand for, before any extension is tried. */
export function pathsMeantBy(specifier: string, importer: Importer): string[] {
  const { file, snapshot } = importer;
  const { paths } = candidatesFor(specifier, importer);
  if (isRelative(specifier)) return paths;
  const [name, subpath] = splitSpecifier(specifier);
  const workspace = findPackage(name, file, snapshot);
  return [
    ...paths,
    ...(workspace === undefined ? [] : [joinPath(workspace, subpath), joinPath(workspace, 'src', subpath)]),
    ...aliasedByConfigs(specifier, file, snapshot).flatMap((each) => each.paths.flat()),
  ];
}

/** The files below the folder that a specifier names, each with its path inside that folder. */
function filesBelow(specifier: string, importer: Importer): [file: string, inside: string][] {
  const { snapshot } = importer;
  const folder = pathsMeantBy(`${specifier}/`, importer).find((path) => snapshot.under(path).length > 0);
  return folder === undefined ? [] : snapshot.under(folder).map((file) => [file, below(folder, file)]);
}

function filesMatching(glob: string, importer: Importer): string[] {
  const slash = glob.lastIndexOf('/', glob.search(/[*?[{(]|$/));
  const matches = matcherFor([glob.slice(slash + 1)]);
  const files = filesBelow(slash === -1 ? '.' : glob.slice(0, slash), importer);
  return files.filter(([, inside]) => matches(inside)).map(([file]) => file);
}

/** The files of `import.meta.glob`, `require.context`, or an import with a computed tail. */
export function resolvePattern(
  specifier: string,
  pattern: NonNullable<Import['pattern']>,
  importer: Importer,
): string[] {
  if ('globs' in pattern) {
    const filesOf = (globs: string[]) =>
      new Set(globs.flatMap((glob) => filesMatching(glob.replace(/^!/, ''), importer)));
    const excluded = filesOf(pattern.globs.filter((glob) => glob.startsWith('!')));
    return [...filesOf(pattern.globs.filter((glob) => !glob.startsWith('!')))].filter((file) => !excluded.has(file));
  }
  // A filter that this version of Node cannot read lets every file through.
  const filter = compile(...pattern.regExp) ?? /^/;
  const fits = (inside: string) => (pattern.recursive || !inside.includes('/')) && filter.test(`./${inside}`);
  return filesBelow(specifier, importer).flatMap(([file, inside]) => (fits(inside) ? file : []));
}
