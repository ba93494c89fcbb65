// The chain of references by which a change to one file, class or symbol reaches another.
import type { Change } from '../graph/change.js';
import { reachOf } from '../impact/reach.js';
import { chainTo, shortestChain, type ChainStep } from '../impact/why.js';
import type { Analysis } from './selection.js';
import { asChanges, findTargets, resolveTargets } from './targets.js';
import { reachRules } from './verdict.js';

/** Where the count of `changes` includes a target, this is the way that its walk took. Otherwise it is the shortest chain. */
export function chainFrom(analysis: Analysis, changes: Change[], targets: string[]): ChainStep[] | undefined {
  const { graph } = analysis;
  const shortest = shortestChain(
    graph,
    changes.map(({ file }) => file),
    targets,
  );
  if (!shortest?.length) return shortest;
  const { affected, uncounted } = reachOf(graph, changes, reachRules({ ...analysis, changes }));
  const end = [...affected, ...uncounted].find(({ file }) => targets.includes(file));
  return end ? chainTo(end, graph) : shortest;
}

export function chainBetween(analysis: Analysis, from: string, to: string): ChainStep[] | undefined {
  const { graph, after, project } = analysis;
  const changes = asChanges(findTargets([from], project.root, graph), after);
  return chainFrom(analysis, changes, resolveTargets([to], project.root, graph));
}
