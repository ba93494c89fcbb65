// What linking looked up, stored by key: the files that asked about one are found without a scan of all.
import { lowerBound, startsOf } from '../graph/collections.js';

export interface ReadColumns {
  /** Sorted, and each key once. */
  readKeys: Uint32Array;
  /** The ids of the files that looked up each key, one key after another. */
  readers: Uint32Array;
  readerStarts: Uint32Array;
}

export function packReads(readsOfFiles: Uint32Array[]): ReadColumns {
  const sizes = new Map<number, number>();
  for (const reads of readsOfFiles) for (const key of reads) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  const readKeys = Uint32Array.from(sizes.keys()).toSorted();
  const readerStarts = startsOf(readKeys.map((key) => sizes.get(key)!));
  const readers = new Uint32Array(readerStarts.at(-1)!);
  const ends = new Map(Array.from(readKeys, (key, at) => [key, { next: readerStarts[at]! }]));
  readsOfFiles.forEach((reads, id) => {
    for (const key of reads) readers[ends.get(key)!.next++] = id;
  });
  return { readKeys, readers, readerStarts };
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
