// What an expression may be, once the names in it are followed across files.
import type { ContainerKind, ObjectTerm } from '../sites.js';
import type { ImportPath } from './modules.js';

/** A top-level name of a module, or a member of one: `clamp` or `Cart.prototype.total`. */
export interface Definition {
  file: string;
  name: string;
}

export const keyOf = ({ file, name }: Definition): string => `${name} ${file}`;

export interface FunctionValue {
  is: 'function';
  /** Absent for a function with no name of its own, such as a callback. */
  definition?: Definition;
  /** What the parameter at this position may be, counting from 0. */
  parameter(at: number): Value[];
  returns(): Value[];
}

export interface ContainerValue {
  is: 'container';
  kind: ContainerKind;
  content(): Value[];
}

export interface ObjectValue {
  is: 'object';
  file: string;
  term: ObjectTerm;
}

/** An expression evaluates to a list of these: all that it may be. */
export type Value =
  | FunctionValue
  | ContainerValue
  | ObjectValue
  /** An object such as `window`: it has the members of the values in `of`, and may have any others too. */
  | { is: 'open'; of: Value[] }
  /** TypeScript's `Omit`: the values in `of`, without the members in `names`. */
  | { is: 'omit'; of: Value[]; names: string[] }
  | ({ is: 'module' } & ImportPath)
  /** A failed lookup: `owner` has no member `name`. A lookup gives one for each class or base class that lacks it. */
  | { is: 'absent'; file: string; owner: string | undefined; name: string }
  | { is: 'unknown' }
  | { is: 'uncertain' };

export const ANYTHING: Value[] = [{ is: 'unknown' }];

/** In a list of values, says that the others come from only some of a function's overloads, and so are only likely. */
export const UNCERTAIN: Value = { is: 'uncertain' };

const method = (returns: () => Value[], parameter: () => Value[] = () => ANYTHING): Value[] => [
  { is: 'function', parameter, returns },
];

/** A method such as `forEach`, whose callback is given the container's content. */
function withCallback(container: ContainerValue, returns: () => Value[]): Value[] {
  const callback: Value = {
    is: 'function',
    parameter: (at) => (at === 0 ? container.content() : ANYTHING),
    returns: () => ANYTHING,
  };
  return method(returns, () => [callback]);
}

const CONTAINER_MEMBERS: [kinds: ContainerKind[], names: RegExp, gives: (of: ContainerValue) => Value[]][] = [
  [['list'], /^\d+$/, (of) => of.content()],
  [['ref'], /^current$/, (of) => of.content()],
  [['list', 'map'], /^(at|pop|shift|get)$/, (of) => method(of.content)],
  [['list', 'map'], /^(values|slice)$/, (of) => method(() => [{ ...of, kind: 'list' }])],
  [
    ['list', 'map', 'promise'],
    /^(forEach|map|flatMap|some|every|findIndex|then)$/,
    (of) => withCallback(of, () => ANYTHING),
  ],
  [['list'], /^find(Last)?$/, (of) => withCallback(of, of.content)],
  [['list'], /^filter$/, (of) => withCallback(of, () => [of])],
];

export const memberOfContainer = (container: ContainerValue, name: string): Value[] =>
  CONTAINER_MEMBERS.find(([kinds, names]) => kinds.includes(container.kind) && names.test(name))?.[2](container) ??
  ANYTHING;
