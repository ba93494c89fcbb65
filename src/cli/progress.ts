// A spinner on a terminal, for work that takes long enough to be noticed.
import type { Ora } from 'ora';
import type { Progress } from '../cache/facts.js';
import { requireInstalled } from '../runtime/installed.js';
import { isTerminal, STDERR } from './output.js';

const DELAY_MS = 300;
const FRAME_MS = 80;

export interface Spinner {
  /** Reports under a label such as `Reading files`. */
  progress(label: string): Progress;
  stop(): void;
}

function startSpinner(text: string): Ora | undefined {
  // Some hook managers give a terminal no width, and ora would erase an endless number of lines there.
  if (!isTerminal(STDERR) || process.env.TERM === 'dumb' || !process.stderr.columns) return undefined;
  // `import()` needs many turns of the event loop, which parsing blocks.
  const { default: ora } = requireInstalled<typeof import('ora')>('ora');
  // The cursor and stdin are left alone, so that a killed process cannot leave the terminal in a bad state.
  return ora({ text, stream: process.stderr, hideCursor: false, discardStdin: false }).start();
}

export function createSpinner(): Spinner {
  let nextFrame = Date.now() + DELAY_MS;
  let spinner: Ora | undefined;
  return {
    progress: (label) => (done, total) => {
      if (Date.now() < nextFrame) return;
      const text = `kaskd  ${label} ${done}/${total}`;
      spinner ??= startSpinner(text);
      // The work seldom yields, so ora's own timer would rarely fire.
      if (spinner) Object.assign(spinner, { text }).render();
      nextFrame = spinner ? Date.now() + FRAME_MS : Infinity;
    },
    stop() {
      nextFrame = Infinity;
      spinner?.stop();
    },
  };
}
