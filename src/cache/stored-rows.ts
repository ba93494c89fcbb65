// Some rows of a table as JSON, for the small files that lie beside a packed graph.
import type { Row, Rows, Table } from '../graph/table.js';

type StoredRow = Omit<Row, 'declarations' | 'reads'> & { declarations: [number, string][]; reads: string };
export type StoredRows = [file: string, StoredRow | null][];

function encodeRow({ node, declarations, reads, edges }: Row): StoredRow {
  const keys = Buffer.from(reads.buffer, reads.byteOffset, reads.byteLength).toString('base64');
  return {
    node,
    declarations: [...declarations],
    reads: keys,
    edges: edges.map(({ to, kind, use }) => ({ to, kind, use })),
  };
}

function decodeRow({ declarations, reads, ...row }: StoredRow): Row {
  return {
    ...row,
    declarations: new Map(declarations),
    reads: new Uint32Array(new Uint8Array(Buffer.from(reads, 'base64')).buffer),
  };
}

export const encodeRows = (table: Table, files: Iterable<string>): StoredRows =>
  Array.from(files, (file) => {
    const row = table.row(file);
    return [file, row ? encodeRow(row) : null];
  });

export const decodeRows = (rows: StoredRows): Rows =>
  new Map(rows.map(([file, row]) => [file, row ? decodeRow(row) : undefined]));
