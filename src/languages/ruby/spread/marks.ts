// How a change is marked on the classes of a Ruby file.
import { WHOLE_FILE, type MarkSet } from '../../../graph/spread.js';
import type { Member } from '../facts.js';
import { namesFor } from '../idioms.js';

export interface Mark {
  /** The class's last name; empty at the top level. */
  owner: string;
  /** A `body` is the class as a whole. */
  kind: 'body' | 'constant' | 'method' | 'class method';
  name: string;
  /** Only `heirs` can call a private method, and only `namers`, the callers that spell its name, a new one. */
  visibleTo: 'anyone' | 'heirs' | 'namers';
}

export const tokenOf = ({ owner, kind, name, visibleTo }: Mark): string => [owner, kind, name, visibleTo].join('\n');

export function parseMark(token: string): Mark {
  const [owner, kind, name, visibleTo] = token.split('\n');
  return { owner, kind, name, visibleTo } as Mark;
}

export const bodyOf = (owner: string): Mark => ({ owner, kind: 'body', name: owner, visibleTo: 'anyone' });

/**
 * The body of the file's main class, or code outside any class, stands for the whole file. The marked methods stay
 * beside it, for those who call them without naming the class.
 */
export function toMarkSet(marks: Mark[], main: string): MarkSet {
  const isWhole = marks.some(({ kind, owner }) => kind === 'body' && (owner === main || owner === ''));
  const tokens = marks.map(tokenOf);
  return new Set(isWhole ? [WHOLE_FILE, ...tokens] : tokens);
}

export function markOf(member: Member, owner: string): Mark {
  const { kind, name, singleton } = member;
  if (kind === 'body' || member.macro) return bodyOf(owner);
  const visibleTo = member.private && name !== 'initialize' ? 'heirs' : 'anyone';
  return { owner, name, kind: kind === 'method' && singleton ? 'class method' : kind, visibleTo };
}

export const isMethod = ({ kind }: Mark): boolean => kind === 'method' || kind === 'class method';

/** The names by which callers get to the marked methods. */
export const namesOf = (marks: Mark[]): Set<string> => new Set(marks.flatMap(({ name }) => namesFor(name)));
