// The whole-file radius of named files, and the graph's most depended-on nodes.
import type { Change } from '../graph/change.js';
import { groupBy } from '../graph/collections.js';
import { BY_CONVENTION, marksOfSymbols, propagateWhole, WHOLE, type SymbolDiff } from '../graph/marks.js';
import { walkDependents, type Visit } from '../graph/walk.js';
import type { Graph, GraphNode, LanguageName } from '../graph/types.js';
import { isCounted, radiusOf, type RadiusGraph, type RadiusRules } from './radius.js';

export interface HotFile {
  file: string;
  importers: number;
}

export interface BlastRules {
  maxDepth: RadiusRules['maxDepth'];
  /** For Ruby: follow every file, not only services. */
  all: boolean;
  /** Set if a target is a symbol. */
  symbolDiff?: SymbolDiff;
}

/** For JS, every importer, tests too. For Ruby, services. */
export function blastOf(graph: RadiusGraph, seeds: string[], { maxDepth, all }: BlastRules): Visit[] {
  const languageOf = (file: string): LanguageName => graph.nodeOf(file).language ?? 'js';
  const byService = all ? [] : seeds.filter((file) => graph.unitOf(languageOf(file)) === 'service');
  const wholeSeeds = byService.map((file) => ({ file, marks: WHOLE }));
  const { affected } = radiusOf(graph, wholeSeeds, new Set(seeds), { maxDepth, propagate: propagateWhole });
  const visits = walkDependents(
    graph,
    seeds.filter((file) => !byService.includes(file)),
    ({ from, kind }, depth) => !BY_CONVENTION.has(kind) && depth <= (maxDepth[languageOf(from)] ?? Infinity),
  );
  return [...affected, ...[...visits.values()].filter(({ depth }) => depth > 0)];
}

/** What the entries of `blastOf` are. */
export function unitOfBlast(graph: RadiusGraph, seeds: string[], all: boolean): 'service' | 'file' {
  const isRuby = (file: string) => graph.unitOf(graph.nodeOf(file).language ?? 'js') === 'service';
  return !all && graph.hasServices() && seeds.every(isRuby) ? 'service' : 'file';
}

/** As `blastOf`, but only through the code that can run the named symbols. */
export function blastOfSymbols(
  graph: Graph,
  targets: Change[],
  { maxDepth, all }: BlastRules,
  symbolDiff: SymbolDiff,
): Visit[] {
  const seeds = targets.map((target) => ({ file: target.file, marks: marksOfSymbols(symbolDiff.symbolsOf(target)) }));
  const counts = ({ language }: GraphNode) => all || graph.unitOf(language ?? 'js') === 'module';
  const changed = new Set(targets.map(({ file }) => file));
  return radiusOf(graph, seeds, changed, { maxDepth, propagate: symbolDiff.propagate, counts }).affected;
}

/** The files that a file uses directly. With `countedOnly`, a Ruby file's are only the services. */
export function dependenciesOf(graph: Graph, file: string, countedOnly: boolean): string[] {
  const { language } = graph.nodeOf(file);
  const isByService = countedOnly && language && graph.unitOf(language) === 'service';
  const isShown = (to: string) => !isByService || isCounted(graph.nodeOf(to), graph);
  const edges = graph.edges(file).filter(({ to, kind }) => !BY_CONVENTION.has(kind) && isShown(to));
  return [...new Set(edges.map(({ to }) => to))];
}

/** Ties are ordered as `charter blast` orders them. */
export function rankHotFiles(all: HotFile[], limit: number): HotFile[] {
  const { compare } = new Intl.Collator('en');
  return all
    .filter(({ importers }) => importers > 0)
    .toSorted((a, b) => b.importers - a.importers || compare(a.file, b.file))
    .slice(0, limit);
}

export function hotFiles(graph: Pick<Graph, 'files' | 'dependents'>, limit: number, files = graph.files()): HotFile[] {
  const importersOf = (file: string) =>
    new Set(graph.dependents(file).flatMap(({ from, kind }) => (BY_CONVENTION.has(kind) ? [] : from))).size;
  return rankHotFiles(
    files.map((file) => ({ file, importers: importersOf(file) })),
    limit,
  );
}

/** How many there are at each depth. */
export function depthHistogram(reached: { depth: number }[]): Record<number, number> {
  return Object.fromEntries(
    Array.from(
      groupBy(reached, ({ depth }) => depth),
      ([depth, { length }]) => [depth, length],
    ),
  );
}
