import { lazy, memoize } from './collections.js';
import type { LinkedGraph } from './link.js';
import type { Dependent, Edge, Graph, LanguageName, StoredEdge } from './types.js';

/** The graphs before and after a change. */
export interface Sides {
  before: LinkedGraph;
  after: LinkedGraph;
  /** See `bothSides`. */
  graph: Graph;
  /** Whether a path is a symbolic link or a submodule, or lies below one. No graph holds those. It may start git. */
  isBehindLink?(path: string): boolean;
}

/**
 * The new graph, plus the edges that unchanged files had to changed ones in the old graph. That is how a deleted
 * file, class or export still reaches whatever used it. If a changed package.json or tsconfig breaks a file's imports
 * or points them elsewhere, that file depends on the settings file.
 */
export function bothSides(
  before: Graph,
  after: LinkedGraph,
  changed: ReadonlySet<string>,
  languageResolvedBy: (file: string) => LanguageName | undefined,
): Graph {
  const isRelinked = (file: string) => after.relinked.has(file) && !changed.has(file) && after.table.has(file);
  const settings = [...changed].filter(languageResolvedBy);
  const languages = settings.map(languageResolvedBy);

  function isRerouted(file: string): boolean {
    if (!isRelinked(file) || !languages.includes(after.nodeOf(file).language)) return false;
    const targets = new Set(after.edges(file).map(({ to }) => to));
    return before.edges(file).some(({ to }) => !targets.has(to) && !changed.has(to));
  }
  const rerouted = lazy(() => new Set(settings.length > 0 ? [...after.relinked].filter(isRerouted) : []));

  function merged<E extends StoredEdge>(file: string, edgesIn: (graph: Graph) => E[]): (E | Edge)[] {
    const now = edgesIn(after.table.has(file) ? after : before);
    if (!isRelinked(file)) return now;
    const toSettings = rerouted().has(file) ? settings.map((to): Edge => ({ to, kind: 'resolution', line: 1 })) : [];
    const isLost = (old: E) =>
      changed.has(old.to) && !now.some(({ to, kind, use }) => to === old.to && kind === old.kind && use === old.use);
    return [...now, ...edgesIn(before).filter(isLost), ...toSettings];
  }

  return {
    ...after,
    node: (file) => after.node(file) ?? before.node(file),
    nodeOf: (file) => after.node(file) ?? before.nodeOf(file),
    facts: (file) => (after.table.has(file) ? after.facts(file) : before.facts(file)),
    hasServices: () => after.hasServices() || before.hasServices(),
    dependents(file) {
      const now = after.dependents(file);
      if (!changed.has(file)) return now;
      const byResolution = settings.includes(file)
        ? Array.from(rerouted(), (from): Dependent => ({ from, kind: 'resolution' }))
        : [];
      const kept = new Set(now.map(({ from, kind }) => kind + from));
      const lost = before.dependents(file).filter(({ from, kind }) => isRelinked(from) && !kept.has(kind + from));
      return [...now, ...lost, ...byResolution];
    },
    edges: memoize((file: string) => merged(file, (graph) => graph.edges(file))),
    links: memoize((file: string) => ({
      unresolved: (after.table.has(file) ? after : before).links(file).unresolved,
      edges: merged(file, (graph) => graph.links(file).edges),
    })),
  };
}
