// Facts as JSON, in packs that are never changed once written.
//
//   pack:   count (u32) | CRC of the index (u32) | index | records
//   index:  count key digests (f64, sorted) | count + 1 record offsets (u32)
//   record: CRC of the rest (u32) | key | "\n" | JSON
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../runtime/errors.js';
import { lazy, lowerBound } from '../graph/collections.js';
import { digest } from '../graph/digest.js';
import { checksum, namesIn, remove, sweep, uniqueName, writeAtomically } from './files.js';

const MAX_PACKS = 16;
/** The facts of other snapshots are dropped once the packs exceed this size and hold twice the records in use. */
const BUDGET_BYTES = 64 * 1024 * 1024;

interface Pack {
  path: string;
  descriptor: number;
  size: number;
  digests: Float64Array;
  offsets: Uint32Array;
}

export interface FactStore {
  has(key: string): boolean;
  get(key: string): string | undefined;
  put(key: string, json: string): void;
  /** Writes what was put, and closes the packs. `liveKeys` names the facts worth keeping when space is short. */
  close(liveKeys: () => string[]): void;
}

function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  if (readSync(descriptor, bytes, 0, length, position) !== length) throw new Error('The pack is cut short.');
  return bytes;
}

function openPack(path: string): Pack | undefined {
  const descriptor = attempt(() => openSync(path, 'r'));
  if (descriptor === undefined) return undefined;
  const pack = attempt(() => {
    const { size } = fstatSync(descriptor);
    const header = readAt(descriptor, 0, 8);
    const count = header.readUInt32LE(0);
    const index = readAt(descriptor, 8, Math.min(count * 12 + 4, size));
    const offsets = new Uint32Array(index.buffer, count * 8, count + 1);
    const isWhole = checksum(index) === header.readUInt32LE(4) && offsets[count] === size;
    return isWhole ? { path, descriptor, size, digests: new Float64Array(index.buffer, 0, count), offsets } : undefined;
  });
  if (!pack) {
    closeSync(descriptor);
    remove(path);
  }
  return pack;
}

function recordAt({ descriptor, offsets }: Pack, position: number | undefined): Buffer | undefined {
  if (position === undefined) return undefined;
  const record = attempt(() => readAt(descriptor, offsets[position]!, offsets[position + 1]! - offsets[position]!));
  return record && checksum(record.subarray(4)) === record.readUInt32LE(0) ? record : undefined;
}

function encodeRecord(key: string, json: string): Buffer {
  const record = Buffer.from(`....${key}\n${json}`);
  record.writeUInt32LE(checksum(record.subarray(4)));
  return record;
}

/** Two keys may have one digest. */
function jsonIn(record: Buffer | undefined, key: string): string | undefined {
  const text = record?.toString('utf8', 4);
  return text?.startsWith(`${key}\n`) ? text.slice(key.length + 1) : undefined;
}

function writePack(folder: string, records: Map<number, Buffer>): boolean {
  const digests = Float64Array.from(records.keys()).toSorted();
  const ordered = Array.from(digests, (key) => records.get(key)!);
  const offsets = new Uint32Array(digests.length + 1);
  offsets[0] = 8 + digests.byteLength + offsets.byteLength;
  ordered.forEach((record, position) => (offsets[position + 1] = offsets[position]! + record.length));
  const index = Buffer.concat([new Uint8Array(digests.buffer), new Uint8Array(offsets.buffer)]);
  const header = Buffer.alloc(8);
  header.writeUInt32LE(digests.length, 0);
  header.writeUInt32LE(checksum(index), 4);
  return writeAtomically(join(folder, `${uniqueName()}.facts`), [header, index, ...ordered]);
}

function positionIn({ digests }: Pack, key: number): number | undefined {
  const position = lowerBound(digests, key);
  return digests[position] === key ? position : undefined;
}

/** The packs to merge into the next one, and which of their records to keep (undefined: all). */
function planMerge(packs: Pack[], liveKeys: () => string[]): { merged: Pack[]; keep?: Set<number> } {
  const total = packs.reduce((sum, pack) => sum + pack.size, 0);
  if (packs.length < MAX_PACKS) return { merged: [] };
  if (total > BUDGET_BYTES) {
    const keep = new Set(liveKeys().map(digest));
    if (packs.reduce((sum, pack) => sum + pack.digests.length, 0) > 2 * keep.size) return { merged: packs, keep };
  }
  // The largest packs stay as they are, so that merging costs little.
  return { merged: packs.toSorted((a, b) => b.size - a.size).slice(4) };
}

export function openFactStore(folder: string): FactStore {
  const added = new Map<number, Buffer>();
  const openAll = () =>
    lazy(() =>
      namesIn(folder)
        .filter((name) => name.endsWith('.facts'))
        .flatMap((name) => openPack(join(folder, name)) ?? []),
    );
  let packs = openAll();

  function flush(liveKeys: () => string[]) {
    const { merged, keep } = planMerge(packs(), liveKeys);
    for (const pack of merged) {
      pack.digests.forEach((key, position) => {
        const record = added.has(key) || keep?.has(key) === false ? undefined : recordAt(pack, position);
        if (record) added.set(key, record);
      });
    }
    if (writePack(folder, added)) for (const { path } of merged) remove(path);
    if (merged.length > 0) sweep(folder);
  }

  return {
    has(key) {
      const wanted = digest(key);
      return added.has(wanted) || packs().some((pack) => positionIn(pack, wanted) !== undefined);
    },
    get(key) {
      const wanted = digest(key);
      let json = jsonIn(added.get(wanted), key);
      for (const pack of packs()) json ??= jsonIn(recordAt(pack, positionIn(pack, wanted)), key);
      return json;
    },
    put: (key, json) => added.set(digest(key), encodeRecord(key, json)),
    close(liveKeys) {
      if (added.size > 0) flush(liveKeys);
      added.clear();
      for (const { descriptor } of packs()) closeSync(descriptor);
      packs = openAll();
    },
  };
}
