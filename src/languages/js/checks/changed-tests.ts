// A commit's graph does not parse tests. The checks parse and link the changed ones themselves.
import { lazy, memoize } from '../../../graph/collections.js';
import type { LinkedGraph } from '../../../graph/link.js';
import type { Graph } from '../../../graph/types.js';
import { pathsOf } from '../../../graph/change.js';
import type { Comparison } from '../../language.js';
import { isJsFacts } from '../facts.js';
import { linkImports } from '../link/index.js';
import { importerAt } from '../link/resolve.js';
import { createModel, modelsOf, type Models } from '../model/index.js';

const isUnparsedTest = (graph: Graph, file: string) => {
  const node = graph.node(file);
  return node?.role === 'test' && node.language === 'js' && !graph.facts(file);
};

/** The same graph, in which a test gets its facts and its imports when it is first asked about. */
function withTestsOnDemand(graph: LinkedGraph, { factsOf }: Comparison): Graph {
  const snapshot = lazy(() => graph.snapshot(true));
  const facts = memoize((file: string) =>
    isUnparsedTest(graph, file) ? factsOf([graph.nodeOf(file)])[0] : graph.facts(file),
  );
  const links = memoize((file: string) => {
    const read = isUnparsedTest(graph, file) && facts(file);
    return read && isJsFacts(read)
      ? linkImports(read.imports, importerAt(file, snapshot(), graph.linkOptions))
      : graph.links(file);
  });
  const edges = (file: string) => (isUnparsedTest(graph, file) ? links(file).edges : graph.edges(file));
  return { ...graph, facts, links, edges };
}

export function modelsWithTests(comparison: Comparison): Models {
  const { before, after, changes, sitesOf } = comparison;
  if (!changes.flatMap(pathsOf).some((file) => isUnparsedTest(after, file))) return modelsOf(comparison);
  const modelOf = (graph: LinkedGraph) =>
    createModel(withTestsOnDemand(graph, comparison), sitesOf, { seesTests: true });
  return { before: modelOf(before), after: modelOf(after) };
}
