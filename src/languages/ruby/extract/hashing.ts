// What a node holds besides its children, and so what makes two nodes differ.
import * as prism from '@ruby/prism/src/nodes.js';
import { lazy } from '../../../graph/collections.js';
import { digest, type Digest } from '../../../graph/digest.js';
import type { Node } from './syntax.js';

const REGEXP_FLAGS = ['isIgnoreCase', 'isExtended', 'isMultiLine', 'isOnce', 'isAscii8bit'];

/** The flags that have a meaning: `&.`, `...`, a regular expression's options, `begin … end while`. */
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

/** A keyword's name is part of how a method is called. */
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

export interface Hashing {
  digest: Digest;
  /** The local variables met so far. With these, a local counts by its position, so that renaming it alters nothing. */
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
