import { singularize } from 'inflection';
import type { Snapshot } from '../../../graph/snapshot.js';
import type { Inflection } from '../facts.js';

function applyRule(word: string, [pattern, replacement]: Inflection): string | undefined {
  try {
    const expression = new RegExp(pattern.replace(/\\A/g, '^').replace(/\\z/gi, '$'), 'i');
    return expression.test(word) ? word.replace(expression, replacement) : undefined;
  } catch {
    // Ruby's regular expressions have syntax that JavaScript's lack.
    return undefined;
  }
}

/** What the singular of a word may be, best first: by the app's rules, by the usual ones, and by the plainest. */
export function singularsOf(word: string, snapshot: Snapshot): string[] {
  const find = () => {
    const own = snapshot.declared<Inflection>('inflection').flatMap(({ value }) => applyRule(word, value) ?? []);
    const lastWord = word.replace(/[a-z]+$/, (last) => singularize(last));
    return [
      ...new Set([
        ...own.toReversed(),
        lastWord,
        singularize(word),
        word.replace(/s$/, ''),
        word.replace(/es$/, ''),
        word,
      ]),
    ];
  };
  return snapshot.memo(`singular ${word}`, find, [word]);
}
