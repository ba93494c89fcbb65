// What the command does around an analysis, and a library must not: it shows a spinner, and tunes V8's heap.
import type { Listeners } from '../engine/project.js';
import { createSpinner } from './progress.js';

/** V8 lets the heap grow to four times what is in use. For a smaller change that is quicker, and stays within 150 MB. */
const MANY_FILES = 50;
const GROWTH_PERCENT = 30;
/** A later one may lack the flag, and would say so on stderr. */
const NEWEST_V8 = 14;

const setGrowth = (percent: number) =>
  process.getBuiltinModule('node:v8').setFlagsFromString(`--heap-growing-percent=${percent}`);

export async function listening<T>(analysis: (listeners: Listeners) => Promise<T>): Promise<T> {
  const spinner = createSpinner();
  let isHeld = false;
  function onChange(files: number): void {
    isHeld = files >= MANY_FILES && parseInt(process.versions.v8) <= NEWEST_V8;
    if (isHeld) setGrowth(GROWTH_PERCENT);
  }
  try {
    return await analysis({ progress: spinner.progress('Reading files'), onChange });
  } finally {
    spinner.stop();
    // V8 takes stored code only under the flags that it was stored with.
    if (isHeld) setGrowth(0);
  }
}
