// Lookups in a list of members. A walk asks about one list many times, and the subclasses of a class share theirs.
import { append, groupBy, perObject } from '../../../graph/collections.js';
import { namesOfMember, type Member } from '../facts.js';
import { fitsPattern } from '../names.js';

type List = 'namesOnSelf' | 'namesOnOthers';
type Index = ReadonlyMap<string, Member[]>;

const indexBy = (list: List) =>
  perObject((members: Member[]): Index => {
    const index = new Map<string, Member[]>();
    for (const member of members) for (const name of member[list]) append(index, name, member);
    return index;
  });

export const byNameOnSelf = indexBy('namesOnSelf');

export const byNameOnOthers = indexBy('namesOnOthers');
const BY = { namesOnSelf: byNameOnSelf, namesOnOthers: byNameOnOthers };
export const byName = perObject((members: Member[]): Index => groupBy(members, ({ name }) => name));

/** By every name that they define, without the dot of a class method. */
export const byDefinedName = perObject((members: Member[]): Index => {
  const index = new Map<string, Member[]>();
  for (const member of members)
    for (const name of namesOfMember(member)) append(index, name.replace(/^\./, ''), member);
  return index;
});

/** Those that call a method by a name which is computed, wholly or in part. */
export const dynamicAmong = perObject((members: Member[]) =>
  members.filter(({ dynamicSend, sendPatterns }) => dynamicSend || sendPatterns),
);

/** A shorter list is quicker to read through than to index. */
const LONG = 16;

/** The members that have one of the names in one of their two lists, in order. */
export function membersUsing(members: Member[], list: List, names: ReadonlySet<string>): Member[] {
  if (members.length < LONG) return members.filter((member) => member[list].some((name) => names.has(name)));
  const [index, found] = [BY[list](members), new Set<Member>()];
  for (const name of names) index.get(name)?.forEach((member) => found.add(member));
  return found.size > 1 ? members.filter((member) => found.has(member)) : [...found];
}

/** Whether a member calls a method on `self`, by its name or by a computed name that fits it. */
export const callsOnSelf = ({ namesOnSelf, sendPatterns }: Member, name: string): boolean =>
  namesOnSelf.includes(name) || (sendPatterns?.some((pattern) => fitsPattern(pattern, name)) ?? false);
