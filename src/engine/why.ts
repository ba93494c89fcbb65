// The chain of references by which a change to one file, class or symbol reaches another.
import { reachOf } from '../impact/reach.js';
import { chainTo, shortestChain, type ChainStep } from '../impact/why.js';
import type { Analysis } from './selection.js';
import { asChanges, findTargets, resolveTargets } from './targets.js';
import { reachRules } from './verdict.js';

/** Where the count of `from` includes `to`, this is the way that its walk took. Otherwise it is the shortest chain. */
export function chainBetween(analysis: Analysis, from: string, to: string): ChainStep[] | undefined {
  const { graph, after, project } = analysis;
  const changes = asChanges(findTargets([from], project.root, graph), after);
  const [sources, targets] = [changes.map(({ file }) => file), resolveTargets([to], project.root, graph)];
  const shortest = shortestChain(graph, sources, targets);
  if (!shortest?.length) return shortest;
  const { affected, uncounted } = reachOf(graph, changes, reachRules({ ...analysis, changes }));
  const end = [...affected, ...uncounted].find(({ file }) => targets.includes(file));
  return end ? chainTo(end, graph) : shortest;
}
