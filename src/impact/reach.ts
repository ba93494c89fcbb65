// From a change set to its radius, and to the files and symbols that cause it.
import { pathsOf, type Change } from '../graph/change.js';
import { groupBy } from '../graph/collections.js';
import type { BrokenReference } from '../graph/findings.js';
import { lastNameOf, marksOfSymbols, propagateWhole, WHOLE_FILE } from '../graph/marks.js';
import type { ChangedSymbol, ChangeKind, Seed, SymbolDiff } from '../graph/marks.js';
import type { Graph } from '../graph/types.js';
import { isCounted, radiusOf, type Radius, type RadiusRules } from './radius.js';

export interface ReachRules extends Pick<RadiusRules, 'maxDepth' | 'isUncounted'> {
  /** Absent at file granularity. */
  symbolDiff?: SymbolDiff;
  /** All that the change breaks, whether or not the settings report it. */
  broken: BrokenReference[];
}

/** A changed file, and how many files it reaches on its own. */
export interface Cause {
  name: string;
  file: string;
  count: number;
  /** The kind of change to its `symbol`, or else `whole file`. */
  kind: ChangeKind;
  /** The changed symbol that reaches furthest, if the file was compared symbol by symbol. */
  symbol?: { name: string; count: number; isWholeFile: boolean };
}

export interface Reach extends Radius {
  seeds: Seed[];
  /** For each file that was compared symbol by symbol. */
  symbols: Map<string, ChangedSymbol[]>;
  /** The changed files that reach furthest. Each costs further walks. */
  causes(limit: number): Cause[];
}

/** Of a file's changed symbols, only this many are measured one by one: those with the most marks. */
const MEASURED_SYMBOLS = 12;

/** Whether a change to a file has a radius. A change to a test has none. */
export const isRated = (graph: Graph, file: string): boolean =>
  !['test', 'ignored', undefined].includes(graph.node(file)?.role);

/** A broken reference was found before the change, so its file depends directly on the changed file. */
function withBrokenFiles(radius: Radius, broken: BrokenReference[]): Radius {
  const affected = new Map(radius.affected.map((visit) => [visit.file, visit]));
  for (const { file, cause } of broken)
    if (!affected.has(file)) affected.set(file, { file, depth: 1, via: cause, origin: cause });
  return { ...radius, affected: [...affected.values()] };
}

export function reachOf(graph: Graph, changes: Change[], rules: ReachRules): Reach {
  const { maxDepth, isUncounted, symbolDiff } = rules;
  const changed = new Set(changes.flatMap(pathsOf));
  const symbols = new Map<string, ChangedSymbol[]>();
  for (const change of changes) {
    const found = isRated(graph, change.file) ? symbolDiff?.symbolsOf(change) : undefined;
    if (found) symbols.set(change.file, found);
  }
  const seeds = [...changed]
    .filter((file) => isRated(graph, file))
    .toSorted()
    .map((file) => ({ file, marks: marksOfSymbols(symbols.get(file)) }));

  const mayCount = (file: string) => !changed.has(file) && !isUncounted?.(file) && isCounted(graph.nodeOf(file), graph);
  const broken = rules.broken.filter(
    ({ file, cause, certainty, blob }) =>
      certainty === 'certain' && !blob && changed.has(cause) && isRated(graph, cause) && mayCount(file),
  );
  const propagate = symbolDiff?.propagate ?? propagateWhole;
  const measure = (some: Seed[], brokenByThem: BrokenReference[]) =>
    withBrokenFiles(radiusOf(graph, some, changed, { maxDepth, isUncounted, propagate }), brokenByThem);
  const radius = measure(seeds, broken);

  function causeAt(seed: Seed): Cause {
    const { name, file } = graph.nodeOf(seed.file);
    const brokenByFile = broken.filter(({ cause }) => cause === file);
    const total = (seeds.length === 1 ? radius : measure([seed], brokenByFile)).affected.length;
    const cause: Cause = { name, file, count: total, kind: 'whole file' };

    const weight = ({ marks }: ChangedSymbol) => (marks.has(WHOLE_FILE) ? Number.MAX_SAFE_INTEGER : marks.size);
    const all = (symbols.get(file) ?? []).filter(weight).toSorted((a, b) => weight(b) - weight(a));
    for (const symbol of all.slice(0, MEASURED_SYMBOLS)) {
      const { marks, kind = 'edit' } = symbol;
      const brokenBySymbol = brokenByFile.filter((each) => lastNameOf(each.symbol) === lastNameOf(symbol.name));
      const count = all.length === 1 ? total : measure([{ file, marks }], brokenBySymbol).affected.length;
      if (!cause.symbol || count > cause.symbol.count) {
        cause.kind = kind;
        cause.symbol = { name: symbol.name, count, isWholeFile: marks.has(WHOLE_FILE) };
      }
      if (count === total) break;
    }
    return cause;
  }

  function causes(limit: number): Cause[] {
    const byOrigin = groupBy(radius.affected, ({ origin }) => origin);
    const shareOf = ({ file }: Seed) => byOrigin.get(file)?.length ?? 0;
    const widest = seeds.filter(shareOf).toSorted((a, b) => shareOf(b) - shareOf(a));
    return widest
      .slice(0, limit)
      .map(causeAt)
      .toSorted((a, b) => b.count - a.count);
  }

  return { ...radius, seeds, symbols, causes };
}
