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

/** Two neighbouring letters that have changed places are one typing mistake, and not two. */
function mistakesBetween(a: string, b: string): number {
  const at = [...a].findIndex((letter, position) => letter !== b[position]);
  return at >= 0 && b === a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2) ? 1 : distance(a, b);
}

/** The candidate that differs from a word by one typing mistake, or by two in a long word. Stricter than `closest`. */
export function nearlyIdentical(word: string, candidates: Iterable<string>): string | undefined {
  const tolerance = word.length < 3 ? 0 : word.length < 10 ? 1 : 2;
  const near = [...new Set(candidates)]
    .filter(
      (candidate) =>
        candidate !== word && candidate.length >= 3 && Math.abs(candidate.length - word.length) <= tolerance,
    )
    .map((candidate) => ({ candidate, gap: mistakesBetween(word, candidate) }))
    .filter(({ gap }) => gap <= tolerance);
  return near.toSorted((a, b) => a.gap - b.gap || compareText(a.candidate, b.candidate))[0]?.candidate;
}
