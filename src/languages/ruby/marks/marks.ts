// A mark records which class, method or constant of a Ruby file is affected by a change.
import { memoize } from '../../../graph/collections.js';
import { WHOLE_FILE, type MarkSet } from '../../../graph/marks.js';
import type { Member } from '../facts.js';
import { isCallback, isFilter, namesFor } from '../idioms.js';

export interface Mark {
  /** The class's last name; empty at the top level. */
  owner: string;
  /** A `body` is the class as a whole. */
  kind: 'body' | 'constant' | 'method' | 'class method';
  name: string;
  /** Only `subclasses` can call a private method. A new method matters only to `explicit callers`, which name it. */
  visibleTo: 'anyone' | 'subclasses' | 'explicit callers';
  /**
   * Set for an addition or a guess: the next file counts, and the walk goes no further from it. If the list has words,
   * only code that names or passes one of them counts.
   */
  lastStep?: string[];
}

/**
 * A word for `lastStep`. It matches every caller that passes no literal, since such a caller may read any table entry.
 */
export const ANY_ENTRY = '<any>';

/** A word for `lastStep`. The mark still leads to every entry point that it would reach without a `lastStep`. */
export const KEEPS_ENTRY_POINTS = '<entry points>';

/** The walk passes marks around as strings. Most marks were parsed from one, so that string is kept. */
const parsedFrom = new WeakMap<Mark, string>();

const MAX_CACHED_MARKS = 200_000;

export function tokenOf(mark: Mark): string {
  const { owner, kind, name, visibleTo, lastStep } = mark;
  return (
    parsedFrom.get(mark) ?? `${owner}\n${kind}\n${name}\n${visibleTo}${lastStep ? `\n${JSON.stringify(lastStep)}` : ''}`
  );
}

export const parseMark = memoize((token: string): Mark => {
  const [owner, kind, name, visibleTo, lastStep] = token.split('\n');
  const mark = { owner, kind, name, visibleTo, lastStep: lastStep && JSON.parse(lastStep) } as Mark;
  parsedFrom.set(mark, token);
  return mark;
}, MAX_CACHED_MARKS);

/** The cached copy of a mark, for which `tokenOf` does not have to build a string. */
export const interned = (mark: Mark): Mark => parseMark(tokenOf(mark));

export const marksIn = (set: MarkSet): Mark[] => [...set].filter((token) => token !== WHOLE_FILE).map(parseMark);

export const withLastStep = ({ owner, kind, name, visibleTo }: Mark, lastStep: Mark['lastStep']): Mark => ({
  owner,
  kind,
  name,
  visibleTo,
  lastStep,
});

export const asLastStep = (mark: Mark, words: string[] = []): Mark => withLastStep(mark, mark.lastStep ?? words);

export const bodyOf = (owner: string): Mark => ({ owner, kind: 'body', name: owner, visibleTo: 'anyone' });

/**
 * A mark on the main class's body, or on code outside any class, marks the whole file. The method marks are kept too,
 * for callers that do not name the class.
 */
export function toMarkSet(marks: Mark[], main: string): MarkSet {
  const isWhole = marks.some(
    ({ kind, owner, lastStep }) => kind === 'body' && !lastStep && (owner === main || owner === ''),
  );
  const tokens = marks.map(tokenOf);
  return new Set(isWhole ? [WHOLE_FILE, ...tokens] : tokens);
}

/** A controller's filter affects only subclasses. A model's callback reaches the code that saves, and no further. */
export const callbackMark = (name: string, owner: string): Mark =>
  isFilter(name)
    ? { owner, name, kind: 'method', visibleTo: 'subclasses' }
    : { owner, name, kind: 'method', visibleTo: 'explicit callers', lastStep: [] };

export function markOf(member: Member, owner: string): Mark {
  const { kind, name, singleton } = member;
  if (kind === 'body') return bodyOf(owner);
  if (isCallback(name)) return callbackMark(name, owner);
  const visibleTo = member.private && name !== 'initialize' ? 'subclasses' : 'anyone';
  return { owner, name, kind: kind === 'method' && singleton ? 'class method' : kind, visibleTo };
}

/** A member's mark, and those of the other methods and callbacks that its macro defines. */
export function allMarksOf(member: Member, owner: string): Mark[] {
  const others = (member.otherNames ?? []).map((name): Mark => {
    if (isCallback(name)) return callbackMark(name, owner);
    return {
      owner,
      name: name.replace(/^\./, ''),
      kind: name.startsWith('.') ? 'class method' : 'method',
      visibleTo: 'anyone',
    };
  });
  return [markOf(member, owner), ...others];
}

/**
 * The marks of a member that uses something marked. A use in a class body is usually inside a macro's lambda, so it is
 * a last step.
 */
export function marksOfUser(member: Member, owner: string): Mark[] {
  if (member.kind === 'body') return [asLastStep(bodyOf(owner))];
  return isCallback(member.name) || !member.macro ? allMarksOf(member, owner) : [markOf(member, owner)];
}

/** Whether a member names or passes one of a mark's words. */
export function namesWord({ passes, namesOnOthers, namesOnSelf }: Member, { name, lastStep = [] }: Mark): boolean {
  const passed = passes?.split('\n') ?? [];
  const names = namesFor(name);
  const fits = (word: string) => {
    if (word === ANY_ENTRY) return !names.some((each) => passed.includes(`${each}'`));
    // `/2`: at least two arguments.
    if (/^\/\d+$/.test(word))
      return passed
        .map((each) => each.split('/'))
        .some(([method = '', count]) => names.includes(method) && Number(count) >= Number(word.slice(1)));
    return passed.includes(word) || namesOnOthers.includes(word) || namesOnSelf.includes(word);
  };
  return lastStep.some(fits);
}

/** Whether a mark affects a member that uses it. A mark with words affects only the members that name one. */
export const notices = (member: Member, mark: Mark): boolean => !mark.lastStep?.length || namesWord(member, mark);

/** Whether a class is marked only because its body uses something marked, usually in a lambda. */
export const isGuessedBody = ({ kind, lastStep }: Mark): boolean => kind === 'body' && lastStep !== undefined;

export const isMethod = ({ kind }: Mark): boolean => kind === 'method' || kind === 'class method';

/** The names by which the marked methods are called. */
export const namesOf = (marks: Mark[]): Set<string> => new Set(marks.flatMap(({ name }) => namesFor(name)));
