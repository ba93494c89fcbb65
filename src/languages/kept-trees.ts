// An edit to a file is mostly described just after its new version was read, so a small run keeps its trees.
import type { Earlier } from './language.js';

/** Of all the kept sources together. A tree takes far more memory than its source. */
const MAX_LENGTH = 800_000;
const MAX_FILES = 40;

export function keepingTrees<Dialect, Tree>(read: (source: string, dialect: Dialect, earlier?: Earlier) => Tree) {
  const kept: { source: string; dialect: Dialect; tree: Tree }[] = [];
  let [length, reads] = [0, 0];
  return (source: string, dialect: Dialect, earlier?: Earlier): Tree => {
    const known = kept.find((each) => each.source === source && each.dialect === dialect);
    if (known) return known.tree;
    const tree = read(source, dialect, earlier);
    // A run that reads more is filling the cache, and would only pay for holding on to them.
    if (++reads > MAX_FILES) kept.length = 0;
    else if (length + source.length <= MAX_LENGTH) {
      length += source.length;
      kept.push({ source, dialect, tree });
    }
    return tree;
  };
}
