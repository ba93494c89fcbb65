// Ruby's and Rails' naming conventions.
import { memoize } from '../../graph/collections.js';

export const lastName = (path: string): string => path.slice(path.lastIndexOf(':') + 1);

/** `A::B::C` gives `A::B`, and `A` the empty string, which is the top level. */
export const namespaceOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('::')));

export const qualify = (namespace: string, name: string): string => (namespace ? `${namespace}::${name}` : name);

/**
 * One spelling for `OAuth::APIKey` and `o_auth/api_key`. Comparing folded names makes a project's acronyms
 * irrelevant.
 */
export const fold = memoize((name: string): string => name.toLowerCase().replace(/[-_]/g, '').replaceAll('::', '/'));

/** A folded name without its plural `s`: `old_fees` and `OldFee` give `oldfee`. */
export const stemOf = memoize((name: string): string => fold(name).replace(/s$/, ''));

/** Whether an autoloader could expect this constant in this file. */
export function isNamedAfter(file: string, constant: string): boolean {
  const [path, name] = [fold(file), `${fold(constant)}.rb`];
  return path.endsWith(name) && (path.length === name.length || path[path.length - name.length - 1] === '/');
}

/** `admin/line_item` gives `Admin::LineItem`. */
export const camelize = (path: string): string =>
  path.replace(/(?:^|_|(\/))([a-z\d])/g, (_, slash, letter: string) => (slash ? '::' : '') + letter.toUpperCase());

const lastWordOf = memoize((constant: string) => fold(/[A-Z][a-z\d]*$/.exec(constant)?.[0] ?? ''));

/** Whether a variable is named after a class's last word: `pages` after `WikiPage`, `pref` after `UserPreference`. */
export function endsInWord(constant: string, variable: string): boolean {
  const word = stemOf(variable);
  return word.length > 3 && lastWordOf(constant).startsWith(word);
}
