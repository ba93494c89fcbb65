// What keeps the list of JS tests short: the edges along which no code runs, and the edits that few tests can notice.
import { lazy, memoize, perObject } from '../../../graph/collections.js';
import { baseNameOf, below, folderOf, foldersAbove, inFolder, joinPath } from '../../../graph/paths.js';
import type { Dependent, Graph } from '../../../graph/types.js';
import { attempt } from '../../../runtime/errors.js';
import type { Comparison, SelectionRules, Version } from '../../language.js';
import { asObject, asStrings, parseSettings } from '../../settings.js';
import type { Import, JsFacts } from '../facts.js';
import { isToolConfig, isTypeScript, jsDialectOf } from '../files.js';
import { resolveInPackage } from '../link/entries.js';
import { ERASED, importsUsedAsTypes } from '../link/erased.js';
import { isDependency, manifestIn } from '../link/manifest.js';
import { importerAt } from '../link/resolve.js';
import { packageOf } from '../link/workspaces.js';
import { moduleIn } from '../model/modules.js';
import { fileMention } from '../names.js';

const comparer = () => require('../extract/edit-scope.js') as typeof import('../extract/edit-scope.js');

/** The imports behind the edges of one kind between two files. An edge by convention gives undefined. */
function importsBehind(file: string, { from, kind }: Dependent, graph: Graph): (Import | undefined)[] {
  const edges = graph.edges(from).filter((edge) => edge.to === file && edge.kind === kind);
  const imports = moduleIn(graph, from)?.imports;
  return edges.length > 0 ? edges.map(({ use }) => (use === undefined ? undefined : imports?.[use])) : [undefined];
}

/** Whether a file is a tool's config, or serves one and no test. */
const configCodeFinder = perObject((graph: Graph) =>
  memoize((file: string) => {
    const users = new Set([file]);
    for (const user of users) {
      if (graph.nodeOf(user).role === 'test' && !isToolConfig(user)) return false;
      for (const { from, kind } of graph.dependents(user))
        if (
          kind === 'import' ||
          kind === 'require' ||
          kind === 'reexport' ||
          kind === 'dynamic-import' ||
          kind === 'setup'
        )
          users.add(from);
    }
    return [...users].some(isToolConfig) && !graph.dependents(file).some(({ kind }) => kind === 'setup');
  }),
);

function namedPath(file: string, dependent: Dependent, graph: Graph): string | undefined {
  const { from, kind } = dependent;
  if ((kind !== 'url' && kind !== 'glob') || !configCodeFinder(graph)(from)) return undefined;
  const imports = importsBehind(file, dependent, graph);
  // kaskd cannot follow a computed alias. It finds the same file by the package's name, if the file is in a workspace.
  const isInWorkspace = () =>
    foldersAbove(file).some((folder) => folder && graph.node(inFolder(folder, 'package.json')));
  const isOnlyNamed = (entry: Import | undefined) =>
    entry?.onlyNamed === 'checked' || (entry?.onlyNamed === 'option' && (!entry.pattern || isInWorkspace()));
  if (!imports.every(isOnlyNamed)) return undefined;
  if (!imports.every((entry) => entry?.locatesOnly)) return file;
  // `../packages/${name}` names the folders in `packages`.
  const folder = joinPath(folderOf(from), imports[0]!.specifier);
  return inFolder(folder, below(folder, file).replace(/\/.*/s, ''));
}

function typeEdgeFinder({ after, graph }: Comparison) {
  const candidates = lazy(() => new Set(after.mentioning('js', [ERASED])));
  /** Vitest's compilers remove an import that only types use. Node's own type stripping does not. */
  const removedFrom = memoize((file: string): Set<Import> => {
    const [facts, snapshot] = [moduleIn(graph, file), after.snapshot(true)];
    const project = importerAt(file, snapshot, after.linkOptions).project();
    const removes = isTypeScript(file) && project && !project.keepsImports && isDependency('vitest', file, snapshot);
    return new Set(facts && removes ? Array.from(importsUsedAsTypes(facts), (at) => facts.imports[at]!) : []);
  });
  function isForTypes(file: string, dependent: Dependent): boolean {
    const { from, kind } = dependent;
    if (kind === 'name') {
      // A test that imports only the types of the file that it is named after has shown what it needs of it.
      const others = graph.dependents(file).filter((each) => each.from === from && each.kind !== 'name');
      return others.length > 0 && others.every((each) => each.kind === 'type') && !!graph.nodeOf(from).checksTypes;
    }
    if ((kind !== 'import' && kind !== 'reexport') || !candidates().has(from)) return false;
    return importsBehind(file, dependent, graph).every(
      (entry) => entry && (entry.typeOnly || removedFrom(from).has(entry)),
    );
  }
  return isForTypes;
}

function entryFinder({ after }: Comparison) {
  const entriesOf = memoize((folder: string) => {
    const importer = importerAt(inFolder(folder, 'package.json'), after.snapshot(true), after.linkOptions);
    const { exports, main, module } = manifestIn(folder, importer.snapshot) ?? {};
    const listed = Object.keys(asObject(exports)).filter((key) => key.startsWith('./'));
    const subpaths = [...((exports ?? main ?? module) ? [''] : []), ...listed.map((key) => key.slice(2))];
    return (file: string) => {
      // `./utils/*` may stand for any end of the file's path.
      const segments = file.replace(/\.\w+$/, '').split('/');
      const ends = segments.map((_, at) => segments.slice(at).join('/'));
      return subpaths
        .flatMap((subpath) => (subpath.includes('*') ? ends.map((end) => subpath.replace('*', () => end)) : subpath))
        .some((subpath) => resolveInPackage(folder, subpath, [], importer).includes(file));
    };
  });
  return (file: string): boolean => {
    const snapshot = after.snapshot(true);
    const folder = packageOf(file, snapshot);
    if (folder === undefined) return false;
    const { exports, types, typings, bin } = parseSettings(after.facts(inFolder(folder, 'package.json'))) ?? {};
    // An app's `main` is started, and a test may do that in a process of its own. The same goes for a command.
    const isLibrary = !!(exports ?? types ?? typings);
    const commands = [...asStrings(bin), ...Object.values(asObject(bin)).flatMap(asStrings)];
    const stem = (path: string) => baseNameOf(path).replace(/\..*/s, '');
    return isLibrary && !commands.some((path) => stem(path) === stem(file)) && entriesOf(folder)(file);
  };
}

const RUNNER_CONFIG = /(^|\/)(vite|vitest|jest)\.config(\.[\w-]+)+$/;
/** A glob or a root that leaves the config's folder. */
const LOOKS_OUTSIDE =
  /\.\.\/[^'"`\n]*\*|\b(root|rootDir|roots|dir|projects|workspace)\b['"]?\s*[:,]\s*\[?[^\n]*(\n[^\n]*)?\.\.['"`/]|\b(root|rootDir|dir)\s*(,|:\s*[^'"\s])/;

/** The package to whose tests a runner's config, or a set-up file that only such configs name, is confined. */
function packageConfiguredBy(file: string, comparison: Comparison): string | undefined {
  const { graph, textsOf } = comparison;
  const users = graph.dependents(file).map(({ from }) => from);
  if (!RUNNER_CONFIG.test(file)) {
    const [folder, ...others] = users.map((user) =>
      RUNNER_CONFIG.test(user) ? packageConfiguredBy(user, comparison) : undefined,
    );
    return folder && file.startsWith(`${folder}/`) && others.every((each) => each === folder) ? folder : undefined;
  }
  const folder = folderOf(file);
  const isPackage = folder !== '' && graph.node(inFolder(folder, 'package.json'));
  return isPackage && !LOOKS_OUTSIDE.test(textsOf([graph.nodeOf(file)])[0]!) ? folder : undefined;
}

/** `import text from './a.js?raw'`, a `new URL()`, a glob that may be raw, or a path that is given to `readFile`. */
function readersOf(file: string, { graph }: Comparison): string[] {
  const readsText = (dependent: Dependent) =>
    /^(import|require|dynamic-import)$/.test(dependent.kind) &&
    importsBehind(file, dependent, graph).some((entry) => /[?!]/.test(entry?.specifier ?? ''));
  const namesFile = (reader: string) =>
    moduleIn(graph, reader)?.paths?.some((path) => baseNameOf(path) === baseNameOf(file));
  return [
    ...graph.dependents(file).flatMap((dependent) => (readsText(dependent) ? dependent.from : [])),
    ...graph.mentioning('js', [fileMention(file)]).filter((reader) => !isToolConfig(reader) && namesFile(reader)),
  ];
}

const digestsOf = ({ declarations }: JsFacts, digest: 'hash' | 'shape') =>
  declarations.map((each) => each[digest]).join();

function scopeOfEdit(old: Version<JsFacts>, now: Version<JsFacts>, { textsOf }: Comparison, needsTypes: boolean) {
  const dialect = jsDialectOf(now.file);
  const differ = (digest: 'hash' | 'shape') => digestsOf(old.facts, digest) !== digestsOf(now.facts, digest);
  // Nearly every edit is told from its facts, with no further parse.
  if (!dialect || differ('shape') || (!needsTypes && differ('hash'))) return 'any';
  const [before, after] = textsOf([old, now]);
  return (before && after && attempt(() => comparer().scopeOfJsEdit(before, after, dialect))) || 'any';
}

export const jsSelection: SelectionRules<JsFacts> = {
  scopeOfEdit,
  readersOf,
  namedPath,
  typeEdgeFinder,
  entryFinder,
  packageConfiguredBy,
};
