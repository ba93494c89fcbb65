// All that kaskd asks of a language. Each language has a folder for each stage, and `index.ts` lists the languages.
import type { Change } from '../graph/change.js';
import type { BrokenReference, EntryPoint, CoveredCode, LooseImport } from '../graph/findings.js';
import type { LinkedFields, Declarations, Snapshot } from '../graph/snapshot.js';
import type { ChangedSymbol, Seed, Propagate } from '../graph/marks.js';
import type { Sides } from '../graph/both-sides.js';
import type { Edge, EdgeKind, Facts, Graph, GraphNode, Links, Unit } from '../graph/types.js';

/** How a blob is parsed: one of a language's `dialects`, or `settings` for a JSON, YAML or lock file. */
export type Dialect = string;

/** One way to read one blob. Without `detail`, it gives the facts that every run needs. */
export interface Reading {
  oid: string;
  dialect: Dialect;
  detail?: 'sites' | 'edit';
  /** The blob that this one was made from. An `edit` needs it. */
  since?: string;
  /** That blob's `Facts.reusable`. */
  reusable?: string;
}

/** The version of a file that a new one was made from. It saves time, and alters no fact. */
export interface Earlier {
  source: string;
  reusable: string;
}

/** Answers in the order asked. Asking for many at once is quicker. */
export type Reader = (readings: Reading[]) => Facts[];

export interface LinkOptions {
  /** Import prefix to folder or file, relative to the root. */
  aliases: Record<string, string>;
  /** More JavaScript extensions to try. */
  extensions: readonly string[];
}

/** What a file is, as far as its facts tell. */
export interface Outline {
  name: string;
  description?: string;
  declaresTests?: boolean;
  checksTypes?: boolean;
  framework?: string;
}

/** A file before or after a change. A version from another branch has no graph. */
export interface Version<F extends Facts> {
  file: string;
  oid: string;
  facts: F;
  graph?: Graph;
}

/** The graphs around a change, and the change. */
export interface Comparison extends Sides {
  changes: Change[];
  /** The facts of files that are looked at only once. Unlike those of a graph, they do not stay in memory. */
  factsOf(nodes: GraphNode[]): Facts[];
  /** What `extractSites` gives for each of these parsed files, or only a `problem`. Each may cost a parse. */
  sitesOf(nodes: GraphNode[]): Facts[];
  /** What `describeEdit` gives for two versions of a file, or only a `problem`. It may cost a parse of each. */
  editOf(before: Version<Facts>, after: Version<Facts>): Facts;
}

export type Runnable = 'yes' | 'if it declares tests' | undefined;

/** The files as they were when a test map was recorded. */
export interface RecordedVersions {
  /** Whether a file was then what it is before the change. */
  isCurrent(file: string): boolean;
  /** Whether any source file was not. */
  isStale(): boolean;
  /** Undefined for a file that was not there. It may cost a parse. */
  factsOf(file: string): Facts | undefined;
}

export interface TestConventions {
  /** Whether a source file serves tests, though it lies in no test folder. */
  isSupport(file: string): boolean;
  /** Whether a runner takes a file, by the usual layouts. */
  runnable(file: string, isSupport: boolean): Runnable;
  /** Whether every test of the language depends on a file by its name, as on a lockfile. */
  isSuiteFile(node: GraphNode): boolean;
  /** Whether the framework loads a file, and the graph shows all that it leads to. */
  isLoaded?(file: string): boolean;
  /** Whether a file of this language sets up every test by what it says. */
  configuresSuite?(node: GraphNode, graph: Graph): boolean;
  /** The files whose meaning a settings file decides, such as those below a tsconfig. */
  governedBy(file: string, graph: Graph): string[];
  /** The edges from this language's files along which no code runs. */
  idleEdges: EdgeKind[];
  /** For a language that `kaskd record` can follow. */
  coveredCode?(change: Change, sides: Sides, recorded: RecordedVersions): CoveredCode;
  keepsResult?(facts: Facts, method: string, file: string): boolean;
}

/** Turns one blob into facts. */
export interface Parser<F extends Facts> {
  /** The first is for an extension that the user's config adds. */
  dialects: readonly Dialect[];
  /** Undefined for another language's file. */
  dialectOf(file: string): Dialect | undefined;
  /** Whether a file is read only for what it includes, as a style sheet is. Such a file is never counted. */
  isAsset?(file: string): boolean;
  extract(source: string, dialect: Dialect, earlier?: Earlier): F;
  /** Each call and use with its line, receiver and arguments. It is read only where a change may break one. */
  extractSites(source: string, dialect: Dialect): Facts;
  /** What only the two syntax trees can tell of an edit, such as that it adds an entry to a table. */
  describeEdit(before: string, after: string, dialect: Dialect): Facts;
  /** Tells this language's full facts from those that hold only a `problem`. */
  isParsed(facts: Facts): facts is F;
  outline(file: string, facts: F | undefined): Outline;
}

/** Turns facts into edges. `facts` is undefined for a file that could not be parsed at all. */
export interface LanguageLinker<F extends Facts> {
  declarations(node: GraphNode, facts: F | undefined): Declarations;
  /** For a file in no language, such as a package.json or a fixture. Undefined if it means nothing to this language. */
  declarationsOfAsset(file: string, read: () => Facts | undefined): Declarations | undefined;
  /** Whether a settings file decides where this language's references lead. */
  resolvesBy?(file: string): boolean;
  /** Undefined for a file that linking reads whole. */
  linkedFieldsOf(file: string, read: () => string | undefined): LinkedFields | undefined;
  link(node: GraphNode, facts: F | undefined, snapshot: Snapshot, options: LinkOptions): Links;
  /** The names of the methods, constants and properties that a file uses or defines, each once. */
  mentions(facts: F): Iterable<string>;
}

/** Turns two versions of a file into changed symbols. */
export interface Diff<F extends Facts> {
  compare(before: Version<F>, after: Version<F>, comparison: Comparison): ChangedSymbol[];
  /** For a file in no language. Undefined when it counts as changed throughout. */
  compareAsset?(change: Change, comparison: Comparison): ChangedSymbol[] | undefined;
  /** The symbols that a user can name: each with its spellings, the usual one first, and the facts as if it were edited. */
  symbolsIn(facts: F): { spellings: string[]; altered(): F }[];
}

/** Follows changed symbols to the code that uses them. */
export interface Impact {
  propagate(comparison: Comparison): Propagate;
  /** The routes, jobs and pages that marks reach, through any file that `isOfApp`. */
  entryPoints(seeds: Seed[], comparison: Comparison, isOfApp: (file: string) => boolean): EntryPoint[];
  /** Why a changed file touches every request with no reference to follow; undefined if it does not. */
  appWide(change: Change, sides: Sides): string | undefined;
  /** The imports that do not resolve and may mean one of these files. It must be cheap where there are none. */
  looseImports?(files: string[], sides: Sides): LooseImport[];
}

/** What `graph`, `blast` and `find_users` tell of a file. */
export interface Explorer<F extends Facts> {
  /** The lines of `extractSites`' facts on which one of these names is used. */
  linesUsing(sites: Facts, names: string[], file: string, comparison: Comparison): number[];
  /** The superclass of a file's main class. */
  parentOf?(file: string, graph: Graph): string | undefined;
  /** The files that declare a name which is not their main one, such as a nested class. */
  filesDeclaring?(name: string, graph: Graph): string[];
  /** The names that the edges to one file import from it. */
  namesTaken?(facts: F, edges: Edge[]): { typeOnly: boolean; names: string[] };
}

export interface Language<F extends Facts> {
  /** What a change in this language is counted in. */
  unit: Unit;
  parser: Parser<F>;
  linker: LanguageLinker<F>;
  diff: Diff<F>;
  impact: Impact;
  /** Runs the language's checks. It must cost nothing for a change that removes no name and alters no signature. */
  broken(comparison: Comparison): BrokenReference[];
  tests: TestConventions;
  explore: Explorer<F>;
}
