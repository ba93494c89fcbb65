// What an annotation says a value holds, as paths to the parts of classes.
import { INSTANCE, isTooLong } from '../facts.js';
import { keyOf, stringOf, typeName, type MaybeNode, type Node } from './syntax.js';

/** `App` gives `[['', 'App.prototype']]`, and `{ open: App['open'] }` gives `[['.open', 'App.prototype.open']]`. */
export type Holding = [inside: string, path: string][];

export const NOTHING: Holding = [];

export const instanceOf = (name: string): Holding => [['', `${name}.${INSTANCE}`]];

export function memberOf(holding: Holding, name: string): Holding {
  const member: Holding = [];
  for (const [inside, path] of holding) {
    if (inside === '') member.push(['', isTooLong(`${path}.${name}`) ? path : `${path}.${name}`]);
    else if (`${inside}.`.startsWith(`.${name}.`)) member.push([inside.slice(name.length + 1), path]);
  }
  return member;
}

/** These have the members of their first argument, or some of them. */
const WRAPPERS = new Set(['Pick', 'Omit', 'Partial', 'Required', 'Readonly', 'NonNullable', 'InstanceType']);

function heldByReference(name: string | undefined, argument: MaybeNode): Holding {
  if (name === undefined) return NOTHING;
  if (!WRAPPERS.has(name)) return instanceOf(name);
  const isClass = name === 'InstanceType' && argument?.type === 'TSTypeQuery';
  return isClass ? heldByReference(typeName(argument.exprName), undefined) : heldByType(argument);
}

function heldByProperty(member: Node): Holding {
  if (member.type !== 'TSPropertySignature') return NOTHING;
  const key = keyOf(member.key, member.computed);
  return key ? heldByType(member.typeAnnotation).map(([inside, path]) => [`.${key}${inside}`, path]) : NOTHING;
}

export function heldByType(node: MaybeNode): Holding {
  switch (node?.type) {
    case 'TSTypeAnnotation':
    case 'TSTypeAliasDeclaration':
      return heldByType(node.typeAnnotation);
    case 'TSTypeReference':
      return heldByReference(typeName(node.typeName), node.typeArguments?.params[0]);
    case 'TSInterfaceHeritage':
      return heldByReference(typeName(node.expression), node.typeArguments?.params[0]);
    case 'TSUnionType':
    case 'TSIntersectionType':
      return node.types.flatMap(heldByType);
    case 'TSTypeLiteral':
      return node.members.flatMap(heldByProperty);
    case 'TSInterfaceDeclaration':
      return [...node.extends.flatMap(heldByType), ...node.body.body.flatMap(heldByProperty)];
    case 'TSIndexedAccessType': {
      const key = node.indexType.type === 'TSLiteralType' ? stringOf(node.indexType.literal) : undefined;
      return key ? memberOf(heldByType(node.objectType), key) : NOTHING;
    }
    default:
      return NOTHING;
  }
}

/** The annotation of a parameter or a variable. */
export function annotationOf(pattern: Node): MaybeNode {
  if (pattern.type === 'TSParameterProperty') return annotationOf(pattern.parameter);
  if (pattern.type === 'AssignmentPattern') return annotationOf(pattern.left);
  return 'typeAnnotation' in pattern ? (pattern.typeAnnotation as MaybeNode) : undefined;
}

/** `Store` for `new Store()`. */
export const classMadeBy = (node: MaybeNode): string | undefined =>
  node?.type === 'NewExpression' && node.callee.type === 'Identifier' ? node.callee.name : undefined;
