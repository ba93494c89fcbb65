// A package's entry points, traced back to their sources.
import { resolveImports, type PathConditionsMap } from 'resolve-pkg-maps';
import { inFolder, joinPath } from '../../../graph/paths.js';
import { attempt } from '../../../runtime/errors.js';
import { firstFound, probeFile, probeIndex, type Prober } from './probe.js';
import { asObject, asStrings } from '../../settings.js';
import { lookUp, projectAt } from './tsconfig.js';
import { manifestIn } from './manifest.js';
import { exportedTargets } from './workspaces.js';

const SOURCE_CONDITIONS = ['source', 'development', 'import', 'module'];

/** Tried in turn, until one leads to a file in the repository. */
const CONDITION_SETS = [
  [...SOURCE_CONDITIONS, 'node'],
  ['types', 'import'],
  ['import', 'browser', 'production'],
  ['require', 'node'],
];

const PLATFORMS = ['node', 'browser'];

const OUTPUT_FOLDER =
  /^(dist|build|lib|out|es|esm|cjs|mjs|umd|commonjs|module|types|typings|dts|prod|dev|es\d+|esnext)$/;
const SOURCE_FOLDERS = ['src', '', 'lib', 'source'];

const probePath = (path: string, prober: Prober) => firstFound([probeFile, probeIndex], (probe) => probe(path, prober));

/** Where the source of `dist/esm/a/b.js` may be: `src/a/b`, `a/b` and so on. */
function sourcePathsOf(entry: string, folder: string, { snapshot }: Prober): string[] {
  const stem = entry.replace(/(\.(d|min|esm?|cjs|umd|modern|module))?\.[cm]?[jt]sx?$/, '');
  const { outDir, rootDir } = projectAt(inFolder(folder, 'tsconfig.json'), snapshot);
  const built = joinPath(folder, stem);
  const compiled = outDir && built.startsWith(`${outDir}/`) ? built.slice(outDir.length + 1) : undefined;
  const segments = (compiled ?? joinPath(stem)).split('/');
  const rests = compiled === undefined ? [] : [compiled];
  while (segments.length > 1 && OUTPUT_FOLDER.test(segments.shift()!)) rests.push(segments.join('/'));
  const roots = [...(rootDir === undefined ? [] : [rootDir]), ...SOURCE_FOLDERS.map((name) => joinPath(folder, name))];
  return rests.flatMap((rest) => roots.map((root) => inFolder(root, rest)));
}

/** The source behind an entry. Tracked build output is taken only when no source is found. */
function probeEntry(entry: string, folder: string, prober: Prober): string[] {
  const isSource = (file: string) => prober.snapshot.roleOf(file) !== 'generated';
  const direct = probePath(joinPath(folder, entry), prober);
  if (direct.some(isSource)) return direct;
  const source = firstFound(sourcePathsOf(entry, folder, prober), (path) => probePath(path, prober).filter(isSource));
  return source.length > 0 ? source : direct;
}

function targetsIn(resolve: (conditions: string[]) => string[], customConditions: string[]): Set<string> {
  // It throws if the map does not have this path under these conditions.
  return new Set(CONDITION_SETS.flatMap((each) => attempt(() => resolve([...customConditions, ...each])) ?? []));
}

/** `subpath` is empty for the package itself. */
export function resolveInPackage(folder: string, subpath: string, conditions: string[], prober: Prober): string[] {
  const { exports, source, types, typings, module, main, typesVersions } = manifestIn(folder, prober.snapshot) ?? {};
  const exported = targetsIn((all) => exportedTargets(exports, subpath, all), conditions);
  const versioned = subpath
    ? Object.values(asObject(typesVersions)).flatMap((table) => lookUp(subpath, asObject(table))?.targets ?? [])
    : [];
  const declared = subpath ? [subpath, ...versioned] : [source, types, typings, module, main].flatMap(asStrings);
  const conventional = subpath ? [`src/${subpath}`] : ['index', 'src/index', 'src/main'];
  const find = (entry: string) => probeEntry(entry, folder, prober);
  const entries = [...exported, ...declared, ...conventional];
  // One entry for Node and another for browsers: which of them the importer gets is up to its bundler.
  const byPlatform = PLATFORMS.flatMap((platform) =>
    exportedTargets(exports, subpath, [...conditions, ...SOURCE_CONDITIONS, platform]),
  );
  const isDual = new Set(byPlatform).size > 1;
  const found = [
    ...new Set([
      ...firstFound(entries, find),
      ...(isDual ? byPlatform.flatMap(find).filter((file) => prober.snapshot.roleOf(file) !== 'generated') : []),
    ]),
  ];
  // If only a hand-written declaration file was found, the code that it describes is added.
  const runs = (file: string) => !/\.d\.[cm]?ts$/.test(file);
  return found.length === 0 || found.some(runs)
    ? found
    : [...firstFound(entries, (entry) => find(entry).filter(runs)), ...found];
}

/**
 * `#internal/a`, through the `imports` of a package.json. A target may be another package, which `resolveBare` finds.
 */
export function resolvePrivate(
  specifier: string,
  folder: string,
  conditions: string[],
  prober: Prober,
  resolveBare: (target: string) => string[],
): string[] | undefined {
  const imports = manifestIn(folder, prober.snapshot)?.imports as PathConditionsMap | undefined;
  const targets = [...targetsIn((all) => resolveImports(imports ?? {}, specifier, all), conditions)];
  const found = firstFound(targets, (target) =>
    target.startsWith('.') ? probeEntry(target, folder, prober) : resolveBare(target),
  );
  const isExternal = found.length === 0 && targets.some((target) => !target.startsWith('.'));
  return isExternal ? undefined : found;
}
