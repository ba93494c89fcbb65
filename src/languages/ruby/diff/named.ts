// The symbols of a Ruby file that a user can name.
import type { Member, RubyFacts, RubySites } from '../facts.js';
import { isCallback } from '../idioms.js';
import { ownerName } from '../model/source-files.js';

const labelOf = ({ kind, name, singleton }: Member) => (kind === 'constant' ? '::' : singleton ? '.' : '#') + name;

export const definitionsAt = (sites: RubySites, line: number): string[] =>
  sites.extents
    .filter(([, first, last]) => first <= line && line <= last)
    .flatMap(([position]) => sites.members[position] ?? [])
    .map((member) => ownerName(sites, member.owner) + labelOf(member))
    .toReversed();

/** `#total`, `.rate` or `::LIMIT`, also after the class's last name. A service's `.call` may mean its `#call`. */
export function symbolsIn(facts: RubyFacts) {
  const named = facts.members.filter(({ kind, name }) => kind !== 'body' && !isCallback(name));
  return named.map((member) => {
    const [{ name }, label] = [member, labelOf(member)];
    const owner = ownerName(facts, member.owner);
    const alter = (each: typeof member) => (each === member ? { ...each, hash: each.hash + 1 } : each);
    return {
      spellings: [owner + label, label, `${owner}.${name}`, `${owner}#${name}`, name],
      altered: () => ({ ...facts, members: facts.members.map(alter) }),
    };
  });
}
