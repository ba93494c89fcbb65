// The change that was judged last is mostly the next commit. Its rows are kept, so that it is linked only once.
import type { Edits } from '../graph/change.js';
import type { LinkedGraph } from '../graph/link.js';
import type { Rows } from '../graph/table.js';
import { readSealedJson, writeSealedJson } from './files.js';
import { decodeRows, encodeRows, type StoredRows } from './stored-rows.js';

interface LastChange {
  base: string;
  /** A file that is removed has no blob id. */
  edits: [file: string, oid: string | null][];
  rows: StoredRows;
  /** False if some file could not be read, and the rows may lack edges to it. */
  isAllRead: boolean;
}

/** To keep a row and read it once is cheaper than to link it again, but all of them are in memory at once. */
const MAX_KEPT_ROWS = 4000;

const pathBeside = (graphPath: string) => `${graphPath}.last`;

export function keepChange(
  graphPath: string,
  base: string,
  edits: Edits,
  { table, relinked }: LinkedGraph,
  isAllRead: boolean,
): void {
  if (edits.size === 0 || relinked.size > MAX_KEPT_ROWS) return;
  const change: LastChange = {
    base,
    edits: Array.from(edits, ([file, oid]) => [file, oid ?? null]),
    rows: encodeRows(table, relinked),
    isAllRead,
  };
  writeSealedJson(pathBeside(graphPath), change);
}

/** The kept change, if these edits hold all of it. */
function changeWithin(graphPath: string, base: string, edits: Edits): LastChange | undefined {
  const kept = edits.size > 0 ? readSealedJson<LastChange>(pathBeside(graphPath)) : undefined;
  const isMade = ([file, oid]: LastChange['edits'][number]) =>
    edits.has(file) && edits.get(file) === (oid ?? undefined);
  return kept?.base === base && kept.edits.every(isMade) ? kept : undefined;
}

/** Some edits to a commit: the rows that are known to come of them, and the edits that are still to be linked. */
export function resumeChange(graphPath: string, base: string, edits: Edits): { rows: Rows; left: Edits } {
  const kept = changeWithin(graphPath, base, edits);
  if (!kept) return { rows: new Map(), left: edits };
  const made = new Map(kept.edits);
  return { rows: decodeRows(kept.rows), left: new Map([...edits].filter(([file]) => !made.has(file))) };
}

/** The rows that come of just these edits, if they are known for good. */
export function rowsOfChange(graphPath: string, base: string, edits: Edits): Rows | undefined {
  const kept = changeWithin(graphPath, base, edits);
  return kept?.isAllRead && kept.edits.length === edits.size ? decodeRows(kept.rows) : undefined;
}
