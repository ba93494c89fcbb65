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
  /** See `Reference.seen`. Absent in a hook, which runs once the file has loaded. */
  seen?: number;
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
  /** The names, with HOLE, of the methods that it defines by a computed name. */
  generates?: string[];
  /** `self.table_name = "people"`. */
  table?: string;
}

/** What a method takes. */
export interface Parameters {
  required?: number;
  optional?: number;
  rest?: true;
  requiredKeywords?: string[];
  optionalKeywords?: string[];
  keywordRest?: true;
}

/** What Rails runs callbacks on. Each stands for a method that no code can name. */
export const WRITE = '<write>';
export const DESTROY = '<destroy>';
/** For a filter that runs on some actions only, their names follow: `<request> show edit`, or `<request> -index`. */
export const REQUEST = '<request>';

/** A method, a constant, or the remaining statements of a class body or of the file. */
export interface Member {
  kind: 'method' | 'constant' | 'body';
  name: string;
  owner: number;
  /** Of the syntax tree, so that comments and layout do not alter it. */
  hash: number;
  singleton?: true;
  private?: true;
  /** Absent where a macro decides them. */
  parameters?: Parameters;
  /** The methods that get all its arguments: `new` in `def self.call(...) = new(...).call`, `#call` in `new.call(...)`. */
  forwardsTo?: string[];
  /** The call that made it, such as `has_many :notes`. */
  macro?: string;
  isScope?: true;
  isAttribute?: true;
  /** It may keep a value for later calls: `@rates ||=` in its `own` instance, or in a variable that is `shared`. */
  keeps?: 'own' | 'shared';
  callsSuper?: true;
  /** For a `method_missing` that hands other names to `super`: the names, with HOLE, that it may answer to. */
  answers?: string[];
  /** What else that macro defines or hooks into. A class method starts with a dot. */
  also?: string[];
  /** In a class body: the symbols given to macros that are not known, which may define methods by them. */
  symbols?: string[];
  /** Methods that it calls on `self`, and the last names of the constants that it reads. */
  calls: string[];
  /** Methods that it calls on receivers of unknown class. */
  sends: string[];
  /**
   * What it gives to calls, a line each: a string, `zone:` for a keyword, `total/2` for two arguments to `total`,
   * and `total'` where one of those is a literal.
   */
  passes?: string;
  /** It calls a method whose name is computed, on `self` or on something else. */
  computed?: 'self' | 'other';
  /** The names, with HOLE, of the methods that it calls on `self` by a name that is computed only in part. */
  patterns?: string[];
}

/** How a constant's value is used, after the calls made on it. Absent: it may end up anywhere. */
export type ValueUse = 'checked' | 'held';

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
  valueUse?: ValueUse;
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
  /** `GET`. Absent, like the path, where a gem decides it. */
  verb?: string;
  /** `posts/:id`. */
  path?: string;
  /** What its URL helper may be called, without `_path` or `_url`. */
  names: string[];
  /** `admin/posts`. Absent for a redirect or a Rack app. */
  controller?: string;
  action?: string;
  engine?: string;
}

/** A rule that makes a word singular. */
export type Inflection = [pattern: string, replacement: string];

export interface RubyFacts extends Facts {
  definitions: Definition[];
  members: Member[];
  references: Reference[];
  /** Things that other files ask for by name, such as factories. */
  declarations: [key: string, value: unknown][];
  /** Each call on a receiver of unknown class, with what that receiver is called: `invoice.total`, or `.total`. */
  messages: string[];
  associations?: Association[];
  routes?: Route[];
  /** A GraphQL type's fields, each with the method or the class that resolves it. */
  fields?: { owner: number; name: string; resolver: string }[];
  /** How many statements among the routes could not be read. */
  unreadRoutes?: number;
  /** In a schema: each table's columns. */
  tables?: [table: string, columns: string[]][];
  declaresTests?: true;
}

/** Where a receiver's value comes from: `User.find(1).plan` has the root `User` and the chain `find`, `plan`. */
export interface Origin {
  /** A constant as written, `self`, `super`, or nothing for a variable that may hold anything. */
  root: string;
  chain: string[];
  /** The name of the variable that holds it. */
  label?: string;
}

export interface Arguments {
  count: number;
  keywords: string[];
  /** There may be more keywords: `**options`. */
  isOpen?: true;
}

/** One call, or one symbol that names a method. */
export interface CallSite {
  name: string;
  line: number;
  receiver: Origin;
  /** The lexical scope, and the member that it stands in. */
  scope: number;
  member: number;
  /** Absent behind a splat, and for a symbol. */
  arguments?: Arguments;
  /** `send` and callbacks get at private methods too. */
  seesPrivate?: true;
  /** It names a column in a query or in attributes: `where(email:)`. */
  isColumn?: true;
  /** What `self` is, where the member does not tell: `either` in a block of a class body. */
  side?: 'instance' | 'either';
}

/** The finer reading of a file. Its references are listed at every line. */
export interface RubySites extends RubyFacts {
  sites: CallSite[];
  /** For each member: the names that it asks about first, with `respond_to?` or `defined?`, and the errors that it expects. */
  guards: [member: number, name: string][];
  /** The hash keys and loose symbols, by which a stub or a struct may get a method. */
  words: string[];
}

/** An edit to a member that leaves its old callers' paths as they were. */
export interface Addition {
  kind: 'table entry' | 'branch' | 'optional parameter' | 'rename' | 'validation or callback';
  /** What a caller must name or pass to notice it. See `Member.passes`. */
  words: string[];
}

export interface RubyEdit extends Facts {
  /** By the member's position in the new version. */
  additions: [member: number, Addition][];
  /** The private methods that have only a new name. */
  renames: [old: string, now: string][];
}

/** Every name that a member answers to, on its own side of the class or, with a dot, on the class. */
export const namesOfMember = ({ name, also }: Member): string[] => (also ? [name, ...also] : [name]);

export const isRubyFacts = (facts: Facts): facts is RubyFacts => 'definitions' in facts;

/** Undefined for a file that is no Ruby, or could not be parsed at all. */
export function rubyFactsIn(graph: Graph, file: string): RubyFacts | undefined {
  const facts = graph.node(file)?.language === 'ruby' ? graph.facts(file) : undefined;
  return facts && isRubyFacts(facts) ? facts : undefined;
}
