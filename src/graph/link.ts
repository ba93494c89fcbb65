// Builds the graph that results from some edits to a table, and links as few files again as it can.
import type { Edits } from './change.js';
import { lazy, memoize } from './collections.js';
import { digest } from './digest.js';
import { overlay, requireNode, type Row, type Rows, type Table } from './table.js';
import type { Facts, Graph, GraphNode, LanguageName, Links, ProblemNode } from './types.js';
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

export interface LinkOptions {
  /** Import prefix to folder or file, relative to the root. */
  aliases: Record<string, string>;
  /** More JavaScript extensions to try. */
  extensions: readonly string[];
}

/** The languages, as the graph sees them. */
export interface Linker {
  options: LinkOptions;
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
  linkOptions: LinkOptions;
  /** The files that had to be linked again to get here from the previous table. */
  relinked: ReadonlySet<string>;
  /**
   * The declarations of all files, for lookups that edges cannot serve. Those of tests are visible only with
   * `seesTests`. Each call makes a new snapshot, whose memos last as long as the caller keeps it.
   */
  snapshot(seesTests: boolean): Snapshot;
}

/** Services, and the other source files of their language, declare these keys so that they can be counted quickly. */
const SERVICE = digest('a service');
const NON_SERVICE = digest('a source file beside the services');
const LARGE_APP = 150;
/** In a large app, fewer services than this say nothing of how far a change reaches. */
const FEW_SERVICES = 10;
const NO_LINKS: Links = { edges: [], unresolved: [] };

/** The names that a file mentions are stored among its lookups, under keys that no change touches. */
const mentionKey = (language: LanguageName, name: string) => shortKey(`${language} mention:${name}`);

function storedDeclarations(node: GraphNode, linker: Linker): Row['declarations'] {
  const [declarations, unit] = [linker.declarations(node), node.language && linker.unitOf(node.language)];
  const stored = new Map<number, string>();
  for (const [key, values] of declarations) stored.set(digest(key), values.length > 0 ? JSON.stringify(values) : '');
  if (node.role === 'service') stored.set(SERVICE, '');
  else if (node.role === 'source' && unit === 'service') stored.set(NON_SERVICE, '');
  return stored;
}

/** The files that looked up something which these rows change. What a test declares concerns only other tests. */
function staleFiles(base: Table, rows: Rows, linker: Linker): string[] {
  const [keys, keysOfTests] = [new Set<number>(), new Set<number>()];
  const isDeclaredElsewhere = memoize((key: number) =>
    base.filesDeclaring(key).some((file) => !rows.has(file) && requireNode(base, file).role !== 'test'),
  );
  for (const [file, row] of rows) {
    const old = base.row(file);
    const node = (row ?? old)?.node;
    if (!node) continue;
    const own =
      old && row
        ? keysOfEdit(file, linker.linkedFieldsOf(old.node), linker.linkedFieldsOf(row.node))
        : keysOfPath(file);
    for (const key of own) keys.add(shortKey(key));
    const declaredIn = node.role === 'test' ? keysOfTests : keys;
    for (const key of new Set([...(old?.declarations.keys() ?? []), ...(row?.declarations.keys() ?? [])])) {
      if (old?.declarations.get(key) === row?.declarations.get(key)) continue;
      declaredIn.add(key >>> 0).add(pairKey(digest(file), key));
      if (!isDeclaredElsewhere(key)) declaredIn.add(presenceKey(key));
    }
  }
  const filesLookingUp = (some: Set<number>) => (some.size > 0 ? base.filesLookingUp(some) : []);
  return [
    ...filesLookingUp(keys),
    ...filesLookingUp(keysOfTests).filter((file) => requireNode(base, file).role === 'test'),
  ];
}

/** Makes a function that links a file and lists its lookups. Its memos are large, so keep it no longer than needed. */
function linking(sources: SnapshotSources, linker: Linker) {
  const snapshotFor = memoize((seesTests: boolean) => createSnapshot(sources, seesTests, true));
  return (node: GraphNode) => {
    const { snapshot, record } = snapshotFor(node.role === 'test');
    return record(() => linker.link(node, snapshot));
  };
}

function linkRows(rows: Rows, sources: SnapshotSources, linker: Linker, linked: Rows | undefined): void {
  const link = linking(sources, linker);

  const mentionKeysIn = memoize((language: LanguageName) => memoize((name: string) => mentionKey(language, name)));

  function linkRow(node: GraphNode, language: LanguageName): Pick<Row, 'lookups' | 'edges'> {
    const { value, lookups } = link(node);
    const keyOf = mentionKeysIn(language);
    for (const name of linker.mentions(node)) lookups.push(keyOf(name));
    for (const { name } of value.loose ?? []) lookups.push(keyOf(name));
    return { lookups: Uint32Array.from(lookups), edges: value.edges };
  }

  for (const [file, row] of rows) {
    if (!row?.node.language) continue;
    const { lookups, edges } = linked?.get(file) ?? linkRow(row.node, row.node.language);
    Object.assign(row, { lookups, edges });
  }
}

/** `linked` has rows that are known to be those of the next table. */
export function patchGraph(base: Table, edits: Edits, linker: Linker, linked?: Rows): LinkedGraph {
  const rows: Rows = new Map();
  for (const [file, oid] of edits) {
    const node = oid === undefined ? undefined : linker.describe(file, oid);
    rows.set(
      file,
      node && { node, declarations: storedDeclarations(node, linker), lookups: new Uint32Array(), edges: [] },
    );
  }
  const stale = rows.size > 0 && base.files().length > 0 ? staleFiles(base, rows, linker) : [];
  for (const file of stale) {
    const row = rows.has(file) ? undefined : base.row(file);
    if (row) rows.set(file, { node: row.node, declarations: row.declarations, lookups: new Uint32Array(), edges: [] });
  }

  const table = overlay(base, rows);
  const sources = { table, factsOf: linker.factsOf, linkedFieldsOf: linker.linkedFieldsOf };
  linkRows(rows, sources, linker, linked);

  const link = linking(sources, linker);
  const links = memoize((file: string) => {
    const node = table.node(file);
    return node?.language ? link(node).value : NO_LINKS;
  });

  const isLarge = lazy(() => table.filesDeclaring(NON_SERVICE).length >= LARGE_APP);

  return {
    table,
    linkOptions: linker.options,
    relinked: new Set(rows.keys()),
    node: table.node,
    nodeOf: (file) => requireNode(table, file),
    files: table.files,
    dependents: table.dependents,
    problems: () =>
      table
        .filesWithProblems()
        .toSorted()
        .map((file) => requireNode(table, file))
        .filter((node): node is ProblemNode => node.problem !== undefined),
    isLarge,
    hasServices: lazy(() => {
      const services = table.filesDeclaring(SERVICE).length;
      return services >= FEW_SERVICES || (services > 0 && !isLarge());
    }),
    unitOf: linker.unitOf,
    links,
    edges: table.edges,
    mentioning: (language, names) =>
      table.filesLookingUp(new Set(Array.from(names, (name) => mentionKey(language, name)))).toSorted(),
    snapshot: (seesTests) => createSnapshot(sources, seesTests, false).snapshot,
    facts: memoize((file: string) => {
      const node = table.node(file);
      return node && linker.factsOf(node);
    }),
  };
}
