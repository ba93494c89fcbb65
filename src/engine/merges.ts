// What a merge or a rebase breaks: the places that do not resolve in the result, unless a parent had the same fault.
import { mergeInMemory } from '../git/merge-in-memory.js';
import { pathsOf } from '../graph/change.js';
import { groupBy, memoize } from '../graph/collections.js';
import type { BrokenReference } from '../graph/findings.js';
import { requireRepository } from './project.js';
import type { Graphs } from './graphs.js';
import { baseOf, brokenFromTo, changesFromTo, linesOf, resultOf, versionAt, versionWith } from './versions.js';
import type { Breakage, Version } from './versions.js';

export interface Merge {
  result: Version;
  parents: [Version, ...Version[]];
  /** Versions in which the merged code was written. They know what its names meant, but their faults still count. */
  earlier?: Version[];
}

/**
 * Leaves out the places that are broken in `parent` too. Both lists come from a comparison with `since`, so they name
 * a fault alike. Each old place accounts for one new place, and a second caller of a missing method is still reported.
 */
export function withoutFaultsOf(
  graphs: Graphs,
  parent: Version,
  { since, result, places }: { since: Version; result: Version; places: BrokenReference[] },
): BrokenReference[] {
  if (places.length === 0) return places;
  const files = [...places.map(({ file }) => file), ...changesFromTo(parent, result).flatMap(pathsOf)];
  const described = (version: Version, all: BrokenReference[]) => {
    const lines = memoize((file: string) => linesOf(graphs, version, file));
    return all.map((place) => ({ place, file: place.file, text: lines(place.file)[place.line - 1] }));
  };
  const symbols = new Set(places.map(({ symbol }) => symbol));
  const inParent = brokenFromTo(graphs, since, parent, files).filter(({ symbol }) => symbols.has(symbol));
  const old = new Set(described(parent, inParent));
  let left = described(result, places);
  // The same line is matched first, then a line that has moved to another file, then one that was edited.
  for (const fields of [['file', 'text'], ['text'], ['file']] as const) {
    left = left.filter((now) => {
      const match = [...old].find(
        (was) => was.place.symbol === now.place.symbol && fields.every((field) => was[field] === now[field]),
      );
      return !(match && old.delete(match));
    });
  }
  return left.map(({ place }) => place);
}

/**
 * Each parent is compared with the result. The parent that has the caller still has the old method too, so that
 * comparison sees a removal, and knows what the name meant. A file that the first parent has unchanged is searched once.
 */
function brokenByMerge(graphs: Graphs, { result, parents, earlier = [] }: Merge): Breakage[] {
  const [first] = parents;
  const incoming = changesFromTo(first, result).map(({ file }) => file);
  const all = [...parents, ...earlier].flatMap((since) => {
    let places = brokenFromTo(graphs, since, result, since === first ? undefined : incoming);
    for (const parent of parents)
      if (parent !== since) places = withoutFaultsOf(graphs, parent, { since, result, places });
    const isMerged = parents.length > 1 || since !== first;
    return places.map((place): Breakage => ({ place: isMerged ? { ...place, merged: true } : place, since }));
  });
  // Of the comparisons that find a line, one is kept: one that sees a removal, since it says more.
  return [...groupBy(all, ({ place }) => `${place.line} ${place.file}`).values()].flatMap((same) => {
    const { since } = same.findLast(({ place }) => place.cause !== place.file) ?? same.at(-1) ?? same[0];
    return same.filter((each) => each.since === since);
  });
}

/** Undefined for a change set that holds no merge and no rebase. */
export function brokenInMerged(graphs: Graphs): Breakage[] | undefined {
  const { base, merge, earlier: findEarlier } = graphs.changeSet;
  const [others, earlier] = [merge?.parents ?? [], findEarlier?.() ?? []];
  if (!base || others.length + earlier.length === 0) return undefined;
  const at = (commit: string) => versionAt(graphs, commit);
  return brokenByMerge(graphs, {
    result: resultOf(graphs),
    parents: [baseOf(graphs), ...others.map(at)],
    earlier: earlier.map(at),
  });
}

/** The number in `lines` of the same text, nearest to where the merge has it. */
function lineIn(lines: string[], merged: string[], line: number): number | undefined {
  const same = lines.flatMap((text, at) => (text === merged[line - 1] ? at + 1 : []));
  return same.toSorted((a, b) => Math.abs(a - line) - Math.abs(b - line))[0];
}

/** What would break if the branch were merged with a base that has moved on. Empty if their source files conflict. */
export function brokenOnceMerged(graphs: Graphs): BrokenReference[] {
  const { project, changeSet, before, after } = graphs;
  if (!changeSet.newerBase || changeSet.changes.length === 0) return [];
  const [branch, base] = [resultOf(graphs), versionAt(graphs, changeSet.newerBase)];
  const { changes, conflicts } = mergeInMemory(requireRepository(project), project.blobs, branch.changes, base.changes);
  if (conflicts.some((file) => (after.node(file) ?? before.node(file))?.language)) return [];

  const result = versionWith(graphs, changes);
  return brokenByMerge(graphs, { result, parents: [base, branch] }).flatMap(({ place }) => {
    const merged = linesOf(graphs, result, place.file);
    // No commit has the merged file, so the line is given as the branch has it, or else as the base does.
    for (const side of [branch, base]) {
      const line = lineIn(linesOf(graphs, side, place.file), merged, place.line);
      if (line === undefined) continue;
      const reason = `${place.reason} once merged with the base${side === base ? ', which has this line' : ''}`;
      return { ...place, line, reason, blob: side.graph().nodeOf(place.file).oid };
    }
    return {
      ...place,
      reason: `${place.reason} once merged with the base`,
      blob: result.graph().nodeOf(place.file).oid,
    };
  });
}
