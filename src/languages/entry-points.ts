import { compareText } from '../graph/collections.js';
import type { EntryPoint } from '../graph/findings.js';
import type { Seed } from '../graph/marks.js';
import { ALL_LANGUAGES } from './index.js';
import type { Comparison } from './language.js';

const KINDS: EntryPoint['kind'][] = ['route', 'page', 'graphql', 'job', 'mailer', 'task'];

export function entryPointsOf(
  seeds: Seed[],
  comparison: Comparison,
  isUncounted: (file: string) => boolean,
): EntryPoint[] {
  const isOfApp = (file: string) => comparison.graph.nodeOf(file).role !== 'test' && !isUncounted(file);
  const changed = seeds.filter(({ file, marks }) => marks.size > 0 && isOfApp(file));
  const all = ALL_LANGUAGES.flatMap((language) => language.impact.entryPoints(changed, comparison, isOfApp));
  const distinct = new Map(all.map((entry) => [`${entry.kind} ${entry.name} ${entry.file}`, entry]));
  return [...distinct.values()].toSorted(
    (a, b) =>
      KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || compareText(a.file, b.file) || compareText(a.name, b.name),
  );
}
