// Finds the edited members whose change is an addition that existing callers cannot notice.
import { CallNode } from '@ruby/prism/src/nodes.js';
import { groupBy } from '../../../../graph/collections.js';
import type { Addition, Member, RubyEdit, RubyFacts } from '../../facts.js';
import type { MemberDraft } from '../recorder.js';
import { additionsBetween, differOnlyInCallbacks, type Context } from './additions.js';
import { newOptions, type Defaults } from './defaults.js';

interface Parsed {
  source: string;
  facts: RubyFacts;
  drafts: MemberDraft[];
}

function membersOf({ facts: { members, definitions } }: Parsed) {
  return groupBy(
    members,
    ({ owner, kind, name, singleton, macro }) => `${definitions[owner]?.path} ${kind} ${singleton} ${macro ?? name}`,
  );
}

/** From new name to old, for the private methods whose hash matches exactly one removed method. */
function renamesAmong(old: Map<string, Member[]>, now: Map<string, Member[]>): Map<string, string> {
  const only = (some: typeof old, others: typeof old) =>
    [...some].flatMap(([key, members]) =>
      others.has(key) ? [] : members.filter((each) => each.private && !each.isAttribute),
    );
  const gone = groupBy(only(old, now), ({ hash }) => hash);
  const renames = new Map<string, string>();
  for (const [hash, added] of groupBy(only(now, old), (member) => member.hash)) {
    const removed = gone.get(hash);
    if (added.length === 1 && removed?.length === 1) renames.set(added[0].name, removed[0].name);
  }
  return renames;
}

/** Ordered by how far they reach, widest first. An edit with several kinds is reported as the widest. */
const KINDS: Addition['kind'][] = ['table entry', 'branch', 'optional parameter', 'rename'];

export function editBetween(before: Parsed, after: Parsed): RubyEdit {
  const [old, now] = [membersOf(before), membersOf(after)];
  const nodeOf = ({ facts, drafts }: Parsed, member: Member) => drafts[facts.members.indexOf(member)]?.node;
  const edited = [...now].flatMap(([key, members]) => {
    const [member] = members;
    const [was, ...duplicates] = old.get(key) ?? [];
    if (!was || members.length > 1 || duplicates.length > 0) return [];
    if (was.hash === member.hash || was.private !== member.private) return [];
    const [from, to] = [nodeOf(before, was), nodeOf(after, member)];
    return from && to ? { member, from, to, options: newOptions(from, to) } : [];
  });

  // If `initialize` stores a new parameter in a new instance variable, its default applies in every method.
  const isNew = (word: string) => !new RegExp(`(?<![\\w@])@?${word.replace(/\W/g, '\\$&')}(?!\\w)`).test(before.source);
  const stored =
    edited
      .find(({ member }) => member.name === 'initialize')
      ?.options.stored.filter(([name]) => isNew(name.slice(1))) ?? [];
  const shared: Defaults = new Map(
    stored.flatMap(([name, value]) => [[name, value] as const, [`#${name.slice(1)}`, value] as const]),
  );
  const renames = renamesAmong(old, now);

  const additions = edited.flatMap(({ member, from, to, options }): RubyEdit['additions'] => {
    const defaults = new Map([...shared, ...options.defaults]);
    const context: Context = {
      defaults,
      renames,
      isNew,
      isTable: member.kind === 'constant' || (to instanceof CallNode && !!member.macro),
    };
    const position = after.facts.members.indexOf(member);
    if (
      /^(belongs_to|has_(one|many)) /.test(member.macro ?? '') &&
      differOnlyInCallbacks(from as CallNode, to as CallNode, context)
    )
      return [[position, { kind: 'validation or callback', words: [] }]];
    const found = additionsBetween(from, to, context);
    if (!found) return [];
    if (options.words.length > 0) found.push({ kind: 'optional parameter', words: options.words });
    const kind = KINDS.find((each) => found.some((addition) => addition.kind === each));
    return kind ? [[position, { kind, words: [...new Set(found.flatMap(({ words }) => words))] }]] : [];
  });
  return { additions, renames: Array.from(renames, ([name, was]) => [was, name]) };
}
