// What each kind of change to one member marks.
import type { ChangeKind } from '../../../graph/marks.js';
import { always, type Rule } from '../../rules.js';
import type { Addition, Member, RubyFacts } from '../facts.js';
import { isCallback, isFilter, isImplicit, namesFor } from '../idioms.js';
import { withCallers } from '../marks/callers.js';
import { allMarksOf, ANY_ENTRY, asLastStep, marksOfUser, tokenOf, type Mark } from '../marks/marks.js';
import { callsOnSelf } from '../model/members.js';
import type { RubyFile } from '../model/source-files.js';
import { lastName } from '../names.js';

export interface Changed {
  /** The new version, or the old one if it is gone. */
  member: Member;
  oldMarks: Mark[];
  newMarks: Mark[];
  addition: Addition | undefined;
  /** For a class body that only gains plain concerns: their members. */
  mixedIn: Member[] | undefined;
  /** It is one side of a private method's rename. */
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

/** A new method is a change to the one that it overrides. Where all ancestors are known, any other is no change. */
function marksOfNew(mark: Mark, { file, altered, inheritedBefore, wasNamed }: Changed): Mark[] {
  if (mark.kind === 'body' || isCallback(mark.name)) return withCallers([mark], file);
  const { own, isOpen } = file.classNamed(mark.owner);
  // What a parent gains in the same change has been judged there.
  const inherited = inheritedBefore(mark.owner) ?? file.classNamed(mark.owner).inherited();
  const overrides = inherited.some(({ name }) => name === mark.name);
  const wasCalled = [...own.filter((member) => !altered.has(member)), ...inherited].some((member) =>
    callsOnSelf(member, mark.name),
  );
  // A new constant may hide another from the code that names it, which is a guess.
  if (mark.kind === 'constant') return wasCalled ? [mark, ...withCallers([asLastStep(mark)], file)] : [mark];
  if (overrides || wasCalled || isImplicit(mark.name) || namesFor(mark.name).length > 1)
    return withCallers([mark], file);

  // A computed `send` could not have named a missing method, unless it asks first.
  const asking = own.filter(
    ({ dynamicSend, namesOnSelf }) => dynamicSend === 'self' && namesOnSelf.includes('respond_to?'),
  );
  const guesses = withCallers(
    asking.flatMap((member) => marksOfUser(member, mark.owner)).map((each) => asLastStep(each)),
    file,
  );
  // A module's methods end up in classes that have ancestors of their own.
  const isModule = file.facts.definitions.some(({ kind, path }) => kind !== 'class' && lastName(path) === mark.owner);
  const mayReplace = isOpen() || isModule || own.some(({ name }) => name === 'method_missing');
  // The callers of a new method are changes of their own.
  const isNoticed = mayReplace && mark.visibleTo === 'anyone' && wasNamed(mark.name);
  return isNoticed ? [{ ...mark, visibleTo: 'explicit callers' }, ...guesses] : guesses;
}

/** A table's readers notice a new entry. Further out, only the code that names it does. */
function marksOfEntry({ member, newMarks, oldMarks, addition, file }: Changed): Mark[] {
  const { words } = addition!;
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

/** An enum whose table has grown says nothing else than before. */
const hasOnlyMoreValues = ({ member, before, oldMarks, newMarks }: Changed) =>
  before.members.some(({ hash, macro }) => hash === member.hash && macro === member.macro) &&
  oldMarks.length < newMarks.length &&
  oldMarks.every((old) => newMarks.some(({ name }) => name === old.name));

export const KINDS: Rule<Changed, Outcome>[] = [
  {
    // private def rate; end
    // private def percent; end
    name: 'a private method has only a new name, which its subclasses may not know',
    when: ({ isRenamed }) => isRenamed,
    gives: ({ oldMarks }) => ({ kind: 'rename', marks: oldMarks }),
  },
  {
    // def total = rate
    // def total = percent
    name: 'a method only follows such a rename',
    when: ({ addition }) => addition?.kind === 'rename',
    gives: () => ({ kind: 'rename', marks: [] }),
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
    when: ({ addition, member }) =>
      addition?.kind === 'table entry' && addition.words.length > 0 && !isFilter(member.name),
    gives: (changed) => ({ kind: 'table entry', marks: marksOfEntry(changed) }),
  },
  {
    // def total = amount
    // def total(free: false) = free ? 0 : amount
    name: 'a new branch or option leaves the old path as it was',
    when: ({ addition }) => addition?.kind === 'branch' || addition?.kind === 'optional parameter',
    gives({ addition, newMarks, file }) {
      const { kind, words } = addition!;
      return {
        kind,
        marks:
          words.length > 0
            ? withCallers(
                newMarks.map((mark) => ({ ...mark, lastStep: words })),
                file,
              )
            : [],
      };
    },
  },
  {
    // belongs_to :shop, optional: true
    // belongs_to :shop
    name: "only an association's checks and callbacks differ",
    when: ({ addition }) => addition?.kind === 'validation or callback',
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
    name: 'a plain concern brings new members',
    when: ({ mixedIn }) => mixedIn !== undefined,
    gives(changed) {
      const { mixedIn, newMarks, file } = changed;
      const { owner } = newMarks[0]!;
      // The concern's own members are among the inherited ones by now.
      const type = file.classNamed(owner);
      const without = { ...type, inherited: () => type.inherited().filter((member) => !mixedIn!.includes(member)) };
      const asBefore = {
        ...changed,
        file: { ...file, classNamed: (name: string) => (name === owner ? without : file.classNamed(name)) },
      };
      return {
        kind: 'addition',
        marks: mixedIn!.flatMap((member) => allMarksOf(member, owner)).flatMap((mark) => marksOfNew(mark, asBefore)),
      };
    },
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
    name: 'a private method goes with the calls to it',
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
