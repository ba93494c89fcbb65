// Finds the dependencies between services in the code, to compare them with the service map.
import { compareText, groupBy, memoize } from '../graph/collections.js';
import { BY_CONVENTION } from '../graph/marks.js';
import type { Graph } from '../graph/types.js';
import type { PathRule, ServiceMap } from './map.js';
import type { MissingEdge } from './payload.js';

export const isCode = (graph: Graph, file: string): boolean => ['source', 'service'].includes(graph.node(file)!.role);

/** A file belongs to the rule with the longest prefix. Tests, and names that may mean several services, are ignored. */
export function serviceEdges(graph: Graph, rules: Pick<PathRule, 'prefix' | 'service'>[]): MissingEdge[] {
  const longestFirst = rules.toSorted((a, b) => b.prefix.length - a.prefix.length);
  const serviceOf = memoize((file: string) => longestFirst.find(({ prefix }) => file.startsWith(prefix))?.service);
  const edges = new Map<string, MissingEdge>();
  for (const file of graph.files()) {
    const from = serviceOf(file);
    if (from === undefined || !isCode(graph, file)) continue;
    for (const candidates of groupBy(graph.edges(file), ({ use, to }) => use ?? to).values()) {
      const { to: target, kind } = candidates[0]!;
      const to = serviceOf(target);
      const isCertain =
        kind !== 'decorator' && !BY_CONVENTION.has(kind) && candidates.every((edge) => serviceOf(edge.to) === to);
      if (!isCertain || to === undefined || to === from || edges.has(`${from}\0${to}`)) continue;
      edges.set(`${from}\0${to}`, { from, to, example: { from: file, to: target } });
    }
  }
  return [...edges].toSorted(([a], [b]) => compareText(a, b)).map(([, edge]) => edge);
}

export function missingEdges(graph: Graph, { path_rules, dependency_edges }: ServiceMap): MissingEdge[] {
  const declared = new Map(Object.entries(dependency_edges));
  return serviceEdges(graph, path_rules).filter(({ from, to }) => !declared.get(from)?.includes(to));
}
