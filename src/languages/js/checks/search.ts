// What the finders of broken references share.
import { memoize } from '../../../graph/collections.js';
import type { Facts, Graph, GraphNode } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { moduleIn } from '../link/exports.js';
import { isJsSites, type JsSites } from '../sites.js';
import { createEvaluator } from './evaluate.js';
import { createProviders } from './providers.js';

export type Search = ReturnType<typeof createSearch>;

export function createSearch(comparison: Comparison) {
  const { before, after, sitesOf } = comparison;
  const isReadable = (graph: Graph, file: string) => moduleIn(graph, file) && !graph.node(file)!.problem;

  const known = new Map<GraphNode, Facts>();

  function sitesAt(graph: Graph, files: string[]): [file: string, JsSites][] {
    const nodes = [...new Set(files)].flatMap((file) => (isReadable(graph, file) ? graph.node(file)! : []));
    const unknown = nodes.filter((node) => !known.has(node));
    if (unknown.length > 0) sitesOf(unknown).forEach((sites, at) => known.set(unknown[at]!, sites));
    return nodes.flatMap((node): [string, JsSites][] => {
      const sites = known.get(node)!;
      return isJsSites(sites) ? [[node.file, sites]] : [];
    });
  }

  const importersOf = (file: string, graph: Graph = after) =>
    graph
      .dependents(file)
      .flatMap(({ from, kind }) => (kind !== 'method' && after.node(from)?.language === 'js' ? from : []));

  /** The file, and all that import it, however indirectly. Only these can know its types. */
  const downstreamOf = memoize((file: string) => {
    const found = new Set([file]);
    for (const each of found) for (const importer of importersOf(each)) found.add(importer);
    return found;
  });

  /** The one new declaration beside a removed one that has the same text. */
  function successorOf(from: string, file: string, name: string): string | undefined {
    const [old, now] = [sitesAt(before, [from]), sitesAt(after, [file])].map((all) => new Map(all[0]?.[1].bodies));
    const ownerOf = (part: string) => part.slice(0, part.lastIndexOf('.') + 1);
    const twins = [...now!].filter(
      ([other, body]) => body === old!.get(name) && !old!.has(other) && ownerOf(other) === ownerOf(name),
    );
    return twins.length === 1 ? twins[0]![0] : undefined;
  }

  const providers = createProviders(comparison);
  const sitesIn = memoize((file: string) => sitesAt(after, [file])[0]?.[1]);
  return {
    ...comparison,
    ...providers,
    ...createEvaluator(after, providers, sitesIn),
    importersOf,
    downstreamOf,
    successorOf,
    readFormer: (file: string) => sitesAt(before, [file])[0]?.[1],
    /** The sites of many files of the new snapshot, read in bulk. */
    read: (files: Iterable<string>) => sitesAt(after, [...files]),
  };
}
