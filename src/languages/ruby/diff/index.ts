// What differs between two versions of a Ruby file.
import { groupBy, lazy } from '../../../graph/collections.js';
import { WHOLE, type ChangedSymbol } from '../../../graph/marks.js';
import type { Graph } from '../../../graph/types.js';
import type { Comparison, Version } from '../../language.js';
import { decide } from '../../rules.js';
import { rubyFactsIn, type Addition, type Member, type RubyEdit, type RubyFacts } from '../facts.js';
import { isCallback } from '../idioms.js';
import { allMarksOf, toMarkSet, type Mark } from '../marks/marks.js';
import { constantsOf, writtenName } from '../model/declarations.js';
import { callsOnSelf } from '../model/members.js';
import { PATTERN } from '../model/mentions.js';
import { filesOf, ownerName } from '../model/source-files.js';
import { changedMixins, inclusionsOf } from './concerns.js';
import { KINDS } from './kinds.js';
import { marksOfMacroEdits } from './macros.js';
import { renamesIn } from './renames.js';

type MembersByName = Map<string, [Member, ...Member[]]>;

/** The members by full name: `Billing::Invoice#total`. A reopened class has several bodies. */
function membersOf({ file, facts }: Version<RubyFacts>): MembersByName {
  const owners = constantsOf(file, facts).map(writtenName);
  return groupBy(facts.members, ({ owner, kind, name, singleton, macro }) => {
    const separator = kind === 'constant' ? '::' : singleton ? '.' : '#';
    return `${owners[owner] ?? ''}${kind === 'body' ? '' : separator + (macro && isCallback(name) ? macro.replace(/[.#]/g, '') : name)}`;
  });
}

function labelOf({ owner, kind, name }: Mark, macro: string | undefined, main: string): string {
  if (kind === 'body') return owner === '' ? 'top-level code' : owner === main ? 'the class body' : owner;
  const prefix = owner === main ? '' : owner;
  if (macro) return prefix ? `${macro} in ${prefix}` : macro;
  if (kind === 'constant') return prefix ? `${prefix}::${name}` : name;
  return `${prefix}${kind === 'method' ? '#' : '.'}${name}`;
}

/** The callbacks whose position has changed. It matters, because they run in the order in which they are declared. */
function reordered(old: MembersByName, now: MembersByName): string[] {
  const runsInOrder = ({ name, macro }: Member) => isCallback(name) && !macro?.startsWith('validate');
  const inOrder = (some: typeof old) =>
    [...some].flatMap(([key, [member]]) => (old.has(key) && now.has(key) && runsInOrder(member) ? key : []));
  const before = inOrder(old);
  return inOrder(now).filter((key, at) => key !== before[at]);
}

/** Whether code outside the tests calls a method by this name, or by a computed name that may match it. */
function isNamedIn(graph: Graph, method: string): boolean {
  const naming = (name: string) =>
    graph.mentioning('ruby', [name]).filter((file) => graph.nodeOf(file).role !== 'test');
  const mayCompute = (file: string) => rubyFactsIn(graph, file)?.members.some((each) => callsOnSelf(each, method));
  return naming(method).length > 0 || naming(PATTERN).some(mayCompute);
}

/** Ruby, and the templates of HTML. In any other template, such as `.js.erb` or `.yml.erb`, the text is not markup. */
const DESCRIBED = /\.(rb|haml|slim)$|(\.(html(\+\w+)?|turbo_stream|text)|\/views\/.*\/[^.]+)\.erb$/;

export function compareRuby(
  before: Version<RubyFacts>,
  after: Version<RubyFacts>,
  comparison: Comparison,
): ChangedSymbol[] {
  const file = filesOf(comparison.after)(after.file);
  if (!file) return [{ name: after.file, marks: WHOLE }];
  const [old, now] = [membersOf(before), membersOf(after)];
  const hashOf = (members: Member[] | undefined) =>
    members?.map(({ hash, otherNames }) => `${hash} ${otherNames}`).join();
  const hasSameCode = (key: string) => hashOf(old.get(key)) === hashOf(now.get(key));
  const bodies = (members: Member[] = []) => members.filter(({ kind }) => kind === 'body');
  const inclusionsAt = (key: string) =>
    [inclusionsOf(before.facts, bodies(old.get(key))), inclusionsOf(after.facts, bodies(now.get(key)))] as const;
  const moved = reordered(old, now);
  const keys = [...new Set([...now.keys(), ...old.keys()])].filter(
    (key) => !hasSameCode(key) || moved.includes(key) || String(inclusionsAt(key)[0]) !== String(inclusionsAt(key)[1]),
  );
  const altered = new Set(keys.flatMap((key) => now.get(key) ?? []));
  const oldName = before.graph?.node(before.file)?.name;
  const isInNewClass = (key: string) => !old.has(key.replace(/(::\w+|[#.][^#.]*)$/, ''));
  const inheritedBefore = (owner: string) => {
    const then =
      before.graph && filesOf(before.graph === comparison.after ? comparison.after : comparison.before)(before.file);
    return then?.declares(owner) ? then.classNamed(owner).inherited() : undefined;
  };
  const edit = lazy((): RubyEdit => {
    const described = DESCRIBED.test(after.file) ? comparison.editOf(before, after) : undefined;
    return described && !described.problem ? (described as RubyEdit) : { additions: [], macros: [] };
  });

  const isRename = ([was, is]: [string, string]) => renamesIn(comparison).some(([a, b]) => a === was && b === is);
  const wasRenamed = (name: string) => renamesIn(comparison).some(([was]) => was === name);
  const newMembers = keys.flatMap((key) => (old.has(key) ? [] : (now.get(key) ?? [])));

  /** Finding an addition means parsing both versions, so first rule out the members that have lost a call. */
  function mayOnlyAdd(was: Member, member: Member): boolean {
    const isKept = (list: 'namesOnSelf' | 'namesOnOthers') =>
      was[list].every((name) => [member, ...newMembers].some((each) => each[list].includes(name)) || wasRenamed(name));
    const mayLoseCalls = was.macro !== undefined || !!was.handlesErrors || was.namesOnSelf.includes('can');
    return mayLoseCalls || (isKept('namesOnSelf') && isKept('namesOnOthers'));
  }

  function additionTo(was: Member | undefined, member: Member): Addition | undefined {
    // A template's code is all in its body.
    if (!was || (member.kind === 'body' ? after.file.endsWith('.rb') : !mayOnlyAdd(was, member))) return undefined;
    const addition = edit().additions.find(([at]) => after.facts.members[at] === member)?.[1];
    return (addition?.renames ?? []).every(isRename) ? addition : undefined;
  }

  /** The marks from the statements of a class body. Undefined if they change all of the class. */
  function marksOfBody(key: string, member: Member, owner: string): Mark[] | undefined {
    if (hasSameCode(key)) return [];
    if (member.kind !== 'body' || owner === '' || old.get(key)?.length !== 1 || now.get(key)?.length !== 1)
      return undefined;
    const edits = edit().macros.find(([at]) => after.facts.members[at] === member)?.[1];
    return edits && marksOfMacroEdits(edits, owner, file!);
  }

  return keys.flatMap((key) => {
    const [was, is] = [old.get(key) ?? [], now.get(key) ?? []];
    const marksIn = ({ facts }: Version<RubyFacts>, members: Member[]) =>
      members.flatMap((member) => allMarksOf(member, ownerName(facts, member.owner)));
    const [oldMarks, newMarks] = [marksIn(before, was), marksIn(after, is)];
    const [member, mark] = [is[0] ?? was[0], newMarks[0] ?? oldMarks[0]];
    if (!member || !mark) return [];
    if (mark.kind !== 'body' && was.length === 0 && isInNewClass(key)) return [];
    const name = labelOf(mark, member.macro, file.main);
    if (key === oldName && is.length === 0) return { name, kind: 'removal', marks: WHOLE };

    const addition = is.length > 0 ? additionTo(was[0], member) : undefined;
    const isRenamed =
      was.length + is.length === 1 && renamesIn(comparison).some((names) => names.includes(member.name));
    const mixins = member.kind === 'body' ? changedMixins(...inclusionsAt(key), before, after, comparison) : undefined;
    const ofMacros = mixins && marksOfBody(key, member, mark.owner);
    const { kind, marks } = decide(KINDS, {
      member,
      oldMarks,
      newMarks,
      owner: mark.owner,
      addition: addition?.kind,
      words: addition?.words ?? [],
      body: mixins && ofMacros && { ...mixins, ofMacros },
      isRenamed,
      file,
      before: before.facts,
      altered,
      inheritedBefore,
      wasNamed: (method) => isNamedIn(comparison.before, method),
    });
    return { name, kind, marks: toMarkSet(marks, file.main) };
  });
}
