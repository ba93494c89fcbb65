// Ruby's and Rails' naming conventions.
import { memoize } from '../../graph/collections.js';
import { WILDCARD } from './facts.js';

const MAX_CACHED_NAMES = 100_000;

export const lastName = (path: string): string => path.slice(path.lastIndexOf(':') + 1);

/** `A::B::C` gives `A::B`, and `A` the empty string, which is the top level. */
export const namespaceOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('::')));

export const qualify = (namespace: string, name: string): string => (namespace ? `${namespace}::${name}` : name);

/**
 * One spelling for `OAuth::APIKey` and `o_auth/api_key`. Comparing folded names makes a project's acronyms
 * irrelevant.
 */
export const fold = memoize(
  (name: string): string => name.toLowerCase().replace(/[-_]/g, '').replaceAll('::', '/'),
  MAX_CACHED_NAMES,
);

/** A folded name without its plural `s`: `old_fees` and `OldFee` give `oldfee`. */
export const stemOf = memoize((name: string): string => fold(name).replace(/s$/, ''), MAX_CACHED_NAMES);

/** Whether an autoloader could expect this constant in this file. */
export function isNamedAfter(file: string, constant: string): boolean {
  const [path, name] = [fold(file), `${fold(constant)}.rb`];
  return path.endsWith(name) && (path.length === name.length || path[path.length - name.length - 1] === '/');
}

/** `admin/line_item` gives `Admin::LineItem`. */
export const camelize = (path: string): string =>
  path.replace(/(?:^|_|(\/))([a-z\d])/g, (_, slash, letter: string) => (slash ? '::' : '') + letter.toUpperCase());

const lastWordOf = memoize((constant: string) => fold(/[A-Z][a-z\d]*$/.exec(constant)?.[0] ?? ''), MAX_CACHED_NAMES);

/**
 * Whether a variable is named after a class, or after its last word: `old_invoices` after `Invoice`, `page` after
 * `WikiPage`, and `pref` after `UserPreference`.
 */
export function isNamedAfterClass(variable: string, constant: string): boolean {
  const word = stemOf(variable);
  if (word === '' || constant === '') return false;
  return word.endsWith(stemOf(lastName(constant))) || (word.length > 3 && lastWordOf(constant).startsWith(word));
}

/** A method's name without its `?`, `!` or `=`. */
export const withoutSuffix = (method: string): string => method.replace(/[?!=]$/, '');

/** Whether a name fits a pattern in which WILDCARD stands for any text. */
export function fitsPattern(pattern: string, name: string): boolean {
  const [first, last] = [pattern.indexOf(WILDCARD), pattern.lastIndexOf(WILDCARD)];
  return first === -1
    ? name === pattern
    : name.startsWith(pattern.slice(0, first)) && name.endsWith(pattern.slice(last + 1));
}

/** Like `fitsPattern`, but a pattern that is wholly computed does not count, since every name fits it. */
export const isMadeByPattern = (pattern: string, name: string): boolean =>
  /\w/.test(pattern) && fitsPattern(pattern, name);
