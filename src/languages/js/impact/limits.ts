// A limit says which users of a marked name feel the mark, and whether it goes on from them.
import { ANY_ARGUMENTS, CONSTRUCTOR, lastNameOf, MAX_CONDITIONS, type Audience, type JsFacts } from '../facts.js';
import type { Mark, User } from './marks.js';

/**
 * - `guarded`: the change lies behind a condition. It reaches every user, and goes on.
 * - `doubtful`: it lies behind two, so that any caller gets there is a guess. It reaches the next module and ends.
 * - The others are an `Audience`, such as `namers:refund` or `passers:2`. They reach it and end.
 */
export type Limit = 'guarded' | 'doubtful' | `${Audience['who']}:${string}`;

export const limitFor = (audience: Audience): Limit =>
  `${audience.who}:${audience.who === 'passers' ? audience.count : audience.words.join()}`;

export const goesOn = (limit: Limit | undefined): boolean => limit === undefined || limit === 'guarded';

function parseLimit(limit: Limit): { who: string; words: string[] } {
  const [who, ...rest] = limit.split(':');
  return { who: who!, words: rest.join(':').split(',') };
}

const vocabularies = new WeakMap<JsFacts, Set<string>>();

function vocabularyOf(facts: JsFacts): Set<string> {
  if (!vocabularies.has(facts)) {
    const imported = facts.imports.flatMap(({ names }) => names);
    vocabularies.set(facts, new Set([...`${facts.properties} ${facts.words}`.split(' '), ...imported]));
  }
  return vocabularies.get(facts)!;
}

/** A function that the module uses and never calls is called by other code. */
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
  if (who === 'passers') return mostArguments(facts, name) >= Number(words[0]);
  if (who === 'builders') return words.every(has);
  return who !== 'namers' || words.some(has);
}

/** The limit on a declaration that uses a marked name. `home` is set in the module that has changed itself. */
export function limitPast(mark: Mark, { conditions }: User, home: JsFacts | undefined): Limit | undefined | 'ends' {
  const { limit } = mark;
  if (limit === undefined || limit === 'guarded') {
    const all = conditions + (limit ? 1 : 0);
    if (all < MAX_CONDITIONS) return all === 0 ? undefined : 'guarded';
    return home ? 'doubtful' : 'ends';
  }
  if (!home) return 'ends';
  const { who, words } = parseLimit(limit);
  // Another declaration has other parameters. One that was edited to pass the new one is a change of its own.
  if (who === 'passers') return mostArguments(home, mark.name) === ANY_ARGUMENTS ? 'doubtful' : 'ends';
  // Past a table's direct readers, only the code that names the entry is left.
  return who === 'readers' ? limitFor({ who: 'namers', words }) : limit;
}
