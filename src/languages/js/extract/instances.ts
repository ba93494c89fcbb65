// Each instance member of a class is a declaration of its own, such as `Editor.prototype.draw`. The code that `new`
// runs, and the members that may be called without being named, belong to `Editor.prototype.constructor`.
import type { MethodDefinition } from 'oxc-parser';
import { CONSTRUCTOR, INSTANCE } from '../facts.js';
import { annotationOf, typeFrom } from './annotations.js';
import type { ModuleBuilder } from './module-builder.js';
import { addToHash, emptyScan, type Scan } from './scanned.js';
import { isFunction, noteSignature } from './signatures.js';
import { boundNames, IMPLICIT_METHODS, keyOf, typeName, type MaybeNode, type Node, type NodeOf } from './syntax.js';

type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>;

const isHidden = (member: Node) =>
  ('accessibility' in member && member.accessibility === 'private') ||
  ('key' in member && member.key.type === 'PrivateIdentifier');

/** `this.rate = value`, as a statement of its own. */
function assignmentIn(statement: Node): [key: string, value: Node] | undefined {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return undefined;
  const key = node.left.object.type === 'ThisExpression' && keyOf(node.left.property, node.left.computed);
  return key && !key.includes('.') ? [key, node.right] : undefined;
}

export function readInstance(name: string, node: ClassNode, members: Node[], module: ModuleBuilder): void {
  const instance = `${name}.${INSTANCE}`;
  const construction = Object.assign(module.draft(`${name}.${CONSTRUCTOR}`), { runs: true });
  const implicit = new Set<string>();

  function partFor(key: string, hidden: boolean) {
    const isFirst = !module.isDeclared(`${instance}.${key}`);
    const part = module.draft(`${instance}.${key}`);
    if (isFirst) Object.assign(part, { runs: true, hidden, overridesNothing: node.superClass ? undefined : true });
    return part;
  }

  /** Other files do not see the types of a hidden member. Returns whether its initial value calls anything. */
  function scanInto(part: Scan, member: MaybeNode, hidden: boolean): boolean {
    const { shape, exposes } = hidden ? emptyScan() : part;
    const scan: Scan = { ...part, shape, exposes, eager: false, self: name };
    module.scan(member, scan);
    if (scan.passesThis) construction.uses.add(instance);
    if (member && module.mentions(member, /\bthis\.constructor\b|\bnew\.target\b/)) part.uses.add(name);
    return scan.eager;
  }

  function readConstructor(member: MethodDefinition) {
    const { params, body } = member.value;
    noteSignature(construction, member.value);
    for (const parameter of params) {
      const [key] = parameter.type === 'TSParameterProperty' ? boundNames(parameter) : [];
      if (key === undefined) continue;
      scanInto(partFor(key, isHidden(parameter)), parameter, true);
      module.addAliases(`${instance}.${key}`, typeFrom(annotationOf(parameter)));
    }
    for (const [key, value] of body?.body.map(assignmentIn).filter((each) => each !== undefined) ?? []) {
      const parameter = value.type === 'Identifier' && params.find((each) => boundNames(each)[0] === value.name);
      module.noteValue(`${instance}.${key}`, value, parameter ? annotationOf(parameter) : undefined);
      if (!module.isDeclared(`${instance}.${key}`)) partFor(key, true).undeclared = true;
      scanInto(partFor(key, true), value, true);
    }
    scanInto(construction, member, isHidden(member));
  }

  function readMember(member: Node) {
    const key = 'key' in member ? keyOf(member.key, 'computed' in member && member.computed) : undefined;
    if (key === undefined || key.includes('.')) return void scanInto(construction, member, isHidden(member));
    const part = partFor(key, isHidden(member));
    const value = 'value' in member ? (member.value as MaybeNode) : undefined;
    const isAccessor = 'kind' in member && member.kind !== 'method';
    if (!isAccessor) noteSignature(part, value);
    if (!isFunction(value)) module.noteValue(`${instance}.${key}`, value, annotationOf(member));
    else if (isAccessor) module.addAliases(`${instance}.${key}`, typeFrom(value.returnType));
    const isEager = scanInto(part, member, isHidden(member));
    if (isEager && !isFunction(value)) scanInto(construction, value, true);
    const isDecorated = 'decorators' in member && !!member.decorators?.length;
    // A superclass may call any member, as React calls `render`.
    const mayOverride = node.superClass && !key.startsWith('#');
    if (mayOverride || isDecorated || IMPLICIT_METHODS.has(key)) implicit.add(`${instance}.${key}`);
  }

  const isConstructor = (member: Node): member is MethodDefinition =>
    member.type === 'MethodDefinition' && member.kind === 'constructor';
  // The constructor is read last, because a field that it assigns is hidden unless the class declares it.
  members.filter((member) => !isConstructor(member)).forEach(readMember);
  members.filter(isConstructor).forEach(readConstructor);
  // Removing a member that is called implicitly changes every instance.
  for (const member of [...implicit].toSorted()) {
    construction.members.add(member);
    addToHash(construction, member);
  }
  if (/(^|\.)(Pure)?Component$/.test(typeName(node.superClass) ?? ''))
    module.addAliases(`${instance}.props`, typeFrom(node.superTypeArguments?.params[0]));
}
