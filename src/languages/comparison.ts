import { pathsOf, type Change } from '../graph/change.js';
import type { Graph } from '../graph/types.js';
import { dialectOf, readingOf } from './index.js';
import type { Comparison, Reader, RememberingSides } from './language.js';

const isOfTest = (change: Change, graph: Graph) => pathsOf(change).every((file) => graph.node(file)?.role === 'test');

export const comparisonOf = (
  { before, after, graph, remember }: RememberingSides,
  changes: Change[],
  read: Reader,
): Comparison => ({
  before,
  after,
  graph,
  remember: (question, walk) => remember([changes.filter((change) => !isOfTest(change, graph)), question], walk),
  changes,
  editOf: (old, { file, oid }) =>
    read([{ oid, dialect: dialectOf(file, after.node(file)!.language), detail: 'edit', since: old.oid }])[0]!,
  factsOf: (nodes) => read(nodes.map(readingOf)),
  sitesOf: (nodes) => read(nodes.map((node) => ({ ...readingOf(node), detail: 'sites' }))),
});
