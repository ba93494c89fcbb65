/** How deep a syntax tree may be. Written code stays far below it, and the call stack ends some way above. */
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

/** The native stack, in MiB, that a doubtful source must get by with in its trial. A thread that parses has twice that. */
export const TRIAL_STACK_MB = 4;

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && /call stack/.test(error.message);
