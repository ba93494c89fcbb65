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
  /** It counts whatever its role: it is a controller, job or mailer below a changed base. */
  alwaysCounts?: boolean;
  /** What its own dependents feel of that, one step further out. */
  onward?: MarkSet;
  /** What it only hands on, at no cost in depth: a barrel's names, or methods that a subclass inherits. */
  passes?: MarkSet;
}

export type Propagate = (file: string, marks: MarkSet, dependent: string) => Step;

export const propagateWhole: Propagate = () => ({ hit: true, onward: WHOLE });

/** What a change is taken for. docs/counting.md says how far each kind reaches. */
export type ChangeKind =
  | 'edit'
  | 'addition'
  | 'removal'
  | 'rename'
  | 'type'
  | 'table entry'
  | 'branch'
  | 'optional parameter'
  | 'optional field'
  | 'association'
  | 'validation or callback'
  | 'filter'
  | 'whole file';

/** One thing that changed in a file, and what the file's dependents feel of it. */
export interface ChangedSymbol {
  name: string;
  /** Absent for a plain `edit`. */
  kind?: ChangeKind;
  marks: MarkSet;
}

/** How the languages narrow a change from its file down to symbols. */
export interface SymbolDiff {
  /** Undefined when the file counts as changed throughout. None means comments or layout alone. */
  symbolsOf(change: Change): ChangedSymbol[] | undefined;
  propagate: Propagate;
}

export const NO_STEP: Step = { hit: false };

/** The edges by which one Ruby file's methods become another's. */
export const ANCESTRY: ReadonlySet<EdgeKind> = new Set(['inherit', 'mixin', 'decorator']);

/** The edges that rest on a name or a place alone, and that no line of code states. */
export const BY_CONVENTION: ReadonlySet<EdgeKind> = new Set([
  'name',
  'snapshot',
  'navigation',
  'method',
  'resolution',
  'guess',
]);
