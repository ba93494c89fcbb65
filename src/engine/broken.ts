// The places that a change breaks: on its own, or together with the branches that it is merged with.
import type { BrokenReference } from '../graph/findings.js';
import { faultsIn } from '../languages/broken.js';
import type { Comparison } from '../languages/language.js';
import type { Graphs } from './graphs.js';
import { brokenInMerged, brokenOnceMerged } from './merges.js';
import { withUnstaged } from './unstaged.js';
import { baseOf } from './versions.js';

/** `comparison` is of the change set's two snapshots. A merge needs others in its place. */
export function brokenIn(graphs: Graphs, comparison: Comparison): BrokenReference[] {
  const since = baseOf(graphs);
  const found = brokenInMerged(graphs) ?? faultsIn(comparison).map((place) => ({ place, since }));
  const places = graphs.changeSet.isStaged ? withUnstaged(graphs, found) : found.map(({ place }) => place);
  return [...places, ...brokenOnceMerged(graphs)];
}
