// What differs between two versions of a Ruby file.
import { groupBy } from '../../../graph/collections.js';
import { WHOLE, type ChangedSymbol } from '../../../graph/spread.js';
import type { Comparison, Version } from '../../language.js';
import { declarationsOf, writtenName } from '../link/declarations.js';
import type { Member, RubyFacts } from '../facts.js';
import { lastName } from '../names.js';
import { callsOnSelf, withCallers } from '../spread/callers.js';
import { filesOf, ownerName, type RubyFile } from '../spread/classes.js';
import { isImplicit, namesFor } from '../idioms.js';
import { markOf, toMarkSet, type Mark } from '../spread/marks.js';

/** The members by full name: `Billing::Invoice#total`. A reopened class has several bodies. */
function membersOf({ file, facts }: Version<RubyFacts>): Map<string, Member[]> {
  const owners = declarationsOf(file, facts).map(writtenName);
  return groupBy(facts.members, ({ owner, kind, name, singleton }) => {
    const separator = kind === 'constant' ? '::' : singleton ? '.' : '#';
    return `${owners[owner] ?? ''}${kind === 'body' ? '' : separator + name}`;
  });
}

function labelOf({ owner, kind, name }: Mark, main: string): string {
  if (kind === 'body') return owner === '' ? 'top-level code' : owner === main ? 'the class body' : owner;
  const prefix = owner === main ? '' : owner;
  if (kind === 'constant') return prefix ? `${prefix}::${name}` : name;
  return `${prefix}${kind === 'method' ? '#' : '.'}${name}`;
}

/** A new method is a change to the one that it overrides. Where all ancestors are known, any other is no change. */
function marksOfNew(mark: Mark, file: RubyFile, isUnaltered: (member: Member) => boolean): Mark[] {
  if (mark.kind === 'body' || mark.kind === 'constant') return [mark];
  const { own, inherited, isOpen } = file.classNamed(mark.owner);
  const overrides = inherited.some(({ name }) => name === mark.name);
  // A computed `send` could not have named a missing method, unless it asks first.
  const isCalled = (member: Member) =>
    callsOnSelf(member, mark.name) ||
    (member.computed === 'self' && member.calls.includes('respond_to?')) ||
    member.name === 'method_missing';
  const wasCalled = own.filter(isUnaltered).some(isCalled) || inherited.some(({ calls }) => calls.includes(mark.name));
  if (overrides || wasCalled || isImplicit(mark.name) || namesFor(mark.name).length > 1) return [mark];
  // A module's methods end up in classes that have ancestors of their own.
  const isModule = file.facts.definitions.some(({ kind, path }) => kind !== 'class' && lastName(path) === mark.owner);
  return (isOpen || isModule) && mark.visibleTo === 'anyone' ? [{ ...mark, visibleTo: 'namers' }] : [];
}

export function compareRuby(
  before: Version<RubyFacts>,
  after: Version<RubyFacts>,
  { graph }: Comparison,
): ChangedSymbol[] {
  const file = filesOf(graph)(after.file)!;
  const [old, now] = [membersOf(before), membersOf(after)];
  const hashOf = (members: Member[] | undefined) => members?.map(({ hash }) => hash).join();
  const keys = [...new Set([...now.keys(), ...old.keys()])].filter(
    (key) => hashOf(old.get(key)) !== hashOf(now.get(key)),
  );
  const altered = new Set(keys.flatMap((key) => now.get(key) ?? []));
  const oldName = before.graph?.node(before.file)?.name;
  const isInNewClass = (key: string) => !old.has(key.replace(/(::\w+|[#.][^#.]*)$/, ''));

  return keys.flatMap((key) => {
    const marksIn = ({ facts }: Version<RubyFacts>, members: Member[] = []) =>
      members.map((member) => markOf(member, ownerName(facts, member.owner)));
    const marks = [...marksIn(after, now.get(key)), ...marksIn(before, old.get(key))];
    const [mark] = marks as [Mark];
    if (mark.kind !== 'body' && !old.has(key) && isInNewClass(key)) return [];
    const seeds = old.has(key) ? marks : marksOfNew(mark, file, (member) => !altered.has(member));
    const isMainGone = key === oldName && !now.has(key);
    // The callers of a new method are changes of their own.
    const reached = seeds[0]?.visibleTo === 'namers' ? seeds : withCallers(seeds, file);
    return { name: labelOf(mark, file.main), marks: isMainGone ? WHOLE : toMarkSet(reached, file.main) };
  });
}
