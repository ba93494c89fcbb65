// Who owns files, by GitHub's rules for CODEOWNERS. These differ from .gitignore: there is no `!` or `[…]`, and
// `docs/*` does not match the folders below docs. The npm packages for it either read the disk or match as .gitignore
// does.
import { compareText, groupBy } from '../graph/collections.js';

export interface Owner {
  owner: string;
  count: number;
}

/** GitHub reads the first of these that exists. */
export const OWNER_FILES = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];

const PARTS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

function matcherOf(pattern: string): RegExp {
  const body = pattern
    .replace(/^\/|\/$/g, '')
    .replace(/(\*\*\/)+/g, '**/')
    .replace(/\*{3,}/g, '*');
  const source = body.replace(
    /\*\*\/|\*\*$|[*?]|\\?[^]/g,
    (part) => PARTS[part] ?? part.slice(-1).replace(/\W/, '\\$&'),
  );
  const start = pattern.slice(0, -1).includes('/') ? '^' : '(?:^|/)';
  const end = pattern === '/' ? '' : pattern.endsWith('/') ? '/' : pattern.endsWith('/*') ? '$' : '(?:$|/)';
  return new RegExp((pattern === '/' ? '^' : start) + source + end, 's');
}

/** Most first. The last pattern that matches a file decides, also when it names no one. */
export function ownersOf(files: string[], codeowners: string): Owner[] {
  const lines = codeowners.split('\n').map((line) => line.replace(/(^|\s)#.*/, '').match(/(\\.|\S)+/g) ?? []);
  const rules = lines.flatMap(([pattern, ...owners]) =>
    pattern && !/^[![]/.test(pattern) ? { matcher: matcherOf(pattern), owners: [...new Set(owners)] } : [],
  );
  const all = files.flatMap((file) => rules.findLast(({ matcher }) => matcher.test(file))?.owners ?? []);
  const counted = Array.from(
    groupBy(all, (owner) => owner),
    ([owner, { length }]) => ({ owner, count: length }),
  );
  return counted.toSorted((a, b) => b.count - a.count || compareText(a.owner, b.owner));
}
