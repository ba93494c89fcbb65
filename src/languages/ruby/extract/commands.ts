// Reads the names in a command that is written as a string.
import type { CallNode } from '@ruby/prism/src/nodes.js';
import { argumentsOf, literal } from './syntax.js';

/** `prices:sync`, from `prices:sync[eu] DRY=1`. */
export const taskNameIn = (words: string | undefined): string | undefined =>
  /^\w[\w:-]*(?=$|[\s[])/.exec(words ?? '')?.[0];

/** The first call in `runner "Price.sweep(30)"`. */
export function runnerCallOf(call: CallNode): { constant: string; method: string } | undefined {
  const code = call.name === 'runner' && !call.receiver ? literal(argumentsOf(call)[0]) : undefined;
  const [, constant, method] = /^((?:::)?[A-Z]\w*(?:::[A-Z]\w*)*)\.([a-z_]\w*[?!]?)(?!\w|\s*=)/.exec(code ?? '') ?? [];
  return constant === undefined || method === undefined ? undefined : { constant, method };
}
