import { compareText } from './collections.js';
import type { MarkSet, Seed } from './marks.js';
import type { Dependent, Graph } from './types.js';

export interface Visit {
  depth: number;
  /** The file one step nearer to a seed; a seed's is itself. */
  via: string;
}

/** The seeds and all that depends on them, nearest first, along the edges that `follows` allows. */
export function walkDependents(
  graph: Pick<Graph, 'dependents'>,
  seeds: Iterable<string>,
  follows: (dependent: Dependent, depth: number) => boolean,
): Map<string, Visit> {
  const visits = new Map(Array.from(seeds, (file) => [file, { depth: 0, via: file }]));
  for (const [file, { depth }] of visits) {
    const next = graph
      .dependents(file)
      .filter((dependent) => !visits.has(dependent.from) && follows(dependent, depth + 1));
    for (const { from } of next.toSorted((a, b) => compareText(a.from, b.from)))
      visits.set(from, { depth: depth + 1, via: file });
  }
  return visits;
}

/** All the marks that come to each file. `onward` says where a file's new marks lead, and is asked `steps` times over. */
export function carryMarks(seeds: Seed[], steps: number, onward: (from: Seed) => Seed[]): Map<string, MarkSet> {
  const all = new Map<string, Set<string>>();
  let arriving = seeds;
  for (let step = 0; arriving.length > 0; step++) {
    const fresh = new Map<string, Set<string>>();
    for (const { file, marks } of arriving) {
      const known = all.get(file) ?? all.set(file, new Set()).get(file)!;
      for (const token of marks)
        if (known.size < known.add(token).size) (fresh.get(file) ?? fresh.set(file, new Set()).get(file)!).add(token);
    }
    arriving = step < steps ? [...fresh].flatMap(([file, marks]) => onward({ file, marks })) : [];
  }
  return all;
}
