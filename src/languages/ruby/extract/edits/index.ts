// Finds the edited members whose change is an addition that existing callers cannot notice.
import { CallNode } from '@ruby/prism/src/nodes.js';
import { groupBy } from '../../../../graph/collections.js';
import type { Addition, Member, RubyEdit, RubyFacts } from '../../facts.js';
import type { MemberDraft } from '../recorder.js';
import { additionsBetween, differOnlyInCallbacks, type Context } from './additions.js';
import { macroEditsBetween } from './class-body.js';
import { newOptions, type Defaults } from './defaults.js';
import { permissionsBetween } from './permissions.js';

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

/** Ordered by how far they reach, widest first. An edit with several kinds is reported as the widest. */
const KINDS: Addition['kind'][] = [
  'table entry',
  'permission',
  'branch',
  'error path',
  'optional parameter',
  'extraction',
  'rename',
];

export function editBetween(before: Parsed, after: Parsed): RubyEdit {
  const [old, now] = [membersOf(before), membersOf(after)];
  const draftOf = ({ facts, drafts }: Parsed, member: Member) => drafts[facts.members.indexOf(member)]!;
  const macros: RubyEdit['macros'] = [];
  const edited = [...now].flatMap(([key, members]) => {
    const [member] = members;
    const [was, ...duplicates] = old.get(key) ?? [];
    if (!was || members.length > 1 || duplicates.length > 0) return [];
    if (was.hash === member.hash || was.private !== member.private) return [];
    const [oldDraft, draft] = [draftOf(before, was), draftOf(after, member)];
    if (member.kind === 'body') {
      const edits = macroEditsBetween(oldDraft, draft);
      if (edits) macros.push([draft.position, edits]);
      return [];
    }
    const [from, to] = [oldDraft.node, draft.node];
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
  const added = [...now].flatMap(([key, members]) => (old.has(key) ? [] : members));
  /** Those that a member can use by their bare name. */
  const newMembersFor = ({ owner, singleton }: Member) =>
    new Map(
      added
        .filter(
          (each) => each.owner === owner && !each.macro && (each.kind === 'constant' || each.singleton === singleton),
        )
        .map((each) => [each.name, draftOf(after, each).node]),
    );

  const additions = edited.flatMap(({ member, from, to, options }): RubyEdit['additions'] => {
    const defaults = new Map([...shared, ...options.defaults]);
    const context: Context = {
      defaults,
      mayRename: false,
      newMembers: newMembersFor(member),
      isNew,
      isTable: member.kind === 'constant' || (to instanceof CallNode && !!member.macro),
    };
    const position = after.facts.members.indexOf(member);
    if (
      /^(belongs_to|has_(one|many)|enum) /.test(member.macro ?? '') &&
      differOnlyInCallbacks(from as CallNode, to as CallNode, context)
    )
      return [[position, { kind: 'validation or callback', words: [] }]];
    const found =
      (member.namesOnSelf.includes('can') ? permissionsBetween(from, to) : undefined) ??
      additionsBetween(from, to, context) ??
      additionsBetween(from, to, { ...context, mayRename: true, newMembers: new Map() });
    if (!found) return [];
    if (options.words.length > 0) found.push({ kind: 'optional parameter', words: options.words });
    const kind = KINDS.find((each) => found.some((addition) => addition.kind === each));
    const words = [...new Set(found.flatMap((each) => each.words))];
    return kind ? [[position, { kind, words, renames: found.flatMap(({ renames = [] }) => renames) }]] : [];
  });
  return { additions, macros };
}
