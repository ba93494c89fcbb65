import { walkDependents } from '../graph/walk.js';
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

/** The shortest chain by which a change to one of `sources` reaches one of `targets`; undefined if there is none. */
export function chainBetween(graph: Graph, sources: string[], targets: string[]): ChainStep[] | undefined {
  // A chain through services alone is what the count follows, so it is preferred.
  const isDirect = (file: string) => graph.node(file)!.role === 'service' || targets.includes(file);
  for (const follows of [isDirect, () => true]) {
    const visits = walkDependents(graph, sources, ({ from }) => follows(from));
    const end = [...visits.keys()].find((file) => targets.includes(file));
    if (end === undefined) continue;
    const steps: ChainStep[] = [];
    for (let file = end, visit; (visit = visits.get(file)!).depth > 0; file = visit.via) {
      const uses = visit.via;
      const { line, kind } = graph.links(file).edges.find(({ to }) => to === uses)!;
      steps.unshift({ name: graph.node(file)!.name, file, line, kind, uses });
    }
    return steps;
  }
  return undefined;
}

/** The chain to a file such as a spec helper, on which a test depends without naming it, and on to that test. */
export function chainThroughSuite(
  graph: Graph,
  sources: string[],
  targets: string[],
  { suitesOf }: SuiteRules,
): ChainStep[] | undefined {
  const test = targets.map((file) => graph.node(file)!).find(({ runnable, language }) => runnable && language);
  const setUp = test ? graph.files().filter((file) => suitesOf(file).includes(test.language!)) : [];
  const steps = setUp.length > 0 ? chainBetween(graph, sources, setUp) : undefined;
  if (!steps) return undefined;
  const uses = steps.at(-1)?.file ?? sources.find((file) => setUp.includes(file))!;
  return [...steps, { name: test!.name, file: test!.file, line: 1, kind: 'setup', uses }];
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
