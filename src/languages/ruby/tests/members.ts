// Finds the members of a file that have changed, or that use a name.
import { inclusionsOf } from '../diff/concerns.js';
import type { Member, RubyFacts } from '../facts.js';
import { callsOnSelf } from '../model/members.js';
import { ownerName } from '../model/source-files.js';

/** The members of `facts` that are new or changed, compared with `other`. */
export function differing(facts: RubyFacts, other: RubyFacts | undefined): Member[] {
  const keysOf = (each: RubyFacts) =>
    each.members.map(
      (member) =>
        `${ownerName(each, member.owner)} ${member.singleton} ${member.name} ${member.hash} ${member.kind === 'body' ? inclusionsOf(each, [member]) : ''}`,
    );
  const [keys, known] = [keysOf(facts), other ? keysOf(other) : []];
  // Reordered callbacks keep their hashes, so their order is compared too.
  const macros = (all: string[], { members }: RubyFacts) =>
    all.filter((key, at) => members[at]?.macro && keys.includes(key) && known.includes(key)).join();
  const isReordered = !!other && macros(keys, facts) !== macros(known, other);
  const isNew = keys.map((key) => !known.includes(key));
  return facts.members.filter((member, at) => isNew[at] || (isReordered && member.macro));
}

/** The members that call or read one of these names, on any receiver. */
export function membersNaming({ members, references }: RubyFacts, names: readonly string[]): Member[] {
  const chained = references
    .filter(({ chain }) => chain?.some((name) => names.includes(name)))
    .map(({ member }) => member);
  return members.filter(
    (member, at) =>
      chained.includes(at) || names.some((name) => callsOnSelf(member, name) || member.namesOnOthers.includes(name)),
  );
}
