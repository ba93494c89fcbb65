import { lazy } from '../graph/collections.js';
import { picomatch } from '../runtime/on-demand.js';

export type Matcher = (file: string) => boolean;

/** Matches paths against globs, which are compiled on first use. A glob that starts with `!` takes paths out. */
export function matcherFor(globs: readonly string[]): Matcher {
  const compile = (list: string[]) =>
    lazy(() => {
      // With the `s` flag, `**` also matches a line break in a name.
      const patterns = list.map(
        (glob) => new RegExp(picomatch().makeRe(glob.replace(/^\.\//, ''), { dot: true }), 's'),
      );
      return (file: string) => patterns.some((pattern) => pattern.test(file));
    });
  const included = compile(globs.filter((glob) => !glob.startsWith('!')));
  const excluded = compile(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (file) => included()(file) && !excluded()(file);
}

/** Matches the paths that the `!` globs among these take out. */
export const takenOutBy = (globs: readonly string[]): Matcher =>
  matcherFor(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
