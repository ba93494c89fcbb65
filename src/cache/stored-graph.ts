// The linked graph of one commit on disk: a packed table, and a small file of the rows that have changed since.
import { dirname } from 'node:path';
import { overlay, type Rows, type Table } from '../graph/table.js';
import { readSealed, readSealedJson, sweep, writeSealed, writeSealedJson } from './files.js';
import { packTable, unpackTable } from './packed-table.js';
import { decodeRows, encodeRows, type StoredRows } from './stored-rows.js';

export interface StoredGraph {
  commit: string;
  table: Table;
  /** The packed table's checksum. A file of changed rows applies only to the table with that checksum. */
  packed: number;
  changed: Rows;
}

type Delta = { packed: number; commit: string; rows: StoredRows };

/** Every run reads the changed rows whole. Past this many, the table is packed again. */
const MAX_ROWS = 400;

const deltaPath = (path: string) => `${path}.delta`;

export function readGraph(path: string): StoredGraph | undefined {
  const bytes = readSealed(path);
  if (!bytes) return undefined;
  const base = { ...unpackTable(bytes), packed: bytes.readUInt32LE(0), changed: new Map() };
  const delta = readSealedJson<Delta>(deltaPath(path));
  if (delta?.packed !== base.packed) return base;
  const changed = decodeRows(delta.rows);
  return { ...base, commit: delta.commit, changed, table: overlay(base.table, changed) };
}

/** `table` differs from `previous` in the rows of the `relinked` files. */
export function writeGraph(
  path: string,
  commit: string,
  table: Table,
  relinked: Iterable<string>,
  previous?: StoredGraph,
) {
  const files = new Set([...(previous?.changed.keys() ?? []), ...relinked]);
  if (!previous || files.size > MAX_ROWS) {
    writeSealed(path, packTable(table, commit));
    return sweep(dirname(path));
  }
  writeSealedJson(deltaPath(path), { packed: previous.packed, commit, rows: encodeRows(table, files) } satisfies Delta);
}
