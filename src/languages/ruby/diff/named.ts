// The symbols of a Ruby file that a user can name, and where they are used.
import type { RubyFacts, RubySites } from '../facts.js';
import { isEvent, namesFor } from '../idioms.js';
import { lastName } from '../names.js';
import { ownerName } from '../impact/classes.js';

/** `#total`, `.rate` or `::LIMIT`, also after the class's last name. A service's `.call` may mean its `#call`. */
export function symbolsIn(facts: RubyFacts) {
  const named = facts.members.filter(({ kind, name }) => kind !== 'body' && !isEvent(name));
  return named.map((member) => {
    const { kind, name, singleton } = member;
    const label = (kind === 'constant' ? '::' : singleton ? '.' : '#') + name;
    const owner = ownerName(facts, member.owner);
    const alter = (each: typeof member) => (each === member ? { ...each, hash: each.hash + 1 } : each);
    return {
      spellings: [owner + label, label, `${owner}.${name}`, `${owner}#${name}`, name],
      altered: () => ({ ...facts, members: facts.members.map(alter) }),
    };
  });
}

export function linesUsing({ sites, references }: RubySites, names: string[]): number[] {
  const all = names.flatMap(namesFor);
  const uses = [
    ...sites.filter(({ name, isColumn }) => !isColumn && all.includes(name)),
    ...references.filter(({ name }) => all.includes(lastName(name))),
  ];
  return uses.map(({ line }) => line);
}
