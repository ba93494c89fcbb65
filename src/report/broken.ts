// Renders the findings as text.
import { groupBy } from '../graph/collections.js';
import { isCertain, type BrokenLine, type BrokenReference, type Dismissed } from '../graph/findings.js';
import { count, printable, shellWord } from './escape.js';
import { capped, paragraphs, type Style } from './style.js';

export interface FindingsView {
  style: Style;
  /** Shows each finding's check, and its source line in full. */
  verbose?: boolean;
  /** The most lines that the list may take. */
  room?: number;
}

const SCREEN_WIDTH = 120;
const MIN_SOURCE_WIDTH = 40;

export const IGNORE_STEP: [string, string] = ['Not broken?', 'add the comment: kaskd:ignore CHECK REASON'];

export const brokenSummary = (broken: BrokenReference[]): string =>
  `this change ${broken.some(isCertain) ? 'breaks' : 'may break'} ${count(broken.length, 'place')}`;

export const sentenceOf = ({ symbol, reason }: BrokenReference): string => `${symbol} ${reason}`;

type Group = [sentence: string, places: [BrokenLine, ...BrokenLine[]]];

/** Groups the places by their message, such as `Tax.rate is gone`. */
export const bySentence = (broken: BrokenLine[]): Group[] => [...groupBy(broken, sentenceOf)];

function forgottenAddLines(places: BrokenLine[]): string[] {
  const files = [...new Set(places.flatMap(({ mendedBy }) => mendedBy ?? []))];
  return files.length > 0
    ? [printable(`    Mended in the work tree. Did you forget: git add ${files.map(shellWord).join(' ')}`)]
    : [];
}

/** A group takes a line for its sentence, and an empty one parts it from the next. */
const heightOf = (broken: BrokenLine[]) =>
  bySentence(broken).reduce((height, [, places]) => height + places.length + forgottenAddLines(places).length + 2, -1);

export const isCut = (broken: BrokenLine[], room: number): boolean => heightOf(broken) > room;

/** The places that fit above a line which counts the rest. Certain ones go first, and the sentences take turns. */
function placesThatFit(broken: BrokenLine[], room: number): BrokenLine[] {
  if (!isCut(broken, room)) return broken;
  const byTurn = bySentence(broken)
    .flatMap(([, places]) => places.map((place, turn) => ({ place, turn })))
    .toSorted((a, b) => Number(isCertain(b.place)) - Number(isCertain(a.place)) || a.turn - b.turn);
  const shown = new Set<BrokenLine>();
  for (const { place } of byTurn.slice(0, room)) if (!isCut([...shown, place], room - 2)) shown.add(place);
  return broken.filter((place) => shown.has(place));
}

/** `file:line` and the line's text in two columns, then a remark of at most seven characters. */
export function placeLines<Place extends Pick<BrokenLine, 'file' | 'line' | 'source'>>(
  places: Place[],
  remarkOf: (place: Place) => string | undefined,
  { style, verbose }: FindingsView,
): string[] {
  const placeOf = ({ file, line }: Place) => printable(`${file}:${line}`);
  const width = places.reduce((widest, place) => Math.max(widest, placeOf(place).length), 0);
  const limit = verbose ? Infinity : Math.max(MIN_SOURCE_WIDTH, SCREEN_WIDTH - width - '      likely  '.length);
  return places.map((place) => {
    const characters = Array.from(place.source.replaceAll('\t', ' '));
    const source = characters.length > limit ? [...characters.slice(0, limit - 1), '…'] : characters;
    const text = printable(`${placeOf(place).padEnd(width)}  ${source.join('')}`).trimEnd();
    const remark = remarkOf(place);
    return remark ? `${text}  ${style.dim(remark)}` : text;
  });
}

function groupLines([sentence, places]: Group, view: FindingsView): string[] {
  const { style, verbose } = view;
  const lines = placeLines(places, (place) => (isCertain(place) ? undefined : 'likely'), view);
  const check = verbose ? `  ${style.dim(`[${places[0].check}]`)}` : '';
  return [
    `  ${style.bold(printable(sentence))}${check}`,
    ...lines.map((line) => `    ${line}`),
    ...forgottenAddLines(places),
  ];
}

export function findingLines(broken: BrokenLine[], view: FindingsView): string[] {
  const shown = placesThatFit(broken, view.room ?? Infinity);
  const blocks = bySentence(shown).map((group) => groupLines(group, view));
  if (shown.length < broken.length) blocks.push([`  and ${count(broken.length - shown.length, 'more place')}`]);
  return blocks.flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
}

/** Empty when nothing is broken. */
export function renderBroken(broken: BrokenLine[], view: FindingsView): string {
  if (broken.length === 0) return '';
  const { bold, severity } = view.style;
  return paragraphs([`${bold('kaskd')}  ${severity.critical(brokenSummary(broken))}`], findingLines(broken, view));
}

export const dismissedLines = (dismissed: Dismissed[], limit: number): string[] =>
  capped(
    dismissed.map(({ file, line, check, reason }) => printable(`Set aside: ${file}:${line} [${check}] ${reason}`)),
    limit,
    (rest) => `Set aside: ${rest} more`,
  );
