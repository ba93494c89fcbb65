// A constant of a gem that leaves Gemfile.lock: `Faraday.new`, after `faraday` is removed.
import { perObject } from '../../../graph/collections.js';
import { folderOf, foldersAbove } from '../../../graph/paths.js';
import type { Reference } from '../facts.js';
import { isOutOfSight } from '../model/constant-index.js';
import { gapIn } from '../model/constant-lookup.js';
import { scopeAt } from '../model/constants.js';
import { isFrameworkConstant } from '../model/framework-methods.js';
import { gemsInLockfile } from '../model/gem-classes.js';
import { gemsAround, isLockfile, textOf, wordsOfGem } from '../model/gems.js';
import { camelize, fold } from '../names.js';
import { isGuarded, needsConstant } from './new-constants.js';
import type { Context, RubyCheck } from './shared/context.js';

const removedGemsOf = perObject(({ comparison: { before, after, changes } }: Context) =>
  changes.flatMap(({ file }) => {
    const text = isLockfile(file) ? textOf(after, file) : '';
    // A gem that moves into the repository is still listed, under PATH.
    const gone = text.includes('\nDEPENDENCIES') ? gemsInLockfile(textOf(before, file)) : [];
    return [...new Set(gone)].flatMap((gem) => (text.includes(`\n    ${gem} (`) ? [] : { gem, lockfile: file }));
  }),
);

/** How a word of a gem's name may be spelt in a constant: `Faraday`, `HTTP`, `OAuth2`, `GraphQL` or `HTTParty`. */
function spellingsOf(word: string): string[] {
  const name = camelize(word);
  const upper = (from: number, to?: number) =>
    name.slice(0, from) + name.slice(from, to).toUpperCase() + name.slice(to ?? name.length);
  return [name, upper(0), upper(0, 2), upper(0, 3), upper(0, 4), upper(-2), upper(-3)];
}

/** How many of a path's segments spell the gem's name: two in `Rack::Attack::Request`. Zero if they do not. */
function segmentsNaming(gem: string, path: string): number {
  const segments = path.replace(/^::/, '').split('::');
  const names = new Set([fold(gem), wordsOfGem(gem).join('').toLowerCase()]);
  return segments.findIndex((_, at) => names.has(fold(segments.slice(0, at + 1).join('')))) + 1;
}

export const gemCheck: RubyCheck<Reference> = {
  id: 'gem',
  candidates: (context) =>
    removedGemsOf(context).flatMap(({ gem }) => {
      const words = wordsOfGem(gem);
      const endings = words.map((_, at) => words.slice(at).join('_'));
      return context.comparison.after.mentioning(
        'ruby',
        new Set([gem, ...endings].flatMap((each) => spellingsOf(each.replaceAll('-', '_')))),
      );
    }),
  uses: (source) => source.facts.references.filter((reference) => needsConstant(reference, source)),
  judge(reference, source, context) {
    const { file, after } = source;
    const removed = removedGemsOf(context).find(
      ({ gem, lockfile }) => foldersAbove(file).includes(folderOf(lockfile)) && segmentsNaming(gem, reference.name) > 0,
    );
    const gap = removed && gapIn(reference.name, scopeAt(source, reference.scope), after);
    if (!gap) return undefined;
    const segments = reference.name
      .replace(/^::/, '')
      .split('::')
      .slice(0, segmentsNaming(removed.gem, reference.name));
    const symbol = segments.join('::');
    // A fork or a successor keeps the name, as `kt-paperclip` and `faraday-retry` do. So does Ruby's own library.
    const isStillThere =
      isFrameworkConstant(symbol) ||
      gemsAround(file, after.graph).names.some((gem) => fold(gem).includes(fold(segments.join(''))));
    if (isStillThere || gap.head.length >= segments.length || isOutOfSight(gap.name, after)) return undefined;
    if (isGuarded(reference, gap, source)) return undefined;
    return { symbol, reason: `is gone with the gem ${removed.gem}`, certainty: 'likely', cause: removed.lockfile };
  },
};
