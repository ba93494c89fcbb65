// The change that was judged last is mostly the next commit. Its rows are kept, so that it is linked only once.
import type { Edits } from '../graph/change.js';
import type { LinkedGraph } from '../graph/link.js';
import { readSealedJson, writeSealedJson } from './files.js';
import { decodeRows, encodeRows, MAX_ROWS, type Rows, type StoredRows } from './stored-rows.js';

interface LastChange {
  base: string;
  /** A file that is removed has no blob id. */
  edits: [file: string, oid: string | null][];
  rows: StoredRows;
}

const pathBeside = (graphPath: string) => `${graphPath}.last`;

export function keepChange(graphPath: string, base: string, edits: Edits, { table, relinked }: LinkedGraph): void {
  if (edits.size === 0 || relinked.size > MAX_ROWS) return;
  const change: LastChange = {
    base,
    edits: Array.from(edits, ([file, oid]) => [file, oid ?? null]),
    rows: encodeRows(table, relinked),
  };
  writeSealedJson(pathBeside(graphPath), change);
}

/** Some edits to a commit: the rows that are known to come of them, and the edits that are still to be linked. */
export function resumeChange(graphPath: string, base: string, edits: Edits): { rows: Rows; left: Edits } {
  const kept = edits.size > 0 ? readSealedJson<LastChange>(pathBeside(graphPath)) : undefined;
  const isMade = ([file, oid]: LastChange['edits'][number]) =>
    edits.has(file) && edits.get(file) === (oid ?? undefined);
  if (kept?.base !== base || !kept.edits.every(isMade)) return { rows: new Map(), left: edits };
  const made = new Map(kept.edits);
  return { rows: decodeRows(kept.rows), left: new Map([...edits].filter(([file]) => !made.has(file))) };
}
