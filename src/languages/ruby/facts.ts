// What one Ruby file says, with no name resolved. Definitions, members and references point at each other by their
// position in the file's lists.
import type { EdgeKind, Facts, Graph } from '../../graph/types.js';

/** The position that stands for "outside any class or module". */
export const TOP_LEVEL = -1;

/** Stands for the computed part of a name: `"on_#{event}"` is recorded as `on_` followed by this. */
export const WILDCARD = '\u0001';
/** A required path starts with one of these: the file itself, or the root of its app or engine. */
export const THIS_FILE = '<file>';
export const APP_ROOT = '<root>';

export interface Mixin {
  /** A `macro` is a call such as `acts_as_tree`. It mixes in whatever the project's method of that name does. */
  how: 'include' | 'prepend' | 'extend' | 'macro';
  name: string;
  /** It stands inside `class << self`. */
  inSingleton?: true;
  /** See `Reference.definedSoFar`. Absent in a hook such as `self.included`, which runs after the file has loaded. */
  definedSoFar?: number;
}

export interface Definition {
  /** A `singleton` is `class << self`. A `patch` changes a class from outside it, as `Foo.class_eval do` does. */
  kind: 'class' | 'module' | 'constant' | 'singleton' | 'patch';
  /** As written: `Invoice`, `Billing::Invoice` or `::Invoice`. */
  path: string;
  /** The definition that it is nested in. */
  within: number;
  superclass?: string;
  /** `B`, in `A = B`. */
  alias?: string;
  mixins?: Mixin[];
  /** It is made by a call such as `Class.new`, whose block opens no lexical scope. */
  assigned?: true;
  /** Its body has methods or statements, and not only nested definitions. */
  hasCode?: true;
  description?: string;
  /** The names, with WILDCARD, of the methods that it defines by a computed name. */
  generates?: string[];
  /** The inherited methods that it makes private: `.new`, after `private_class_method :new`. */
  hides?: string[];
  /** From `self.ignored_columns`. */
  ignoredColumns?: string[];
  /** `people`, from `self.table_name = "people"`. */
  table?: string;
  /** From `table_name_prefix` and `table_name_suffix`. Like `table`, each is WILDCARD if it is computed. */
  tablePrefix?: string;
  tableSuffix?: string;
  isAbstract?: true;
  /** Only in `RubySites`, and only for a class or module. */
  line?: number;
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

// A callback has no name of its own, so it is recorded as a method named after what triggers it.
/** Validations, and the callbacks of a save. */
export const WRITE = '<write>';
export const DESTROY = '<destroy>';
/** A controller's filter. If it runs on some actions only, their names follow: `<request> show`, `<request> -index`. */
export const REQUEST = '<request>';
/** A callback of a gem's or the project's own events, whose names follow: `<event> discard`. */
export const EVENT = '<event>';

/** A method, a constant, or the remaining statements of a class body or of the file. */
export interface Member {
  kind: 'method' | 'constant' | 'body';
  name: string;
  owner: number;
  /** A hash of the syntax tree, so that comments and layout do not alter it. */
  hash: number;
  singleton?: true;
  private?: true;
  protected?: true;
  /** Absent where a macro decides them. */
  parameters?: Parameters;
  /**
   * The methods to which it passes all its arguments: `new` in `def self.call(...) = new(...).call`, and `#call` in
   * `def self.call(...) = new.call(...)`.
   */
  forwardsTo?: string[];
  /** `sum`, for the method that `alias total sum` makes. */
  aliasOf?: string;
  /** The call that made it, such as `has_many :notes`. */
  macro?: string;
  /** The other methods that this macro defines, and the callbacks that it adds. A class method starts with a dot. */
  otherNames?: string[];
  /** For `enum`: each attribute with the values that it takes, where those can be read. */
  enums?: [attribute: string, values: string[]][];
  /** For an `enum` that stores integers: each value's number. */
  enumNumbers?: [attribute: string, numbers: [value: string, number][]][];
  isScope?: true;
  isAttribute?: true;
  /** It may keep a value for later calls: in its `own` instance (`@rates ||=`), or in a variable that is `shared`. */
  memoizes?: 'own' | 'shared';
  callsSuper?: true;
  /** It raises or rescues an error. */
  handlesErrors?: true;
  /** It calls its block with `yield`. */
  yields?: true;
  /** For a `method_missing` that passes other names to `super`: the names, with WILDCARD, that it handles. */
  handles?: string[];
  /** In a class body: the symbols that are given to unknown macros, which may define methods of those names. */
  symbols?: string[];
  /** The methods that it calls on `self`, and the last names of the constants that it reads. */
  namesOnSelf: string[];
  /** The methods that it calls on other objects, and its symbols, since any of them may name a method. */
  namesOnOthers: string[];
  /**
   * What it passes to calls, one item on each line: a string as it is, `zone:` for a keyword, `total/2` for two
   * arguments to `total`, and `total'` if one of those is a literal.
   */
  passes?: string;
  /** It calls a method whose name is computed, on `self` or on another object. */
  dynamicSend?: 'self' | 'other';
  /** How many arguments each such call on `self` passes. A splat or keywords make that -1. */
  sendCounts?: number[];
  /** The names, with WILDCARD, of the methods that it calls on `self` by a name that is computed only in part. */
  sendPatterns?: string[];
}

/** A value is only `checked` against a type, or `held` in a variable. Any other value may end up anywhere. */
export type ValueUse = 'checked' | 'held';

/** A constant, a template, a file or anything else but a method that the code names. */
export interface Reference {
  /** `computed` is a name that only running the code would reveal. */
  kind: EdgeKind | 'computed';
  name: string;
  line: number;
  /** The definition whose lexical scope it stands in. */
  scope: number;
  member: number;
  /** For code that runs as the file loads: how many of the file's definitions exist by then. */
  definedSoFar?: number;
  /** The calls made on it: `['new', 'call']` for `Foo.new(1).call`. */
  chain?: string[];
  /** What the code does with the value of that chain. */
  valueUse?: ValueUse;
  /** For a mixin: its position among its owner's mixins. */
  mixin?: number;
  /** Which variant of its kind it is, where there are several: a `view` may be a `layout`. */
  form?: string;
  /** For a `view` that one call names. */
  render?: Render;
}

/** How a template is asked for. */
export interface Render {
  /** Absent where the place decides: `render "row"` means a partial in a view, and a template in a controller. */
  kind?: 'partial' | 'template';
  /** The locals that it is given. Absent if there may be others. */
  locals?: string[];
  /** The call is on `self`, so it is Rails' own only in a view, a helper, a controller or a mailer. */
  needsRails?: true;
  /** It stands in a hash, or in a call that may not be Rails' own. */
  isLoose?: true;
}

/** A call of `t` with a literal key, and with no default. */
export interface Translation extends Pick<Reference, 'line' | 'scope' | 'member'> {
  /** With its `scope:` in front. A lazy key starts with a dot. */
  key: string;
  /** `self`, `I18n`, or another constant as it is written. */
  receiver: string;
  /** The names of the values that it passes. */
  values: string[];
}

/** Declared by a file that sets the default locale, or a fallback for it. */
export const DEFAULT_LOCALE = 'default locale';

/** Where a value comes from: `User.find(1).plan` has the root `User` and the chain `find`, `plan`. */
export interface Expression {
  /** A constant as written, `self`, `super`, or the empty string for a value that may be anything. */
  root: string;
  chain: string[];
  /** The name of the variable that holds the value. */
  label?: string;
}

/** A call of a method, or a symbol that names one. */
export interface Call {
  name: string;
  line: number;
  receiver: Expression;
  scope: number;
  member: number;
  /** What `self` is, where the member does not show it. In a block of a class body it may be `either` side. */
  side?: 'instance' | 'either';
}

export interface Association {
  owner: number;
  name: string;
  many: boolean;
  polymorphic: boolean;
  /** An option that cannot be read may decide its class. */
  hasUnreadOptions?: true;
  className?: string;
  /** `commentable`, if the other side is polymorphic. */
  as?: string;
  through?: string;
  source?: string;
}

/** Declared by a file that computes an association's name. The value is that name, with WILDCARD. */
export const COMPUTED_ASSOCIATION = 'computed association';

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
  line: number;
  /** The start of its names, which stays in front of a namespace's name: `edit` in `edit_admin_post`. */
  namePrefix?: string;
  /** The segments that have a default. */
  defaults?: string[];
  /** It comes from a `resources` that does not list its actions. */
  isImplied?: true;
  /** It stands outside any `routes.draw`, so the file that loads it decides its scope. */
  isDrawn?: true;
}

/** What the blocks around a `draw` add to the routes of the other file. */
export interface RoutePrefix {
  path: string;
  module: string;
  as: string;
  defaults: string[];
}
export type DrawnFile = RoutePrefix & Pick<Route, 'engine' | 'isDrawn'>;
/** Declared by a file that has `draw :ops`, with a `DrawnFile`. */
export const drawnKey = (name: string): string => `drawn file:${name}`;

/** `mount Shop::Engine, at: "/shop"`. */
export type Mount = { app: string; path: string } & Pick<Route, 'engine' | 'isDrawn'>;
export const MOUNTED = 'mounted app';

/** A rule that makes a word singular. */
export type Inflection = [pattern: string, replacement: string];

/** Declared by a file that sets up autoloading, with an `AutoloadSetting`. */
export const AUTOLOAD_KEY = 'autoloading';
/** With a constant's last name after it, declared by a file that hides the constant. The value is the owner's position. */
export const PRIVATE_CONSTANT = 'private constant:';

export type AutoloadSetting =
  /** A computed path is WILDCARD. */
  | { kind: 'root' | 'collapse' | 'ignore'; path: string }
  /** An acronym is for a word of a file's name, and an override for the whole name. */
  | { kind: 'acronym' | 'override'; word: string; name: string }
  /** `inflector`: names are spelt by rules that cannot be read. */
  | { kind: 'inflector' | 'classic' | 'old defaults' };

/** One step of a migration. A name that is computed is WILDCARD. */
export interface SchemaChange {
  table: string;
  isCreated?: true;
  isDropped?: true;
  renamedTo?: string;
  adds?: string[];
  removes?: string[];
  /** The columns that it adds are NOT NULL, and have no default. */
  isRequired?: true;
  /** It stands in a `safety_assured` block. */
  isAssured?: true;
  /** Absent for a step that may only run on the way down. */
  line?: number;
}

/** A call that defines a constant at run time, such as `const_set` or `stub_const`. */
export interface ConstantMaker {
  /** The constant's last name, with WILDCARD. */
  pattern: string;
  /** The definition that the call stands in. */
  owner: number;
  /** The constant that the call is made on, as written. */
  receiver?: string;
}

export interface RubyFacts extends Facts {
  definitions: Definition[];
  members: Member[];
  references: Reference[];
  /** The calls on values other than `self` and constants, once for each member, receiver and name. */
  calls: Call[];
  /** Other things that files refer to by name, such as factories. */
  declarations: [key: string, value: unknown][];
  associations?: Association[];
  constantMakers?: ConstantMaker[];
  routes?: Route[];
  /** A GraphQL type's fields, each with the method or the class that resolves it. */
  fields?: { owner: number; name: string; resolver: string }[];
  /** For each statement among the routes that cannot be read: what its helpers may be called, with WILDCARD. */
  unreadRoutes?: string[];
  /** In a schema: each table's columns. */
  tables?: [table: string, columns: string[]][];
  schemaVersion?: number;
  schemaChanges?: SchemaChange[];
  declaresTests?: true;
  /** A template that lists its locals, as in `<%# locals: (title:) %>`, gets no others. */
  strictLocals?: true;
  /** The locals that a template lists, as the keywords of a method. */
  locals?: Parameters;
  translations?: Translation[];
}

export interface Arguments {
  count: number;
  keywords: string[];
  /** There may be more keywords: `**options`. */
  isOpen?: true;
}

/** A call with the details that only the checks need. */
export interface CallSite extends Call {
  /** Absent behind a splat, and for a symbol. */
  arguments?: Arguments;
  /** It can reach a private method, as a call on `self`, `send` and a callback can. */
  seesPrivate?: true;
  /** It is a symbol that names a column, as in `where(email:)`. This is the method that gets it: `where`. */
  columnOf?: string;
  /** It is a bare word, which reads like a local variable. */
  isVariable?: true;
  /** The methods whose blocks it stands in, outermost first. `->` is a lambda. */
  blocks?: string[];
}

/** What an argument names. `method` is the call that gets it. */
export type SymbolMeaning = { method: string } & (
  | /** `path` has the associations that lead to it: `lines`, for `product` in `includes(lines: :product)`. */
    { kind: 'association'; path: string[] }
    /** The value of an attribute, which may be an enum. */
  | { kind: 'value'; attribute: string }
  /** A Pundit rule. `policy` is set where the call names the class. `isImplied`: the rule is named after the action. */
  | { kind: 'rule'; namespace: string; policy?: string; isImplied?: true }
);

/** An argument that names something other than a method. Its receiver is the query or the record that it is about. */
export interface SymbolSite extends CallSite {
  meaning: SymbolMeaning;
}

/** The detailed facts of a file, which are read on demand. Here a reference is listed for every line that makes it. */
export interface RubySites extends RubyFacts {
  sites: CallSite[];
  symbols: SymbolSite[];
  /** The names that each member tests first, with `respond_to?` or `defined?`, and the errors that it rescues. */
  guards: [member: number, name: string][];
  /** The file's hash keys and other symbols. A stub or a struct may get a method from any of them. */
  words: string[];
  /** Each member's local variables, parameters, and the instance variables that it assigns. */
  variables: [member: number, name: string][];
  /** The first and last line of each member that has its own code. */
  extents: [member: number, first: number, last: number][];
}

/** An edit to a member that most of its existing callers cannot notice. */
export interface Addition {
  kind:
    | 'table entry'
    | 'branch'
    | 'error path'
    | 'optional parameter'
    | 'extraction'
    | 'rename'
    | 'validation or callback'
    | 'permission'
    | 'markup';
  /** What a caller must name or pass to notice it. See `Member.passes`. */
  words: string[];
  /** The names that the member uses in place of others. It is an addition only if each is the same code renamed. */
  renames?: [old: string, now: string][];
}

/** A name that a macro in a class body starts or stops being called with, or now gets with other options. */
export interface MacroEdit {
  macro: string;
  name: string;
  /** The class calls this macro more than once, or in a block that lists such calls. */
  isRepeated: boolean;
}

/** Both lists go by the member's position in the new version. */
export interface RubyEdit extends Facts {
  additions: [member: number, Addition][];
  /** For the class bodies in which nothing else differs. */
  macros: [member: number, MacroEdit[]][];
}

/** Declares a method whose class is known only at run time, such as one in a refinement or on a single object. */
export const unownedKey = (method: string): string => `unowned method:${method.replace(/[?!=]$/, '')}`;
/** Declares a name that some query selects with `AS`. */
export const sqlAliasKey = (name: string): string => `sql alias:${name}`;

/** Declares a class that a table of settings names in a string. The value is the setting's name. */
export const settingKey = (className: string): string => `setting for:${className}`;

/** A file with its facts. */
export interface SourceFile<F extends RubyFacts = RubyFacts> {
  file: string;
  facts: F;
}

/** Every name that a member defines. A name with a dot in front is a class method. */
export const namesOfMember = ({ name, otherNames }: Member): string[] => (otherNames ? [name, ...otherNames] : [name]);

/** The member that a call or a reference stands in. */
export const memberAt = ({ members }: RubyFacts, { member }: { member: number }): Member => members[member]!;

/** What a value is called where it is used: `invoice` for `@invoice` and for `order.invoice`. */
export const labelOf = ({ label, chain }: Expression): string =>
  label ?? chain.findLast((name) => name !== 'first') ?? '';

export const isSelfExpression = ({ root, chain }: Expression): boolean => root === 'self' && chain.length === 0;

export const isRubyFacts = (facts: Facts): facts is RubyFacts => 'definitions' in facts;

/** Undefined for a file that is not Ruby, or could not be parsed at all. */
export function rubyFactsIn(graph: Graph, file: string): RubyFacts | undefined {
  const facts = graph.node(file)?.language === 'ruby' ? graph.facts(file) : undefined;
  return facts && isRubyFacts(facts) ? facts : undefined;
}

/** The files that use or define one of these names. See `rubyMentions`. */
export const filesMentioning = (graph: Graph, names: Iterable<string>): SourceFile[] =>
  graph.mentioning('ruby', names).flatMap((file) => {
    const facts = rubyFactsIn(graph, file);
    return facts ? { file, facts } : [];
  });
