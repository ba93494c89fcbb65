// From a change set to its radius, and to the files and symbols that cause it.
import { pathsOf, type Change } from '../graph/change.js';
import { groupBy } from '../graph/collections.js';
import {
  propagateWhole,
  WHOLE,
  WHOLE_FILE,
  type ChangedSymbol,
  type ChangeKind,
  type SymbolDiff,
  type Seed,
} from '../graph/marks.js';
import type { Graph } from '../graph/types.js';
import { radiusOf, type Radius, type RadiusRules } from './radius.js';

export interface ReachRules extends Pick<RadiusRules, 'maxDepth' | 'isUncounted'> {
  /** Absent at file granularity. */
  symbolDiff?: SymbolDiff;
}

/** A changed file, and how many files it reaches on its own. */
export interface Cause {
  name: string;
  file: string;
  count: number;
  /** What the change to that file, or to its widest symbol, is taken for. */
  kind: ChangeKind;
  /** The changed symbol that reaches furthest, if the change was narrowed to symbols. */
  symbol?: { name: string; count: number; isWholeFile: boolean };
}

export interface Reach extends Radius {
  seeds: Seed[];
  /** For each file whose change was narrowed. */
  symbols: Map<string, ChangedSymbol[]>;
  /** The changed files that reach furthest. */
  causes(limit: number): Cause[];
}

/** Of a file's changed symbols, only this many are measured one by one: those with the most marks. */
const MEASURED_SYMBOLS = 12;

const isRated = (graph: Graph, file: string) => !['test', 'ignored', undefined].includes(graph.node(file)?.role);

export function reachOf(graph: Graph, changes: Change[], { maxDepth, isUncounted, symbolDiff }: ReachRules): Reach {
  const changed = new Set(changes.flatMap(pathsOf));
  const symbols = new Map<string, ChangedSymbol[]>();
  for (const change of changes) {
    const found = isRated(graph, change.file) ? symbolDiff?.symbolsOf(change) : undefined;
    if (found) symbols.set(change.file, found);
  }
  const marksOf = (file: string) =>
    symbols.has(file) ? new Set(symbols.get(file)!.flatMap(({ marks }) => [...marks])) : WHOLE;
  const seeds = [...changed]
    .filter((file) => isRated(graph, file))
    .toSorted()
    .map((file) => ({ file, marks: marksOf(file) }));

  const propagate = symbolDiff?.propagate ?? propagateWhole;
  const measure = (some: Seed[]) => radiusOf(graph, some, changed, { maxDepth, isUncounted, propagate });

  const radius = measure(seeds);

  function widestSymbol(file: string, total: number): Cause['symbol'] {
    const weight = ({ marks }: ChangedSymbol) => (marks.has(WHOLE_FILE) ? 1e9 : marks.size);
    const all = (symbols.get(file) ?? []).filter(weight).toSorted((a, b) => weight(b) - weight(a));
    let widest: Cause['symbol'];
    for (const { name, marks } of all.slice(0, MEASURED_SYMBOLS)) {
      const count = all.length === 1 ? total : measure([{ file, marks }]).affected.length;
      if (!widest || count > widest.count) widest = { name, count, isWholeFile: marks.has(WHOLE_FILE) };
      if (count === total) break;
    }
    return widest;
  }

  function causes(limit: number): Cause[] {
    const origins = [...groupBy(radius.affected, ({ origin }) => origin)].toSorted(
      ([, a], [, b]) => b.length - a.length,
    );
    const found = origins.slice(0, limit).map(([file]) => {
      const { affected } = seeds.length === 1 ? radius : measure(seeds.filter((seed) => seed.file === file));
      const symbol = widestSymbol(file, affected.length);
      const kind = symbol
        ? (symbols.get(file)!.find(({ name }) => name === symbol.name)!.kind ?? 'edit')
        : 'whole file';
      return { name: graph.node(file)!.name, file, count: affected.length, kind, symbol };
    });
    return found.toSorted((a, b) => b.count - a.count);
  }

  return { ...radius, seeds, symbols, causes };
}
