// Links a name that a module uses and never imports to the file from which its framework imports it.
import { append } from '../../../graph/collections.js';
import { baseNameOf, below, inFolder } from '../../../graph/paths.js';
import type { Edge } from '../../../graph/types.js';
import type { ConventionFacts } from '../conventions.js';
import { starSpecifiers, type JsFacts } from '../facts.js';
import { namesAmong, withStarTargets } from '../model/exports.js';
import { autoFoldersAt, type AutoFolder } from './auto-folders.js';
import { componentName, normalised } from './component-names.js';
import { configuredAbove } from './configs.js';
import { importerAt, resolveSpecifier, type Importer } from './resolve.js';

type Exported = [names: string[], stars: string[]];
/** The files that export each name. A component's name is normalised, and starts with `<`. */
type AutoImports = Map<string, string[]>;

const keyOf = (file: string) => `js exports:${file}`;

/** Only a change to a module's list of names relinks the files that may use them. */
export function exportDeclarations(file: string, facts: JsFacts): [string, unknown[]][] {
  const exported: Exported = [facts.exports.map(([name]) => name), starSpecifiers(facts)];
  return exported.flat().length > 0 ? [[keyOf(file), [exported]]] : [];
}

function namesExportedBy(file: string, importer: Importer): string[] {
  const { snapshot } = importer;
  const exportedBy = (each: string): Exported => snapshot.declared<Exported>(keyOf(each))[0]?.value ?? [[], []];
  const starTargetsOf = (each: string) =>
    exportedBy(each)[1].flatMap((specifier) => resolveSpecifier(specifier, importerAt(each, snapshot, importer)) ?? []);
  return namesAmong(withStarTargets(file, starTargetsOf), (each) => exportedBy(each)[0]);
}

/** The default export of `use-rate.ts` or `use-rate/index.ts` is `useRate`. */
const defaultName = (file: string) =>
  baseNameOf(file.replace(/(\/index)?\.\w+$/, '')).replace(/[-_.](\w)/g, (_, letter: string) => letter.toUpperCase());

function namesOf(file: string, folder: AutoFolder, importer: Importer): string[] {
  if (folder.holds === 'exports')
    return namesExportedBy(file, importer).map((name) => (name === 'default' ? defaultName(file) : name));
  const isComponent = /\.(vue|svelte|[jt]sx)$/.test(file);
  return isComponent ? [`<${componentName(below(folder.path, file), folder.prefix, folder.withFolders)}`] : [];
}

function autoImportsAt(root: string, side: 'server' | 'app', importer: Importer): AutoImports {
  const { snapshot } = importer;
  const table: AutoImports = new Map();
  for (const folder of autoFoldersAt(root, snapshot)) {
    if (folder.holds === 'exports' && (folder.side ?? side) !== side) continue;
    // unplugin's `dirs` may name a single file.
    for (const file of [folder.path, ...snapshot.under(folder.path)])
      if (snapshot.roleOf(file) === 'source')
        for (const name of namesOf(file, folder, importer)) append(table, name, file);
  }
  return table;
}

/** Nuxt's modules that hold all automatic imports. */
export const isAutoModule = (specifier: string): boolean => specifier === '#imports' || specifier === '#components';

export const namesLeftToFramework = ({ free, imports }: ConventionFacts): string[] => [
  ...(free?.split(' ') ?? []),
  ...imports.flatMap(({ specifier, names }) => (isAutoModule(specifier) ? names : [])),
];

function filesBehind(name: string, table: AutoImports): string[] {
  if (!/^[A-Z]/.test(name)) return table.get(name) ?? [];
  return (
    table.get(name) ?? table.get(`<${normalised(name)}`) ?? table.get(`<${normalised(name.replace(/^Lazy/, ''))}`) ?? []
  );
}

export function autoImportEdges(facts: ConventionFacts, importer: Importer): Edge[] {
  const { file, snapshot } = importer;
  const tables = configuredAbove(file, snapshot).flatMap((root) => {
    const side = file.startsWith(inFolder(root, 'server/')) ? 'server' : 'app';
    const table = snapshot.memo(`table ${side} ${root}`, () => autoImportsAt(root, side, importer), new Map());
    return table.size > 0 ? [table] : [];
  });
  if (tables.length === 0) return [];
  const nearest = (name: string) => tables.map((each) => filesBehind(name, each)).find(({ length }) => length) ?? [];
  const targets = new Set(namesLeftToFramework(facts).flatMap(nearest));
  targets.delete(file);
  return Array.from(targets, (to) => ({ to, kind: 'auto-import', line: 1 }));
}
