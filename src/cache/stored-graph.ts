// The linked graph of one commit on disk: a packed table, and a small file of the rows that have changed since.
import { dirname } from 'node:path';
import { overlay, type Row, type Table } from '../graph/table.js';
import { readSealed, SEAL_BYTES, sweep, writeSealed } from './files.js';
import { packTable, unpackTable } from './packed-table.js';

/** Every run reads the changed rows, so past this many the table is packed anew. */
const MAX_CHANGED_ROWS = 400;

type Rows = Map<string, Row | undefined>;

export interface StoredGraph {
  commit: string;
  table: Table;
  /** The checksum of the packed table, to which `changed` belongs. */
  packed: number;
  changed: Rows;
}

type StoredRow = Omit<Row, 'offers' | 'reads'> & { offers: [number, string][]; reads: string };
type Delta = { packed: number; commit: string; rows: [string, StoredRow | null][] };

const deltaPath = (path: string) => `${path}.delta`;

function encodeRow({ node, offers, reads, edges }: Row): StoredRow {
  const keys = Buffer.from(reads.buffer, reads.byteOffset, reads.byteLength).toString('base64');
  return { node, offers: [...offers], reads: keys, edges: edges.map(({ to, kind, use }) => ({ to, kind, use })) };
}

function decodeRow({ offers, reads, ...row }: StoredRow): Row {
  return {
    ...row,
    offers: new Map(offers),
    reads: new Uint32Array(new Uint8Array(Buffer.from(reads, 'base64')).buffer),
  };
}

export function readGraph(path: string): StoredGraph | undefined {
  const bytes = readSealed(path);
  if (!bytes) return undefined;
  const base = { ...unpackTable(bytes), packed: bytes.readUInt32LE(0), changed: new Map() };
  const text = readSealed(deltaPath(path))?.toString('utf8', SEAL_BYTES);
  const delta = text === undefined ? undefined : (JSON.parse(text) as Delta);
  if (delta?.packed !== base.packed) return base;
  const changed: Rows = new Map(delta.rows.map(([file, row]) => [file, row ? decodeRow(row) : undefined]));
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
  if (!previous || files.size > MAX_CHANGED_ROWS) {
    writeSealed(path, packTable(table, commit));
    return sweep(dirname(path));
  }
  const rows = Array.from(files, (file): Delta['rows'][number] => {
    const row = table.row(file);
    return [file, row ? encodeRow(row) : null];
  });
  const delta: Delta = { packed: previous.packed, commit, rows };
  writeSealed(deltaPath(path), Buffer.from(' '.repeat(SEAL_BYTES) + JSON.stringify(delta)));
}
