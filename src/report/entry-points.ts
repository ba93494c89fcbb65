import { groupBy } from '../graph/collections.js';
import type { EntryPoint } from '../graph/findings.js';
import type { Owner } from '../impact/owners.js';
import { count } from './escape.js';

const NOUNS: Partial<Record<EntryPoint['kind'], string>> = { graphql: 'GraphQL field', task: 'rake task' };

/** `14 routes, 3 jobs`. */
export const entrySummary = (entries: EntryPoint[]): string =>
  Array.from(
    groupBy(entries, ({ kind }) => kind),
    ([kind, { length }]) => count(length, NOUNS[kind] ?? kind),
  ).join(', ');

export const ownerLabels = (owners: Owner[]): string[] =>
  owners.map(({ owner, count: files }) => `${owner} (${files})`);
