// Bit flags for where a node stands in a declaration, such as in a type or a function body, and the fields that set
// them.
import { memoize } from '../../../graph/collections.js';
import { digest } from '../../../graph/digest.js';
import { MAX_CONDITIONS } from '../facts.js';
import { cssFieldOf, isStyleAttribute } from './styles.js';
import { keyOf, type Node } from './syntax.js';

export const IN_TYPE = 1;
export const IN_BODY = 2;
/** A name that refers to nothing, such as a property key. */
export const IS_LABEL = 4;
/** Added once for each condition around a node, so it is the highest bit. */
export const IN_BRANCH = 8;

/** Whether a block always throws. An earlier `if` or loop in it may return. */
function onlyThrows(node: Node): boolean {
  if (node.type !== 'BlockStatement') return node.type === 'ThrowStatement';
  const isPlain = ({ type }: Node) => type === 'ExpressionStatement' || type === 'VariableDeclaration';
  return node.body.find((statement) => !isPlain(statement))?.type === 'ThrowStatement';
}

/** Whether a field's code runs only when something has failed: what is thrown, a branch that throws, or a `catch`. */
export function isErrorPath(node: Node, field: string): boolean {
  switch (node.type) {
    case 'ThrowStatement':
      return field === 'argument';
    case 'IfStatement':
      return field === 'consequent' && onlyThrows(node.consequent);
    case 'TryStatement':
      return field === 'handler' && !!node.handler;
    case 'CallExpression':
      return (
        field === 'arguments' && node.callee.type === 'MemberExpression' && keyOf(node.callee.property) === 'catch'
      );
    default:
      return false;
  }
}

/** A list with this many entries is taken for a registry: each of its users depends on only a few of them. */
export const REGISTRY_SIZE = 8;

/**
 * How many conditions a field adds. The arms of an `else if` chain are side by side. An error path, a style and a
 * registry add the most, so that a change to what they use goes no further.
 */
export function conditionsIn(node: Node, field: string): number {
  switch (field) {
    case 'alternate':
      return (node as { alternate: Node }).alternate.type === node.type ? 0 : 1;
    case 'consequent':
      return isErrorPath(node, field) ? MAX_CONDITIONS : 1;
    case 'right':
      return node.type === 'LogicalExpression' ? 1 : 0;
    case 'quasi':
    case 'arguments':
      return cssFieldOf(node) === field || isErrorPath(node, field) ? MAX_CONDITIONS : 0;
    case 'elements':
      return node.type === 'ArrayExpression' && node.elements.length >= REGISTRY_SIZE ? MAX_CONDITIONS : 0;
    case 'value':
      return isStyleAttribute(node) ? MAX_CONDITIONS : 0;
    default:
      return isErrorPath(node, field) ? MAX_CONDITIONS : 0;
  }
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
