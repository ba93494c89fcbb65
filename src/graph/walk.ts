// The one walk from changed files to the files that depend on them.
//
// It starts at the seeds, which are the changed files, and carries marks: strings that say which parts of a file are
// affected. A step to a dependent may `hit` it (the dependent is affected), and may give it marks to carry further.
// `onward` marks leave the dependent at the next level. `passes` marks leave it at the same level, as with a barrel.
//
// The walk is breadth-first, with one level for each depth. A level takes several rounds if marks are passed on in it.
// All the marks that arrive at a file in one round are merged before any of them is followed. So what the walk reaches
// does not depend on the order of seeds, dependents or marks, nor on the names of files.
import { append, compareText } from './collections.js';
import { WHOLE, type MarkSet, type Seed, type Step } from './marks.js';
import type { Dependent, Graph } from './types.js';

/** How the walk came to a file. Of several equally short ways, it is the first in path order. */
export interface Visit {
  file: string;
  /** 0 for a seed. */
  depth: number;
  /** The file one level nearer to a seed. A seed has itself. */
  via: string;
  /** The seed at the start of the way. */
  origin: string;
  /**
   * The visit to the file that this one uses directly. If `a` imports `b` through a barrel, this is the barrel,
   * and `via` is `b`.
   */
  previous?: Visit;
  /** The marks on the previous file that led here. */
  marks?: MarkSet;
}

/** A step, and the file that it leads to. */
export interface StepTo extends Step {
  file: string;
}

export interface WalkRules {
  /** The steps out of a file. `marks` are sorted, and none of them has left this file before. `depth` starts at 1. */
  stepsFrom(file: string, marks: MarkSet, depth: number): Iterable<StepTo>;
  /** The last level to follow. */
  maxDepth?: number;
  /**
   * Takes one step again with only some of its marks. Where two changes meet in one file, such as a barrel, this tells
   * which of them a dependent is reached by. It affects `via`, `origin` and `previous`, and never what is reached.
   */
  retrace?(file: string, marks: MarkSet, dependent: string, depth: number): Step;
}

export interface Walk {
  /** The seeds and the files that were hit, nearest first. */
  visits: Map<string, Visit>;
  /** All the marks that arrived at each file. */
  marks: Map<string, MarkSet>;
}

/** Marks that have arrived at `visit.file`. `via` becomes the `Visit.via` of each file that they hit next. */
interface Arrival {
  visit: Visit;
  via: string;
  marks: MarkSet;
}

/** Keeps only the marks that are not in `seen`, and adds them to it. Arrivals that came the same way are joined. */
function unseenAmong(arrivals: Arrival[], seen: Set<string>): Arrival[] {
  const byWay = new Map<string, Arrival & { marks: Set<string> }>();
  for (const { visit, via, marks } of arrivals) {
    for (const mark of marks) {
      if (seen.has(mark)) continue;
      seen.add(mark);
      const way = `${via}\0${visit.origin}`;
      const joined = byWay.get(way);
      if (joined) joined.marks.add(mark);
      else byWay.set(way, { visit, via, marks: new Set([mark]) });
    }
  }
  return [...byWay.values()];
}

const sortedUnion = (arrivals: Arrival[]): MarkSet => new Set(arrivals.flatMap(({ marks }) => [...marks]).toSorted());

const common = (some: MarkSet | undefined, all: MarkSet | undefined): MarkSet | undefined =>
  some && all && new Set([...some].filter((mark) => all.has(mark)));

export function walk(seeds: Iterable<Seed>, { stepsFrom, maxDepth = Infinity, retrace }: WalkRules): Walk {
  const visits = new Map<string, Visit>();
  const seen = new Map<string, Set<string>>();
  let thisLevel = new Map<string, Arrival[]>();
  let nextLevel = new Map<string, Arrival[]>();

  const hasUnseen = (file: string, marks: MarkSet | undefined) => {
    const known = seen.get(file);
    if (marks) for (const mark of marks) if (!known?.has(mark)) return true;
    return false;
  };

  function take({ file, hit, onward, passes }: StepTo, { visit: previous, via, marks }: Arrival, depth: number): void {
    const visit = { file, depth, via, origin: previous.origin, previous, marks };
    if (hit && !visits.has(file)) visits.set(file, visit);
    if (passes) append(thisLevel, file, { visit, via, marks: passes });
    if (onward) append(nextLevel, file, { visit, via: file, marks: onward });
  }

  function leave(file: string, arrivals: Arrival[], depth: number): void {
    const [first] = arrivals;
    if (!first || depth > maxDepth) return;
    for (const step of stepsFrom(file, sortedUnion(arrivals), depth)) {
      const to = step.file;
      if (!(step.hit && !visits.has(to)) && !hasUnseen(to, step.onward) && !hasUnseen(to, step.passes)) continue;
      if (retrace && arrivals.length > 1) {
        for (const arrival of arrivals) {
          const part = retrace(file, sortedUnion([arrival]), to, depth);
          const [onward, passes] = [common(part.onward, step.onward), common(part.passes, step.passes)];
          take({ file: to, hit: part.hit && step.hit, onward, passes }, arrival, depth);
        }
      }
      // Whatever was not traced to one arrival above is credited to the first.
      take(step, first, depth);
    }
  }

  function followRound(depth: number): void {
    const round = [...thisLevel].toSorted(([a], [b]) => compareText(a, b));
    thisLevel = new Map();
    for (const [file, arrivals] of round) {
      const known = seen.get(file) ?? new Set<string>();
      seen.set(file, known);
      leave(file, unseenAmong(arrivals, known), depth);
    }
  }

  for (const { file, marks } of seeds) {
    const visit = { file, depth: 0, via: file, origin: file };
    visits.set(file, visit);
    append(thisLevel, file, { visit, via: file, marks });
  }
  for (let depth = 1; thisLevel.size > 0; depth++) {
    // Marks that are only passed on start another round at the same depth.
    while (thisLevel.size > 0) followRound(depth);
    [thisLevel, nextLevel] = [nextLevel, new Map()];
  }
  return { visits, marks: seen };
}

/** Walks whole files: the seeds and all that depends on them, nearest first, along the edges that `follows` allows. */
export function walkDependents(
  graph: Pick<Graph, 'dependents'>,
  seeds: Iterable<string>,
  follows: (dependent: Dependent, depth: number) => boolean,
): Map<string, Visit> {
  const stepsFrom = (file: string, _: MarkSet, depth: number) =>
    graph
      .dependents(file)
      .filter((dependent) => follows(dependent, depth))
      .map(({ from }) => ({ file: from, hit: true, onward: WHOLE }))
      .toSorted((a, b) => compareText(a.file, b.file));
  const wholeFiles = Array.from(seeds, (file) => ({ file, marks: WHOLE }));
  return walk(wholeFiles, { stepsFrom }).visits;
}
