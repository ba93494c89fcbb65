// A mark says that one name in a module is affected by a change, and in what way.
import type { MarkSet } from '../../graph/marks.js';
import { isBelow, type Audience } from './facts.js';

/**
 * - `value`: it behaves differently. That reaches the code that runs it, and that code's users.
 * - `member`: a `value` mark that came through a type. It reaches only the code that reads this very member.
 * - `type`: its type is different. That reaches the files that name it, and no further.
 * - `gone`: it is removed. Whatever is built on it breaks, types too.
 * - `new`: it is added. That reaches only a file which already imported the name, from elsewhere.
 */
export type MarkKind = 'value' | 'member' | 'type' | 'gone' | 'new';

/**
 * Narrows which users a mark reaches, and whether it goes on from them.
 * - `guarded`: the change is behind one condition. It reaches every user, and goes on.
 * - `unlikely`: it is behind two, so a caller may well never get there. It reaches the next module and stops.
 * - The others are an `Audience`, such as `mentions:refund` or `arguments:2`. They reach that audience and stop.
 */
export type Limit = 'guarded' | 'unlikely' | `${Audience['who']}:${string}`;

export interface Mark {
  kind: MarkKind;
  /** A local or an exported name. A member follows a dot: `helpers.sum`. */
  name: string;
  /** Absent when the mark reaches every user. */
  limit?: Limit;
  /** Set on a static, or a member of an instance or registry, outside its module. Code that has the whole object may not run it. */
  of?: 'class' | 'object';
}

/**
 * A mark on a declaration under the name that it has in `file`. Imports do not rename it: the model finds its users,
 * such as `getCart().total()` in a module that never names `Cart`.
 */
export interface DeclarationMark extends Mark {
  file: string;
}

export const tokenOf = (mark: Mark | DeclarationMark): string =>
  'file' in mark
    ? JSON.stringify({ file: mark.file, kind: mark.kind, limit: mark.limit, name: mark.name })
    : `${mark.kind}${mark.of ? `:${mark.of}` : ''} ${mark.limit ?? ''} ${mark.name}`;

export const toMarkSet = (marks: Mark[]): MarkSet => new Set(marks.map(tokenOf));

export const isDeclarationToken = (token: string): boolean => token.startsWith('{');

export const parseDeclarationMark = (token: string) => JSON.parse(token) as DeclarationMark;

export function parseMark(token: string): Mark {
  const [head = '', limit, ...name] = token.split(' ');
  const [kind, of] = head.split(':');
  return {
    kind: kind as MarkKind,
    name: name.join(' '),
    limit: (limit || undefined) as Limit | undefined,
    of: of as Mark['of'],
  };
}

/**
 * Whether a use is affected by a mark. A mark on `helpers` affects a use of `helpers.sum`. The reverse holds too, since
 * code that has the whole object may call anything in it, but not for a `new` or a `member` mark.
 */
export function touches(use: string, { kind, name }: Mark): boolean {
  return use === name || isBelow(use, name) || (kind !== 'new' && kind !== 'member' && isBelow(name, use));
}
