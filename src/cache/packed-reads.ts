// What linking looked up, stored by key: the files that asked about one are found without a scan of all.
import { lowerBound, startsOf } from '../graph/collections.js';

export interface ReadColumns {
  /** Sorted, and each key once. */
  readKeys: Uint32Array;
  /** The ids of the files that looked up each key, one key after another. */
  readers: Uint32Array;
  readerStarts: Uint32Array;
}

/** More than memory would hold. A key and an id then fit in one double, and a native sort groups the ids by key. */
const MAX_FILES = 2 ** 21;

export function packReads(readsOfFiles: Uint32Array[]): ReadColumns {
  const pairs = new Float64Array(readsOfFiles.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  readsOfFiles.forEach((reads, id) => {
    for (let at = 0; at < reads.length; at++) pairs[end++] = reads[at]! * MAX_FILES + id;
  });
  pairs.sort();
  const [keys, starts, readers] = [[] as number[], [] as number[], new Uint32Array(end)];
  for (let at = 0; at < end; at++) {
    const key = Math.floor(pairs[at]! / MAX_FILES);
    if (key !== keys.at(-1)) {
      keys.push(key);
      starts.push(at);
    }
    readers[at] = pairs[at]! - key * MAX_FILES;
  }
  return { readKeys: new Uint32Array(keys), readers, readerStarts: new Uint32Array(starts.concat(end)) };
}

export function readersOf(keys: Iterable<number>, { readKeys, readers, readerStarts }: ReadColumns): Set<number> {
  const ids = new Set<number>();
  for (const key of keys) {
    const at = lowerBound(readKeys, key);
    if (readKeys[at] === key) for (const id of readers.subarray(readerStarts[at], readerStarts[at + 1])) ids.add(id);
  }
  return ids;
}

/** The inverse of `packReads`, which only storing a table again needs. */
export function readsByFile({ readKeys, readers, readerStarts }: ReadColumns, count: number): Uint32Array[] {
  const sizes = new Uint32Array(count);
  for (const id of readers) sizes[id]!++;
  const starts = startsOf(sizes);
  const ends = starts.slice();
  const reads = new Uint32Array(readers.length);
  readKeys.forEach((key, at) => {
    for (let each = readerStarts[at]!; each < readerStarts[at + 1]!; each++) reads[ends[readers[each]!]!++] = key;
  });
  return Array.from({ length: count }, (_, id) => reads.subarray(starts[id], starts[id + 1]));
}
