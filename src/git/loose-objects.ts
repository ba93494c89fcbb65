// A newly staged blob is a loose object. Reading its file directly saves starting git.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Undefined if the object is packed, not a blob, or over `limit`. The file holds `blob 12\0<12 bytes>`, deflated. */
export function readLooseBlob(objectsDir: string, oid: string, limit: number): Buffer | undefined {
  try {
    const path = join(objectsDir, oid.slice(0, 2), oid.slice(2));
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? Infinity) > limit) return undefined;
    const stored = readFileSync(path);
    const bytes = process.getBuiltinModule('node:zlib').inflateSync(stored, { maxOutputLength: limit });
    const start = bytes.indexOf(0) + 1;
    return bytes.toString('latin1', 0, start) === `blob ${bytes.length - start}\0` ? bytes.subarray(start) : undefined;
  } catch {
    return undefined;
  }
}
