// The chain of references by which a change to one file, class or symbol reaches another.
import { lazy } from '../graph/collections.js';
import type { Visit } from '../graph/walk.js';
import { reachOf } from '../impact/reach.js';
import { chainTo, shortestWayFinder, visitsTo, type ChainStep } from '../impact/why.js';
import { comparisonFor } from './comparison.js';
import type { Analysis } from './selection.js';
import { asChanges, findTargets, resolveTargets } from './targets.js';
import { namedUses, namesReached } from './users.js';
import { reachRules } from './verdict.js';

/**
 * The line on which each visit's file uses the very names that reached it, since its first reference may be to others.
 * An import stands for all the uses behind it.
 */
function linesOfUses(visits: Visit[], analysis: Analysis): Map<Visit, number | undefined> {
  const { graph, after } = analysis;
  const users = visits.flatMap((visit) => {
    const { file, previous, marks } = visit;
    const isImport = graph.edges(file).some(({ to, kind }) => to === previous?.file && kind === 'import');
    const names =
      previous && marks && after.node(file) && !isImport ? namesReached(marks, file, previous.file, graph) : [];
    return previous && names.length > 0 ? { visit, file, names, source: previous.file } : [];
  });
  const uses = namedUses(users, comparisonFor(analysis));
  return new Map(users.map(({ visit }, at) => [visit, uses[at]?.toSorted((a, b) => a.line - b.line)[0]?.line]));
}

/**
 * A chain from the analysis's changes to one file of each list. Where the count includes that file, it is the way that
 * the count's walk took. Otherwise it is the shortest chain.
 */
export function chainsTo(lists: string[][], analysis: Analysis): (ChainStep[] | undefined)[] {
  const { graph, changes } = analysis;
  const shortestWay = shortestWayFinder(
    graph,
    changes.map(({ file }) => file),
  );
  const counted = lazy(() => {
    const { affected, uncounted } = reachOf(graph, changes, reachRules(analysis));
    return [...affected, ...uncounted];
  });
  const ends = lists.map((targets) => {
    const isChanged = changes.some(({ file }) => targets.includes(file));
    return (isChanged ? undefined : counted().find(({ file }) => targets.includes(file))) ?? shortestWay(targets);
  });
  const lines = linesOfUses([...new Set(ends.flatMap((end) => (end ? visitsTo(end) : [])))], analysis);
  return ends.map((end) => end && chainTo(end, graph, (visit) => lines.get(visit)));
}

export function chainBetween(analysis: Analysis, from: string, to: string): ChainStep[] | undefined {
  const { graph, after, project } = analysis;
  const changes = asChanges(findTargets([from], project.root, graph), after);
  return chainsTo([resolveTargets([to], project.root, graph)], { ...analysis, changes })[0];
}
