// From a type as it is written to a term.
import { EMPTY, typeKey, UNKNOWN, type ObjectTerm, type Ref } from '../../sites.js';
import { keyOf, stringOf, typeName, type MaybeNode, type Node } from '../syntax.js';
import type { SiteBuilder } from './builder.js';
import { readFunction } from './functions.js';
import { FRAMEWORK_TYPES, frameworkName, GLOBAL_TYPES } from './library.js';

/** The strings of `'a' | 'b'`, each with its node. Undefined for any other type. */
function literalsIn(node: MaybeNode): [key: string, at: Node][] | undefined {
  const all = node?.type === 'TSUnionType' ? node.types : [node];
  const literals = all.flatMap((each): [string, Node][] => {
    const key = each?.type === 'TSLiteralType' && stringOf(each.literal);
    return key ? [[key, each]] : [];
  });
  return literals.length === all.length ? literals : undefined;
}

/** `a.b.c` as a type or, after `typeof`, as a value. */
function readName(node: Node, isType: boolean, site: SiteBuilder, start?: Ref): Ref {
  const step = (of: Ref, name: string, at: Node) => {
    site.useMember(of, name, at, 'type');
    return site.member(of, name, isType || undefined);
  };
  if (node.type === 'TSQualifiedName')
    return step(readName(node.left, false, site, start), node.right.name, node.right);
  if (node.type === 'MemberExpression') return step(site.read.value(node.object), keyOf(node.property)!, node.property);
  if (node.type !== 'Identifier') return node.type === 'ThisExpression' ? site.frame.self : site.read.type(node);
  if (start !== undefined) return step(start, node.name, node);
  return site.useName(node.name, node, isType ? typeKey(node.name) : node.name) ?? UNKNOWN;
}

function readReference(name: Node, parameters: Node[] = [], site: SiteBuilder): Ref {
  const types = parameters.map(site.read.type);
  const written = typeName(name) ?? '';
  const global = site.find(typeKey(written)) === undefined ? written : '';
  if (global === 'Pick' || global === 'Omit') {
    const [[of = UNKNOWN], keys] = [types, literalsIn(parameters[1])];
    if (global === 'Omit') return keys ? site.derive({ is: 'omit', of, names: keys.map(([key]) => key) }) : UNKNOWN;
    const members = keys?.map(([key, at]): [string, Ref] => [key, site.useMember(of, key, at, 'type')]);
    return members ? site.add({ is: 'object', members, bases: [] }) : UNKNOWN;
  }
  const meaning = GLOBAL_TYPES.get(global) ?? FRAMEWORK_TYPES.get(frameworkName(written, site) ?? '');
  return meaning ? meaning(site, types, []) : readName(name, true, site);
}

/** Adds the members of an interface or a type literal. */
export function readSignatures(signatures: Node[], into: ObjectTerm, site: SiteBuilder): void {
  for (const each of signatures) {
    const key = 'key' in each ? keyOf(each.key, 'computed' in each && each.computed) : undefined;
    if (each.type === 'TSCallSignatureDeclaration') (into.calls ??= []).push(readFunction(each, site));
    else if (each.type === 'TSIndexSignature') into.open = true;
    else if (each.type === 'TSPropertySignature' && key) into.members.push([key, site.read.type(each.typeAnnotation)]);
    else if (each.type === 'TSMethodSignature' && key) {
      const method = readFunction(each, site);
      into.members.push([key, each.kind === 'method' ? method : site.derive({ is: 'result', of: method })]);
    } else site.read.value(each);
  }
}

/** Undefined for any other kind of node. The caller then reads its children. */
export function readType(node: Node, site: SiteBuilder): Ref | undefined {
  const { type } = site.read;
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSOptionalType':
      return type(node.typeAnnotation);
    case 'TSTypeOperator':
      return node.operator === 'readonly' ? type(node.typeAnnotation) : undefined;
    case 'TSNullKeyword':
    case 'TSUndefinedKeyword':
    case 'TSVoidKeyword':
    case 'TSNeverKeyword':
      return EMPTY;
    case 'TSThisType':
      return site.frame.self;
    case 'TSTypeReference':
      return readReference(node.typeName, node.typeArguments?.params, site);
    case 'TSInterfaceHeritage':
    case 'TSClassImplements':
      return readReference(node.expression, node.typeArguments?.params, site);
    case 'TSTypeQuery':
      return readName(node.exprName, false, site);
    case 'TSImportType': {
      const module = site.add({ is: 'module', specifier: node.source.value });
      type(node.typeArguments);
      return node.qualifier ? readName(node.qualifier, true, site, module) : module;
    }
    case 'TSUnionType':
    case 'TSIntersectionType':
      return site.either(node.types.map(type));
    case 'TSArrayType':
      return site.container('list', type(node.elementType));
    case 'TSTupleType':
      return site.container('list', site.either(node.elementTypes.map(type)));
    case 'TSFunctionType':
      return readFunction(node, site);
    case 'TSTypeLiteral': {
      const object: ObjectTerm = { is: 'object', members: [], bases: [] };
      readSignatures(node.members, object, site);
      return site.add(object);
    }
    case 'TSIndexedAccessType': {
      const [of, keys] = [type(node.objectType), literalsIn(node.indexType)];
      if (keys) return site.either(keys.map(([key, at]) => site.useMember(of, key, at, 'type')));
      type(node.indexType);
      return node.indexType.type === 'TSNumberKeyword' ? site.derive({ is: 'content', of }) : UNKNOWN;
    }
    default:
      return undefined;
  }
}
