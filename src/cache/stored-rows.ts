// Some rows of a table as JSON, for the small files that lie beside a packed graph.
import type { Row, Rows, Table } from '../graph/table.js';

type StoredRow = Omit<Row, 'declarations' | 'lookups'> & { declarations: [number, string][]; lookups: string };
export type StoredRows = [file: string, StoredRow | null][];

function encodeRow({ node, declarations, lookups, edges }: Row): StoredRow {
  const keys = Buffer.from(lookups.buffer, lookups.byteOffset, lookups.byteLength).toString('base64');
  return {
    node,
    declarations: [...declarations],
    lookups: keys,
    edges: edges.map(({ to, kind, use }) => ({ to, kind, use })),
  };
}

function decodeRow({ declarations, lookups, ...row }: StoredRow): Row {
  return {
    ...row,
    declarations: new Map(declarations),
    lookups: new Uint32Array(new Uint8Array(Buffer.from(lookups, 'base64')).buffer),
  };
}

export const encodeRows = (table: Table, files: Iterable<string>): StoredRows =>
  Array.from(files, (file) => {
    const row = table.row(file);
    return [file, row ? encodeRow(row) : null];
  });

export const decodeRows = (rows: StoredRows): Rows =>
  new Map(rows.map(([file, row]) => [file, row ? decodeRow(row) : undefined]));
