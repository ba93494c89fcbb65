// Renders the hazards as text.
import type { Hazard } from '../graph/findings.js';
import type { FindingsView } from './broken.js';
import { count, printable } from './escape.js';
import { paragraphs } from './style.js';

/** A hook shows this many, unless only one more is left. */
const SHOWN = 2;

export const hazardSummary = (hazards: Hazard[]): string => `${count(hazards.length, 'hazard')} for the deployment`;

export const hidesHazards = (hazards: Hazard[]): boolean => hazards.length > SHOWN + 1;

/** Empty when there is none. */
export function renderHazards(hazards: Hazard[], { style, verbose }: FindingsView): string {
  if (hazards.length === 0) return '';
  const shown = verbose || !hidesHazards(hazards) ? hazards : hazards.slice(0, SHOWN);
  return paragraphs(
    [`${style.bold('kaskd')}  ${style.severity.high(hazardSummary(hazards))}`],
    ...shown.map(({ file, line, check, reason, remedy }) => [
      `  ${style.bold(printable(`${file}:${line}`))}  ${style.dim(`[${check}]`)}`,
      `    ${printable(reason)}`,
      `    ${printable(remedy)}`,
    ]),
    shown.length < hazards.length ? [`  and ${count(hazards.length - shown.length, 'more hazard')}`] : [],
  );
}
