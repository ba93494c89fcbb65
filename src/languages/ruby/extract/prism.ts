// Prism, loaded without `loadPrism()`: that is asynchronous, and it starts WASI, which prints a warning.
import { readFileSync } from 'node:fs';
import type { ParseResult } from '@ruby/prism/src/deserialize.js';
import { parsePrism } from '@ruby/prism/src/parsePrism.js';
import { lazy } from '../../../graph/collections.js';
import { pathOfInstalled } from '../../../runtime/installed.js';
import { TooDeep } from '../../limits.js';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { _initialize(): void } };
  RuntimeError: ErrorConstructor;
};

const NOT_IMPLEMENTED = 52;

const compiled = lazy(() => {
  const path = pathOfInstalled('@ruby/prism/src/prism.wasm');
  return new WebAssembly.Module(readFileSync(path));
});

function instantiate() {
  // Parsing a string makes no system call. Start-up asks for the arguments and open folders, and is told of none.
  const answers: Record<string, number> = { fd_prestat_get: 8, environ_sizes_get: 0, args_sizes_get: 0 };
  const system = new Proxy({}, { get: (_, name: string) => () => answers[name] ?? NOT_IMPLEMENTED });
  const { exports } = new WebAssembly.Instance(compiled(), { wasi_snapshot_preview1: system });
  exports._initialize();
  return exports;
}

let prism: ReturnType<typeof instantiate> | undefined;

export function parseRuby(source: string): ParseResult {
  prism ??= instantiate();
  try {
    // The text is UTF-8 by now, whatever its magic comment says. A partial script may `yield`, as a view does.
    return parsePrism(prism as never, source, { encoding: false, partial_script: true } as never);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    // The stack overflowed, and the instance's memory cannot be trusted afterwards.
    prism = undefined;
    throw new TooDeep();
  }
}
