// The facts of one JS or TS module. No import is resolved in them, so they can be cached by blob.
import type { ChangeKind } from '../../graph/marks.js';
import type { EdgeKind, Facts } from '../../graph/types.js';

/** In place of an imported or exported name: the module as a whole. */
export const NAMESPACE = '*';
/** The declaration that holds a module's top-level statements. */
export const EFFECTS = '<effects>';

/** A module with a `declare global` has this among its `properties`. */
export const GLOBAL = '<global>';

/** The graph lists a module with a `declare module 'name'` as mentioning this. */
export const AMBIENT = '<ambient>';

/** `Editor.prototype` stands for the instances of `Editor`, and `Editor.prototype.draw` for one of their members. */
export const INSTANCE = 'prototype';
/** `Editor.prototype.constructor` stands for all that `new Editor()` runs. */
export const CONSTRUCTOR = `${INSTANCE}.constructor`;

/** The language calls these without naming them. */
export const IMPLICIT_METHODS = new Set(['toString', 'toJSON', 'valueOf', 'then', 'handleEvent']);

export interface Import {
  kind: EdgeKind;
  specifier: string;
  line: number;
  typeOnly?: true;
  /** The imported names. There are none for `import './a'`. */
  names: string[];
  /** For a `glob`: globs relative to `specifier`, or the `require.context` filter, that choose the files. */
  pattern?: { globs: string[] } | { regExp: [source: string, flags: string]; recursive: boolean };
  /** It is a `new URL()` that ends in a computed name with no extension, so it loads no module. */
  locatesOnly?: true;
  /** It is a `new URL()` that is only checked for or listed, or is only the value of an option such as `alias`. */
  onlyNamed?: 'checked' | 'option';
  /** The specifier is only the source text of an expression. */
  computed?: true;
  /** It stands in a JSDoc comment, and so matters only where the compiler has `checkJs`. */
  needsCheckJs?: true;
  /** It is a mock with `{ virtual: true }`, of a module that need not exist. */
  virtual?: true;
  /** It is a mock that does not fail if the module is missing, as `vi.mock` with a factory. */
  loadsNothing?: true;
}

/** A name taken from `imports[from]`. */
export interface Binding {
  from: number;
  name: string;
}

/**
 * A top-level function, class, variable or type, or one member of a class or object (see parts.ts). Each name that it
 * uses is a top-level name, with the first property that is read from it: `helpers` or `helpers.sum`.
 */
export interface Declaration {
  name: string;
  /** A hash of the code that runs. Absent for a declaration that is only a type. */
  hash?: number;
  /** A hash of everything outside function bodies, which is what the type checker shows to other files. */
  shape: number;
  /** For a function: how many arguments a call must pass. */
  needs?: number;
  /** For a class: the names after `extends` and `implements`. */
  bases?: string[];
  /** For a class or a member: the names of its decorators. */
  decorators?: string[];
  /** It is a member with the `override` keyword. */
  overrides?: true;
  /** It is one of many functions or names in an object literal, as a plugin is in a registry. */
  registered?: true;
  /** It is a field that the constructor assigns and the class does not declare, so TypeScript does not know it. */
  undeclared?: true;
  /** It is a private or undeclared member, which the type checker does not show to other files. */
  hidden?: true;
  /** The names that it uses at run time. */
  uses: string[];
  /** The members that it reads from `this`, or from a value whose type is written out: `Store.prototype.get`. */
  members?: string[];
  /**
   * A digit for each of `uses` and then `members`: how many conditions it stands under. Zeros at the end are left out.
   */
  conditions?: string;
  /** The names that it uses in types. */
  types: string[];
  /** Those of `types` that stand outside function bodies. */
  exposes: string[];
}

/**
 * `name` is another name for `path`: a field `rate: Rate` gives `['Bill.prototype.rate', 'Rate.prototype']`.
 * `isValue` is set if that comes from `new` or `extends`, and not from a type annotation. Code that passes such a name
 * on counts as a user of every member behind it.
 */
export type Alias = [name: string, path: string, isValue?: true];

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
  /** The methods with a distinctive name that it calls on objects which it did not create. */
  methodCalls: string[];
  /** Every property name that it reads or defines, between spaces: one string is quicker to load than a list. */
  properties: string;
  /** Its short literals and JSX attributes, between spaces: see `wordOf`. */
  words: string;
  /** For each function that it calls, the most arguments that it passes: `half/1 get/0`. */
  calls: string;
  /** A default import of a CommonJS module is its whole `exports` object. */
  commonJs?: true;
  /** Any change to it counts as a change to all its exports, as in a component file or in dynamic CommonJS. */
  opaque?: true;
  /** The name or pattern in each `declare module 'name'`. */
  ambient?: string[];
  /** What its TypeScript namespaces export: `Billing.sendReminder`. */
  namespaceMembers?: string[];
  /** It declares types in JSDoc comments, which TypeScript treats as exports. */
  hasTypedefs?: true;
  /** The paths and translation keys that its text seems to have. The call sites have the real ones. */
  paths?: string[];
  keys?: string[];
  /** The language that it gives to an option such as `fallbackLng`. */
  defaultLanguage?: string;
  declaresTests?: true;
  checksTypes?: true;
  description?: string;
}

/** A change behind this many conditions is unlikely to affect a given caller. */
export const MAX_CONDITIONS = 2;

/** The number of arguments in `f(...all)`, and in a call that other code makes, as in `list.map(f)`. */
export const ANY_ARGUMENTS = 99;

/** A literal in the form that `words` has. Long strings are left out, since code does not compare values with them. */
export const wordOf = (value: unknown): string | undefined =>
  typeof value === 'number' || (typeof value === 'string' && value.length > 0 && value.length <= 40)
    ? String(value).replace(/[\s,]/g, '_')
    : undefined;

/** The users that can notice an edit which only adds something, or changes only a style, an error path or one plugin. */
export type Audience =
  /** The code that reads a table, to which `words` were added. */
  | { who: 'readers'; words: string[] }
  /** The modules that import the declaration itself. */
  | { who: 'importers'; words: [] }
  /** The modules that import the declaration, or one of its users in its own module. */
  | { who: 'callers'; words: [] }
  /** The code that spells one of these words. */
  | { who: 'mentions'; words: string[] }
  /** The code that spells all these properties, as an object literal of the type must. */
  | { who: 'literals'; words: string[] }
  /** The calls that pass at least this many arguments. */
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

/** The result of comparing a module's old and new syntax trees. */
export interface JsEdit extends Facts {
  declarations: [name: string, DeclarationEdit][];
  /** The old and new names of the private declarations that were renamed and not otherwise changed. */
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

/** A path is followed three members deep, as in `this.app.scene.insert`, since classes may refer to each other. */
export const isTooLong = (path: string): boolean => /^(?:[^.]*\.){5}/.test(path);

/** `Bill.prototype.total` gives `Bill#total`, and the constructor is called by its class's name. */
export const displayName = (name: string): string =>
  name.replace(`.${CONSTRUCTOR}`, '').replace(INSIDE, name.includes('#') ? '.' : '#');
