// The page's data, and queries on it. A radius that the command did not work out comes from the engine's own `blastOf`.
import { groupBy, memoize } from '../graph/collections.js';
import type { Graph } from '../graph/types.js';
import { blastOf, hotFiles, unitOfBlast } from '../impact/blast.js';
import type { Page, PageGraph, PageStep, Placed } from '../impact/picture.js';
import type { RadiusGraph } from '../impact/radius.js';
import { edgeBetween, visitsTo } from '../impact/why.js';
import { groupsOf, type Group } from '../report/groups.js';
import { byId } from './dom.js';

export const page = JSON.parse(byId('data').textContent) as Page;
const { nodes, dependents, kinds, units, hasServices } = page.graph;

export const nodeAt = (id: number): PageGraph['nodes'][number] => nodes[id]!;
const idsByFile = new Map(nodes.map(({ file }, id) => [file, id]));
export const idOf = (file: string | undefined): number | undefined => idsByFile.get(file ?? '');

const edgesInto = (file: string) =>
  dependents[idsByFile.get(file)!]!.map(([from, kind, line]) => ({
    from: nodeAt(from).file,
    kind: kinds[kind]!,
    line,
  }));

const graph: RadiusGraph & Pick<Graph, 'files'> = {
  files: () => [...idsByFile.keys()],
  nodeOf: (file) => ({ ...nodeAt(idsByFile.get(file)!), oid: '' }),
  dependents: edgesInto,
  unitOf: (language) => units[language],
  hasServices: () => hasServices,
};

export const mostUsed = memoize((limit: number) => hotFiles(graph, limit));

export type Radius = Map<number, { depth: number; via: number }>;

/** What is in the picture. */
export interface View {
  radius: Radius;
  unit: string;
  /** The command's own result has no `centre`. */
  centre?: string;
  chainOf(file: string): Partial<PageStep>[] | undefined;
}

const radiusOf = (placed: Placed[]): Radius => new Map(placed.map(([id, depth, via]) => [id, { depth, via }]));

const chains = new Map(page.chains);
const COMMAND_VIEW: View = {
  radius: radiusOf(page.radius?.placed ?? []),
  unit: page.radius?.unit ?? 'file',
  chainOf: (file) => chains.get(file)?.map((at) => page.steps[at]!),
};

/** What `kaskd blast FILE --depth all` gives. */
const viewAround = memoize((centre: string): View => {
  const visits = blastOf(graph, [centre], { maxDepth: { ruby: null, js: null }, all: false });
  const all = [{ file: centre, depth: 0, via: centre }, ...visits];
  return {
    centre,
    radius: radiusOf(all.map(({ file, depth, via }) => [idsByFile.get(file)!, depth, idsByFile.get(via)!])),
    unit: unitOfBlast(graph, [centre], false),
    chainOf(end) {
      const visit = visits.find(({ file }) => file === end);
      return (
        visit &&
        visitsTo(visit).map(({ file, previous }) => {
          const uses = previous?.file ?? centre;
          const { line, kind } = edgeBetween(edgesInto(uses).filter(({ from }) => from === file)) ?? {};
          return { file, uses, line, kind };
        })
      );
    },
  };
});

/** A whole graph starts at its most used file. */
export function viewOf(centre: string | undefined): View {
  const file = idsByFile.has(centre ?? '') ? centre : page.radius ? undefined : (mostUsed(1)[0] ?? nodes[0])?.file;
  return file === undefined ? COMMAND_VIEW : viewAround(file);
}

export const centreOf = (radius: Radius): number[] => [...radius].flatMap(([id, { depth }]) => (depth === 0 ? id : []));

/** The nodes that the picture links, from the centre out to a node. */
export function chainTo(id: number, radius: Radius): number[] {
  const { depth, via } = radius.get(id) ?? { depth: 0, via: id };
  return depth === 0 ? [id] : [...chainTo(via, radius), id];
}

/** A test stays only where other code is reached through it. */
export function withoutTests(some: number[], radius: Radius): number[] {
  const kept = new Set(some.filter((id) => nodeAt(id).role !== 'test').flatMap((id) => chainTo(id, radius)));
  return some.filter((id) => kept.has(id));
}

export function matches(id: number, query: string): boolean {
  const { name, file } = nodeAt(id);
  return `${name} ${file}`.toLowerCase().includes(query.trim().toLowerCase());
}

const MAX_SINGLES = 44;
const MAX_GROUPS = 32;

/** A few nodes each get a spoke, placed after the node that leads to them. Many nodes are grouped. */
export function spokesOf(ids: number[], radius: Radius): Group<number>[] {
  const single = (id: number) => ({ label: nodeAt(id).name, members: [id] });
  const keyOf = (id: number) =>
    chainTo(id, radius)
      .map((step) => nodeAt(step).name)
      .join('\0');
  const inOrder = () =>
    ids
      .map((id) => [keyOf(id), id] as const)
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([, id]) => id);
  if (ids.length <= MAX_SINGLES) return inOrder().map(single);
  const groups = groupsOf(ids, nodeAt, MAX_GROUPS);
  if (groups.length > 1) return groups.map((group) => (group.members.length === 1 ? single(group.members[0]!) : group));

  // A single flat folder or namespace is split into alphabetical ranges.
  const byName = ids.toSorted((a, b) => nodeAt(a).name.localeCompare(nodeAt(b).name));
  const size = Math.max(MAX_SINGLES / 2, Math.ceil(ids.length / MAX_GROUPS));
  const shortName = (id: number) => nodeAt(id).name.replace(/.*(\/|::)/s, '');
  const runs = groupBy(byName.entries(), ([position]) => Math.floor(position / size));
  return Array.from(runs.values(), (run) => run.map(([, id]) => id)).map((members) => ({
    label: `${shortName(members[0]!)} … ${shortName(members.at(-1)!)}`,
    members,
  }));
}
