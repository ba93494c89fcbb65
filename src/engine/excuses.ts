// Takes out of a push the edits that were let through before: those that are published, and those that were overridden.
import { pathsOf, type Change } from '../graph/change.js';
import { groupBy } from '../graph/collections.js';
import type { ChangedSymbol, SymbolDiff } from '../graph/marks.js';
import type { VerdictRules } from '../impact/verdict.js';

/** An earlier edit of a file, from one blob to another. */
export interface Excuse extends Pick<Change, 'file' | 'before' | 'after'> {
  /** What it changed, where `before` is not known. */
  symbols?: string[];
}

/** The changed symbols that an earlier edit made what they are now. */
function excusedSymbols(change: Change, { before, after, symbols }: Excuse, symbolDiff: SymbolDiff): string[] {
  const differingFrom = (blob: string | undefined) =>
    symbolDiff
      .symbolsOf(blob ? { ...change, known: [...(change.known ?? []), blob] } : change)
      ?.map(({ name }) => name) ?? [];
  const since = after === change.after ? [] : differingFrom(after);
  return (symbols ?? differingFrom(before)).filter((name) => !since.includes(name));
}

export interface Remainder<E> {
  changes: Change[];
  /** These give each change only the symbols that are left, and hold only what those break. */
  rules: VerdictRules;
  /** The last excuse that applied; undefined when none did. */
  used: E | undefined;
}

export function withoutExcused<E extends Excuse>(changes: Change[], rules: VerdictRules, excuses: E[]): Remainder<E> {
  const { symbolDiff } = rules;
  const byFile = groupBy(excuses, ({ file }) => file);
  const remaining = new Map<Change, ChangedSymbol[] | undefined>();
  let used: E | undefined;

  for (const change of changes) {
    let symbols = symbolDiff?.symbolsOf(change);
    let isExcused = false;
    for (const excuse of byFile.get(change.file) ?? []) {
      // An override that names its symbols does not cover others in the same blob, which skipped the hook.
      const isPartial = symbols && excuse.symbols && change.from === undefined;
      const isWhole =
        excuse.after === change.after && !isPartial && (!symbols || !excuse.before || excuse.before === change.before);
      const names = symbols && excuse.after ? excusedSymbols(change, excuse, symbolDiff!) : [];
      if (isWhole || symbols?.some(({ name }) => names.includes(name))) used = excuse;
      isExcused ||= isWhole;
      symbols = symbols?.filter(({ name }) => !names.includes(name));
    }
    if (!isExcused) remaining.set(change, symbols);
  }
  const rest = symbolDiff && {
    ...symbolDiff,
    symbolsOf: (change: Change) => (remaining.has(change) ? remaining.get(change) : symbolDiff.symbolsOf(change)),
  };
  const isLeft = (change: Change) => remaining.has(change) && remaining.get(change)?.length !== 0;
  const excused = new Set(changes.filter((change) => byFile.has(change.file) && !isLeft(change)).flatMap(pathsOf));
  const broken = rules.broken.filter(({ cause }) => !excused.has(cause));
  return { changes: [...remaining.keys()], rules: { ...rules, symbolDiff: rest, broken }, used };
}
