// Hashes a node's own fields. The caller hashes its children.
import * as prism from '@ruby/prism/src/nodes.js';
import { lazy } from '../../../graph/collections.js';
import { digest, Digest } from '../../../graph/digest.js';
import type { MaybeNode, Node } from './syntax.js';

const REGEXP_FLAGS = ['isIgnoreCase', 'isExtended', 'isMultiLine', 'isOnce', 'isAscii8bit'];

/** The flags that affect behaviour: `&.`, `...`, a regular expression's options, `begin … end while`. */
const FLAGS: Record<string, string[]> = {
  CallNode: ['isSafeNavigation'],
  CallAndWriteNode: ['isSafeNavigation'],
  CallOrWriteNode: ['isSafeNavigation'],
  CallOperatorWriteNode: ['isSafeNavigation'],
  RangeNode: ['isExcludeEnd'],
  WhileNode: ['isBeginModifier'],
  UntilNode: ['isBeginModifier'],
  RegularExpressionNode: REGEXP_FLAGS,
  InterpolatedRegularExpressionNode: REGEXP_FLAGS,
};

/** Keyword parameters are left out, because callers depend on their names. */
const LOCAL = /^(LocalVariable\w+|BlockLocalVariable|(Required|Optional|Rest|KeywordRest|Block)Parameter)Node$/;

const traits = lazy(
  () =>
    new Map(
      Object.entries(prism).map(([name, type]) => [
        type as unknown,
        {
          token: digest(name) >>> 0,
          flags: FLAGS[name],
          isLocal: LOCAL.test(name),
          isKeyword: /^(Required|Optional)KeywordParameterNode$/.test(name),
        },
      ]),
    ),
);

interface Scalars {
  name?: unknown;
  value?: unknown;
  unescaped?: { value: string };
  binaryOperator?: string;
  readName?: string;
  number?: number;
  numerator?: number;
  denominator?: number;
}

interface Hashing {
  digest: Digest;
  /** The local variables seen so far. If given, a local is hashed by position, so renaming it keeps the hash. */
  localNames?: string[];
}

export function hashNode(node: Node, { digest: hash, localNames }: Hashing): void {
  const { name, value, unescaped, binaryOperator, readName, number, numerator, denominator } = node as Scalars;
  const { token, flags, isLocal, isKeyword } = traits().get(node.constructor)!;
  hash.addNumber(token);
  if (typeof name === 'string') {
    if (localNames && (isLocal || isKeyword) && !localNames.includes(name)) localNames.push(name);
    if (localNames && isLocal) hash.addNumber(localNames.indexOf(name));
    else hash.add(name);
  }
  if (unescaped) hash.add(unescaped.value);
  if (typeof value === 'number' || typeof value === 'bigint') hash.add(String(value));
  if (binaryOperator ?? readName ?? number ?? numerator)
    hash.add(`${[binaryOperator, readName, number, numerator, denominator]}`);
  if (flags)
    for (const flag of flags) hash.addNumber(Number((node as unknown as Record<string, () => boolean>)[flag]!()));
}

/** A hash of a node and all that is in it. */
export function hashOfTree(root: MaybeNode): number {
  const hash = new Digest();
  const pending = [root];
  for (const node of pending) {
    const children = node?.childNodes() ?? [];
    if (node) hashNode(node, { digest: hash });
    hash.addNumber(node ? children.length : -1);
    for (const child of children) pending.push(child);
  }
  return hash.value;
}
