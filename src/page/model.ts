// The page's data, and queries on it.
import { groupBy } from '../graph/collections.js';
import type { Picture, PictureNode } from '../impact/picture.js';
import { groupsOf, type Group } from '../report/groups.js';
import { byId } from './dom.js';

export const picture = JSON.parse(byId('picture').textContent) as Picture;
export const nodeAt = (id: number): PictureNode => picture.nodes[id]!;

const dependents = groupBy(picture.edges, ([, to]) => to);

export type Radius = Map<number, { depth: number; via: number }>;

/** Everything that depends on a node, whatever changes in it. */
export function radiusAround(centre: number): Radius {
  const radius: Radius = new Map([[centre, { depth: 0, via: centre }]]);
  for (const [via, { depth }] of radius) {
    for (const [from] of dependents.get(via) ?? []) if (!radius.has(from)) radius.set(from, { depth: depth + 1, via });
  }
  return radius;
}

export const mostUsed = (limit: number): { id: number; users: number }[] =>
  Array.from(dependents, ([id, { length }]) => ({ id, users: length }))
    .toSorted((a, b) => b.users - a.users)
    .slice(0, limit);

/** A whole graph starts at its most used file. */
export function firstRadius(): Radius {
  if (picture.radius) return new Map(picture.radius.map(([id, depth, via]) => [id, { depth, via }]));
  return picture.nodes.length > 0 ? radiusAround(mostUsed(1)[0]?.id ?? 0) : new Map();
}

export const centreOf = (radius: Radius): number[] => [...radius].flatMap(([id, { depth }]) => (depth === 0 ? id : []));

/** From the centre out to a node. */
export function chainTo(id: number, radius: Radius): number[] {
  const { depth, via } = radius.get(id) ?? { depth: 0, via: id };
  return depth === 0 ? [id] : [...chainTo(via, radius), id];
}

/** The edge from one node to another. There is none if the use goes through a barrel or a base class. */
export const edgeBetween = (from: number, to: number) => dependents.get(to)?.find(([user]) => user === from);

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
