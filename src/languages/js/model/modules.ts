// The modules of one snapshot: their facts, their call sites, and where their imports lead.
import { append, lazy, memoize, perObject } from '../../../graph/collections.js';
import type { EdgeKind, Facts, Graph, GraphNode } from '../../../graph/types.js';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { AMBIENT, isJsFacts, type JsFacts } from '../facts.js';
import { emptySites, isJsSites, type JsSites } from '../sites.js';

/** A specifier, and the module in which it is written. */
export interface ImportPath {
  importer: string;
  specifier: string;
}

export interface ModuleSource {
  file: string;
  facts: JsFacts;
  /** Empty for a module with a syntax error, and for one that is too large for the model's scope. */
  sites: JsSites;
}

/** What these point to may be served or generated, and so need not be in the repository. */
const MAY_BE_UNTRACKED: ReadonlySet<EdgeKind> = new Set(['url', 'setup', 'view', 'include']);

export function moduleIn(graph: Graph, file: string): JsFacts | undefined {
  const facts = graph.node(file)?.language === 'js' ? graph.facts(file) : undefined;
  return facts && isJsFacts(facts) ? facts : undefined;
}

/** What a model may read. What it may not read is `unknown` to it. */
export interface Scope {
  seesTests: boolean;
  /** The largest module whose call sites it reads, and the most that one search for references reads in all. */
  maxSize?: number;
}

/** A module's size, as the number of property names in it. Parse time grows with it. */
export const sizeOf = perObject(({ properties }: JsFacts) => properties.split(' ').length);

export type Modules = ReturnType<typeof createModules>;

export function createModules(graph: Graph, readSites: (nodes: GraphNode[]) => Facts[], scope: Scope) {
  const { seesTests, maxSize = Infinity } = scope;
  const isVisible = (file: string) => seesTests || graph.node(file)?.role !== 'test';
  const factsOf = (file: string) => (isVisible(file) ? moduleIn(graph, file) : undefined);
  const loaded = new Map<string, JsSites>();

  /** Parses the files together, which is quicker than one by one. It leaves out those that are no modules. */
  function read(files: Iterable<string>): ModuleSource[] {
    const modules = [...new Set(files)].flatMap((file) => {
      const [node, facts] = [graph.node(file), factsOf(file)];
      return node && facts ? { file, node, facts } : [];
    });
    const unread = modules.filter(
      ({ file, node, facts }) => !loaded.has(file) && !node.problem && sizeOf(facts) <= maxSize,
    );
    const parsed = unread.length > 0 ? readSites(unread.map(({ node }) => node)) : [];
    unread.forEach(({ file }, at) => {
      const sites = parsed[at];
      loaded.set(file, sites && isJsSites(sites) ? sites : emptySites());
    });
    return modules.map(({ file, facts }) => ({ file, facts, sites: loaded.get(file) ?? emptySites() }));
  }

  const importAt = ({ importer, specifier }: ImportPath) =>
    factsOf(importer)?.imports.findIndex((each) => each.specifier === specifier && !each.pattern) ?? -1;

  /** There may be several, such as a `.js` file and its `.d.ts`. */
  function filesOf(path: ImportPath): string[] {
    const at = importAt(path);
    return at === -1 ? [] : graph.edges(path.importer).flatMap(({ to, use }) => (use === at ? to : []));
  }

  /** An import of a package is `unknown`, and so is one with a computed path. */
  function resolveImport(path: ImportPath): Resolution<string[]> {
    const files = filesOf(path);
    if (files.length > 0) return found(files);
    const entry = factsOf(path.importer)?.imports[importAt(path)];
    if (!entry || entry.computed) return UNKNOWN;
    if (MAY_BE_UNTRACKED.has(entry.kind)) return missing('likely');
    const isLocal = graph.links(path.importer).unresolved.some(({ specifier }) => specifier === path.specifier);
    return isLocal ? missing() : UNKNOWN;
  }

  const importersOf = (file: string): string[] =>
    graph
      .dependents(file)
      .flatMap(({ from, kind }) =>
        kind !== 'method' && graph.node(from)?.language === 'js' && isVisible(from) ? from : [],
      );

  /**
   * The file and all that import it, however indirectly: the modules that can know its types. Each has the files that
   * it imports on its shortest ways there.
   */
  const downstreamOf = memoize((file: string): ReadonlyMap<string, string[]> => {
    const all = new Map<string, string[]>([[file, []]]);
    for (let level = [file]; level.length > 0;) {
      const next = new Map<string, string[]>();
      for (const imported of level)
        for (const importer of importersOf(imported)) if (!all.has(importer)) append(next, importer, imported);
      for (const [importer, imported] of next) all.set(importer, imported);
      level = [...next.keys()];
    }
    return all;
  });

  const ambientModules = lazy(() =>
    graph
      .mentioning('js', [AMBIENT])
      .flatMap((importer) => (factsOf(importer)?.ambient ?? []).map((specifier) => ({ importer, specifier }))),
  );

  /** Whether a `declare module` covers a specifier. `*.svg` says what such files hold, and not that they exist. */
  const isAmbient = (written: string) =>
    ambientModules().some(({ specifier }) => {
      const [start = '', end] = specifier.split('*');
      if (end === undefined) return written === specifier && !written.startsWith('.');
      return !/^\*([.?]|$)/.test(specifier) && written.startsWith(start) && written.endsWith(end);
    });

  return {
    isAmbient,
    /** Whether a `declare module` adds to a file's exports. */
    isAugmented: (file: string) => ambientModules().some((path) => filesOf(path).includes(file)),
    graph,
    maxSize,
    factsOf,
    read,
    sitesOf: memoize((file: string): JsSites => read([file])[0]?.sites ?? emptySites()),
    filesOf,
    resolveImport,
    importersOf,
    downstreamOf,
    /** The modules that may spell one of these names. It reads no facts. */
    mentioning: (names: Iterable<string>) => graph.mentioning('js', names).filter(isVisible),
  };
}
