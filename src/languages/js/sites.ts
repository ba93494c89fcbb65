// The call sites of a module: each call and each use of a member, with what the module itself says of the receiver.
import type { Facts } from '../../graph/types.js';
import type { PathSite, SheetNames, TranslationSite } from './names.js';

/** The position of a term in `JsSites.terms`. */
export type Ref = number;

export const UNKNOWN: Ref = 0;
/** `null` or `undefined`, which add nothing to what a variable may hold. */
export const EMPTY: Ref = 1;

export type ContainerKind = 'list' | 'map' | 'promise' | 'ref' | 'context';

/** A class, its instances, an interface or an object literal. */
export interface ObjectTerm {
  is: 'object';
  members: [name: string, Ref][];
  bases: Ref[];
  /** It may have any other member too. */
  open?: true;
  /** For a top-level class, the prefix of its parts: `Editor` or `Editor.prototype`. */
  owner?: string;
  /** Its call signatures. */
  calls?: Ref[];
}

export interface FunctionTerm {
  is: 'function';
  /** The declaration that it is: `clamp` or `Editor.prototype.draw`. */
  name?: string;
  parameters: Ref[];
  /** Absent for a function that is no declaration. */
  parameterNames?: string[];
  rest?: Ref;
  returns: Ref;
}

/** An expression or a type, reduced to what the model needs. A type stands for the values that have it. */
export type Term =
  | ObjectTerm
  | FunctionTerm
  | { is: 'unknown' | 'empty' | 'window' }
  /** A variable, a union or an intersection. */
  | { is: 'either'; of: Ref[] }
  /** A module's namespace. With `isValue`, it is the result of `require`, which may be `module.exports` instead. */
  | { is: 'module'; specifier: string; isValue?: true }
  | { is: 'member'; of: Ref; name: string; isType?: true }
  | { is: 'parameter'; of: Ref; at: number }
  | { is: 'result' | 'content' | 'awaited'; of: Ref }
  | { is: 'container'; kind: ContainerKind; of: Ref }
  | { is: 'omit'; of: Ref; names: string[] };

export interface Site {
  line: number;
  /** The top-level name or class member that it stands in. Absent in top-level code. */
  declaration?: string;
  /** How many conditions it stands under. Absent for none. */
  conditions?: number;
}

/** `a.name`, `{ name } = a`, `A['name']` or `import { name }`. */
export interface MemberSite extends Site {
  of: Ref;
  name: string;
  how: 'import' | 'read' | 'call' | 'write' | 'type';
  /** It is `super.name` or `override name`, so a member of a subclass does not count. */
  isSuper?: true;
}

export interface CallSite extends Site {
  callee: Ref;
  /** The last name in the callee as it is written. */
  label: string;
  count: number;
  /** A digest of how the arguments begin, to tell whether a change has edited them. A JSX element has none. */
  text?: number;
}

export interface JsSites extends Facts {
  terms: Term[];
  /** The top-level names. A type's is `type Name`. */
  names: [name: string, Ref][];
  members: MemberSite[];
  /** A call with `...arguments` is left out. */
  calls: CallSite[];
  /** Each place that names an import, by its local name. */
  importUses: [local: string, line: number][];
  /** The members that it checks for before it uses them: `a.b?.()`, `typeof a.b`, `'b' in a`. */
  guarded: string[];
  /** The members that it tests, as in `if (a.b)`. Only in JavaScript does that allow for a missing member. */
  tested: string[];
  /** The objects that get members at run time, as by `Object.assign`. */
  patched: Ref[];
  /** The lines of the loads that may fail: those in a `try` or before a `.catch`. */
  optionalLoads: number[];
  /** A digest of each declaration's text without its name. Equal digests suggest a rename. */
  bodies: [name: string, digest: number][];
  /** The members that it adds to interfaces of other modules. */
  augments: string[];
  /** Its `declare global { interface Window … }`. */
  windows: Ref[];
  isTyped: boolean;
  paths?: PathSite[];
  translations?: TranslationSite[];
  /** Set for a style sheet. */
  sheet?: SheetNames;
}

export const emptySites = (isTyped = false): JsSites => ({
  terms: [{ is: 'unknown' }, { is: 'empty' }],
  names: [],
  members: [],
  calls: [],
  importUses: [],
  guarded: [],
  tested: [],
  patched: [],
  optionalLoads: [],
  bodies: [],
  augments: [],
  windows: [],
  isTyped,
});

export const isJsSites = (facts: Facts): facts is JsSites => 'terms' in facts;

export const typeKey = (name: string): string => `type ${name}`;
