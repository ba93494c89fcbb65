// How a mark on a class's member shows under the other names by which code reaches that member.
import { groupBy } from '../../../graph/collections.js';
import { isBelow, isTooLong, rootOf, type JsFacts } from '../facts.js';
import type { Mark } from './marks.js';

/** With `const store = new Store()`, a mark on `Store.prototype.get` gives one on `store.get`. */
export function aliasFinder({ aliases }: JsFacts): (mark: Mark) => Mark[] {
  const byRoot = groupBy(aliases, ([, path]) => rootOf(path));
  return ({ kind, name, limit }) => {
    if (kind === 'type' || kind === 'new') return [];
    return (byRoot.get(rootOf(name)) ?? []).flatMap(([alias, path, isOwned]): Mark | [] => {
      if (name !== path && !isBelow(name, path)) return [];
      const renamed = alias + name.slice(path.length);
      return isTooLong(renamed) ? [] : { kind: isOwned ? kind : 'member', name: renamed, limit };
    });
  };
}
