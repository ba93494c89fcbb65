// Prism, loaded without `loadPrism()`: that is asynchronous, and it starts WASI, which prints a warning.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ParseResult } from '@ruby/prism/src/deserialize.js';
import { parsePrism } from '@ruby/prism/src/parsePrism.js';
import { lazy } from '../../../graph/collections.js';
import { isStackOverflow, NoAddressSpace, ParserFault, TooDeep } from '../../limits.js';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (
    module: object,
    imports: object,
  ) => { exports: { _initialize(): void; memory: { buffer: ArrayBuffer } } };
};

const NOT_IMPLEMENTED = 52;
/** The bottom of the stack, which stays zero unless the stack has run out. */
const UNUSED = Buffer.alloc(16_384);

// scripts/prism-wasm.js enlarges this copy's stack, so that JavaScript's call stack overflows first. That error can be
// caught.
const compiled = lazy(() => new WebAssembly.Module(readFileSync(join(KASKD_DIST, 'prism.wasm'))));

function instantiate() {
  // Parsing a string makes no system call. Start-up asks for arguments and open folders, and gets empty answers.
  const answers: Record<string, number> = { fd_prestat_get: 8, environ_sizes_get: 0, args_sizes_get: 0 };
  const system = new Proxy({}, { get: (_, name: string) => () => answers[name] ?? NOT_IMPLEMENTED });
  try {
    const { exports } = new WebAssembly.Instance(compiled(), { wasi_snapshot_preview1: system });
    exports._initialize();
    return exports;
  } catch (error) {
    throw error instanceof RangeError ? new NoAddressSpace(error.message) : error;
  }
}

let prism: ReturnType<typeof instantiate> | undefined;

export function parseRuby(source: string): ParseResult {
  const instance = prism ?? instantiate();
  // After any failure the instance's memory cannot be trusted.
  prism = undefined;
  let result: ParseResult;
  try {
    // The text is UTF-8 by now, whatever its magic comment says. A partial script may `yield`, as a view does.
    result = parsePrism(instance as never, source, { encoding: false, partial_script: true } as never);
  } catch (error) {
    throw isStackOverflow(error) ? new TooDeep() : new ParserFault();
  }
  if (!UNUSED.equals(new Uint8Array(instance.memory.buffer, KASKD_PRISM_STACK_END, UNUSED.length))) throw new TooDeep();
  prism = instance;
  return result;
}
