// What a term comes to once the names in it are followed across files.
import type { BoxKind, ObjectTerm } from '../sites.js';

export interface FunctionThing {
  is: 'function';
  /** Where it is declared, if it is a declaration or a part of one. */
  declared?: { file: string; name: string };
  parameter(at: number): Thing[];
  returns(): Thing[];
}

export interface BoxThing {
  is: 'box';
  kind: BoxKind;
  content(): Thing[];
}

/** A value is a list of these: all that it may be. */
export type Thing =
  | FunctionThing
  | BoxThing
  | { is: 'object'; file: string; term: ObjectTerm }
  /** It has these objects' members, and unknown others. */
  | { is: 'open'; of: Thing[] }
  | { is: 'omit'; of: Thing[]; names: string[] }
  /** What a specifier in `importer` leads to. */
  | { is: 'module'; importer: string; specifier: string }
  /** A member that an object lacks. There is one for each class that was searched. */
  | { is: 'absent'; file: string; owner: string | undefined; name: string }
  | { is: 'unknown' }
  /** Says that the others in the list were picked among overloads, and so are only likely. */
  | { is: 'doubt' };

export const ANYTHING: Thing[] = [{ is: 'unknown' }];
export const DOUBT: Thing = { is: 'doubt' };

const method = (returns: () => Thing[], parameter: () => Thing[] = () => ANYTHING): Thing[] => [
  { is: 'function', parameter, returns },
];

/** A method whose callback is given the box's content. */
function visiting(box: BoxThing, returns: () => Thing[]): Thing[] {
  const callback: Thing = {
    is: 'function',
    parameter: (at) => (at === 0 ? box.content() : ANYTHING),
    returns: () => ANYTHING,
  };
  return method(returns, () => [callback]);
}

const BOX_MEMBERS: [kinds: BoxKind[], names: RegExp, gives: (box: BoxThing) => Thing[]][] = [
  [['list'], /^\d+$/, (box) => box.content()],
  [['ref'], /^current$/, (box) => box.content()],
  [['list', 'map'], /^(at|pop|shift|get)$/, (box) => method(box.content)],
  [['list', 'map'], /^(values|slice)$/, (box) => method(() => [{ ...box, kind: 'list' }])],
  [
    ['list', 'map', 'promise'],
    /^(forEach|map|flatMap|some|every|findIndex|then)$/,
    (box) => visiting(box, () => ANYTHING),
  ],
  [['list'], /^find(Last)?$/, (box) => visiting(box, box.content)],
  [['list'], /^filter$/, (box) => visiting(box, () => [box])],
];

export const memberOfBox = (box: BoxThing, name: string): Thing[] =>
  BOX_MEMBERS.find(([kinds, names]) => kinds.includes(box.kind) && names.test(name))?.[2](box) ?? ANYTHING;
