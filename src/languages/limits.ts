/** How deep a syntax tree may be. Real code stays far below this, and the call stack has room for somewhat more. */
export const MAX_NESTING = 1000;

export class TooDeep extends Error {
  constructor() {
    super(`nested more than ${MAX_NESTING} levels deep`);
  }
}

/** A parser failed in a way that says nothing of the file, which is therefore tried again on the next run. */
export class ParserFault extends Error {}

/** This process may not reserve the address space that WebAssembly asks for. */
export class NoAddressSpace extends Error {}

/**
 * A source that may be too deep is first parsed in a child process with this much stack, in MiB. Worker threads have
 * twice as much.
 */
export const TRIAL_STACK_MB = 4;

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && /call stack/.test(error.message);
