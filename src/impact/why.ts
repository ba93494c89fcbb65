import { walkDependents } from '../graph/traverse.js';
import type { EdgeKind, Graph } from '../graph/types.js';
import type { Recording } from './recorded-tests.js';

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
