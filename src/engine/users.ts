// Who uses a file, a class or a symbol directly, and on which lines.
import { compareText } from '../graph/collections.js';
import {
  BY_CONVENTION,
  lastNameOf,
  marksOfSymbols,
  WHOLE_FILE,
  type MarkSet,
  type Propagate,
  type Seed,
} from '../graph/marks.js';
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

/** The file that a user takes a name from, which may be a barrel or a subclass, and the marks on that file. */
export type Source = Seed;

/** The files one step from the seeds, or up to `maxDepth`, the nearest first. `byName` takes in the calls that are linked only by the method's name. */
export function directUsers(
  graph: Graph,
  seeds: Seed[],
  propagate: Propagate,
  byName: boolean,
  maxDepth = 1,
): Map<string, Source> {
  const sources = new Map<string, Source>();
  function stepsFrom(file: string, marks: MarkSet) {
    const steps = graph
      .dependents(file)
      .filter(({ kind }) => !BY_CONVENTION.has(kind) || (kind === 'method' && byName))
      .map(({ from }) => ({ file: from, ...propagate(file, marks, from) }));
    for (const step of steps) if (step.hit && !sources.has(step.file)) sources.set(step.file, { file, marks });
    return steps;
  }
  walk(seeds, { stepsFrom, maxDepth });
  return sources;
}

/** The names that a user may spell for the marks on `source`. Empty if all of `source` counts. */
export function namesReached(marks: MarkSet, user: string, source: string, graph: Graph): string[] {
  const isSameLanguage = graph.nodeOf(user).language === graph.nodeOf(source).language;
  return marks.has(WHOLE_FILE) || !isSameLanguage
    ? []
    : (languageFor(graph.node(user))?.explore.namesMarked(marks) ?? []);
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

function seedsOf(analysis: Analysis): Seed[] {
  const { symbolsOf } = symbolDiffFor(analysis);
  return analysis.changes.map((change) => ({ file: change.file, marks: marksOfSymbols(symbolsOf(change)) }));
}

const MAX_TEST_DEPTH = 3;

/** The tests that use the changed symbols, directly or through a few callers. Others may execute them too. */
export function testsUsing(analysis: Analysis): string[] {
  const { graph, after } = analysis;
  const users = directUsers(graph, seedsOf(analysis), symbolDiffFor(analysis).propagate, false, MAX_TEST_DEPTH);
  const tests = [...users].flatMap(([file, { file: source, marks }]) => {
    return after.node(file)?.runnable ? { file, source, names: namesReached(marks, file, source, graph) } : [];
  });
  // A test that only names the class, as in `describe Tax`, does not use each of its methods.
  const uses = namedUses(tests, comparisonFor(analysis));
  return tests.flatMap(({ file, names }, at) => (names.length === 0 || uses[at]?.length ? file : []));
}

/** Code comes before tests, and within each the direct users come first. */
export function usersOf(analysis: Analysis): User[] {
  const { graph, changes } = analysis;
  const seeds = seedsOf(analysis);
  const names = changes.flatMap(({ symbols = [] }) => symbols.map(lastNameOf));

  const sources = directUsers(graph, seeds, symbolDiffFor(analysis).propagate, names.length > 0);
  if (names.length > 0) for (const seed of seeds) sources.set(seed.file, seed);

  const files = [...sources.keys()].toSorted(compareText);
  const sourceOf = (file: string) => sources.get(file)?.file ?? file;
  const uses = namedUses(
    files.map((file) => ({ file, names, source: sourceOf(file) })).filter(() => names.length > 0),
    comparisonFor(analysis),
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
