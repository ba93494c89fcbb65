import type { Sides } from '../graph/both-sides.js';
import type { Change } from '../graph/change.js';
import { dialectOf, requestFor } from './index.js';
import type { Comparison, FactsReader } from './language.js';
import type { SettingsFacts } from './settings.js';

export const comparisonOf = (
  { before, after, graph, isBehindLink }: Sides,
  changes: Change[],
  read: FactsReader,
): Comparison => ({
  before,
  after,
  graph,
  isBehindLink,
  changes,
  editOf: (old, { file, oid }) =>
    read([{ oid, dialect: dialectOf(file, after.nodeOf(file).language), detail: 'edit', previousOid: old.oid }])[0]!,
  factsOf: (nodes) => read(nodes.map(requestFor)),
  textsOf: (nodes) =>
    read(nodes.map(({ oid }) => ({ oid, dialect: 'settings' }))).map((facts) => (facts as SettingsFacts).text ?? ''),
  sitesOf: (nodes) => read(nodes.map((node) => ({ ...requestFor(node), detail: 'sites' }))),
});
