// How a change is marked on a module's names, and how the marks move inside the module.
import { append, memoize, perObject } from '../../../graph/collections.js';
import type { MarkSet } from '../../../graph/marks.js';
import { always, decide, type Rule } from '../../rules.js';
import { instancePartOf, isBelow, isTooLong, rootOf, type Declaration, type JsFacts } from '../facts.js';
import { aliasFinder } from './aliases.js';
import { limitPast, type Limit } from './limits.js';

/**
 * - `value`: it does something else. That reaches run-time users, and theirs.
 * - `member`: a `value` mark that has come by way of a type. That reaches only the code which reads this very member.
 * - `type`: it is declared differently. That reaches the files that name it, and no further.
 * - `gone`: it is removed. Whatever is built on it breaks, types too.
 * - `new`: it is added. That reaches only a file which took the name before, from elsewhere.
 */
export type MarkKind = 'value' | 'member' | 'type' | 'gone' | 'new';

/** `name` is a local or an exported name. A namespace's member follows a dot: `helpers.sum`. */
export interface Mark {
  kind: MarkKind;
  name: string;
  /** Absent when the mark reaches every user. */
  limit?: Limit;
}

const tokenOf = ({ kind, name, limit }: Mark) => `${kind} ${limit ?? ''} ${name}`;

export const toMarkSet = (marks: Mark[]): MarkSet => new Set(marks.map(tokenOf));

export function parseMark(token: string): Mark {
  const [kind, limit, ...name] = token.split(' ');
  return { kind: kind as MarkKind, name: name.join(' '), limit: (limit || undefined) as Limit | undefined };
}

/** A use of `helpers` may be one of `helpers.sum`, and the reverse. Only an exact use is one of something new, or of a `member`. */
export function touches(use: string, { kind, name }: Mark): boolean {
  return use === name || isBelow(use, name) || (kind !== 'new' && kind !== 'member' && isBelow(name, use));
}

export type UseKind = keyof Pick<Declaration, 'uses' | 'members' | 'types' | 'exposes'>;
export interface User {
  declaration: string;
  use: string;
  how: UseKind;
  /** Whether the declaration exists at run time. */
  runs: boolean;
  /** How many conditions the use stands under. */
  conditions: number;
}

export interface ModuleIndex {
  facts: JsFacts;
  usersOf(mark: Mark): User[];
  /** The same mark under the module's other names for what it is on. */
  aliasesOf(mark: Mark): Mark[];
  /** The marks under the names by which the module exports them. */
  exported(marks: Mark[]): Mark[];
}

/** Classes that hold each other would send `App.prototype.cursor.app.open` and its like to every user of either. */
const isWorthExporting = ({ kind, name }: Mark) => kind !== 'member' || !isTooLong(`${name}.`);

export const indexModule = perObject((facts: JsFacts): ModuleIndex => {
  const users = new Map<string, User[]>();
  for (const declaration of facts.declarations) {
    const [name, runs] = [declaration.name, declaration.hash !== undefined];
    let at = 0;
    for (const how of ['uses', 'members', 'types', 'exposes'] as const) {
      for (const use of declaration[how] ?? []) {
        const user = { declaration: name, use, how, runs, conditions: Number(declaration.conditions?.[at++] ?? 0) };
        append(users, how === 'members' ? instancePartOf(use)! : rootOf(use), user);
      }
    }
  }
  const usersAt = (key: string | undefined, mark: Mark) =>
    users.get(key!)?.filter(({ use }) => touches(use, mark)) ?? [];
  const exportsOf = memoize((local: string) => facts.exports.filter(([, each]) => each === local));
  const exportedAs = ({ kind, name, limit }: Mark) => {
    const local = exportsOf(name).length > 0 ? name : rootOf(name);
    return exportsOf(local).map(([exported]) => ({ kind, limit, name: exported + name.slice(local.length) }));
  };
  return {
    facts,
    usersOf: (mark) => [...usersAt(rootOf(mark.name), mark), ...usersAt(instancePartOf(mark.name), mark)],
    aliasesOf: aliasFinder(facts),
    exported: (marks) => marks.filter(isWorthExporting).flatMap(exportedAs),
  };
});

export const runsIt = ({ how }: User): boolean => how === 'uses' || how === 'members';

/** What a mark becomes in a declaration that uses the marked name. */
type Follows = (mark: Mark, user: User) => Mark | undefined;

/** The marks that the declarations of a module get from `seeds`. */
export function markUsers(module: ModuleIndex, seeds: Mark[], follows: Follows): Mark[] {
  const found = new Map<string, Mark>();
  const queue = [...seeds];
  const add = (mark: Mark | undefined) => {
    const token = mark && tokenOf(mark);
    if (!token || found.has(token) || (mark.limit && found.has(tokenOf({ ...mark, limit: undefined })))) return;
    found.set(token, mark);
    queue.push(mark);
  };
  for (const mark of queue) {
    for (const user of module.usersOf(mark)) add(follows(mark, user));
    module.aliasesOf(mark).forEach(add);
  }
  return [...found.values()];
}

interface Use {
  mark: Mark;
  user: User;
  /** Set in the module that has changed itself. */
  home?: ModuleIndex;
}

/** In each example, the declaration on the first line is marked and the one on the second uses it. */
const USE_RULES: Rule<Use, MarkKind | undefined>[] = [
  {
    // export function rate() {}   // removed
    // const load = () => import('./tax');
    name: 'a namespace that has lost a name is another value, and still there',
    when: ({ mark, user }) => mark.kind === 'gone' && isBelow(mark.name, user.use) && runsIt(user),
    gives: () => 'value',
  },
  {
    // type Rate = number;   // removed
    // type Table = Rate[];
    name: 'what is built on something removed breaks',
    when: ({ mark }) => mark.kind === 'gone',
    gives: () => 'gone',
  },
  {
    // type Options = { round: boolean };
    // export function total(options: Options) {}
    name: 'in the changed module, a function or variable shows the type to other files',
    when: ({ mark, user, home }) => !!home && mark.kind === 'type' && user.how === 'exposes' && user.runs,
    gives: () => 'type',
  },
  {
    // type Rounding = 'up' | 'down';   // not exported
    // export type Options = { rounding: Rounding };
    name: 'in the changed module, another type stands in for one that no file can name',
    when: ({ mark, user, home }) =>
      mark.kind === 'type' && user.how === 'exposes' && home?.exported([mark]).length === 0,
    gives: () => 'type',
  },
  {
    // function rate() {}
    // const total = () => rate();
    name: 'a use at run time',
    when: ({ mark, user }) => runsIt(user) && mark.kind !== 'type',
    gives: () => 'value',
  },
  {
    // export type Rate = number;
    // let rate: Rate;
    name: 'a changed type goes no further',
    when: always,
    gives: () => undefined,
  },
];

/** The seeds under their other names, and nothing that uses them. */
export const aliasesAlone: Follows = () => undefined;

function follow(use: Use): Mark | undefined {
  const { mark, user, home } = use;
  // A function is among its own users.
  if (mark.limit && user.declaration === mark.name) return undefined;
  const kind = decide(USE_RULES, use);
  if (kind === undefined || kind === 'gone') return kind && { kind, name: user.declaration };
  const limit = limitPast(mark, user, home?.facts);
  return limit === 'ends' ? undefined : { kind, name: user.declaration, limit };
}

export const acrossModules: Follows = (mark, user) => follow({ mark, user });

export const withinModule =
  (home: ModuleIndex): Follows =>
  (mark, user) =>
    follow({ mark, user, home });
