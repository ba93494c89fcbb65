import { KaskdError } from '../runtime/errors.js';

export function parseShard(text = '1/1'): [index: number, total: number] {
  const [, index = 0, total = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= total) return [index, total];
  throw new KaskdError(`--shard must be I/N with I from 1 to N, such as 2/4, not "${text}".`);
}
