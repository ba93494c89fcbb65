// Renders the broken references as text.
import { groupBy } from '../graph/collections.js';
import { isRemoval, type BrokenReference } from '../graph/findings.js';
import { count, printable } from './escape.js';
import { capped, paragraphs, type Style } from './style.js';

const SHOWN_SYMBOLS = 3;
const SHOWN_PLACES = 3;

export function brokenSummary(broken: BrokenReference[]): string {
  const s = broken.length === 1 ? 's' : '';
  const what = broken.every(isRemoval) ? `still use${s} what this change removes` : `no longer fit${s} this change`;
  return `${count(broken.length, 'place')} ${what}`;
}

/** Groups the places by their message, such as `Tax.rate is gone`. */
export const bySentence = (broken: BrokenReference[]): [string, BrokenReference[]][] => [
  ...groupBy(broken, ({ symbol, reason }) => `${symbol} ${reason}`),
];

/** Whether the short form leaves places out. */
export function isCut(broken: BrokenReference[]): boolean {
  const groups = bySentence(broken);
  return groups.length > SHOWN_SYMBOLS || groups.some(([, places]) => places.length > SHOWN_PLACES + 1);
}

/** Empty when nothing is broken. */
export function renderBroken(broken: BrokenReference[], style: Style, verbose = false): string {
  if (broken.length === 0) return '';
  const groups = bySentence(broken);
  const shown = verbose ? groups : groups.slice(0, SHOWN_SYMBOLS);
  const placeLine = ({ file, line, certainty }: BrokenReference) =>
    `    ${printable(file)}:${line}${certainty === 'likely' ? `  ${style.dim('likely')}` : ''}`;
  const lines = shown.flatMap(([sentence, places]) => [
    `  ${style.bold(printable(sentence))}`,
    ...capped(places.map(placeLine), verbose ? Infinity : SHOWN_PLACES, (rest) => `    ${rest} more`),
  ]);
  const rest = groups.slice(shown.length).flatMap(([, places]) => places);
  return paragraphs(
    [`${style.bold('kaskd')}  ${style.severity.critical(brokenSummary(broken))}`],
    rest.length > 0 ? [...lines, `  and ${count(rest.length, 'other place')}`] : lines,
  );
}
