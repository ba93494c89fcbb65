// If a name moves between two files behind one barrel, it is still there for the barrel's importers.
import { definitionIn } from '../../resolution.js';
import { rootOf } from '../facts.js';
import type { Mark } from '../marks.js';
import type { Models } from '../model/index.js';

/** What a mark becomes in a barrel that passes it on with `export *`. */
export function pastBarrel(mark: Mark, barrel: string, { before, after }: Models): Mark[] {
  if (mark.kind !== 'gone' && mark.kind !== 'new') return [mark];
  const [old, now] = [before, after].map((model) => definitionIn(model.resolveExport(barrel, rootOf(mark.name))));
  if (!old?.declaration || !now?.declaration || old.module === now.module) return [mark];
  const isSame = before.digestOf(old) === after.digestOf(now);
  return isSame ? [] : (['value', 'type'] as const).map((kind) => ({ kind, name: mark.name }));
}
