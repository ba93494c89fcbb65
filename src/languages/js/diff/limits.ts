// Which users of a marked name a `Limit` lets the mark reach, and whether the mark goes on from them.
import { perObject } from '../../../graph/collections.js';
import { ANY_ARGUMENTS, CONSTRUCTOR, INSTANCE, lastNameOf, MAX_CONDITIONS, rootOf } from '../facts.js';
import type { Audience, JsFacts } from '../facts.js';
import type { Limit, Mark } from '../marks.js';
import type { User } from '../model/module-index.js';

export const limitFor = (audience: Audience): Limit =>
  `${audience.who}:${audience.who === 'arguments' ? audience.count : audience.words.join()}`;

export const goesOn = (limit: Limit | undefined): boolean => limit === undefined || limit === 'guarded';

function parseLimit(limit: Limit): { who: string; words: string[] } {
  const [who = '', ...rest] = limit.split(':');
  return { who, words: rest.join(':').split(',') };
}

const vocabularyOf = perObject(
  ({ properties, words, imports }: JsFacts) =>
    new Set([...`${properties} ${words}`.split(' '), ...imports.flatMap(({ names }) => names)]),
);

/** If the module uses a function and never calls it, other code does, with any number of arguments. */
function mostArguments({ calls }: JsFacts, name: string): number {
  const start = `${lastNameOf(name.replace(`.${CONSTRUCTOR}`, ''))}/`;
  const call = calls.split(' ').find((each) => each.startsWith(start));
  return call ? Number(call.slice(start.length)) : ANY_ARGUMENTS;
}

/** Whether a module that uses a marked name is in the mark's audience. */
export function notices(facts: JsFacts, { name, limit }: Mark): boolean {
  if (limit === undefined) return true;
  const { who, words } = parseLimit(limit);
  const has = (word: string) => word !== '' && vocabularyOf(facts).has(word);
  if (who === 'arguments') return mostArguments(facts, name) >= Number(words[0]);
  if (who === 'literals') return words.every(has);
  return who !== 'mentions' || words.some(has);
}

/** `cart` and `total`, for a use of `stores` and a mark on `stores.cart.total`. */
const namesBelow = (use: string, { name }: Mark) =>
  name
    .slice(use.length + 1)
    .split('.')
    .filter((each) => each !== INSTANCE);

/** The limit on a declaration that uses a marked name. `home` is set when this is the module that was edited. */
export function limitPast(mark: Mark, user: User, home: JsFacts | undefined): Limit | undefined | 'ends' {
  const { limit } = mark;
  if (limit === undefined || limit === 'guarded') {
    // A class that hands on `this`, or computes a member's name, may run any member. That is a guess, which stops.
    const isOwn = rootOf(user.declaration) === rootOf(mark.name);
    const all = user.isGuess && isOwn ? MAX_CONDITIONS : user.conditions + (limit ? 1 : 0);
    // Past other code that hands on the object, the mark reaches only code that spells the way to the member.
    if (user.isGuess && all < MAX_CONDITIONS) return limitFor({ who: 'literals', words: namesBelow(user.use, mark) });
    if (all < MAX_CONDITIONS) return all === 0 ? undefined : 'guarded';
    return home ? 'unlikely' : 'ends';
  }
  if (!home) return 'ends';
  const { who, words } = parseLimit(limit);
  // A caller that was edited to pass the new argument is a change of its own, so only a function that is passed on goes
  // further.
  if (who === 'arguments') return mostArguments(home, mark.name) === ANY_ARGUMENTS ? 'unlikely' : 'ends';
  if (who === 'importers') return 'ends';
  // Beyond the direct readers of a table, the mark reaches only code that names the new entry.
  return who === 'readers' ? limitFor({ who: 'mentions', words }) : limit;
}
