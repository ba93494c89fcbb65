// What the languages find in a change, besides its radius.

/** `certain`: the receiver is known, and no other definition could apply. */
export type Certainty = 'certain' | 'likely';

/** The kinds of name that can break. The ids are public, and both languages share them. docs/broken.md lists them. */
export const CHECK_IDS = [
  'syntax',
  'constant',
  'method',
  'arguments',
  'visibility',
  'column',
  'association',
  'enum',
  'policy',
  'stimulus',
  'validator',
  'template',
  'translation',
  'route',
  'require',
  'autoload',
  'gem',
  'task',
  'import',
  'export',
  'package',
  'member',
  'mock',
  'file',
  'style',
] as const;
export type CheckId = (typeof CHECK_IDS)[number];

/** The ways in which a deployment can fail. These ids are public too. docs/hazards.md lists them. */
export const HAZARD_IDS = [
  'queued-job',
  'job-arguments',
  'dropped-column',
  'not-null',
  'schema-drift',
  'stored-class',
  'enum-numbers',
  'public-export',
] as const;
export type HazardId = (typeof HAZARD_IDS)[number];

/** All that the config's `checks` and a `kaskd:ignore` comment can name. */
export const ALL_IDS: readonly string[] = [...CHECK_IDS, ...HAZARD_IDS];

export const isCheckId = (id: string): boolean => ALL_IDS.includes(id);

/** Something that works once it is deployed, and fails on the way there. */
export interface Hazard {
  /** The changed file that holds the risk, which may be a removed one. */
  file: string;
  line: number;
  check: HazardId;
  reason: string;
  /** The safe way. */
  remedy: string;
}

export interface FoundHazard extends Hazard {
  /** The job, column, class or export that it is about. */
  subject: string;
  /** It stands in a `safety_assured` block. */
  isAssured?: boolean;
}

/** A place that does not work after the change, and either worked before it or was not there. */
export interface BrokenReference {
  file: string;
  line: number;
  /** What it refers to: `Billing::Tax.rate`. */
  symbol: string;
  /** Completes a sentence about the symbol: `is gone (renamed to .percent?)`. */
  reason: string;
  certainty: Certainty;
  /** The changed file. For a fault in new code, that is `file` itself. */
  cause: string;
  /** The kind of name that is broken. */
  check: CheckId;
  /** Set if the change holds a merge or a rebase, and the branches did not have this fault on their own. */
  merged?: true;
  /** For a staged change: an untracked or unstaged file that would mend the place. */
  mendedBy?: string;
  /** Set if only a merge that is still to come breaks the place: the version of `file` that has the line. */
  blob?: string;
}

/** A broken reference as it is reported. */
export interface BrokenLine extends Omit<BrokenReference, 'blob'> {
  /** The text of the line, without its indentation, and cut after 200 characters. */
  source: string;
}

/** A finding that a `kaskd:ignore` comment sets aside. */
export interface Dismissed extends Pick<BrokenReference, 'file' | 'line'> {
  check: CheckId | HazardId;
  /** The reason that the comment gives. */
  reason: string;
}

export const isCertain = ({ certainty }: BrokenReference): boolean => certainty === 'certain';

const GONE = 'is gone';

export const goneReason = (renamedTo?: string): string => (renamedTo ? `${GONE} (renamed to ${renamedTo}?)` : GONE);

/** A direct use of something changed, on a line that the change did not touch. */
export interface CallSite {
  file: string;
  line: number;
  /** The changed symbol that it uses or leads to: `Billing::Tax#rate`. For a file that changed whole, its name. */
  symbol: string;
  /** Whether any test reaches `file`. */
  tested: boolean;
  /** The text of the line, as in `BrokenLine`. */
  source: string;
}

/** A change that affects every request, though no code refers to the file. */
export interface AppWide {
  file: string;
  /** `an initializer`, or `Rails goes from 7.1 to 8.0`. */
  reason: string;
}

/** In a test map, the symbol of a file that a JS test reads as text or data. */
export const READ = '(read)';

/** What to look up in a test map to find the tests of one changed file. */
export interface CoveredCode {
  /**
   * The methods whose recorded tests are affected. An empty `name` stands for the file. A changed method has a `label`
   * to report it by. With `isCaller`, a method that ran at load time still selects only its recorded tests.
   */
  symbols: { file: string; name: string; label?: string; isCaller?: true }[];
  /** The test files that name something changed. */
  tests: string[];
  /** The files whose change a recording cannot follow. Every test that the graph reaches from them is likely. */
  wide: string[];
  /** Also keep the tests that are likely by the graph alone. */
  isNear?: boolean;
  /** Also keep those of them that assert on types, which no recording sees. */
  changesTypes?: boolean;
}

/** An import that looks local, does not resolve, and may mean `file`. */
export interface LooseImport {
  file: string;
  importer: string;
  specifier: string;
  /** What would make it resolve, as an instruction. */
  fix: string;
}

/** A place where something outside the app starts its code. */
export interface EntryPoint {
  kind: 'route' | 'job' | 'mailer' | 'task' | 'graphql' | 'page';
  /** `GET /bills/:id`, `BillJob`, `BillMailer#due`, `bills:sync`, `Types::BillType.total` or `/bills/:id`. */
  name: string;
  file: string;
}
