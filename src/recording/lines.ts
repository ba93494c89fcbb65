import { closeSync, openSync, readSync } from 'node:fs';

const CHUNK_BYTES = 2 ** 20;

/** The fields of each line of a file that may be too large for one string. A last line that was cut short is dropped. */
export function* fieldsIn(path: string): Generator<string[]> {
  const descriptor = openSync(path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let rest = Buffer.alloc(0);
    for (let size; (size = readSync(descriptor, chunk)) > 0;) {
      const bytes = Buffer.concat([rest, chunk.subarray(0, size)]);
      let start = 0;
      // Each line is decoded on its own, since a part of a string keeps the whole string in memory.
      for (let end; (end = bytes.indexOf(10, start)) !== -1; start = end + 1)
        yield bytes.toString('utf8', start, end).split('\t');
      rest = bytes.subarray(start);
    }
  } finally {
    closeSync(descriptor);
  }
}
