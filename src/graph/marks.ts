// How a change travels along one edge. The walk is in walk.ts, and each language supplies the rules.
import type { Change } from './change.js';
import type { EdgeKind } from './types.js';

/** What in a file has changed, or is affected by a change. Each language writes its marks as strings of its own. */
export type MarkSet = ReadonlySet<string>;

export const WHOLE_FILE = '*';
export const WHOLE: MarkSet = new Set([WHOLE_FILE]);

export interface Seed {
  file: string;
  marks: MarkSet;
}

export interface Step {
  /** Whether the dependent itself is affected. */
  hit: boolean;
  /** It counts whatever its role: it is a controller, job or mailer below a changed base, or a view of a changed helper. */
  alwaysCounts?: boolean;
  /** The marks that its own dependents get, one level further out. */
  onward?: MarkSet;
  /** The marks that it only passes on, at the same level: a barrel's names, or methods that a subclass inherits. */
  passes?: MarkSet;
}

export type Propagate = (file: string, marks: MarkSet, dependent: string) => Step;

export const propagateWhole: Propagate = () => ({ hit: true, onward: WHOLE });

/** How a change is classified. docs/counting.md says how far each kind reaches. */
export type ChangeKind =
  | 'edit'
  | 'addition'
  | 'removal'
  | 'rename'
  | 'type'
  | 'table entry'
  | 'branch'
  | 'style'
  | 'error path'
  | 'optional parameter'
  | 'optional field'
  | 'association'
  | 'validation or callback'
  | 'filter'
  | 'macro'
  | 'markup'
  | 'permission'
  | 'extraction'
  | 'whole file';

/** One thing that changed in a file, and the marks that the file's dependents get from it. */
export interface ChangedSymbol {
  name: string;
  /** Absent for a plain `edit`. */
  kind?: ChangeKind;
  marks: MarkSet;
}

/** The marks of a changed file. Without symbols to go by, the whole file has changed. */
export const marksOfSymbols = (symbols: ChangedSymbol[] | undefined): MarkSet =>
  symbols ? new Set(symbols.flatMap(({ marks }) => [...marks])) : WHOLE;

/** `Billing::Tax#total` gives `total`. */
export const lastNameOf = (symbol: string): string => symbol.replace(/.*(::|[#.])(?=.)/, '');

/** Finds the symbols that a change alters, and follows their marks. */
export interface SymbolDiff {
  /** Undefined if the whole file counts as changed. Empty if only comments or layout changed. */
  symbolsOf(change: Change): ChangedSymbol[] | undefined;
  propagate: Propagate;
}

export const NO_STEP: Step = { hit: false };

/** The edges by which one Ruby file's methods become another's. */
export const ANCESTRY: ReadonlySet<EdgeKind> = new Set(['inherit', 'mixin', 'decorator']);

/** The edges that are inferred from a name or a path. No line of code states them. */
export const BY_CONVENTION: ReadonlySet<EdgeKind> = new Set([
  'name',
  'snapshot',
  'navigation',
  'method',
  'resolution',
  'guess',
]);
