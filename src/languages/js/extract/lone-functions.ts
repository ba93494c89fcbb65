// Most of an edited module is functions whose text is as it was. Their bodies need not be parsed again.
import { CONSTRUCTOR } from '../facts.js';
import type { Draft } from './module-builder.js';
import { hasPragma } from './module.js';
import { isFunction } from './signatures.js';
import type { MaybeNode, Node } from './syntax.js';

/** A declaration that is one function and nothing else, and where that stands in its source. */
export interface LoneFunction {
  name: string;
  start: number;
  body: [start: number, end: number];
  end: number;
}

/** The function in `memo(forwardRef(() => {}))`. */
const wrappedIn = (node: MaybeNode): MaybeNode =>
  node?.type === 'CallExpression' ? wrappedIn(node.arguments[0]) : node;

/**
 * The block of `function a() {}`, of `a = () => {}`, of `const a = memo(() => {})` or of a method. A field that is given
 * a wrapped function is a part of its class's constructor too, and so is not alone.
 */
export function bodyOf(node: Node): MaybeNode {
  const value = (
    node.type === 'VariableDeclarator' ? wrappedIn(node.init) : 'value' in node ? node.value : node
  ) as MaybeNode;
  return typeof value === 'object' && isFunction(value) && value.body?.type === 'BlockStatement'
    ? value.body
    : undefined;
}

function asLone(name: string, { sources, undeclared }: Draft): LoneFunction | undefined {
  const [node] = sources;
  // A constructor's statements are read for the fields that they assign.
  if (typeof node !== 'object' || sources.length > 1 || name.endsWith(CONSTRUCTOR) || undeclared) return undefined;
  const body = bodyOf(node);
  return body ? { name, start: node.start, body: [body.start, body.end], end: node.end } : undefined;
}

/** In the order of the source. */
export const loneFunctionsIn = (drafts: ReadonlyMap<string, Draft>): LoneFunction[] =>
  [...drafts].flatMap(([name, draft]) => asLone(name, draft) ?? []).toSorted((a, b) => a.start - b.start);

export interface Emptied<F> {
  /** The source, with spaces between the braces of each function. */
  code: string;
  /** By where each starts in that source. */
  functions: Map<number, F>;
}

/** The search for a function that is not there reads the rest of the source. After this many, it counts as rewritten. */
const MAX_MISSES = 200;

/** Empties those of another version's functions whose text is in this source too. */
export function emptyShared<F extends LoneFunction>(source: string, other: string, candidates: F[]): Emptied<F> {
  const functions = new Map<number, F>();
  let [code, misses] = ['', 0];
  for (const each of candidates) {
    const text = other.slice(each.start, each.end);
    const start = hasPragma(text) ? -1 : source.indexOf(text, code.length);
    if (start === -1 && ++misses === MAX_MISSES) break;
    if (start === -1) continue;
    const [open, close] = each.body;
    code += source.slice(code.length, start + open - each.start + 1) + ' '.repeat(close - open - 2);
    functions.set(start, each);
  }
  return { code: code + source.slice(code.length), functions };
}

/** Whether each is what it was. The same text may stand in a comment, or in another class. */
export const areInPlace = ({ functions }: Emptied<LoneFunction>, drafts: ReadonlyMap<string, Draft>): boolean =>
  [...functions].every(([start, { name }]) => drafts.has(name) && asLone(name, drafts.get(name)!)?.start === start);
