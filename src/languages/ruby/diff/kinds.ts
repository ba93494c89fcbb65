// Classifies the change to one member, and decides which marks the walk starts from.
import type { ChangeKind } from '../../../graph/marks.js';
import { always, type Rule } from '../../rules.js';
import type { Addition, Member, RubyFacts } from '../facts.js';
import { isCallback, isFilter, isImplicit, namesFor } from '../idioms.js';
import { isOfUnknownEvent, withCallers } from '../marks/callers.js';
import {
  allMarksOf,
  ANY_ENTRY,
  asLastStep,
  bodyOf,
  markOf,
  KEEPS_ENTRY_POINTS,
  marksOfUser,
  tokenOf,
  type Mark,
} from '../marks/marks.js';
import { callsOnSelf } from '../model/members.js';
import type { RubyFile } from '../model/source-files.js';
import { lastName } from '../names.js';
import type { ChangedMixins } from './concerns.js';

interface Changed {
  /** The new version, or the old one if it is gone. */
  member: Member;
  oldMarks: Mark[];
  newMarks: Mark[];
  /** The last name of the member's class. */
  owner: string;
  /** Set if the edit only adds something. */
  addition: Addition['kind'] | undefined;
  /** See `Addition.words`. */
  words: string[];
  /** Set if a class body changes only in macros that affect a part of the class, and in plain concerns. */
  body: (ChangedMixins & { ofMacros: Mark[] }) | undefined;
  /** It is the old or the new version of a renamed method or constant. */
  isRenamed: boolean;
  file: RubyFile;
  before: RubyFacts;
  /** All the file's new and edited members. */
  altered: ReadonlySet<Member>;
  /** What a class of this file inherited before the change. */
  inheritedBefore(owner: string): Member[] | undefined;
  /** Whether any code called a method of this name before the change. */
  wasNamed(method: string): boolean;
}

interface Outcome {
  kind: ChangeKind;
  marks: Mark[];
}

/**
 * A new method counts as a change to the method that it overrides. If it overrides none and all ancestors are known, it
 * affects nothing.
 */
function marksOfNew(mark: Mark, { file, altered, inheritedBefore, wasNamed }: Changed): Mark[] {
  if (mark.kind === 'body' || isCallback(mark.name)) return withCallers([mark], file);
  const { own, isOpen } = file.classNamed(mark.owner);
  // Uses the old ancestors, because a method that a parent gains in the same change is marked in the parent.
  const inherited = inheritedBefore(mark.owner) ?? file.classNamed(mark.owner).inherited();
  const overrides = inherited.some(({ name }) => name === mark.name);
  const wasCalled = [...own.filter((member) => !altered.has(member)), ...inherited].some((member) =>
    callsOnSelf(member, mark.name),
  );
  // A new constant may shadow another one. That is a guess, so the code that names it is the last step.
  if (mark.kind === 'constant') return wasCalled ? [mark, ...withCallers([asLastStep(mark)], file)] : [mark];
  if (overrides || wasCalled || isImplicit(mark.name) || namesFor(mark.name).length > 1)
    return withCallers([mark], file);

  // A computed `send` would have failed on the missing method, unless `respond_to?` guards it.
  const guardedSenders = own.filter(
    ({ dynamicSend, namesOnSelf }) => dynamicSend === 'self' && namesOnSelf.includes('respond_to?'),
  );
  const guesses = withCallers(
    guardedSenders.flatMap((member) => marksOfUser(member, mark.owner)).map((each) => asLastStep(each)),
    file,
  );
  // A module's method may override one in the ancestors of any class that includes the module.
  const isModule = file.facts.definitions.some(({ kind, path }) => kind !== 'class' && lastName(path) === mark.owner);
  const mayReplace = isOpen() || isModule || own.some(({ name }) => name === 'method_missing');
  // New callers are marked as changes themselves, so only the calls that existed before matter here.
  const isNoticed = mayReplace && mark.visibleTo === 'anyone' && wasNamed(mark.name);
  return isNoticed ? [{ ...mark, visibleTo: 'explicit callers' }, ...guesses] : guesses;
}

/** A new entry affects the members that read the table. Their callers are affected only if they name the entry. */
function marksOfEntry({ member, newMarks, oldMarks, words, file }: Changed): Mark[] {
  const asReader = (mark: Mark) => ({
    ...mark,
    lastStep: [...words, ...(member.macro || isCallback(mark.name) ? [] : [ANY_ENTRY])],
  });
  const known = new Set(oldMarks.map(tokenOf));
  if (member.kind !== 'constant')
    return newMarks.flatMap((mark) =>
      known.has(tokenOf(mark))
        ? withCallers([asReader(mark)], file)
        : asLastStep({ ...mark, visibleTo: 'explicit callers' }),
    );

  const tables = [member];
  const readersOf = (table: Member) =>
    file.facts.members.filter(({ namesOnSelf, kind }) => kind !== 'body' && namesOnSelf.includes(table.name));
  for (const table of tables)
    tables.push(...readersOf(table).filter((each) => each.kind === 'constant' && !tables.includes(each)));
  const marksOf = (members: Member[]) => members.flatMap((each) => marksOfUser(each, file.ownerOf(each)));
  const methods = tables.flatMap(readersOf).filter(({ kind }) => kind === 'method');
  return [
    ...marksOf(tables).map((mark) => asLastStep(mark)),
    ...withCallers(marksOf(methods.filter(({ macro }) => !macro)).map(asReader), file),
    ...withCallers(
      marksOf(methods.filter(({ macro }) => macro)).map((mark) => ({ ...mark, lastStep: words })),
      file,
    ),
  ];
}

function macroKind({ name, macro }: Member): ChangeKind | undefined {
  if (isCallback(name)) return isFilter(name) ? 'filter' : 'validation or callback';
  return /^(belongs_to|has_(one|many|and_belongs_to_many)) /.test(macro ?? '') ? 'association' : undefined;
}

/** Whether an enum's call is unchanged and its list of values has only grown. */
const hasOnlyMoreValues = ({ member, before, oldMarks, newMarks }: Changed) =>
  before.members.some(({ hash, macro }) => hash === member.hash && macro === member.macro) &&
  oldMarks.length < newMarks.length &&
  oldMarks.every((old) => newMarks.some(({ name }) => name === old.name));

/** Only the callers that pass one of the new words can reach the new code. */
function marksOfNewPath({ words, newMarks, file }: Changed): Mark[] {
  const marks = newMarks.map((mark) => ({ ...mark, lastStep: words }));
  return words.length > 0 ? withCallers(marks, file) : [];
}

/** The callers that name one of these errors or subjects are affected. */
function marksForNamers(names: string[], { newMarks, oldMarks, file }: Changed): Mark[] {
  const lastStep = [...names, KEEPS_ENTRY_POINTS];
  return withCallers(
    [...newMarks, ...oldMarks].map((mark) => ({ ...mark, lastStep })),
    file,
  );
}

const handlesSomeErrors = ({ macro, namesOnSelf }: Member) =>
  !!macro?.startsWith('rescue_from') && !namesOnSelf.some((name) => /^(StandardError|Exception)$/.test(name));

/** Whether the first of `members` that has a member's name is the same code. A filter's place matters, so it never has. */
function hasMoved(member: Member, members: Member[]): boolean {
  if (member.kind === 'body' || member.callsSuper || isFilter(member.name)) return false;
  const alike = members.filter(
    ({ name, kind, singleton }) => name === member.name && kind === member.kind && singleton === member.singleton,
  );
  return (isCallback(member.name) ? alike : alike.slice(0, 1)).some(({ hash }) => hash === member.hash);
}

function marksOfBody(changed: Changed): Mark[] {
  const { body: { gained = [], lost = [], ofMacros = [] } = {}, owner, file, before } = changed;
  const type = file.classNamed(owner);
  // The class now inherits the concern's members. Leave them out, or each would seem to override itself.
  const without = { ...type, inherited: () => type.inherited().filter((member) => !gained.includes(member)) };
  const asBefore = {
    ...changed,
    file: { ...file, classNamed: (name: string) => (name === owner ? without : file.classNamed(name)) },
  };
  const marksOf = (members: Member[], others: Member[]) =>
    members.filter((member) => !hasMoved(member, others)).flatMap((member) => allMarksOf(member, owner));
  return [
    ...ofMacros,
    ...marksOf(gained, [...before.members, ...lost]).flatMap((mark) => marksOfNew(mark, asBefore)),
    ...withCallers(marksOf(lost, [...type.own, ...gained]), file),
  ];
}

export const KINDS: Rule<Changed, Outcome>[] = [
  {
    // private def rate; end
    // private def percent; end
    name: 'a member is renamed, and other code may still use the old name',
    when: ({ isRenamed, member, oldMarks }) =>
      isRenamed && member.kind !== 'body' && (!!member.private || oldMarks.length > 0),
    gives: ({ oldMarks, member, file }) => ({
      kind: 'rename',
      marks: member.private ? oldMarks : withCallers(oldMarks, file),
    }),
  },
  {
    // <div class="card"><%= title %></div>
    // <div class="panel"><%= title %></div>
    name: "only a template's markup differs",
    when: ({ addition }) => addition === 'markup',
    gives: ({ newMarks }) => ({
      kind: 'markup',
      marks: newMarks.map((mark) => asLastStep(mark, [KEEPS_ENTRY_POINTS])),
    }),
  },
  {
    // def total = amount * 2
    // def total = doubled; def doubled = amount * 2
    name: 'code has moved into a new method or constant',
    when: ({ addition }) => addition === 'extraction',
    gives: () => ({ kind: 'extraction', marks: [] }),
  },
  {
    // def total = amount
    // def total = amount   # in module Priced, which the class includes
    name: 'a member has moved to an ancestor',
    when: ({ newMarks, member, owner, file }) =>
      newMarks.length === 0 && hasMoved(member, file.classNamed(owner).inherited()),
    gives: () => ({ kind: 'extraction', marks: [] }),
  },
  {
    // raise Declined, 'no funds'
    // raise Declined, 'out of funds'
    name: 'only an error path differs',
    when: ({ addition }) => addition === 'error path',
    gives: (changed) => ({ kind: 'error path', marks: marksForNamers(changed.words, changed) }),
  },
  {
    // def initialize(user) = can :read, Note
    // def initialize(user) = can :manage, Note
    name: 'only the permissions for some subjects differ',
    when: ({ addition }) => addition === 'permission',
    gives: (changed) => ({ kind: 'permission', marks: marksForNamers(changed.words, changed) }),
  },
  {
    // class ApplicationController; end
    // class ApplicationController; rescue_from Declined, with: :apologize; end
    name: 'a handler for some errors is added, edited or removed',
    when: ({ member }) => handlesSomeErrors(member),
    gives: (changed) => ({ kind: 'error path', marks: marksForNamers([], changed) }),
  },
  {
    // def total = rate
    // def total = percent
    name: 'a member only uses a renamed class, constant or method by its new name',
    when: ({ addition }) => addition === 'rename',
    gives: () => ({ kind: 'rename', marks: [] }),
  },
  {
    // class Chart; end
    // class Chart; after_render :track; end
    name: 'a callback is for an event that any use of the class may fire',
    when: ({ member, owner, file }) => isOfUnknownEvent(markOf(member, owner), file),
    gives: ({ owner }) => ({ kind: 'macro', marks: [bodyOf(owner)] }),
  },
  {
    // enum :state, STATES   # %i[open]
    // enum :state, STATES   # %i[open paid]
    name: "an enum's table has a new entry",
    when: (changed) => changed.oldMarks.length > 0 && hasOnlyMoreValues(changed),
    gives: (changed) => ({
      kind: 'table entry',
      marks: changed.newMarks
        .filter(({ name }) => !changed.oldMarks.some((old) => old.name === name))
        .map((mark) => asLastStep({ ...mark, visibleTo: 'explicit callers' })),
    }),
  },
  {
    // KINDS = %w[sale]
    // KINDS = %w[sale refund]
    name: 'a table has a new entry',
    when: ({ addition, words, member }) => addition === 'table entry' && words.length > 0 && !isFilter(member.name),
    gives: (changed) => ({ kind: 'table entry', marks: marksOfEntry(changed) }),
  },
  {
    // def total = amount
    // def total = kind == :refund ? 0 : amount
    name: 'a new branch leaves the old ones unchanged',
    when: ({ addition }) => addition === 'branch',
    gives: (changed) => ({ kind: 'branch', marks: marksOfNewPath(changed) }),
  },
  {
    // def total = amount
    // def total(free: false) = free ? 0 : amount
    name: 'a new optional parameter changes nothing for callers that omit it',
    when: ({ addition }) => addition === 'optional parameter',
    gives: (changed) => ({ kind: 'optional parameter', marks: marksOfNewPath(changed) }),
  },
  {
    // belongs_to :shop, optional: true
    // belongs_to :shop
    name: "only an association's validations and callbacks differ",
    when: ({ addition }) => addition === 'validation or callback',
    gives: ({ oldMarks, newMarks, file }) => ({
      kind: 'validation or callback',
      marks: withCallers(
        [...oldMarks, ...newMarks].filter(({ name }) => isCallback(name)),
        file,
      ),
    }),
  },
  {
    // class Order; end
    // class Order; include Numbered; end
    name: 'a class body gains or loses only plain concerns, and macros that affect a part of the class',
    when: ({ body }) => body !== undefined,
    gives: (changed) => ({
      kind: changed.body?.ofMacros.length ? 'macro' : changed.body?.lost.length ? 'removal' : 'addition',
      marks: marksOfBody(changed),
    }),
  },
  {
    // class Order; end
    // class Order; has_many :notes; end
    name: 'a member is new',
    when: ({ oldMarks }) => oldMarks.length === 0,
    gives: (changed) => ({
      kind: macroKind(changed.member) ?? 'addition',
      marks: changed.newMarks.flatMap((mark) => marksOfNew(mark, changed)),
    }),
  },
  {
    // private def rate; end; def total = rate
    // def total = 20
    name: 'a private method is removed together with its calls',
    when: ({ newMarks, member, before, file }) =>
      newMarks.length === 0 &&
      !!member.private &&
      before.members.some(({ namesOnSelf }) => namesOnSelf.includes(member.name)) &&
      !file.facts.members.some(({ namesOnSelf }) => namesOnSelf.includes(member.name)),
    gives: ({ oldMarks }) => ({ kind: 'removal', marks: oldMarks }),
  },
  {
    // def total = amount
    // def total = amount + tax
    name: 'any other edit, or a removal',
    when: always,
    gives: ({ member, oldMarks, newMarks, file }) => ({
      kind: macroKind(member) ?? (newMarks.length === 0 ? 'removal' : 'edit'),
      marks: withCallers([...newMarks, ...oldMarks], file),
    }),
  },
];
