// Who uses a file, a class or a symbol directly, and on which lines.
import { compareText } from '../graph/collections.js';
import { BY_CONVENTION, lastNameOf, marksOfSymbols, type MarkSet, type Propagate, type Seed } from '../graph/marks.js';
import type { Graph } from '../graph/types.js';
import { walk } from '../graph/walk.js';

import { languageFor } from '../languages/index.js';
import type { Comparison, NameUse } from '../languages/language.js';
import { comparisonFor, symbolDiffFor } from './comparison.js';
import type { Analysis } from './selection.js';

export interface User {
  file: string;
  lines: number[];
  /** It does not name the symbol, but uses other code of the same class or module that does. */
  isIndirect: boolean;
  isTest: boolean;
}

/** Exact lines cost a parse of each file. Past this many files, the lines of their edges are given instead. */
export const MAX_PARSED = 200;

/** The file that a user takes a name from, which may be a barrel or a subclass, and the marks on that file. */
export type Source = Seed;

/** The files one step from the seeds. `byName` takes in the calls that are linked only by the method's name. */
export function directUsers(graph: Graph, seeds: Seed[], propagate: Propagate, byName: boolean): Map<string, Source> {
  const sources = new Map<string, Source>();
  function stepsFrom(file: string, marks: MarkSet) {
    const steps = graph
      .dependents(file)
      .filter(({ kind }) => !BY_CONVENTION.has(kind) || (kind === 'method' && byName))
      .map(({ from }) => ({ file: from, ...propagate(file, marks, from) }));
    for (const step of steps) if (step.hit && !sources.has(step.file)) sources.set(step.file, { file, marks });
    return steps;
  }
  walk(seeds, { stepsFrom, maxDepth: 1 });
  return sources;
}

/** Where each of these files uses its names. It parses them. */
export function namedUses(
  users: { file: string; names: string[]; source: string }[],
  comparison: Comparison,
): NameUse[][] {
  const { graph, sitesOf } = comparison;
  const parsed = sitesOf(users.map(({ file }) => graph.nodeOf(file)));
  return users.map(({ file, names, source }, at) => {
    const [sites, language] = [parsed[at], languageFor(graph.node(file))];
    return sites && language && !sites.problem
      ? language.explore.usesOf({ file, sites }, names, source, comparison)
      : [];
  });
}

/** The lines that make a file depend on another. They cost no parse. */
export const linesOfEdges = (graph: Graph, file: string, source: string | undefined): number[] =>
  graph.links(file).edges.flatMap(({ to, line }) => (to === source ? line : []));

/** Code comes before tests. Within each, the files that name the symbol come first. */
export function usersOf(analysis: Analysis): User[] {
  const { graph, changes } = analysis;
  const [comparison, symbolDiff] = [comparisonFor(analysis), symbolDiffFor(analysis)];
  const seeds = changes.map((change) => ({ file: change.file, marks: marksOfSymbols(symbolDiff.symbolsOf(change)) }));
  const names = changes.flatMap(({ symbols = [] }) => symbols.map(lastNameOf));

  const sources = directUsers(graph, seeds, symbolDiff.propagate, names.length > 0);
  if (names.length > 0) for (const seed of seeds) sources.set(seed.file, seed);

  const naming = new Set(
    changes.flatMap(({ file }) => {
      const { language } = graph.nodeOf(file);
      return language ? graph.mentioning(language, names) : [];
    }),
  );
  const files = [...sources.keys()].toSorted(
    (a, b) => Number(naming.has(b)) - Number(naming.has(a)) || compareText(a, b),
  );
  const sourceOf = (file: string) => sources.get(file)?.file ?? file;
  const parsed = files.slice(0, names.length > 0 ? MAX_PARSED : 0);
  const uses = namedUses(
    parsed.map((file) => ({ file, names, source: sourceOf(file) })),
    comparison,
  );
  const users = files.flatMap((file, at): User | [] => {
    const node = graph.nodeOf(file);
    const named = uses[at]?.map(({ line }) => line) ?? [];
    const lines = named.length > 0 ? named : linesOfEdges(graph, file, sourceOf(file));
    const isIndirect = names.length > 0 && named.length === 0;
    return lines.length > 0
      ? { file, lines: [...new Set(lines)].toSorted((a, b) => a - b), isIndirect, isTest: node.role === 'test' }
      : [];
  });
  return users.toSorted((a, b) => Number(a.isTest) - Number(b.isTest) || Number(a.isIndirect) - Number(b.isIndirect));
}
