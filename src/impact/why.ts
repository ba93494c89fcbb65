// Why a change reaches a file or a test.
import { BY_CONVENTION } from '../graph/marks.js';
import { walkDependents, type Visit } from '../graph/walk.js';
import type { EdgeKind, Graph } from '../graph/types.js';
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

/** The references that a walk followed from its seed to a file. */
export function chainTo(end: Visit, graph: Graph): ChainStep[] {
  const steps: ChainStep[] = [];
  for (let visit = end; visit.previous; visit = visit.previous) {
    const { name, file } = graph.nodeOf(visit.file);
    const uses = visit.previous.file;
    const edges = graph.links(file).edges.filter(({ to }) => to === uses);
    const edge = edges.find(({ kind }) => !BY_CONVENTION.has(kind)) ?? edges[0];
    if (!edge) throw new Error(`${file} has no edge to ${uses}.`);
    steps.unshift({ name, file, line: edge.line, kind: edge.kind, uses });
  }
  return steps;
}

/** The shortest chain from one of `sources` to one of `targets`. A chain through services alone is preferred. */
export function shortestChain(graph: Graph, sources: string[], targets: string[]): ChainStep[] | undefined {
  const isServiceOrTarget = (file: string) => graph.nodeOf(file).role === 'service' || targets.includes(file);
  for (const follows of [isServiceOrTarget, () => true]) {
    const visits = walkDependents(graph, sources, ({ from }) => follows(from));
    const end = [...visits.values()].find(({ file }) => targets.includes(file));
    if (end) return chainTo(end, graph);
  }
  return undefined;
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
      return symbols.length > 0 ? { test, file, methods: symbols.filter(Boolean) } : [];
    }),
  );
}
