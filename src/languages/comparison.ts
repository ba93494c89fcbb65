import type { Sides } from '../graph/both-sides.js';
import type { Change } from '../graph/change.js';
import { dialectOf } from './index.js';
import type { Comparison, Reader } from './language.js';

export const comparisonOf = ({ before, after, graph }: Sides, changes: Change[], read: Reader): Comparison => ({
  before,
  after,
  graph,
  changes,
  sitesOf: (nodes) =>
    read(nodes.map(({ file, oid, language }) => ({ oid, dialect: dialectOf(file, language), detail: 'sites' }))),
});
