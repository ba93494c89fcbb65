// Each instance member of a class is a part, `Editor.prototype.draw`. What runs for whoever makes an instance, or may be
// called by code that does not name it, belongs to `Editor.prototype.constructor`.
import type { MethodDefinition } from 'oxc-parser';
import { CONSTRUCTOR, INSTANCE } from '../facts.js';
import { annotationOf, heldByType } from './annotations.js';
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
  const maker = Object.assign(module.draft(`${name}.${CONSTRUCTOR}`), { runs: true });
  const unnamed = new Set<string>();

  function partFor(key: string, hidden: boolean) {
    const isFirst = !module.isDeclared(`${instance}.${key}`);
    const part = module.draft(`${instance}.${key}`);
    if (isFirst) Object.assign(part, { runs: true, hidden, overridesNothing: node.superClass ? undefined : true });
    return part;
  }

  /** What a hidden member's type names is not shown to other files. Returns whether the member calls anything at once. */
  function scanInto(part: Scan, member: MaybeNode, hidden: boolean): boolean {
    const { shape, exposes } = hidden ? emptyScan() : part;
    const scan: Scan = { ...part, shape, exposes, eager: false, self: name };
    module.scan(member, scan);
    if (scan.handsOnThis) maker.uses.add(instance);
    if (member && module.mentions(member, /\bthis\.constructor\b|\bnew\.target\b/)) part.uses.add(name);
    return scan.eager;
  }

  function readConstructor(member: MethodDefinition) {
    const { params, body } = member.value;
    noteSignature(maker, member.value);
    for (const parameter of params) {
      const [key] = parameter.type === 'TSParameterProperty' ? boundNames(parameter) : [];
      if (key === undefined) continue;
      scanInto(partFor(key, isHidden(parameter)), parameter, true);
      module.addAliases(`${instance}.${key}`, heldByType(annotationOf(parameter)));
    }
    for (const [key, value] of body?.body.map(assignmentIn).filter((each) => each !== undefined) ?? []) {
      const parameter = value.type === 'Identifier' && params.find((each) => boundNames(each)[0] === value.name);
      module.noteValue(`${instance}.${key}`, value, parameter ? annotationOf(parameter) : undefined);
      if (!module.isDeclared(`${instance}.${key}`)) partFor(key, true).undeclared = true;
      scanInto(partFor(key, true), value, true);
    }
    scanInto(maker, member, isHidden(member));
  }

  function readMember(member: Node) {
    const key = 'key' in member ? keyOf(member.key, 'computed' in member && member.computed) : undefined;
    if (key === undefined || key.includes('.')) return void scanInto(maker, member, isHidden(member));
    const part = partFor(key, isHidden(member));
    const value = 'value' in member ? (member.value as MaybeNode) : undefined;
    const isAccessor = 'kind' in member && member.kind !== 'method';
    if (!isAccessor) noteSignature(part, value);
    if (!isFunction(value)) module.noteValue(`${instance}.${key}`, value, annotationOf(member));
    else if (isAccessor) module.addAliases(`${instance}.${key}`, heldByType(value.returnType));
    const isEager = scanInto(part, member, isHidden(member));
    if (isEager && !isFunction(value)) scanInto(maker, value, true);
    const isDecorated = 'decorators' in member && !!member.decorators?.length;
    // A superclass may call any member, as React calls `render`.
    const mayOverride = node.superClass && !key.startsWith('#');
    if (mayOverride || isDecorated || IMPLICIT_METHODS.has(key)) unnamed.add(`${instance}.${key}`);
  }

  const isConstructor = (member: Node): member is MethodDefinition =>
    member.type === 'MethodDefinition' && member.kind === 'constructor';
  // The fields come first, since they tell whether what the constructor assigns is hidden.
  members.filter((member) => !isConstructor(member)).forEach(readMember);
  members.filter(isConstructor).forEach(readConstructor);
  // To drop a member that is called unnamed changes every instance.
  for (const member of [...unnamed].toSorted()) {
    maker.members.add(member);
    addToHash(maker, member);
  }
  if (/(^|\.)(Pure)?Component$/.test(typeName(node.superClass) ?? ''))
    module.addAliases(`${instance}.props`, heldByType(node.superTypeArguments?.params[0]));
}
