// A table holds what linking found for each file of a snapshot. An overlay replaces some files of another table.
import { append, flatten, lazy, lowerBound } from './collections.js';
import { filesLookingUp, packLookups } from './packed-lookups.js';
import type { Dependent, GraphNode, StoredEdge } from './types.js';

export interface Row {
  node: GraphNode;
  /** What the file declares, by the digest of each key: a list of values as JSON, or '' for an empty list. */
  declarations: Map<number, string>;
  /** The low 32 bits of the digest of each key that linking the file looked up. */
  lookups: Uint32Array;
  edges: StoredEdge[];
}

/** By file. Undefined stands for a file that is gone. */
export type Rows = Map<string, Row | undefined>;

export interface Table {
  /** Sorted. */
  files(): string[];
  has(file: string): boolean;
  node(file: string): GraphNode | undefined;
  row(file: string): Row | undefined;
  /** The files whose node has a `problem`. */
  filesWithProblems(): string[];
  /** The files that declare a key, in no particular order. */
  filesDeclaring(key: number): string[];
  /** One entry of a row's `declarations`. */
  declaredIn(file: string, key: number): string | undefined;
  /** The files whose linking looked up one of these keys. */
  filesLookingUp(keys: ReadonlySet<number>): string[];
  edges(file: string): StoredEdge[];
  dependents(file: string): Dependent[];
}

/** Building an index of the lookups costs about as much as scanning them for this many keys. */
const MAX_SCANS = 200;

export function requireNode(table: Pick<Table, 'node'>, file: string): GraphNode {
  const node = table.node(file);
  if (!node) throw new Error(`${file} is not in the graph.`);
  return node;
}

/** One edge for each target and kind. */
export function distinctEdges(edges: StoredEdge[]): StoredEdge[] {
  const seen = new Set<string>();
  return edges.filter(({ to, kind }) => seen.size < seen.add(kind + to).size);
}

export const EMPTY_TABLE: Table = {
  files: () => [],
  has: () => false,
  node: () => undefined,
  row: () => undefined,
  filesWithProblems: () => [],
  filesDeclaring: () => [],
  declaredIn: () => undefined,
  filesLookingUp: () => [],
  edges: () => [],
  dependents: () => [],
};

/** `rows` replace those of `base`. Each index is built on first use. */
export function overlay(base: Table, rows: Rows): Table {
  if (rows.size === 0) return base;
  const own = [...rows.values()].filter((row) => row !== undefined);
  const kept = (files: string[]) => files.filter((file) => !rows.has(file));
  const isReplaced = ({ from }: Dependent) => rows.has(from);
  const where = (test: (row: Row) => unknown) => own.filter(test).map((row) => row.node.file);
  const filesDeclaring = lazy(() => {
    const index = new Map<number, string[]>();
    for (const { node, declarations } of own) for (const key of declarations.keys()) append(index, key, node.file);
    return index;
  });
  const dependents = lazy(() => {
    const index = new Map<string, Dependent[]>();
    for (const { node, edges } of own)
      for (const { to, kind } of distinctEdges(edges)) append(index, to, { from: node.file, kind });
    return index;
  });
  const allLookups = lazy(() => flatten(own.map((row) => row.lookups)));
  function scanFor(keys: Iterable<number>): Set<number> {
    const [lookups, starts] = allLookups();
    const found = new Set<number>();
    for (const key of keys)
      for (let at = lookups.indexOf(key); at !== -1; at = lookups.indexOf(key, at + 1))
        found.add(lowerBound(starts, at + 1) - 1);
    return found;
  }
  const lookupIndex = lazy(() => packLookups(own.map((row) => row.lookups)));
  let searches = 0;
  return {
    files: lazy(() => {
      const hasSamePaths = [...rows].every(([file, row]) => base.has(file) === (row !== undefined));
      return hasSamePaths ? base.files() : [...kept(base.files()), ...where(() => true)].toSorted();
    }),
    has: (file) => (rows.has(file) ? rows.get(file) !== undefined : base.has(file)),
    node: (file) => (rows.has(file) ? rows.get(file)?.node : base.node(file)),
    row: (file) => (rows.has(file) ? rows.get(file) : base.row(file)),
    filesWithProblems: () => [...kept(base.filesWithProblems()), ...where((row) => row.node.problem)],
    filesDeclaring: (key) => kept(base.filesDeclaring(key)).concat(filesDeclaring().get(key) ?? []),
    declaredIn: (file, key) => (rows.has(file) ? rows.get(file)?.declarations.get(key) : base.declaredIn(file, key)),
    filesLookingUp(keys) {
      searches += keys.size;
      const found = searches > MAX_SCANS ? filesLookingUp(keys, lookupIndex()) : scanFor(keys);
      const added = Array.from(found, (id) => own[id]!.node.file);
      return [...kept(base.filesLookingUp(keys)), ...added];
    },
    edges: (file) => (rows.has(file) ? (rows.get(file)?.edges ?? []) : base.edges(file)),
    dependents(file) {
      const [inherited, added] = [base.dependents(file), dependents().get(file)];
      const valid = inherited.some(isReplaced) ? inherited.filter((each) => !isReplaced(each)) : inherited;
      return added ? valid.concat(added) : valid;
    },
  };
}
