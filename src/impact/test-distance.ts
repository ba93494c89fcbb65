// How far each file is from a change, along the edges by which a test can depend on it. These edges have different
// costs, so this is a shortest-path search and not the level-by-level walk of graph/walk.ts.
import { append } from '../graph/collections.js';
import type { Dependent, EdgeKind, Graph } from '../graph/types.js';

export interface Distance {
  /** Steps from a changed file. */
  depth: number;
  /** Like depth, but a step out of a much-used file counts for more: each of its users has little to do with it. */
  cost: number;
  /** The file one step nearer to the change; a seed's is itself. */
  via: string;
}

/** A cost past which no test is likely. */
export const FAR = 50;

/** These tie a file to another so closely that the step costs next to nothing. */
const CLOSE: ReadonlySet<EdgeKind> = new Set(['name', 'snapshot', 'view', 'reexport', 'decorator']);

const GUESSED: ReadonlySet<EdgeKind> = new Set(['navigation', 'method', 'guess']);

/** These do not add to a file's number of dependents. The cost of a step was fitted to the files that name it. */
const UNCOUNTED: ReadonlySet<EdgeKind> = new Set(['call', 'method', 'guess']);

/** 2 out of a file with one dependent, 5 with ten, 8 with a hundred. */
const stepCost = (dependents: number) => 2 + Math.round(3 * Math.log10(Math.max(1, dependents)));

/** Dijkstra's algorithm, with a bucket for each whole cost. It ends early at a file for which `isGoal` holds. */
export function distancesFrom(
  graph: Graph,
  seeds: Iterable<[file: string, Distance]>,
  follows: (dependent: Dependent, file: string) => boolean,
  isGoal?: (file: string) => boolean,
): Map<string, Distance> {
  const best = new Map<string, Distance>();
  const buckets = new Map<number, string[]>();
  function relax(file: string, depth: number, cost: number, via: string) {
    const known = best.get(file);
    if (known && (known.cost - cost || known.depth - depth || (known.via <= via ? -1 : 1)) < 0) return;
    best.set(file, { depth, cost, via });
    if (known?.cost !== cost) append(buckets, cost, file);
  }

  const routesTaken = new Set<string>();
  /**
   * Through the routes, a controller reaches only the tests that click through pages. The nearest controller is their
   * `via`.
   */
  function throughRoutes(routes: string, { depth, cost }: Distance, via: string) {
    if (routesTaken.has(routes)) return;
    routesTaken.add(routes);
    for (const { from, kind } of graph.dependents(routes))
      if (kind === 'navigation') relax(from, depth + 1, cost + FAR, via);
  }

  for (const [file, { depth, cost, via }] of seeds) relax(file, depth, cost, via);
  for (let cost = 0; buckets.size > 0; buckets.delete(cost++)) {
    for (const file of buckets.get(cost)?.toSorted() ?? []) {
      const distance = best.get(file);
      if (distance?.cost !== cost) continue;
      const dependents = graph.dependents(file);
      const step = stepCost(dependents.reduce((sum, { kind }) => sum + Number(!UNCOUNTED.has(kind)), 0));
      for (const dependent of dependents) {
        const { from, kind } = dependent;
        if (kind === 'route') throughRoutes(from, distance, file);
        else if (follows(dependent, file)) {
          relax(from, distance.depth + 1, cost + (CLOSE.has(kind) ? 1 : GUESSED.has(kind) ? FAR : step), file);
          if (isGoal?.(from)) return best;
        }
      }
    }
  }
  return best;
}
