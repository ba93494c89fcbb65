// Turns a type annotation into paths to classes. The facts store these, so most uses of a member are found without a
// second parse.
import { INSTANCE, isTooLong } from '../facts.js';
import { keyOf, stringOf, typeName, type MaybeNode, type Node } from './syntax.js';

/** `App` gives `[['', 'App.prototype']]`, and `{ open: App['open'] }` gives `[['.open', 'App.prototype.open']]`. */
export type WrittenType = [inside: string, path: string][];

export const NO_TYPE: WrittenType = [];

export const instanceOf = (name: string): WrittenType => [['', `${name}.${INSTANCE}`]];

export function memberOf(written: WrittenType, name: string): WrittenType {
  const member: WrittenType = [];
  for (const [inside, path] of written) {
    if (inside === '') member.push(['', isTooLong(`${path}.${name}`) ? path : `${path}.${name}`]);
    else if (`${inside}.`.startsWith(`.${name}.`)) member.push([inside.slice(name.length + 1), path]);
  }
  return member;
}

/** These have the members of their first argument, or some of them. */
const WRAPPERS = new Set(['Pick', 'Omit', 'Partial', 'Required', 'Readonly', 'NonNullable', 'InstanceType']);

function typeOfReference(name: string | undefined, argument: MaybeNode): WrittenType {
  if (name === undefined) return NO_TYPE;
  if (!WRAPPERS.has(name)) return instanceOf(name);
  const isClass = name === 'InstanceType' && argument?.type === 'TSTypeQuery';
  return isClass ? typeOfReference(typeName(argument.exprName), undefined) : typeFrom(argument);
}

function typeOfProperty(member: Node): WrittenType {
  if (member.type !== 'TSPropertySignature') return NO_TYPE;
  const key = keyOf(member.key, member.computed);
  return key ? typeFrom(member.typeAnnotation).map(([inside, path]) => [`.${key}${inside}`, path]) : NO_TYPE;
}

export function typeFrom(node: MaybeNode): WrittenType {
  switch (node?.type) {
    case 'TSTypeAnnotation':
    case 'TSTypeAliasDeclaration':
      return typeFrom(node.typeAnnotation);
    case 'TSTypeReference':
      return typeOfReference(typeName(node.typeName), node.typeArguments?.params[0]);
    case 'TSInterfaceHeritage':
      return typeOfReference(typeName(node.expression), node.typeArguments?.params[0]);
    case 'TSUnionType':
    case 'TSIntersectionType':
      return node.types.flatMap(typeFrom);
    case 'TSTypeLiteral':
      return node.members.flatMap(typeOfProperty);
    case 'TSInterfaceDeclaration':
      return [...node.extends.flatMap(typeFrom), ...node.body.body.flatMap(typeOfProperty)];
    case 'TSIndexedAccessType': {
      const key = node.indexType.type === 'TSLiteralType' ? stringOf(node.indexType.literal) : undefined;
      return key ? memberOf(typeFrom(node.objectType), key) : NO_TYPE;
    }
    default:
      return NO_TYPE;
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
