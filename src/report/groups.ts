// Groups many nodes into a few: by pack, and within one pack by namespace or folder. The HTML report uses it too.
import { compareText, groupBy } from '../graph/collections.js';
import type { PictureNode } from '../impact/picture.js';

export interface Group<T> {
  label: string;
  members: T[];
}

function pathOf({ name, file, pack }: PictureNode): string[] {
  const inPack = file.startsWith(`${pack}/`) ? file.slice(pack.length + 1) : file;
  return [
    pack,
    ...(name === file
      ? inPack
          .split('/')
          .slice(0, -1)
          .map((folder) => `${folder}/`)
      : name.split('::').slice(0, -1)),
  ];
}

/** At most `limit` groups, largest first, split at the first level at which the members differ. */
export function groupsOf<T>(members: T[], nodeOf: (member: T) => PictureNode, limit: number): Group<T>[] {
  const paths = new Map(members.map((member) => [member, pathOf(nodeOf(member))]));
  const all = [...paths.values()];
  let level = 0;
  while (all.every((path) => path.length > level && path[level] === all[0]?.[level]) && all.length > 0) level++;
  const outer = all[0]?.[level - 1] ?? '';
  const groups = Array.from(
    groupBy(members, (member) => paths.get(member)![level] ?? ''),
    ([label, some]) => ({
      label: label || (level > 1 ? `directly in ${outer}` : 'top level'),
      members: some,
    }),
  ).toSorted((a, b) => b.members.length - a.members.length || compareText(a.label, b.label));
  if (groups.length <= limit) return groups;
  const rest = groups.slice(limit - 1);
  return [
    ...groups.slice(0, limit - 1),
    { label: `${rest.length} smaller groups`, members: rest.flatMap((group) => group.members) },
  ];
}
