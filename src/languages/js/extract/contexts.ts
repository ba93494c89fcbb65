// Bit flags for where a node stands in a declaration, such as in a type or a function body, and the fields that set
// them.
import { memoize } from '../../../graph/collections.js';
import { digest } from '../../../graph/digest.js';
import type { Node } from './syntax.js';

export const IN_TYPE = 1;
export const IN_BODY = 2;
/** A name that refers to nothing, such as a property key. */
export const IS_LABEL = 4;
/** Added once for each condition around a node, so it is the highest bit. */
export const IN_BRANCH = 8;

/** The fields whose code runs only under a condition. The arms of an `else if` chain are side by side. */
export function isBranch(node: Node, field: string): boolean {
  if (field === 'alternate') return (node as { alternate: Node }).alternate.type !== node.type;
  return field === 'consequent' || field === 'handler' || (field === 'right' && node.type === 'LogicalExpression');
}

/** Fields that record how the source is written, and not what it means. */
const SPELLING = new Set(['type', 'raw', 'shorthand', 'selfClosing', 'closingElement', 'directive']);
const TYPE_FIELDS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'implements',
]);
export const TYPE_NODES = new Set([
  'TSTypeAliasDeclaration',
  'TSInterfaceDeclaration',
  'TSDeclareFunction',
  'TSIndexSignature',
]);
const LABEL_FIELDS = new Set(['key', 'property', 'label', 'meta', 'qualifier']);

export const tokenOf = memoize((text: string) => digest(text) | 0);

/** What a field's name adds to a hash and to the context; null for one that is passed over. */
export const fieldNamed = memoize((field: string) =>
  SPELLING.has(field)
    ? null
    : { token: tokenOf(field), adds: TYPE_FIELDS.has(field) ? IN_TYPE : LABEL_FIELDS.has(field) ? IS_LABEL : 0 },
);
