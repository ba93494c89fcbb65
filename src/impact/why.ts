// Why a change reaches a file or a test.
import { lazy } from '../graph/collections.js';
import { READ } from '../graph/findings.js';
import { BY_CONVENTION } from '../graph/marks.js';
import { walkDependents, type Visit } from '../graph/walk.js';
import type { Edge, EdgeKind, Graph } from '../graph/types.js';
import type { Recording } from './recorded-tests.js';
import type { SuiteRules } from './tests.js';

/** `file` uses `uses` at `line`. */
export interface ChainStep {
  name: string;
  file: string;
  line: number;
  kind: EdgeKind;
  uses: string;
}

/** The visits on the way from a seed to this one, without the seed. */
export function visitsTo(end: Visit): Visit[] {
  const visits: Visit[] = [];
  for (let visit = end; visit.previous; visit = visit.previous) visits.unshift(visit);
  return visits;
}

/** Of a file's edges to another, the one that best shows why it depends on it. */
export const edgeBetween = <E extends Pick<Edge, 'kind'>>(edges: E[]): E | undefined =>
  edges.find(({ kind }) => !BY_CONVENTION.has(kind)) ?? edges[0];

/** The references that a walk followed from its seed to a file. `lineOf` may know a better line than the first edge's. */
export function chainTo(end: Visit, graph: Graph, lineOf?: (visit: Visit) => number | undefined): ChainStep[] {
  return visitsTo(end).map((visit) => {
    const { name, file } = graph.nodeOf(visit.file);
    const [uses, line] = [visit.previous?.file ?? file, lineOf?.(visit)];
    const edges = graph.links(file).edges.filter(({ to }) => to === uses);
    const edge = edgeBetween(edges.filter((each) => each.line === line)) ?? edgeBetween(edges);
    if (!edge) throw new Error(`${file} has no edge to ${uses}.`);
    return { name, file, line: line ?? edge.line, kind: edge.kind, uses };
  });
}

/** Finds the end of the shortest way from one of `sources` to one of some targets. A way through services alone is preferred. */
export function shortestWayFinder(graph: Graph, sources: string[]): (targets: string[]) => Visit | undefined {
  const throughServices = (file: string) =>
    sources.includes(file) || graph.nodeOf(file).role === 'service' ? graph.dependents(file) : [];
  const walks = [{ dependents: throughServices }, graph].map((each) =>
    lazy(() => [...walkDependents(each, sources, () => true).values()]),
  );
  return (targets) =>
    walks.reduce<Visit | undefined>(
      (end, visits) => end ?? visits().find(({ file }) => targets.includes(file)),
      undefined,
    );
}

export function shortestChain(graph: Graph, sources: string[], targets: string[]): ChainStep[] | undefined {
  const end = shortestWayFinder(graph, sources)(targets);
  return end && chainTo(end, graph);
}

/** The chain to a test through a file that every test loads without naming it, such as a spec helper. */
export function chainThroughSuite(
  graph: Graph,
  sources: string[],
  targets: string[],
  { suitesOf }: SuiteRules,
): ChainStep[] | undefined {
  const test = targets.map((file) => graph.nodeOf(file)).find(({ runnable, language }) => runnable && language);
  if (!test?.language) return undefined;
  const { name, file, language } = test;
  const setUp = graph.files().filter((each) => suitesOf(each).includes(language));
  const steps = setUp.length > 0 ? shortestChain(graph, sources, setUp) : undefined;
  const uses = steps?.at(-1)?.file ?? sources.find((each) => setUp.includes(each));
  return steps && uses ? [...steps, { name, file, line: 1, kind: 'setup', uses }] : undefined;
}

/** A test was recorded to execute these methods of a file. With none, it rendered or read the file. */
export interface RecordedTie {
  test: string;
  file: string;
  methods: string[];
}

export function recordedTies(sources: string[], tests: string[], recording: Recording | undefined): RecordedTie[] {
  return sources.flatMap((file) =>
    tests.flatMap((test) => {
      const symbols = recording?.symbolsOf(file).filter((name) => recording.testsOf(file, name).includes(test)) ?? [];
      return symbols.length > 0 ? { test, file, methods: symbols.filter((name) => name !== '' && name !== READ) } : [];
    }),
  );
}
