// All that kaskd asks of a language. Each language has a folder for each stage, and `index.ts` lists the languages.
import type { Change } from '../graph/change.js';
import type { EditScope } from '../graph/edit-scope.js';
import type {
  BrokenReference,
  EntryPoint,
  FoundHazard,
  HazardId,
  CoveredCode,
  LooseImport,
} from '../graph/findings.js';
import type { LinkedFields, Declarations, Snapshot } from '../graph/snapshot.js';
import type { LinkedGraph } from '../graph/link.js';
import type { ChangedSymbol, MarkSet, Seed, Propagate } from '../graph/marks.js';
import type { LinkOptions } from '../graph/link.js';
import type { Sides } from '../graph/both-sides.js';
import type { Dependent, Edge, EdgeKind, Facts, Graph, GraphNode, Links, Unit } from '../graph/types.js';
import type { PreviousVersion } from './partial-parse.js';

/** How a blob is parsed: one of a language's `dialects`, or `settings` for a JSON, YAML or lock file. */
export type Dialect = string;

/** What to extract from one blob. Without `detail`, it is the facts that every run needs. */
export interface ParseRequest {
  oid: string;
  dialect: Dialect;
  detail?: 'sites' | 'edit';
  /** The file's previous blob. An `edit` needs it. */
  previousOid?: string;
}

/** Gives the facts in the order of the requests. One call for many is quicker than many calls. */
export type FactsReader = (requests: ParseRequest[]) => Facts[];

export type { LinkOptions };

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

/** A change, with the graphs before and after it. */
export interface Comparison extends Sides {
  changes: Change[];
  /** For `audit`: `before` and `after` are one snapshot, and `changes` names the files to examine as if they were new. */
  isAudit?: true;
  /** If set, the checks need not search other files. */
  onlyIn?: ReadonlySet<string>;
  /** The facts of files that are looked at only once. Unlike those of a graph, they do not stay in memory. */
  factsOf(nodes: GraphNode[]): Facts[];
  /** The content of each file, with `\n` for line ends. It is empty for a file that cannot be read. */
  textsOf(nodes: Pick<GraphNode, 'oid'>[]): string[];
  /** What `extractSites` gives for each of these parsed files, or only a `problem`. Each may cost a parse. */
  sitesOf(nodes: GraphNode[]): Facts[];
  /** What `describeEdit` gives for two versions of a file, or only a `problem`. It may cost a parse of each. */
  editOf(before: Version<Facts>, after: Version<Facts>): Facts;
}

/** One way in which old processes, queued jobs or stored rows fail when they meet the new code. */
export interface HazardCheck {
  id: HazardId;
  /** Tells from the changed files' facts alone whether the change may have such a hazard. Nearly always it has not. */
  concerns(comparison: Comparison): boolean;
  /** `before` is what is deployed. */
  find(comparison: Comparison): Omit<FoundHazard, 'check'>[];
}

export type Runnable = 'yes' | 'if it declares tests' | undefined;

/** The files as they were when a test map was recorded. */
export interface RecordedVersions {
  /** The names that the map has for a file. It has none for a file that no test ran or read. */
  symbolsOf(file: string): string[];
  /** Undefined for a blob that the repository lacks. */
  textOf(oid: string | undefined): string | undefined;
  /** Whether a file is unchanged between the recording and the base of the change. */
  isCurrent(file: string): boolean;
  /** Whether any source file of the language differs between the two. */
  isStale(): boolean;
  /** Undefined for a file that was not there. It may cost a parse. */
  factsOf(file: string): Facts | undefined;
}

/** A function in a source, by offsets. Its head starts at `start`, and its parameters and body at `codeStart`. */
export interface FunctionRange {
  name: string;
  start: number;
  codeStart: number;
  end: number;
}

export interface TestConventions {
  /** Whether a source file serves tests, though it lies in no test folder. */
  isSupport(file: string): boolean;
  /** Whether a runner takes a file, by the usual layouts. */
  runnable(file: string, isSupport: boolean): Runnable;
  /** The files that a test is named after. */
  subjectsOf(test: string, snapshot: Snapshot, options: LinkOptions): string[];
  /** Whether a file's name alone shows that every test of the language depends on it, as with a lockfile. */
  isSuiteFile(node: GraphNode): boolean;
  /** Whether the framework loads a file itself, so that it is no surprise if no code refers to it. */
  isLoaded?(file: string): boolean;
  /** Whether a file's content shows that it sets up every test, as `RSpec.configure` does. */
  configuresSuite?(node: GraphNode, graph: Graph): boolean;
  /** The files whose meaning a settings file decides, such as those below a tsconfig. */
  governedBy(file: string, graph: Graph): string[];
  /** The edges from this language's files along which no code runs. */
  idleEdges: EdgeKind[];
  coveredCode(change: Change, sides: Sides, recorded: RecordedVersions): CoveredCode;
  /** For a language whose recorder gives positions and not names. An outer function comes before those inside it. */
  functionsIn?(file: string, text: string): FunctionRange[];
  /** The recorded names whose code has changed between the recording and the base of the change. */
  changedSince?(file: string, recordedText: string | undefined, text: string | undefined): string[];
  /** Whether a method may memoize its result, so that later tests use it without running the method. */
  keepsResult?(facts: Facts, method: string, file: string): boolean;
}

/** What tells the tests that a change cannot affect, though the graph leads to them. */
export interface SelectionRules<F extends Facts> {
  /** Unless `needsTypes` is set, it need only tell `layout` from `any`. It may cost a parse of each version. */
  scopeOfEdit(before: Version<F>, after: Version<F>, comparison: Comparison, needsTypes: boolean): EditScope;
  /** This language's files that may read a file as text, besides those with a `url`, `glob` or `data` edge to it. */
  readersOf?(file: string, comparison: Comparison): string[];
  /** For a config that only names a file and never loads it: the file or folder whose presence it can notice. */
  namedPath?(file: string, dependent: Dependent, graph: Graph): string | undefined;
  /** Finds the edges that serve only types, though they are not of the kind `type`. */
  typeEdgeFinder?(comparison: Comparison): (file: string, dependent: Dependent) => boolean;
  /** Finds the files that a library offers to its users, so that it is no surprise if its own code uses them nowhere. */
  entryFinder?(comparison: Comparison): (file: string) => boolean;
  /** For a file that a whole suite depends on: the folder of the package, if it concerns only that package's tests. */
  packageConfiguredBy?(file: string, comparison: Comparison): string | undefined;
}

/** A file in which the parser found an error. */
export interface RejectedFile {
  file: string;
  lines: string[];
  /** The line of the error, counted from 1. */
  line: number;
  /** The content of the nearest file of this name, in the file's own folder or above it. */
  nearest(name: string): string | undefined;
}

/** Turns one blob into facts. */
export interface Parser<F extends Facts> {
  /** The first is for an extension that the user's config adds. */
  dialects: readonly Dialect[];
  /** Undefined for another language's file. */
  dialectOf(file: string): Dialect | undefined;
  /** Whether a file is read only for what it includes, as a style sheet is. Such a file is never counted. */
  isAsset?(file: string): boolean;
  /** The dialects that mix code with text. Conflict markers in the text cause no parse error. */
  markup: readonly Dialect[];
  /** Whether a rejected file may be right all the same: newer than the parser, or in a variant that it does not take. */
  mayBeValid(rejected: RejectedFile): boolean;
  extract(source: string, dialect: Dialect, previous?: PreviousVersion): F;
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
  /** The names that a file starts to use and that lead to no file. They may be a library's, or an untracked file's. */
  newUndefinedNames(file: string, facts: F, old: F | undefined, graph: LinkedGraph): string[];
}

/** Turns two versions of a file into changed symbols. */
export interface Diff<F extends Facts> {
  compare(before: Version<F>, after: Version<F>, comparison: Comparison): ChangedSymbol[];
  /** For a file in no language. Undefined if the whole file counts as changed. */
  compareAsset?(change: Change, comparison: Comparison): ChangedSymbol[] | undefined;
  /**
   * The symbols that a user can name. The usual spelling comes first. `altered` gives the facts as if the symbol were
   * edited.
   */
  symbolsIn(facts: F): { spellings: string[]; altered(): F }[];
}

/** Follows changed symbols to the code that uses them. */
export interface Impact {
  propagate(comparison: Comparison): Propagate;
  /** The routes, jobs and pages that marks reach, through the files for which `isOfApp` holds. */
  entryPoints(seeds: Seed[], comparison: Comparison, isOfApp: (file: string) => boolean): EntryPoint[];
  /** Why a changed file affects every request, though no code refers to it. Undefined if it does not. */
  appWide(change: Change, sides: Sides): string | undefined;
  /** The imports that do not resolve and may mean one of these files. It must be cheap where there are none. */
  looseImports?(files: string[], sides: Sides): LooseImport[];
}

export interface NameUse {
  line: number;
  /** The name that was asked about. The line may spell it differently, as `new` runs `initialize`. */
  name: string;
}

/** What `graph`, `blast`, `find_users` and the call sites tell of a file. */
export interface Explorer<F extends Facts> {
  /** The names of the methods, constants and exports that these marks are on, without their class or object. */
  namesMarked(marks: MarkSet): string[];
  /** Where a file uses these names, which it takes from `source`. `sites` is what `extractSites` gives for it. */
  usesOf(user: { file: string; sites: Facts }, names: string[], source: string, comparison: Comparison): NameUse[];
  /** The names of the definitions that a line may be in, the innermost first. It parses the file. */
  definitionsAt(node: GraphNode, line: number, comparison: Comparison): string[];
  /** The files that may define a method, a constant or an export of this last name. */
  mayDefine(name: string, graph: Graph): string[];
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
  /** Runs the language's checks. It must be cheap for an ordinary change. */
  broken(comparison: Comparison): BrokenReference[];
  /** Whether the checks examine a file that is neither source nor test, such as a package.json. `audit` asks. */
  checksAsset?(file: string): boolean;
  /** None for a change that has no file of this language, so that they are not even loaded. */
  hazardChecks(comparison: Comparison): HazardCheck[];
  /** A quick look at a changed test whose facts have not been read. If it gives true, the checks skip the test. */
  seemsSound?(test: string, comparison: Comparison): boolean;
  /** The tests that a change may break although they would still pass, found without their facts. */
  suspectTests?(comparison: Comparison): string[];
  /** A changed test's text without the parts that the change cannot break. Undefined if all of it may break. */
  excerptOfTest?(test: Change, comparison: Comparison): string | undefined;
  tests: TestConventions;
  selection: SelectionRules<F>;
  explore: Explorer<F>;
}
