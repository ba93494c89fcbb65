// The types that the walk over a syntax tree shares with its visitors and inspectors.
import type { CallNode } from '@ruby/prism/src/nodes.js';
import type { ValueUse } from '../facts.js';
import type { Place, Recorder } from './recorder.js';
import type { MaybeNode, Node } from './syntax.js';

/** What the surrounding code does with an expression's value. */
export interface Usage {
  chain?: string[];
  valueUse?: ValueUse;
}

export interface Walk extends Recorder {
  visit(node: MaybeNode, place: Place, usage?: Usage): void;
  /** The comment above a node. */
  describe(node: Node): string | undefined;
  /** Nodes that an inspector has already handled. They are still hashed, but add no reference. */
  claimed: Set<Node>;
  /** The value of each constant that the file has assigned so far. */
  constants: Map<string, MaybeNode>;
}

/** Sees each node before the walk does. */
export type Observer = (node: Node, place: Place) => void;

/**
 * Records a reference to a class named by convention: `book` and `Policy` give `BookPolicy`. The first of `names` that
 * has such a class is used.
 */
export function referByConvention(
  names: string[],
  suffix: string,
  node: Node,
  place: Place,
  walk: Walk,
  chain?: string[],
): void {
  if (names.length > 0) walk.refer(place, 'convention', names.join(' '), node, { form: suffix, chain });
}

export type Visitor<N> = (node: N, place: Place, walk: Walk, usage?: Usage) => void;
export type VisitorEntry = [type: unknown, visitor: Visitor<never>];

export const on = <N>(type: new (...args: never[]) => N, visitor: Visitor<N>): VisitorEntry => [type, visitor];

/** The methods that a macro defines and the callbacks that it adds. `names` are its leading symbols. */
export type MacroRule = (names: string[], call: CallNode, walk: Walk) => string[];
