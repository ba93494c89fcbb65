// Describing an edit and checking new code need the syntax tree that was built a moment ago for the file's facts, so a
// small run keeps its trees.

/** The length of all the kept sources together. A tree takes far more memory than its source. */
const MAX_LENGTH = 800_000;
const MAX_FILES = 40;

/** Shared by all languages. The dialect tells what kind of tree an entry holds. */
const kept: { source: string; dialect: unknown; tree: unknown }[] = [];
let [length, parses] = [0, 0];

/** Whether the next tree is likely to be kept. */
export const isSmallRun = (): boolean => parses < MAX_FILES;

export function keepingTrees<Dialect, Tree, Hint = never>(
  read: (source: string, dialect: Dialect, hint?: Hint) => Tree,
) {
  return {
    readAndKeep(source: string, dialect: Dialect, hint?: Hint): Tree {
      const tree = read(source, dialect, hint);
      // A run that parses more is filling the cache or judging a large change, and needs the memory.
      if (++parses > MAX_FILES) kept.length = 0;
      else if (length + source.length <= MAX_LENGTH) {
        length += source.length;
        kept.push({ source, dialect, tree });
      }
      return tree;
    },
    keptFor: (source: string, dialect: Dialect) =>
      kept.find((each) => each.source === source && each.dialect === dialect)?.tree as Tree | undefined,
    /** An edit is described once, so its tree is not kept after that. */
    takeOrRead(source: string, dialect: Dialect): Tree {
      const at = kept.findIndex((each) => each.source === source && each.dialect === dialect);
      const [taken] = at === -1 ? [] : kept.splice(at, 1);
      return taken ? (taken.tree as Tree) : read(source, dialect);
    },
  };
}
