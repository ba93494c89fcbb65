// The state of one walk down the old and the new tree of a declaration, side by side.
import { wordOf, type Addition } from '../../facts.js';
import { boundNames, eachNode, keyOf, namesScopedBy, type MaybeNode, type Node } from '../syntax.js';

/** The value of a new parameter or option for the existing callers: its default, or `UNDEFINED`. */
export interface Option {
  value: Node;
  addition: Addition;
}

export const UNDEFINED = { type: 'Identifier', name: 'undefined', start: 0, end: 0 } as Node;

/** What the walks of one module share. */
export interface Shared {
  /** Whether the new version calls a top-level name, or a private member (`.rate`), by another name. */
  isRenamed(old: string, now: string): boolean;
  /** The fields in which a constructor keeps a new option, by `Class.field`. */
  fields: Map<string, Option>;
  /** Whether the old version lacks a part, such as `Bill.prototype.free`. */
  isNewField(name: string): boolean;
  /** The code of a declaration that the old version lacks. */
  newSourceOf(name: string): Node | undefined;
  /** The optional fields that the module's types have gained. */
  optionalFields: Set<string>;
}

export interface Vocabulary {
  locals: Set<string>;
  /** Its literals and names. */
  words: Set<string>;
  /** The names that it assigns to. Their values are not known. */
  assigned: Set<string>;
}

export interface Walk extends Shared {
  /** A walk over the types passes over function bodies, and one over what runs passes over the types. */
  side: 'value' | 'type';
  /** Whether it passes over conditional statements. */
  skipsBranches?: boolean;
  /** The top-level name that the declaration is, or is a part of. */
  owner: string;
  old: Vocabulary;
  now: Vocabulary;
  /** The locals that have another name now. */
  pairs: Map<string, string>;
  options: Map<string, Option>;
  /** What `typeof` gave for each parameter, by its old annotation. */
  typeofs: Map<string, string>;
  /** The nodes of the new tree around the one at hand, outermost first. */
  path: Node[];
  additions: Addition[];
}

export function vocabularyOf(nodes: Node[]): Vocabulary {
  const [locals, words, assigned] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const note = (node: Node) => {
    const word = node.type === 'Literal' ? wordOf(node.value) : keyOf(node);
    if (word) words.add(word);
    if (node.type === 'AssignmentExpression') for (const name of boundNames(node.left)) assigned.add(name);
    if (node.type === 'UpdateExpression') for (const name of boundNames(node.argument)) assigned.add(name);
    const names = 'params' in node ? (node.params as Node[]).flatMap(boundNames) : namesScopedBy(node);
    for (const name of names) locals.add(name);
  };
  for (const node of nodes) eachNode(node, note);
  return { locals, words, assigned };
}

/** `rate` for `rate`, `rate()` and `tax.rate()`. */
export function calleeOf(node: Node | undefined): string {
  if (node?.type === 'CallExpression' || node?.type === 'NewExpression') return calleeOf(node.callee);
  return (node?.type === 'MemberExpression' ? keyOf(node.property, node.computed) : keyOf(node)) ?? '';
}

export const forMentions = (kind: Addition['kind'], words: string[]): Addition => ({
  kind,
  audience: { who: 'mentions', words },
});

export interface Insertion {
  node: Node;
  /** The new list, and the field of the last of `walk.path` that holds it. */
  list: MaybeNode[];
  field: string;
  /** Whether all the old elements come before it. */
  isLast: boolean;
}

export function added(addition: Addition | undefined, walk: Walk): boolean {
  if (addition) walk.additions.push(addition);
  return addition !== undefined;
}
