// What linking looked up, stored by key: the files that asked about one are found without a scan of all.
import { lowerBound } from '../graph/collections.js';

export interface ReadColumns {
  /** Sorted, and each key once. */
  readKeys: Uint32Array;
  /** The ids of the files that looked up each key, one key after another. */
  readers: Uint32Array;
  readerStarts: Uint32Array;
}

/** Turns the size of each list, written one place after its own, into where the list starts. */
function accumulate(sizes: Uint32Array): Uint32Array {
  for (let at = 1; at < sizes.length; at++) sizes[at]! += sizes[at - 1]!;
  return sizes;
}

export function packReads(readsOfFiles: Uint32Array[]): ReadColumns {
  const sizes = new Map<number, number>();
  for (const reads of readsOfFiles) for (const key of reads) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  const readKeys = Uint32Array.from(sizes.keys()).toSorted();
  const readerStarts = accumulate(Uint32Array.from([0, ...readKeys], (key, at) => (at > 0 ? sizes.get(key)! : 0)));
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
  const starts = new Uint32Array(count + 1);
  for (const id of readers) starts[id + 1]!++;
  const ends = accumulate(starts).slice();
  const reads = new Uint32Array(readers.length);
  readKeys.forEach((key, at) => {
    for (let each = readerStarts[at]!; each < readerStarts[at + 1]!; each++) reads[ends[readers[each]!]!++] = key;
  });
  return Array.from({ length: count }, (_, id) => reads.subarray(starts[id], starts[id + 1]));
}
