// Further versions of the project, beside the two of a change set, and what breaks between any two of them.
import { readBlobs } from '../git/blobs.js';
import { diff } from '../git/trees.js';
import { bothSides } from '../graph/both-sides.js';
import { editsOf, pathsOf, type Change, type Edits } from '../graph/change.js';
import { lazy } from '../graph/collections.js';
import type { BrokenReference } from '../graph/findings.js';
import type { LinkedGraph } from '../graph/link.js';
import { faultsIn } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import { languageResolvedBy } from '../languages/index.js';
import type { Comparison } from '../languages/language.js';
import { decodeText } from '../text/decode.js';
import { requireRepository } from './project.js';
import type { Graphs } from './graphs.js';

export interface Version {
  /** What turns the change set's base into this version. */
  changes: Change[];
  graph(): LinkedGraph;
}

/** A place that is broken in some version, with the version in which it was not. */
export interface Breakage {
  place: BrokenReference;
  since: Version;
}

export const baseOf = ({ before }: Graphs): Version => ({ changes: [], graph: () => before });

export const resultOf = ({ after, changeSet }: Graphs): Version => ({
  changes: changeSet.merge?.changes ?? changeSet.changes,
  graph: () => after,
});

/** Its graph is patched from the base's or from the result's, whichever takes fewer edits. */
export function versionWith(graphs: Graphs, changes: Change[]): Version {
  const { before, after, changeSet, patch } = graphs;
  const graph = lazy(() => {
    const fromBase = editsOf(changes);
    const undone = Array.from(changeSet.edits.keys(), (file) => [file, before.node(file)?.oid] as const);
    const wanted = new Map([...undone, ...fromBase]);
    const fromResult: Edits = new Map([...wanted].filter(([file, oid]) => after.node(file)?.oid !== oid));
    return fromResult.size < fromBase.size ? patch(after, fromResult) : patch(before, fromBase);
  });
  return { changes, graph };
}

export const versionAt = (graphs: Graphs, commit: string): Version =>
  versionWith(graphs, diff(requireRepository(graphs.project), graphs.changeSet.base, commit));

/** A file counts as renamed if both of its paths come from one path in the base. */
export function changesFromTo(from: Version, to: Version): Change[] {
  const [old, now] = [from.graph(), to.graph()];
  const renames = ({ changes }: Version) => changes.flatMap(({ file, from: path }) => (path ? { file, path } : []));
  const pathInBase = new Map(renames(to).map(({ file, path }) => [file, path]));
  const pathInOld = new Map(renames(from).map(({ file, path }) => [path, file]));
  const specials = new Map(to.changes.map(({ file, special }) => [file, special]));
  const moved = new Set<string>();
  const changes = [...new Set([...from.changes, ...to.changes].flatMap(pathsOf))].flatMap((file): Change | [] => {
    const [before, after, special] = [old.node(file)?.oid, now.node(file)?.oid, specials.get(file)];
    if (before === after && !special) return [];
    if (before) return { file, status: after || special ? 'modified' : 'deleted', before, after, special };
    const origin = pathInBase.get(file) ?? file;
    const oldNode = old.node(pathInOld.get(origin) ?? origin);
    if (!oldNode || now.node(oldNode.file)) return { file, status: 'added', after, special };
    moved.add(oldNode.file);
    return { file, status: 'renamed', from: oldNode.file, before: oldNode.oid, after };
  });
  return changes.filter(({ file }) => !moved.has(file));
}

export function comparisonFromTo(graphs: Graphs, from: Version, to: Version): Comparison {
  const changes = changesFromTo(from, to);
  const [before, after] = [from.graph(), to.graph()];
  // The two graphs may be patched from different ones, so a file's edges may differ if any patch has linked it.
  const patched = [before, after, graphs.after].filter((graph) => graph !== graphs.before);
  const relinked = new Set(patched.flatMap((graph) => [...graph.relinked]));
  const graph = bothSides(before, { ...after, relinked }, new Set(changes.flatMap(pathsOf)), languageResolvedBy);
  const links = to.changes.flatMap(({ file, special }) => (special ? `${file}/` : []));
  const isBehindLink = (path: string) =>
    links.some((link) => `${path}/`.startsWith(link)) || !!graphs.isBehindLink?.(path);
  return comparisonOf({ before, after, graph, isBehindLink }, changes, graphs.project.facts.getAll);
}

/** The places in `to` that the way there from `from` breaks. With `only`, other files are not searched. */
export function brokenFromTo(graphs: Graphs, from: Version, to: Version, only?: string[]): BrokenReference[] {
  const comparison = comparisonFromTo(graphs, from, to);
  const onlyIn = only && new Set(only);
  return faultsIn({ ...comparison, onlyIn }).filter(({ file }) => onlyIn?.has(file) ?? true);
}

/** The lines of a file in one version, without their indentation. Empty if that version lacks the file. */
export function linesOf({ project }: Graphs, version: Version, file: string): string[] {
  const node = version.graph().node(file);
  const [blob] = node ? readBlobs(project.blobs, [node.oid]) : [];
  return Buffer.isBuffer(blob) ? Array.from(decodeText(blob).split('\n'), (line) => line.trim()) : [];
}
