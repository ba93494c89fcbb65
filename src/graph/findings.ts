// What the languages find in a change, besides its radius.

/** `certain`: the receiver is known, and nothing else could answer. */
export type Certainty = 'certain' | 'likely';

/** The kinds of name that can break. The ids are public, and both languages share them. docs/broken.md lists them. */
export type CheckId =
  | 'constant'
  | 'method'
  | 'arguments'
  | 'visibility'
  | 'column'
  | 'association'
  | 'validator'
  | 'template'
  | 'route'
  | 'require'
  | 'import'
  | 'export'
  | 'member';

/** A place that worked before the change and does not after it. */
export interface BrokenReference {
  file: string;
  line: number;
  /** What it refers to: `Billing::Tax.rate`. */
  symbol: string;
  /** Completes a sentence about the symbol: `is gone (renamed to .percent?)`. */
  reason: string;
  certainty: Certainty;
  /** The changed file. */
  cause: string;
  check?: CheckId;
}

const GONE = 'is gone';

export const goneReason = (renamedTo?: string): string => (renamedTo ? `${GONE} (renamed to ${renamedTo}?)` : GONE);

export const isRemoval = ({ reason }: BrokenReference): boolean => reason.startsWith(GONE);

/** A change that touches every request, with no reference to follow. */
export interface AppWide {
  file: string;
  /** `an initializer`, or `Rails goes from 7.1 to 8.0`. */
  reason: string;
}

/** Where a change may show when the code runs, in the terms of a test map. */
export interface CoveredCode {
  /**
   * The methods, and with an empty name the files, whose recorded tests see it. A changed method has a `label`. One that
   * `isCaller` adds its own tests alone, even if it ran at load time.
   */
  symbols: { file: string; name: string; label?: string; isCaller?: true }[];
  /** The test files that name something changed. */
  tests: string[];
  /** The files whose change no recording can follow, so that all that the graph reaches from them is at risk. */
  wide: string[];
  /** The graph's own likely tier holds too. */
  isNear?: boolean;
}

/** An import that looks local, does not resolve, and may mean `file`. */
export interface LooseImport {
  file: string;
  importer: string;
  specifier: string;
  /** What would make it resolve, as an instruction. */
  fix: string;
}

/** A place at the edge of the app, where something outside starts its code. */
export interface EntryPoint {
  kind: 'route' | 'job' | 'mailer' | 'task' | 'graphql' | 'page';
  /** `GET /bills/:id`, `BillJob`, `BillMailer#due`, `bills:sync`, `Types::BillType.total` or `/bills/:id`. */
  name: string;
  file: string;
}
