// Who uses a file, a class or a symbol directly, and on which lines.
import { compareText } from '../graph/collections.js';
import { BY_CONVENTION, lastNameOf, marksOfSymbols, type MarkSet } from '../graph/marks.js';
import { walk } from '../graph/walk.js';
import { comparisonOf } from '../languages/comparison.js';
import { languageFor } from '../languages/index.js';
import { createSymbolDiff } from '../languages/symbol-diff.js';
import type { Analysis } from './selection.js';

export interface User {
  file: string;
  lines: number[];
  /** It does not name the symbol, but uses other code of the same class or module that does. */
  isIndirect: boolean;
  isTest: boolean;
}

/** Exact lines cost a parse of each file. Past this many files, the lines of their edges are given instead. */
const MAX_PARSED = 200;

/** Code comes before tests. Within each, the files that name the symbol come first. */
export function usersOf(analysis: Analysis): User[] {
  const { graph, changes, project } = analysis;
  const comparison = comparisonOf(analysis, changes, project.facts.getAll);
  const symbolDiff = createSymbolDiff(comparison, project.facts.get);
  const seeds = changes.map((change) => ({ file: change.file, marks: marksOfSymbols(symbolDiff.symbolsOf(change)) }));
  const names = changes.flatMap(({ symbols = [] }) => symbols.map(lastNameOf));

  /** For each user, the file that it takes the name from. */
  const sources = new Map<string, string>();
  function stepsFrom(file: string, marks: MarkSet) {
    const steps = graph
      .dependents(file)
      .filter(({ kind }) => !BY_CONVENTION.has(kind) || (kind === 'method' && names.length > 0))
      .map(({ from }) => ({ file: from, ...symbolDiff.propagate(file, marks, from) }));
    for (const step of steps) if (step.hit && !sources.has(step.file)) sources.set(step.file, file);
    return steps;
  }
  walk(seeds, { stepsFrom, maxDepth: 1 });
  if (names.length > 0) for (const { file } of changes) sources.set(file, file);

  const naming = new Set(
    changes.flatMap(({ file }) => {
      const { language } = graph.nodeOf(file);
      return language ? graph.mentioning(language, names) : [];
    }),
  );
  const files = [...sources.keys()].toSorted(
    (a, b) => Number(naming.has(b)) - Number(naming.has(a)) || compareText(a, b),
  );
  const parsed = files.slice(0, names.length > 0 ? MAX_PARSED : 0).map((file) => graph.nodeOf(file));
  const sites = comparison.sitesOf(parsed);
  const users = files.flatMap((file, at): User | [] => {
    const node = graph.nodeOf(file);
    const named =
      sites[at] && !sites[at].problem
        ? (languageFor(node)?.explore.linesUsing(sites[at], names, file, comparison) ?? [])
        : [];
    const lines =
      named.length > 0
        ? named
        : graph.links(file).edges.flatMap(({ to, line }) => (to === sources.get(file) ? line : []));
    const isIndirect = names.length > 0 && named.length === 0;
    return lines.length > 0
      ? { file, lines: [...new Set(lines)].toSorted((a, b) => a - b), isIndirect, isTest: node.role === 'test' }
      : [];
  });
  return users.toSorted((a, b) => Number(a.isTest) - Number(b.isTest) || Number(a.isIndirect) - Number(b.isIndirect));
}
