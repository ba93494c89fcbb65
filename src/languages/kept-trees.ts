// An edit to a file is mostly described just after its new version was read, so a small run keeps its trees.
import type { Earlier } from './language.js';

/** Of all the kept sources together. A tree takes far more memory than its source. */
const MAX_LENGTH = 800_000;
const MAX_FILES = 40;

/** Of all languages. The dialect tells what kind of tree it is. */
const kept: { source: string; dialect: unknown; tree: unknown }[] = [];
let [length, reads] = [0, 0];

export function keepingTrees<Dialect, Tree>(read: (source: string, dialect: Dialect, earlier?: Earlier) => Tree) {
  return {
    readAndKeep(source: string, dialect: Dialect, earlier?: Earlier): Tree {
      const tree = read(source, dialect, earlier);
      // A run that reads more is filling the cache or judging a large change, and needs the memory.
      if (++reads > MAX_FILES) kept.length = 0;
      else if (length + source.length <= MAX_LENGTH) {
        length += source.length;
        kept.push({ source, dialect, tree });
      }
      return tree;
    },
    /** An edit is described once, so its tree is not kept after that. */
    takeOrRead(source: string, dialect: Dialect): Tree {
      const at = kept.findIndex((each) => each.source === source && each.dialect === dialect);
      return at === -1 ? read(source, dialect) : (kept.splice(at, 1)[0]!.tree as Tree);
    },
  };
}
