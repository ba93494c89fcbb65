// A name that leaves one file behind a barrel for another is still there for the barrel's importers.
import type { Sides } from '../../../graph/both-sides.js';
import type { Graph } from '../../../graph/types.js';
import { rootOf } from '../facts.js';
import { moduleIn, originOfExport, type Origin } from '../link/exports.js';
import type { Mark } from './marks.js';

const digestsOf = (graph: Graph, { module, name: root }: Origin) =>
  moduleIn(graph, module)
    ?.declarations.flatMap(({ name, hash, shape }) => (rootOf(name) === root ? `${name} ${hash} ${shape}` : []))
    .join();

/** What a mark becomes in a barrel that hands it on with `export *`. */
export function pastBarrel(mark: Mark, barrel: string, { before, after }: Sides): Mark[] {
  if (mark.kind !== 'gone' && mark.kind !== 'new') return [mark];
  const [old, now] = [before, after].map((graph) => originOfExport(graph, barrel, rootOf(mark.name), new Set()));
  if (!old?.declaration || !now?.declaration || old.module === now.module) return [mark];
  const isSame = digestsOf(before, old) === digestsOf(after, now);
  return isSame ? [] : (['value', 'type'] as const).map((kind) => ({ kind, name: mark.name }));
}
