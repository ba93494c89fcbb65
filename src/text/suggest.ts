import { distance } from 'fastest-levenshtein';
import { compareText } from '../graph/collections.js';

/** The candidates that a mistyped word most likely meant, best first. */
export function closest(word: string, candidates: Iterable<string>, limit = 3): string[] {
  const typed = word.toLowerCase();
  const tolerance = Math.max(2, Math.floor(typed.length / 3));
  const gapTo = (candidate: string) => {
    const whole = candidate.toLowerCase();
    const last = whole.replace(/.*(::|\/)/s, '');
    const partial = typed.length > 3 && whole.includes(typed) ? tolerance : Infinity;
    return Math.min(distance(typed, whole), distance(typed, last) + 0.5, partial);
  };
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, gap: gapTo(candidate) }))
    .filter(({ gap }) => gap <= tolerance + 0.5)
    .toSorted((a, b) => a.gap - b.gap || compareText(a.candidate, b.candidate))
    .slice(0, limit)
    .map(({ candidate }) => candidate);
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const [best] = closest(word, candidates, 1);
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
