// What a scan finds, for one declaration and for its module.
import { Digest } from '../../../graph/digest.js';
import type { Node } from './syntax.js';

export interface Scan {
  hash: Digest;
  shape: Digest;
  uses: Set<string>;
  members: Set<string>;
  /** For each of `uses` and `members`, the fewest conditions that it stands under. */
  conditions: Map<string, number>;
  /** What was scanned, and the texts that were hashed with it. */
  sources: (Node | string)[];
  types: Set<string>;
  exposes: Set<string>;
  /** Whether it calls anything while the module loads. */
  eager: boolean;
  /** The class whose instance `this` is. */
  self?: string;
  passesThis?: true;
  /** The properties that it reads from `this`. */
  own: Set<string>;
}

/** What is noted for a module as a whole. */
export interface ModuleNotes {
  /** The `new` expressions that are assigned to a variable or field, so that each use of the instance can be seen. */
  kept: Set<Node>;
  methodCalls: Set<string>;
  properties: Set<string>;
  words: Set<string>;
  calls: Map<string, number>;
}

export const emptyScan = (): Scan => ({
  hash: new Digest(),
  shape: new Digest(),
  uses: new Set(),
  members: new Set(),
  conditions: new Map(),
  own: new Set(),
  sources: [],
  types: new Set(),
  exposes: new Set(),
  eager: false,
});

export const emptyNotes = (): ModuleNotes => ({
  kept: new Set(),
  methodCalls: new Set(),
  properties: new Set(),
  words: new Set(),
  calls: new Map(),
});

/** Adds plain text to a declaration's hash: a pragma, or the name of a superclass. */
export function addToHash(scan: Scan, text: string): void {
  scan.hash.add(text);
  scan.sources.push(text);
}
