import { fstatSync, writeSync } from 'node:fs';
import { codeOf } from '../runtime/errors.js';

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

export function isTerminal(stream: Stream | 0): boolean {
  return fstatSync(stream).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(stream);
}

export function wantsColour(stream: Stream): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined && FORCE_COLOR !== '') return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isTerminal(stream);
}

/** Blocks for a moment, while the other end of a non-blocking pipe catches up. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** Writes synchronously. A closed pipe (`| head`) is not an error. */
export function write(stream: Stream, text: string): void {
  if (process.platform === 'win32' && isTerminal(stream)) {
    // Only Node's own stream turns UTF-8 and colours into console calls.
    (stream === STDOUT ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      if (codeOf(error) === 'EPIPE' || codeOf(error) === 'EOF') return;
      if (codeOf(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}

/** A JSON document, with the `schemaVersion` that all of them carry. */
export function jsonText(document: object): string {
  const json = JSON.stringify({ schemaVersion: 1, ...document }, null, 2);
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${json.replace(/[\u007f-\u009f]|#(?=#\[)/g, escaped)}\n`;
}

export const writeJson = (document: object): void => write(STDOUT, jsonText(document));
