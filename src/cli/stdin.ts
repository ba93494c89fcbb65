import { decodeText } from '../text/decode.js';
import { isTerminal } from './output.js';

/** Reads all of stdin. With `timeoutMs`, it skips a terminal, and gives up on a pipe that is silent for that long. */
export async function readStdin(timeoutMs?: number): Promise<string> {
  if (timeoutMs !== undefined && isTerminal(0)) return '';
  const { stdin } = process;
  const chunks: Buffer[] = [];
  await new Promise((resolve) => {
    const timer = timeoutMs === undefined ? undefined : setTimeout(() => stdin.destroy(), timeoutMs).unref();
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
