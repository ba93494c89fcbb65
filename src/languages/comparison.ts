import type { Sides } from '../graph/both-sides.js';
import type { Change } from '../graph/change.js';
import { dialectOf, readingOf } from './index.js';
import type { Comparison, Reader } from './language.js';

export const comparisonOf = ({ before, after, graph }: Sides, changes: Change[], read: Reader): Comparison => ({
  before,
  after,
  graph,
  changes,
  editOf: (old, { file, oid }) =>
    read([{ oid, dialect: dialectOf(file, after.node(file)!.language), detail: 'edit', since: old.oid }])[0]!,
  factsOf: (nodes) => read(nodes.map(readingOf)),
  sitesOf: (nodes) => read(nodes.map((node) => ({ ...readingOf(node), detail: 'sites' }))),
});
