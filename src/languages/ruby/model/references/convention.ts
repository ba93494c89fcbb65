import { singularsOf } from '../inflect.js';
import { candidateNames } from './reflection.js';
import { filesOfFirst, type Resolver } from './resolver.js';

/** `old_books` may be a list of `OldBook` or of `Book`, and `admin/books` of `Admin::Book`. */
function wordsFor(name: string, singulars: (word: string) => string[]): string[] {
  const [, folder = '', last = ''] = /^(.*\/)?(.*)$/s.exec(name) ?? [];
  const words = last.split('_');
  const endings = words.map((_, start) => words.slice(start).join('_'));
  return endings.flatMap((ending) => [ending, ...singulars(ending)]).map((word) => folder + word);
}

/** The reference's name lists records, most likely first. Its form is the suffix of the class, such as `Policy`. */
export const resolveConvention: Resolver = (lookup) => {
  const { reference, snapshot, reach } = lookup;
  const suffix = reference.form ?? '';
  const names = reference.name.replace(/^::/, '').split(' ');
  const words = suffix ? names.flatMap((name) => wordsFor(name, (word) => singularsOf(word, snapshot))) : names;
  reach(
    filesOfFirst(
      [...new Set(words)].flatMap((word) => candidateNames(word + suffix, lookup)),
      snapshot,
    ),
  );
};
