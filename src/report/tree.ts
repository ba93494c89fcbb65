import { groupBy } from '../graph/collections.js';

export interface TreeEntry {
  file: string;
  viaFile: string;
}

export interface Forest<T extends TreeEntry> {
  childrenOf(file: string): T[];
  /** The number of a file's descendants. */
  sizeOf(file: string): number;
}

/** Each entry is a child of its `viaFile`. It is listed once and is deeper than its parent, so there is no cycle. */
export function forestOf<T extends TreeEntry>(entries: T[]): Forest<T> {
  const children = groupBy(entries, ({ viaFile }) => viaFile);
  const childrenOf = (file: string) => children.get(file) ?? [];
  const sizeOf = (file: string): number => childrenOf(file).reduce((sum, child) => sum + 1 + sizeOf(child.file), 0);
  return { childrenOf, sizeOf };
}

/** Puts `├──` before each line, and `└──` before the last. */
export const branches = (lines: string[]): string[] =>
  lines.map((line, at) => `${at === lines.length - 1 ? '└──' : '├──'} ${line}`);

/** Draws all of a file's descendants. */
export function treeLines<T extends TreeEntry>(
  root: string,
  forest: Forest<T>,
  label: (entry: T) => string,
  indent = '',
): string[] {
  const children = forest.childrenOf(root);
  const lines = branches(children.map(label));
  return children.flatMap(({ file }, at) => [
    indent + lines[at],
    ...treeLines(file, forest, label, indent + (at === children.length - 1 ? '    ' : '│   ')),
  ]);
}
