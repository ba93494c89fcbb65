// Renders an audit as text.
import { groupBy } from '../graph/collections.js';
import { isCertain, type BrokenLine } from '../graph/findings.js';
import type { Audit } from '../impact/audit.js';
import { dismissedLines, findingLines, IGNORE_STEP } from './broken.js';
import { count, printable } from './escape.js';
import { nextSteps, paragraphs, type Style } from './style.js';
import { unanalyzedLines } from './verdict.js';

/** `3 certain, 1 likely`. */
const tally = (broken: BrokenLine[]) =>
  Array.from(
    groupBy(broken, ({ certainty }) => certainty),
    ([certainty, { length }]) => `${length} ${certainty}`,
  ).join(', ');

function summaryByCheck(broken: BrokenLine[]): string[] {
  const checks = [...groupBy(broken, ({ check }) => check)].toSorted(([, a], [, b]) => b.length - a.length);
  const width = Math.max(...checks.map(([check]) => check.length));
  return checks.map(([check, found]) => `  ${check.padEnd(width)}  ${tally(found)}`);
}

function outcome({ broken, files, unanalyzed }: Audit, style: Style): string {
  if (files === 0) return 'there is no Ruby, JS or TS file to check here';
  if (broken.length > 0)
    return `${style.severity.critical(count(broken.length, 'broken place'))} in ${count(files, 'file')}: ${tally(broken)}`;
  return `nothing is broken in the ${count(files - unanalyzed.length, 'file')} that kaskd checked`;
}

/** The summary comes last, where it stays in view after a long list. */
export function renderAudit(audit: Audit, style: Style): string {
  const { broken, dismissed, unanalyzed, notes } = audit;
  const listed = new Set(broken.map(({ file }) => file));
  const remarks = [
    ...dismissedLines(dismissed, Infinity),
    ...unanalyzedLines(
      unanalyzed.filter(({ file }) => !listed.has(file)),
      Infinity,
    ),
    ...notes.map(printable),
  ];
  const view = { style, verbose: true };
  return paragraphs(
    findingLines(broken.filter(isCertain), view),
    findingLines(
      broken.filter((each) => !isCertain(each)),
      view,
    ),
    remarks.map((line) => `  ${line}`),
    [`${style.bold('kaskd')}  ${outcome(audit, style)}`],
    summaryByCheck(broken),
    broken.length > 0 ? nextSteps([IGNORE_STEP], style) : [],
  );
}
