// Turns a table and some edits into the next table, linking as few files as it can.
import type { Edits } from './change.js';
import { lazy, memoize } from './collections.js';
import { digest } from './digest.js';
import { overlay, requireNode, type Row, type Rows, type Table } from './table.js';
import type { Facts, Graph, GraphNode, LanguageName, Links } from './types.js';
import {
  createSnapshot,
  keysOfEdit,
  keysOfPath,
  pairKey,
  presenceKey,
  shortKey,
  type LinkedFields,
  type Declarations,
  type Snapshot,
  type SnapshotSources,
} from './snapshot.js';

/** The languages, as the graph sees them. */
export interface Linker {
  unitOf: Graph['unitOf'];
  describe(file: string, oid: string): GraphNode;
  factsOf(node: GraphNode): Facts | undefined;
  linkedFieldsOf(node: GraphNode): LinkedFields | undefined;
  declarations(node: GraphNode): Declarations;
  link(node: GraphNode, snapshot: Snapshot): Links;
  mentions(node: GraphNode): Iterable<string>;
}

export interface LinkedGraph extends Graph {
  table: Table;
  /** The files that were linked anew on the way from the previous table. */
  relinked: ReadonlySet<string>;
  /**
   * What linking knows, for questions that no edge answers. Only tests see what tests offer. Each call gives a new one,
   * which remembers its answers for as long as the caller holds it.
   */
  snapshot(seesTests: boolean): Snapshot;
}

const SERVICE = digest('a service');
const BESIDE_SERVICES = digest('a source file beside the services');
const LARGE_APP = 150;
/** In a large app, fewer services than this say nothing of how far a change reaches. */
const FEW_SERVICES = 10;
const NO_LINKS: Links = { edges: [], unresolved: [] };

/** A mention is stored as a question that no change ever answers anew. */
const mentionKeysOf = memoize((language: LanguageName) =>
  memoize((name: string) => shortKey(`${language} mention:${name}`)),
);

function storedDeclarations(node: GraphNode, linker: Linker): Row['declarations'] {
  const [declarations, unit] = [linker.declarations(node), node.language && linker.unitOf(node.language)];
  const stored = new Map<number, string>();
  for (const [key, values] of declarations) stored.set(digest(key), values.length > 0 ? JSON.stringify(values) : '');
  if (node.role === 'service') stored.set(SERVICE, '');
  else if (node.role === 'source' && unit === 'service') stored.set(BESIDE_SERVICES, '');
  return stored;
}

/** The files that asked a question which these rows answer anew. Only a test sees what a test declarations. */
function staleFiles(base: Table, rows: Rows, linker: Linker): string[] {
  const [keys, keysOfTests] = [new Set<number>(), new Set<number>()];
  const isKept = memoize((key: number) =>
    base.filesDeclaring(key).some((file) => !rows.has(file) && base.node(file)!.role !== 'test'),
  );
  for (const [file, row] of rows) {
    const old = base.row(file);
    if (!old && !row) continue;
    const own =
      old && row
        ? keysOfEdit(file, linker.linkedFieldsOf(old.node), linker.linkedFieldsOf(row.node))
        : keysOfPath(file);
    for (const key of own) keys.add(shortKey(key));
    const declaredIn = (row ?? old)!.node.role === 'test' ? keysOfTests : keys;
    for (const key of new Set([...(old?.declarations.keys() ?? []), ...(row?.declarations.keys() ?? [])])) {
      if (old?.declarations.get(key) === row?.declarations.get(key)) continue;
      declaredIn.add(key >>> 0).add(pairKey(digest(file), key));
      if (!isKept(key)) declaredIn.add(presenceKey(key));
    }
  }
  const readersOf = (some: Set<number>) => (some.size > 0 ? base.readers(some) : []);
  return [...readersOf(keys), ...readersOf(keysOfTests).filter((file) => base.node(file)!.role === 'test')];
}

/** Links files, and tells which keys each has looked up. What it remembers on the way outweighs their rows. */
function linking(sources: SnapshotSources, linker: Linker) {
  const snapshotFor = memoize((seesTests: boolean) => createSnapshot(sources, seesTests));
  return (node: GraphNode) => {
    const { snapshot, record } = snapshotFor(node.role === 'test');
    return record(() => linker.link(node, snapshot));
  };
}

function linkRows(rows: Rows, sources: SnapshotSources, linker: Linker, linked: Rows | undefined): void {
  const link = linking(sources, linker);

  function linkRow(node: GraphNode): Pick<Row, 'reads' | 'edges'> {
    const { value, reads } = link(node);
    const mentionKey = mentionKeysOf(node.language!);
    for (const name of linker.mentions(node)) reads.push(mentionKey(name));
    for (const { name } of value.loose ?? []) reads.push(mentionKey(name));
    return { reads: Uint32Array.from(reads), edges: value.edges };
  }

  for (const [file, row] of rows) {
    if (!row?.node.language) continue;
    const { reads, edges } = linked?.get(file) ?? linkRow(row.node);
    Object.assign(row, { reads, edges });
  }
}

/** `linked` has rows that are known to be those of the next table. */
export function patchGraph(base: Table, edits: Edits, linker: Linker, linked?: Rows): LinkedGraph {
  const rows: Rows = new Map();
  for (const [file, oid] of edits) {
    const node = oid === undefined ? undefined : linker.describe(file, oid);
    rows.set(
      file,
      node && { node, declarations: storedDeclarations(node, linker), reads: new Uint32Array(), edges: [] },
    );
  }
  const stale = rows.size > 0 && base.files().length > 0 ? staleFiles(base, rows, linker) : [];
  for (const file of stale.filter((each) => !rows.has(each))) {
    const { node, declarations } = base.row(file)!;
    rows.set(file, { node, declarations, reads: new Uint32Array(), edges: [] });
  }

  const table = overlay(base, rows);
  const sources = { table, factsOf: linker.factsOf, linkedFieldsOf: linker.linkedFieldsOf };
  linkRows(rows, sources, linker, linked);

  const link = linking(sources, linker);
  const links = memoize((file: string) => {
    const node = table.node(file);
    return node?.language ? link(node).value : NO_LINKS;
  });

  const isLarge = lazy(() => table.filesDeclaring(BESIDE_SERVICES).length >= LARGE_APP);

  return {
    table,
    relinked: new Set(rows.keys()),
    node: table.node,
    nodeOf: (file) => requireNode(table, file),
    files: table.files,
    dependents: table.dependents,
    problems: () =>
      table
        .troubled()
        .toSorted()
        .map((file) => table.node(file)!),
    isLarge,
    hasServices: lazy(() => {
      const services = table.filesDeclaring(SERVICE).length;
      return services >= FEW_SERVICES || (services > 0 && !isLarge());
    }),
    unitOf: linker.unitOf,
    links,
    edges: table.edges,
    mentioning: (language, names) => table.readers(new Set(Array.from(names, mentionKeysOf(language)))).toSorted(),
    snapshot: (seesTests) => createSnapshot(sources, seesTests).snapshot,
    facts: memoize((file: string) => {
      const node = table.node(file);
      return node && linker.factsOf(node);
    }),
  };
}
