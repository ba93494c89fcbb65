// Which of a file's edited members only gain something that their old callers cannot notice.
import { CallNode } from '@ruby/prism/src/nodes.js';
import { groupBy } from '../../../../graph/collections.js';
import type { Addition, Member, RubyEdit, RubyFacts } from '../../facts.js';
import type { MemberDraft } from '../recorder.js';
import { additionsBetween, differOnlyInHooks, type Context } from './additions.js';
import { newOptions, type Defaults } from './defaults.js';

export interface Parsed {
  source: string;
  facts: RubyFacts;
  drafts: MemberDraft[];
}

function membersOf({ facts: { members, definitions } }: Parsed): Map<string, Member[]> {
  return groupBy(
    members,
    ({ owner, kind, name, singleton, macro }) => `${definitions[owner]?.path} ${kind} ${singleton} ${macro ?? name}`,
  );
}

function renamesAmong(old: Map<string, Member[]>, now: Map<string, Member[]>): Map<string, string> {
  const only = (some: typeof old, others: typeof old) =>
    [...some].flatMap(([key, members]) =>
      others.has(key) ? [] : members.filter((each) => each.private && !each.isAttribute),
    );
  const [gone, added] = [only(old, now), only(now, old)].map((members) => groupBy(members, ({ hash }) => hash));
  const pairs = [...added!].filter(([hash, { length }]) => length === 1 && gone!.get(hash)?.length === 1);
  return new Map(pairs.map(([hash, [member]]) => [member!.name, gone!.get(hash)![0]!.name]));
}

/** The widest of these decides how far the edit reaches. */
const KINDS: Addition['kind'][] = ['table entry', 'branch', 'optional parameter', 'rename'];

export function editBetween(before: Parsed, after: Parsed): RubyEdit {
  const [old, now] = [membersOf(before), membersOf(after)];
  const nodeOf = ({ facts, drafts }: Parsed, member: Member) => drafts[facts.members.indexOf(member)]!.node;
  const edited = [...now].flatMap(([key, members]) => {
    const [member, was] = [members[0]!, old.get(key)?.[0]];
    const isSingle = members.length === 1 && old.get(key)?.length === 1;
    const [from, to] =
      isSingle && was!.hash !== member.hash && was!.private === member.private
        ? [nodeOf(before, was!), nodeOf(after, member)]
        : [];
    return from && to ? { member, from, to, options: newOptions(from, to) } : [];
  });

  // An option that `initialize` keeps in a new instance variable has its default in every method.
  const isNew = (word: string) => !new RegExp(`(?<![\\w@])@?${word.replace(/\W/g, '\\$&')}(?!\\w)`).test(before.source);
  const kept =
    edited.find(({ member }) => member.name === 'initialize')?.options.kept.filter(([name]) => isNew(name.slice(1))) ??
    [];
  const shared: Defaults = new Map(
    kept.flatMap(([name, value]) => [[name, value] as const, [`#${name.slice(1)}`, value] as const]),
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
      differOnlyInHooks(from as CallNode, to as CallNode, context)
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
