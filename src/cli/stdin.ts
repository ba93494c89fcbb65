import { decodeText } from '../text/decode.js';
import { isTerminal } from './output.js';

/** All of standard input. With `patienceMs`, it gives up on a terminal, and on a pipe that stays open and silent. */
export async function readStdin(patienceMs?: number): Promise<string> {
  if (patienceMs !== undefined && isTerminal(0)) return '';
  const { stdin } = process;
  const chunks: Buffer[] = [];
  await new Promise((resolve) => {
    const timer = patienceMs === undefined ? undefined : setTimeout(() => stdin.destroy(), patienceMs).unref();
    stdin.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      timer?.refresh();
    });
    for (const event of ['end', 'close', 'error']) stdin.on(event, resolve);
  });
  const bytes = Buffer.concat(chunks);
  // A one-letter name and a NUL would look like UTF-16.
  return bytes.at(-1) === 0 && bytes.at(-2) !== 10 ? bytes.toString() : decodeText(bytes);
}
