// Test maps on disk.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, KaskdError, messageOf } from '../runtime/errors.js';
import { decodeText } from '../text/decode.js';
import { validationError, type TestMap } from './test-map.js';

/** Undefined if the file does not exist. `fault` says why an existing file cannot be used. */
export function readMap(path: string): TestMap | { fault: string } | undefined {
  let value: unknown;
  try {
    value = JSON.parse(decodeText(readFileSync(path)));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    return { fault: error instanceof SyntaxError ? 'it is cut short, or no JSON' : messageOf(error) };
  }
  const fault = validationError(value);
  return fault === undefined ? (value as TestMap) : { fault };
}

/** Writes atomically, so that a killed process never leaves half a map. */
export function writeMap(path: string, map: TestMap): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, `${JSON.stringify(map)}\n`);
    renameSync(temporary, path);
  } catch (error) {
    if (codeOf(error) !== 'ENOTDIR') rmSync(temporary, { force: true });
    throw new KaskdError(`The test map cannot be written to ${path}: ${messageOf(error)}`);
  }
}
