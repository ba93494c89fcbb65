// The lookups of all files, stored by key, so that the files that looked up one key are found without a scan.
import { lowerBound, startsOf } from './collections.js';

export interface LookupColumns {
  /** Sorted, and each key once. */
  lookupKeys: Uint32Array;
  /** The ids of the files that looked up each key, one key after another. */
  lookupFiles: Uint32Array;
  lookupStarts: Uint32Array;
}

/** With fewer files than this, a key and a file's id fit in one double, so a native sort can group the ids by key. */
const MAX_FILES = 2 ** 21;

export function packLookups(lookupsOfFiles: Uint32Array[]): LookupColumns {
  const pairs = new Float64Array(lookupsOfFiles.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  lookupsOfFiles.forEach((lookups, id) => {
    for (let at = 0; at < lookups.length; at++) pairs[end++] = lookups[at]! * MAX_FILES + id;
  });
  pairs.sort();
  const [keys, starts, lookupFiles] = [[] as number[], [] as number[], new Uint32Array(end)];
  for (let at = 0; at < end; at++) {
    const key = Math.floor(pairs[at]! / MAX_FILES);
    if (key !== keys.at(-1)) {
      keys.push(key);
      starts.push(at);
    }
    lookupFiles[at] = pairs[at]! - key * MAX_FILES;
  }
  return { lookupKeys: new Uint32Array(keys), lookupFiles, lookupStarts: new Uint32Array(starts.concat(end)) };
}

export function filesLookingUp(
  keys: Iterable<number>,
  { lookupKeys, lookupFiles, lookupStarts }: LookupColumns,
): Set<number> {
  const ids = new Set<number>();
  for (const key of keys) {
    const at = lowerBound(lookupKeys, key);
    if (lookupKeys[at] === key)
      for (const id of lookupFiles.subarray(lookupStarts[at], lookupStarts[at + 1])) ids.add(id);
  }
  return ids;
}

/** The inverse of `packLookups`, needed only to pack a table again. */
export function lookupsByFile({ lookupKeys, lookupFiles, lookupStarts }: LookupColumns, count: number): Uint32Array[] {
  const sizes = new Uint32Array(count);
  for (const id of lookupFiles) sizes[id]!++;
  const starts = startsOf(sizes);
  const ends = starts.slice();
  const lookups = new Uint32Array(lookupFiles.length);
  lookupKeys.forEach((key, at) => {
    for (let each = lookupStarts[at]!; each < lookupStarts[at + 1]!; each++) lookups[ends[lookupFiles[each]!]!++] = key;
  });
  return Array.from({ length: count }, (_, id) => lookups.subarray(starts[id], starts[id + 1]));
}
