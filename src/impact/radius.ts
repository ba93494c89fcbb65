// The radius that severity is judged by: the counted files that a change reaches, and the chain of files to each.
import { memoize, perObject } from '../graph/collections.js';
import { ANCESTRY, NO_STEP, WHOLE, type MarkSet, type Propagate, type Seed, type Step } from '../graph/marks.js';
import type { Graph, GraphNode, LanguageName } from '../graph/types.js';
import { walk, type StepTo, type Visit } from '../graph/walk.js';

/** All that a radius needs of a graph. The HTML report has no more. */
export type RadiusGraph = Pick<Graph, 'nodeOf' | 'dependents' | 'unitOf' | 'hasServices'>;

export interface Radius {
  affected: Visit[];
  /** Direct Ruby dependents that are not services. They are listed, but add nothing to the count. */
  uncounted: Visit[];
}

export interface RadiusRules {
  maxDepth: Record<LanguageName, number | null>;
  propagate: Propagate;
  /** Files to leave out altogether. No change travels through them, and they are not even in `Radius.uncounted`. */
  isUncounted?(file: string): boolean;
  /** More files to count and to travel through. These may be tests. */
  counts?(node: GraphNode): boolean;
}

/** A service always counts. Other source files count in JS/TS, and in Ruby only if the app has too few services. */
export function isCounted({ role, language }: GraphNode, graph: RadiusGraph): boolean {
  if (role !== 'source' || !language) return role === 'service';
  return graph.unitOf(language) === 'module' || !graph.hasServices();
}

/** A file that depends on the one that the walk is leaving. */
interface User {
  node: GraphNode;
  /** Whether it inherits, mixes in or reopens what the file declares. */
  inherits: boolean;
}

/** A file's dependents by path, in path order. They are cached, because judging one change takes several walks. */
const usersIn = perObject((graph: RadiusGraph) =>
  memoize((file: string): Map<string, User> => {
    const edges = graph.dependents(file).filter(({ kind }) => kind !== 'guess');
    const inheriting = new Set(edges.flatMap(({ from, kind }) => (ANCESTRY.has(kind) ? from : [])));
    const paths = edges.map(({ from }) => from).toSorted();
    return new Map(paths.map((path) => [path, { node: graph.nodeOf(path), inherits: inheriting.has(path) }]));
  }),
);

/** `changed` files are never counted, though a change travels on through them. */
export function radiusOf(graph: RadiusGraph, seeds: Seed[], changed: ReadonlySet<string>, rules: RadiusRules): Radius {
  const usersOf = usersIn(graph);
  const counts = (node: GraphNode) => isCounted(node, graph) || !!rules.counts?.(node);
  /** The controllers, jobs, mailers and views that count because their base class or a helper has changed. */
  const countedByBase = new Set<string>();

  function stepTo({ node, inherits }: User, file: string, marks: MarkSet, depth: number): Step {
    if ((node.role === 'test' && !rules.counts?.(node)) || rules.isUncounted?.(node.file)) return NO_STEP;
    // A style sheet that includes another only passes the change on.
    if (node.role === 'asset') return { hit: false, passes: WHOLE };
    if (depth > ((node.language && rules.maxDepth[node.language]) ?? Infinity)) return NO_STEP;
    if (counts(node)) return rules.propagate(file, marks, node.file);

    // This dependent is not a counted file. It matters only before the change has passed through a service, and only
    // if it uses a changed file directly or inherits the change.
    const isDirect = changed.has(file);
    if (depth > 1 || !(isDirect || inherits)) return NO_STEP;
    const { hit, alwaysCounts, onward = [], passes = [] } = rules.propagate(file, marks, node.file);
    if (!inherits) return { hit, alwaysCounts };
    // A model or concern passes a change on to the users of its subclasses, at no cost in depth.
    return { hit: hit && (isDirect || !!alwaysCounts), alwaysCounts, passes: new Set([...passes, ...onward]) };
  }

  function stepsFrom(file: string, marks: MarkSet, depth: number): StepTo[] {
    const steps: StepTo[] = [];
    for (const [dependent, user] of usersOf(file)) {
      const step = stepTo(user, file, marks, depth);
      if (step.hit && step.alwaysCounts) countedByBase.add(dependent);
      if (step !== NO_STEP) steps.push({ file: dependent, ...step });
    }
    return steps;
  }

  function retrace(file: string, marks: MarkSet, dependent: string, depth: number): Step {
    const user = usersOf(file).get(dependent);
    return user ? stepTo(user, file, marks, depth) : NO_STEP;
  }

  const radius: Radius = { affected: [], uncounted: [] };
  for (const [file, visit] of walk(seeds, { stepsFrom, retrace }).visits) {
    if (visit.depth === 0 || changed.has(file)) continue;
    (counts(graph.nodeOf(file)) || countedByBase.has(file) ? radius.affected : radius.uncounted).push(visit);
  }
  return radius;
}
