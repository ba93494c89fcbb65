// How marks move inside one module, from a name to the declarations that use it.
import { always, decide, type Rule } from '../../rules.js';
import { isBelow } from '../facts.js';
import { tokenOf, type Mark, type MarkKind } from '../marks.js';
import { usesAtRunTime, type ModuleIndex, type User } from '../model/module-index.js';
import { limitPast } from './limits.js';

/** What a mark becomes in a declaration that uses the marked name. */
type Follows = (mark: Mark, user: User) => Mark | undefined;

/** The marks that a module's declarations get from `seeds`, the nearest first. */
export function markUsers(module: ModuleIndex, seeds: Mark[], follows: Follows): Mark[] {
  const found = new Map<string, Mark>();
  const queue = [...seeds];
  /** The same mark without a limit reaches all that this one does. */
  const isCovered = (mark: Mark) => !!mark.limit && found.has(tokenOf({ ...mark, limit: undefined }));
  const add = (mark: Mark | undefined) => {
    const token = mark && tokenOf(mark);
    if (!token || found.has(token) || isCovered(mark)) return;
    found.set(token, mark);
    queue.push(mark);
  };
  for (const mark of queue) {
    for (const user of module.usersOf(mark)) add(follows(mark, user));
    module.aliasesOf(mark).forEach(add);
  }
  return [...found.values()].filter((mark) => !isCovered(mark));
}

interface Use {
  mark: Mark;
  user: User;
  /** Set when this is the module that was edited. */
  home?: ModuleIndex;
}

/** In each example, the declaration on the first line is marked and the one on the second uses it. */
const USE_RULES: Rule<Use, MarkKind | undefined>[] = [
  {
    // export function rate() {}   // removed
    // const load = () => import('./tax');
    name: 'a namespace that has lost a name is another value, and still there',
    when: ({ mark, user }) => mark.kind === 'gone' && isBelow(mark.name, user.use) && usesAtRunTime(user),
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
    name: 'in the changed module, a type that is not exported is seen through the types that use it',
    when: ({ mark, user, home }) =>
      mark.kind === 'type' && user.how === 'exposes' && home?.exported([mark]).length === 0,
    gives: () => 'type',
  },
  {
    // function rate() {}
    // const total = () => rate();
    name: 'a use at run time',
    when: ({ mark, user }) => usesAtRunTime(user) && mark.kind !== 'type',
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

/** Follows aliases only, and marks no user. */
export const aliasesAlone: Follows = () => undefined;

function follow(use: Use): Mark | undefined {
  const { mark, user, home } = use;
  // A function counts as a user of its own name, which must not widen its limit.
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
