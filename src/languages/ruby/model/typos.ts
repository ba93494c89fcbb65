// The known method that a name may be a misspelling of, whatever its receiver.
import { withoutSuffix } from '../names.js';
import type { RubyModel } from './classes.js';
import { frameworkMethodNames } from './framework-methods.js';
import { methodKey } from './types.js';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const SHORTEST = 4;

/**
 * The names that become this one if a letter is left out, added, or swapped with the next. The first and last letters
 * and the underscores stay as they are, since `item` and `items` or `username` and `user_name` are different words.
 */
function* correctionsOf(name: string): Generator<string> {
  const last = withoutSuffix(name).length - 1;
  for (let at = 1; at <= last; at++) {
    const [start, letter, next] = [name.slice(0, at), name.charAt(at), name.charAt(at + 1)];
    for (const missing of LETTERS) yield start + missing + name.slice(at);
    if (at === last || !/[a-z]/.test(letter)) continue;
    yield start + name.slice(at + 1);
    yield start + next + letter + name.slice(at + 2);
  }
}

/** A method of the project, Ruby or Rails that differs from a name by one typing mistake. */
export function knownNameNear(name: string, { snapshot }: RubyModel): string | undefined {
  if (withoutSuffix(name).length < SHORTEST) return undefined;
  for (const each of correctionsOf(name)) {
    const isKnown = frameworkMethodNames().has(each) || snapshot.isDeclared(methodKey(each));
    if (isKnown && each !== name && each.length > SHORTEST) return each;
  }
  return undefined;
}
