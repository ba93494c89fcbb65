// How a change is marked on the classes of a Ruby file.
import { memoize } from '../../../graph/collections.js';
import { WHOLE_FILE, type MarkSet } from '../../../graph/marks.js';
import type { Member } from '../facts.js';
import { isEvent, isFilter, namesFor } from '../idioms.js';

export interface Mark {
  /** The class's last name; empty at the top level. */
  owner: string;
  /** A `body` is the class as a whole. */
  kind: 'body' | 'constant' | 'method' | 'class method';
  name: string;
  /** Only `heirs` can call a private method, and only `namers`, the callers that spell its name, a new one. */
  visibleTo: 'anyone' | 'heirs' | 'namers';
  /**
   * Set for an addition or a guess: the next file counts, and the change ends there. Where there are words, only code
   * that names or passes one of them notices it.
   */
  ends?: string[];
}

/** Among a mark's words: a caller that passes no literal may be asking for any entry of a table. */
export const ANY_ENTRY = '<any>';

/** Most marks that are turned into a token were read from one. */
const parsedFrom = new Map<Mark, string>();

export function tokenOf(mark: Mark): string {
  const { owner, kind, name, visibleTo, ends } = mark;
  return parsedFrom.get(mark) ?? `${owner}\n${kind}\n${name}\n${visibleTo}${ends ? `\n${JSON.stringify(ends)}` : ''}`;
}

export const parseMark = memoize((token: string): Mark => {
  const [owner, kind, name, visibleTo, ends] = token.split('\n');
  const mark = { owner, kind, name, visibleTo, ends: ends && JSON.parse(ends) } as Mark;
  parsedFrom.set(mark, token);
  return mark;
});

/** An equal mark whose token is known, for one that a walk meets often. */
export const interned = (mark: Mark): Mark => parseMark(tokenOf(mark));

export const marksIn = (set: MarkSet): Mark[] => [...set].filter((token) => token !== WHOLE_FILE).map(parseMark);

export const withEnds = ({ owner, kind, name, visibleTo }: Mark, ends: Mark['ends']): Mark => ({
  owner,
  kind,
  name,
  visibleTo,
  ends,
});

export const ending = (mark: Mark, words: string[] = []): Mark => withEnds(mark, mark.ends ?? words);

export const bodyOf = (owner: string): Mark => ({ owner, kind: 'body', name: owner, visibleTo: 'anyone' });

/**
 * The body of the file's main class, or code outside any class, stands for the whole file. The marked methods stay
 * beside it, for those who call them without naming the class.
 */
export function toMarkSet(marks: Mark[], main: string): MarkSet {
  const isWhole = marks.some(({ kind, owner, ends }) => kind === 'body' && !ends && (owner === main || owner === ''));
  const tokens = marks.map(tokenOf);
  return new Set(isWhole ? [WHOLE_FILE, ...tokens] : tokens);
}

/** A filter concerns the heirs alone. A validation or a callback reaches the code that writes, and no further. */
const eventMark = (name: string, owner: string): Mark =>
  isFilter(name)
    ? { owner, name, kind: 'method', visibleTo: 'heirs' }
    : { owner, name, kind: 'method', visibleTo: 'namers', ends: [] };

export function markOf(member: Member, owner: string): Mark {
  const { kind, name, singleton } = member;
  if (kind === 'body') return bodyOf(owner);
  if (isEvent(name)) return eventMark(name, owner);
  const visibleTo = member.private && name !== 'initialize' ? 'heirs' : 'anyone';
  return { owner, name, kind: kind === 'method' && singleton ? 'class method' : kind, visibleTo };
}

/** Also the marks of all else that the member's macro defines or hooks into. */
export function allMarksOf(member: Member, owner: string): Mark[] {
  const others = (member.also ?? []).map((name): Mark => {
    if (isEvent(name)) return eventMark(name, owner);
    return {
      owner,
      name: name.replace(/^\./, ''),
      kind: name.startsWith('.') ? 'class method' : 'method',
      visibleTo: 'anyone',
    };
  });
  return [markOf(member, owner), ...others];
}

/** The marks of a member that uses something marked. Code in a class body is mostly a macro's lambda, so it is a guess. */
export function marksOfUser(member: Member, owner: string): Mark[] {
  if (member.kind === 'body') return [ending(bodyOf(owner))];
  return isEvent(member.name) || !member.macro ? allMarksOf(member, owner) : [markOf(member, owner)];
}

/** Whether a member names or passes one of a mark's words. */
export function namesWord({ passes, sends, calls }: Member, { name, ends = [] }: Mark): boolean {
  const passed = passes?.split('\n') ?? [];
  const names = namesFor(name);
  const fits = (word: string) => {
    if (word === ANY_ENTRY) return !names.some((each) => passed.includes(`${each}'`));
    // `/2`: at least two arguments.
    if (/^\/\d+$/.test(word))
      return passed.some(
        (each) => names.includes(each.split('/')[0]!) && Number(each.split('/')[1]) >= Number(word.slice(1)),
      );
    return passed.includes(word) || sends.includes(word) || calls.includes(word);
  };
  return ends.some(fits);
}

export const notices = (member: Member, mark: Mark): boolean => !mark.ends?.length || namesWord(member, mark);

export const isMethod = ({ kind }: Mark): boolean => kind === 'method' || kind === 'class method';

/** The names by which callers get to the marked methods. */
export const namesOf = (marks: Mark[]): Set<string> => new Set(marks.flatMap(({ name }) => namesFor(name)));
