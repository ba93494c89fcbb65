// The references that a change breaks, in all languages.
import { compareText, groupBy } from '../graph/collections.js';
import type { BrokenReference } from '../graph/findings.js';
import { readComments, type Findings } from './ignore-comments.js';
import { ALL_LANGUAGES } from './index.js';
import type { Comparison } from './language.js';
import { syntaxErrorsIn } from './syntax.js';

/** Syntax errors first, then the certain findings, and those of one symbol together. */
const inOrder = <T extends BrokenReference>(found: T[]): T[] =>
  found.toSorted(
    (a, b) =>
      compareText(a.certainty, b.certainty) ||
      Number(b.check === 'syntax') - Number(a.check === 'syntax') ||
      compareText(a.symbol, b.symbol) ||
      compareText(a.file, b.file) ||
      a.line - b.line,
  );

const firstOfEach = <T>(all: T[], keyOf: (each: T) => string): T[] =>
  Array.from(groupBy(all, keyOf).values(), ([first]) => first);

export const onePerLine = <T extends BrokenReference>(found: T[]): T[] =>
  firstOfEach(inOrder(found), ({ file, line }) => `${line} ${file}`);

/** Every fault once, even where two checks find it. A line may have several. */
export function faultsIn(comparison: Comparison): BrokenReference[] {
  // A file that is only named has no old version to compare.
  const changes = comparison.changes.filter(({ status }) => status !== 'named' || comparison.isAudit);
  if (changes.length === 0) return [];
  const judged = { ...comparison, changes };
  const found = [...syntaxErrorsIn(judged), ...ALL_LANGUAGES.flatMap((language) => language.broken(judged))];
  return firstOfEach(inOrder(found), ({ file, line, symbol }) => `${line} ${file} ${symbol}`);
}

/** One entry for each place, whatever the settings and comments say. */
export const brokenBy = (comparison: Comparison): BrokenReference[] => onePerLine(faultsIn(comparison));

/** How many files' texts are in memory together. */
const BATCH_SIZE = 200;

/** What a person is shown of these faults: each place once with its source line, unless a comment sets it aside. */
export function findingsOf(faults: BrokenReference[], { after, textsOf }: Comparison): Findings {
  const files = [...groupBy(faults, ({ file, blob = '' }) => `${file}\0${blob}`)].toSorted(([a], [b]) =>
    compareText(a, b),
  );
  const all: Findings[] = [];
  while (files.length > 0) {
    const batch = files.splice(0, BATCH_SIZE);
    const texts = textsOf(batch.map(([, [{ file, blob }]]) => ({ oid: blob ?? after.nodeOf(file).oid })));
    for (const [at, [, found]] of batch.entries())
      all.push(
        readComments(
          found.toSorted((a, b) => a.line - b.line),
          texts[at] ?? '',
        ),
      );
  }
  const dismissed = all.flatMap((each) => each.dismissed);
  return {
    broken: onePerLine(all.flatMap(({ broken }) => broken)),
    dismissed: firstOfEach(dismissed, ({ file, line, check }) => `${line} ${check} ${file}`),
    notes: [...new Set(all.flatMap(({ notes }) => notes))],
  };
}
