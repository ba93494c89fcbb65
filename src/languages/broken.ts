// The references that a change breaks, in all languages.
import { compareText } from '../graph/collections.js';
import type { BrokenReference } from '../graph/findings.js';
import { ALL_LANGUAGES } from './index.js';
import type { Comparison } from './language.js';

/** One entry for each place: the certain ones first, and those of one symbol together. */
export function brokenBy(comparison: Comparison): BrokenReference[] {
  // A file that is only named has no old version to compare.
  const changes = comparison.changes.filter(({ status }) => status !== 'named' || comparison.isAudit);
  if (changes.length === 0) return [];
  const found = ALL_LANGUAGES.flatMap((language) => language.broken({ ...comparison, changes })).toSorted(
    (a, b) =>
      compareText(a.certainty, b.certainty) ||
      compareText(a.symbol, b.symbol) ||
      compareText(a.file, b.file) ||
      a.line - b.line,
  );
  const places = new Set<string>();
  return found.filter(({ file, line }) => places.size < places.add(`${line} ${file}`).size);
}
