// What one JS or TS module says, with no specifier resolved.
import type { ChangeKind } from '../../graph/marks.js';
import type { EdgeKind, Facts } from '../../graph/types.js';

/** In place of an imported or exported name: the module as a whole. */
export const NAMESPACE = '*';
/** The declaration that holds a module's top-level statements. */
export const EFFECTS = '<effects>';

/** Among a module's `properties`: it has a `declare global`. */
export const GLOBAL = '<global>';

/** The part of a class that its instances have: `Editor.prototype`. */
export const INSTANCE = 'prototype';
/** The part of a class that whoever makes an instance uses. */
export const CONSTRUCTOR = `${INSTANCE}.constructor`;

export interface Import {
  kind: EdgeKind;
  specifier: string;
  line: number;
  typeOnly?: true;
  /** The names taken; none for `import './a'`. */
  names: string[];
  /** For a `glob`: globs relative to `specifier`, or the `require.context` filter, that choose the files. */
  pattern?: { globs: string[] } | { regExp: [source: string, flags: string]; recursive: boolean };
  /** The specifier is only the source text of an expression. */
  computed?: true;
}

/** A name taken from `imports[from]`. */
export interface Binding {
  from: number;
  name: string;
}

/**
 * A top-level function, class, variable or type, or a part of one (see parts.ts). A use is a top-level name, with the first property that is read
 * from it: `helpers` or `helpers.sum`.
 */
export interface Declaration {
  name: string;
  /** Of all that runs. Absent for a pure type. */
  hash?: number;
  /** Of all that stands outside function bodies: what the type checker shows to other files. */
  shape: number;
  /** For a function: how many arguments a call must pass. */
  needs?: number;
  /** A member of a class with no superclass. */
  overridesNothing?: true;
  /** A field that only the constructor assigns, which in TypeScript does not declare it. */
  undeclared?: true;
  /** A member that other files' types do not see. */
  hidden?: true;
  /** Used at run time. */
  uses: string[];
  /** What it reads at run time from values of a known type, `this` included: `Store.prototype.get`. */
  members?: string[];
  /** A digit for each of `uses` and then `members`: how many conditions it stands under. Zeros at the end are left out. */
  conditions?: string;
  /** Named in types. */
  types: string[];
  /** Those of `types` that stand outside function bodies. */
  exposes: string[];
}

/**
 * `name` is another way to `path`: a field `rate: Rate` gives `['Bill.prototype.rate', 'Rate.prototype']`. It is owned
 * when `new` or `extends` says so, and not a mere annotation: to hand on the name is then to hand on all behind it.
 */
export type Alias = [name: string, path: string, isOwned?: true];

export interface JsFacts extends Facts {
  imports: Import[];
  /** Local name to what it imports. */
  bindings: [local: string, Binding][];
  declarations: Declaration[];
  /** Exported name to local name. A re-export has a binding of its own. */
  exports: [exported: string, local: string][];
  /** The positions in `imports` of each `export *`. */
  stars: number[];
  aliases: Alias[];
  /** The distinctive names of the methods that it calls on objects which it is given. */
  messages: string[];
  /** Every property name that it reads or defines, between spaces: one string is quicker to load than a list. */
  properties: string;
  /** Its short literals and JSX attributes, between spaces: see `wordOf`. */
  words: string;
  /** The most arguments that it passes to each of its imports, declarations and their members: `half/1 get/0`. */
  calls: string;
  /** A default import of a CommonJS module is its whole `exports` object. */
  commonJs?: true;
  /** Its exports cannot be told apart: a component file, or CommonJS that builds them at run time. */
  opaque?: true;
  declaresTests?: true;
  checksTypes?: true;
  description?: string;
}

/** Behind this many conditions, it is a guess that a caller gets to a change. */
export const MAX_CONDITIONS = 2;

/** The number of arguments in `f(...all)`, and in a call that other code makes, as in `list.map(f)`. */
export const ANY_ARGUMENTS = 99;

/** A literal as `words` holds it. A long text is no value that code passes around. */
export const wordOf = (value: unknown): string | undefined =>
  typeof value === 'number' || (typeof value === 'string' && value.length > 0 && value.length <= 40)
    ? String(value).replace(/[\s,]/g, '_')
    : undefined;

/** Who can notice an edit that leaves the old paths as they were. */
export type Audience =
  | { who: 'readers'; words: string[] }
  | { who: 'mentions'; words: string[] }
  /** The code that has all these properties, as it must to build a value of a type. */
  | { who: 'literals'; words: string[] }
  | { who: 'arguments'; count: number };

export interface Addition {
  kind: ChangeKind;
  audience: Audience;
  /** The new property or enum member, if it stands directly in the declaration. */
  key?: string;
}

/** What an edit adds to what a declaration does, and to its type. A list is absent if the edit does more than add. */
export interface DeclarationEdit {
  value?: Addition[];
  type?: Addition[];
  /** The edit does more than add, but only in conditional statements. */
  isGuarded?: true;
}

/** What the two syntax trees of a module tell. */
export interface JsEdit extends Facts {
  declarations: [name: string, DeclarationEdit][];
  /** The old and the new names of what no other file can name, and has only another name. */
  renamed: string[];
}

export const isJsFacts = (facts: Facts): facts is JsFacts => 'imports' in facts;

/** The specifier of each `export *`. */
export const starSpecifiers = (facts: JsFacts | undefined): string[] =>
  facts?.stars.flatMap((at) => facts.imports[at]?.specifier ?? []) ?? [];

/** `helpers.sum` gives `helpers`. */
export const rootOf = (use: string): string => (use.includes('.') ? use.slice(0, use.indexOf('.')) : use);

/** Whether a path goes on from another, as `helpers.sum` does from `helpers`. */
export const isBelow = (path: string, start: string): boolean => path[start.length] === '.' && path.startsWith(start);

const INSIDE = `.${INSTANCE}.`;

/** `Bill.prototype.rate.current` gives `Bill.prototype.rate`. Undefined for a path that leads into no instance. */
export function instancePartOf(path: string): string | undefined {
  const at = path.indexOf(INSIDE);
  if (at === -1) return undefined;
  const end = path.indexOf('.', at + INSIDE.length);
  return end === -1 ? path : path.slice(0, end);
}

export const lastNameOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);

/** `Bill.prototype.total` gives `total`. */
export const instanceMemberIn = (name: string): string | undefined =>
  name.includes(INSIDE) ? lastNameOf(name) : undefined;

/** A path is followed three members deep, as in `this.app.scene.insert`. Classes that hold each other have endless ones. */
export const isTooLong = (path: string): boolean => /^(?:[^.]*\.){5}/.test(path);

/** `Bill.prototype.total` gives `Bill#total`, and the constructor is called by its class's name. */
export const displayName = (name: string): string =>
  name.replace(`.${CONSTRUCTOR}`, '').replace(INSIDE, name.includes('#') ? '.' : '#');
