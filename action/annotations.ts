// A review's annotations. GitHub keeps only the first ten of each level in a step, so the important ones come first.
import { count, printable } from '../src/report/escape.js';
import { styleFor } from '../src/report/style.js';
import { verdictSummary } from '../src/report/verdict.js';
import type { Review } from './review.js';
import { annotate } from './runner.js';

const MAX_PER_LEVEL = 10;

interface Annotation {
  message: string;
  place?: { file: string; line: number };
  source?: string;
}

export function annotateReview({ verdict, prefix, warning }: Review, failsStep: boolean): void {
  const brokenWith = (wanted: string): Annotation[] =>
    verdict.broken
      .filter(({ certainty }) => certainty === wanted)
      .map(({ file, line, symbol, reason, source }) => ({
        message: `${symbol} ${reason}`,
        place: { file: prefix + file, line },
        source,
      }));
  const hazards = verdict.hazards.map(({ file, line, reason, remedy }) => ({
    message: `${reason} ${remedy}`,
    place: { file: prefix + file, line },
  }));
  const summary = verdictSummary(verdict, styleFor(false));
  const block = `prePush's settings block this change (${summary}). KASKD_OVERRIDE in the step's env lifts that.`;
  const levels: Record<'error' | 'warning', Annotation[]> = {
    error: [...(failsStep ? [{ message: block }] : []), ...brokenWith('certain')],
    warning: [...(warning ? [{ message: warning }] : []), ...hazards, ...brokenWith('likely')],
  };

  const rest: Annotation[] = [];
  for (const level of ['error', 'warning'] as const) {
    for (const { message, place, source } of levels[level].slice(0, MAX_PER_LEVEL))
      annotate(level, message, place, source);
    rest.push(...levels[level].slice(MAX_PER_LEVEL));
  }
  if (rest.length === 0) return;
  annotate('notice', `GitHub has no room to annotate ${count(rest.length, 'more finding')}. See the step's log.`);
  for (const { message, place } of rest) console.log(printable(`${place?.file}:${place?.line}  ${message}`));
}
