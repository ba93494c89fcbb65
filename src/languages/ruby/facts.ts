// What one Ruby file says, with no name resolved. Definitions, members and references point at each other by position.
import type { EdgeKind, Facts, Graph } from '../../graph/types.js';

export const TOP_LEVEL = -1;

/** In a reference's name: a part that is computed. */
export const HOLE = '\u0001';
/** In a required path: the file itself, and the root of its app or engine. */
export const THIS_FILE = '<file>';
export const APP_ROOT = '<root>';

export interface Mixin {
  how: 'include' | 'prepend' | 'extend';
  name: string;
  /** Inside `class << self`. */
  inSingleton?: true;
  /** See `Reference.seen`. */
  seen: number;
}

export interface Definition {
  /** A `singleton` is `class << self`, and a `patch` is `Foo.class_eval do`. */
  kind: 'class' | 'module' | 'constant' | 'singleton' | 'patch';
  /** As written: `Invoice`, `Billing::Invoice` or `::Invoice`. */
  path: string;
  /** The lexically enclosing definition. */
  within: number;
  superclass?: string;
  /** `B`, in `A = B`. */
  alias?: string;
  mixins?: Mixin[];
  /** Made by a call such as `Class.new`, whose block opens no lexical scope. */
  assigned?: true;
  /** Whether the body has methods or statements, rather than only nested definitions. */
  substantive?: true;
  description?: string;
}

/** A method, a constant, or the remaining statements of a class body or of the file. */
export interface Member {
  kind: 'method' | 'constant' | 'body';
  name: string;
  owner: number;
  /** Of the syntax tree, so that comments and layout do not alter it. */
  hash: number;
  singleton?: true;
  private?: true;
  /** Methods that it calls on `self`, and the last names of the constants that it reads. */
  calls: string[];
  /** Methods that it calls on receivers of unknown class. */
  sends: string[];
  /** It calls a method whose name is computed, on `self` or on something else. */
  computed?: 'self' | 'other';
  /** The names, with HOLE, of the methods that it calls on `self` by a name that is computed only in part. */
  patterns?: string[];
}

/** How a constant's value is used, after the calls made on it. Absent: it may end up anywhere. */
export type Fate = 'checked' | 'held';

export interface Reference {
  /** `computed` is a name that only running the code would tell. */
  kind: EdgeKind | 'computed';
  name: string;
  line: number;
  /** The lexical scope. */
  scope: number;
  member: number;
  /** For code that runs as the file loads: how many of the file's definitions exist by then. */
  seen?: number;
  /** `['new', 'call']` for `Foo.new(1).call`. */
  calls?: string[];
  fate?: Fate;
  /** For a mixin: its position among its owner's. */
  mixin?: number;
  /** Which of its kind's resolvers applies, where there are several. */
  form?: string;
}

export interface Association {
  owner: number;
  name: string;
  many: boolean;
  polymorphic: boolean;
  className?: string;
  through?: string;
  source?: string;
}

export interface Route {
  /** `posts/:id`. Undefined where a gem decides it. */
  path: string | undefined;
  /** What its URL helper may be called, without `_path` or `_url`. */
  names: string[];
  /** `admin/posts`. */
  controller: string;
  engine?: string;
}

/** A rule that makes a word singular. */
export type Inflection = [pattern: string, replacement: string];

export interface RubyFacts extends Facts {
  definitions: Definition[];
  members: Member[];
  references: Reference[];
  /** Things that other files ask for by name, such as factories. */
  offers: [key: string, value: unknown][];
  /** Each call on a receiver of unknown class, with what that receiver is called: `invoice.total`, or `.total`. */
  messages: string[];
  associations?: Association[];
  routes?: Route[];
  declaresTests?: true;
}

export const isRubyFacts = (facts: Facts): facts is RubyFacts => 'definitions' in facts;

/** Undefined for a file that is no Ruby, or could not be parsed at all. */
export function rubyFactsIn(graph: Graph, file: string): RubyFacts | undefined {
  const facts = graph.node(file)?.language === 'ruby' ? graph.facts(file) : undefined;
  return facts && isRubyFacts(facts) ? facts : undefined;
}
