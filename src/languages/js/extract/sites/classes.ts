// A class is two objects: the class itself, and its instances, which are its member `prototype`.
import type { ClassElement } from 'oxc-parser';
import { INSTANCE } from '../../facts.js';
import { typeKey, UNKNOWN, type FunctionTerm, type ObjectTerm, type Ref } from '../../sites.js';
import { isFunction, parametersOf } from '../signatures.js';
import { boundNames, keyOf, typeName, type NodeOf } from '../syntax.js';
import type { Frame, SiteBuilder } from './builder.js';
import { declareTypeParameters, readFunction } from './functions.js';
import { knownSuperclass } from './library.js';

type Member = Extract<ClassElement, { key: unknown }>;

/** The object of an interface or of a class's instances. All declarations of one name add to the same. */
export function objectOfType(name: string | undefined, site: SiteBuilder): [Ref, ObjectTerm] {
  const variable = name === undefined ? site.either([]) : site.declare(typeKey(name));
  const { terms } = site.sites;
  if (terms[variable]?.is !== 'object') terms[variable] = { is: 'object', members: [], bases: [] };
  return [variable, terms[variable] as ObjectTerm];
}

function readValue(member: Member, name: string | undefined, object: ObjectTerm, site: SiteBuilder): Ref | undefined {
  if (!('kind' in member)) {
    const declared = member.typeAnnotation ? site.read.type(member.typeAnnotation) : undefined;
    const value = site.read.value(member.value, declared, name);
    if (declared !== undefined) return declared;
    const field = site.either(member.value ? [value] : []);
    if (!member.value) site.unannotated.add(field);
    return field;
  }
  const method = readFunction(member.value, site, { name, frame: { isConstructor: member.kind === 'constructor' } });
  const { parameters } = site.sites.terms[method] as FunctionTerm;
  parametersOf(member.value).forEach((parameter, at) => {
    if (parameter.type === 'TSParameterProperty') object.members.push([boundNames(parameter)[0]!, parameters[at]!]);
  });
  if (member.kind === 'get') return site.derive({ is: 'result', of: method });
  return member.kind === 'set' ? parameters[0] : method;
}

function readMember(member: ClassElement, object: ObjectTerm, site: SiteBuilder): void {
  if (member.type === 'StaticBlock') return void site.read.value(member);
  if (member.type === 'TSIndexSignature') return void (object.open = true);
  for (const decorator of member.decorators) site.read.value(decorator);
  const key = keyOf(member.key, member.computed);
  const name = object.owner && key && `${object.owner}.${key}`;
  const value = site.inDeclaration(name, () => readValue(member, name, object, site)) ?? UNKNOWN;
  if (key === undefined) return void site.read.value(member.key);
  object.members.push([key, value]);
  if (member.override) site.useMember(site.frame.base, key, member.key);
  if (name && isFunction(member.value)) site.noteBody(name, key, member.value);
}

/** `name` is given for a top-level class. */
export function readClass(
  node: NodeOf<'ClassDeclaration' | 'ClassExpression'>,
  name: string | undefined,
  site: SiteBuilder,
): Ref {
  const [self, instance] = objectOfType(node.type === 'ClassDeclaration' ? node.id?.name : undefined, site);
  const statics: ObjectTerm = { is: 'object', members: [[INSTANCE, self]], bases: [], owner: name };
  const own = site.add(statics);
  instance.owner = name && `${name}.${INSTANCE}`;
  for (const decorator of node.decorators) site.read.value(decorator);
  if (node.decorators.length > 0) site.sites.patched.push(own, self);

  site.scoped(() => {
    if (node.id) site.assign(site.declare(node.id.name), own);
    declareTypeParameters(node.typeParameters, site);
    for (const each of node.implements ?? []) site.read.type(each);
    const written = typeName(node.superClass);
    const types = node.superTypeArguments?.params.map(site.read.type) ?? [];
    const base = knownSuperclass(written, types, site) ?? site.read.value(node.superClass);
    const inherited = site.instance(base);
    if (node.superClass) {
      statics.bases.push(base);
      instance.bases.push(inherited);
    }
    const baseLabel = written?.split('.').at(-1);
    for (const member of node.body.body) {
      const isStatic = member.type === 'StaticBlock' || member.static;
      const frame: Partial<Frame> = isStatic ? { self: own, base } : { self, base: inherited, baseLabel };
      site.scoped(() => readMember(member, isStatic ? statics : instance, site), frame);
    }
  });
  return own;
}
