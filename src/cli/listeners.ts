// Shows a spinner and tunes V8's heap during an analysis. Only the command does this, never the library.
import type { Listeners } from '../engine/project.js';
import { createSpinner } from './progress.js';

/**
 * By default V8 lets the heap grow to four times its live size. That is faster, and stays within 150 MB below this many
 * changed files.
 */
const MANY_FILES = 50;
const GROWTH_PERCENT = 30;
/** A newer V8 may not know the flag, and would print an error. */
const NEWEST_V8 = 14;

const setGrowth = (percent: number) =>
  process.getBuiltinModule('node:v8').setFlagsFromString(`--heap-growing-percent=${percent}`);

/** Makes V8 collect garbage sooner, and tells whether it could. */
export function limitHeap(): boolean {
  const isSupported = parseInt(process.versions.v8) <= NEWEST_V8;
  if (isSupported) setGrowth(GROWTH_PERCENT);
  return isSupported;
}

export async function withListeners<T>(analysis: (listeners: Listeners) => Promise<T>): Promise<T> {
  const spinner = createSpinner();
  let isHeapLimited = false;
  function onChange(files: number): void {
    isHeapLimited = files >= MANY_FILES && limitHeap();
  }
  try {
    return await analysis({ progress: spinner.progress('Reading files'), onChange });
  } finally {
    spinner.stop();
    // V8 accepts cached code only with the flags that it was compiled under.
    if (isHeapLimited) setGrowth(0);
  }
}
