// Each instance member of a class is a declaration of its own, such as `Editor.prototype.draw`. The code that `new`
// runs belongs to `Editor.prototype.constructor`.
import type { MethodDefinition } from 'oxc-parser';
import { CONSTRUCTOR, INSTANCE, MAX_CONDITIONS } from '../facts.js';
import { annotationOf, classMadeBy, typeFrom } from './annotations.js';
import { isOnlyStored, isWrappedFunction } from './fields.js';
import { noteHeritage } from './heritage.js';
import type { ModuleBuilder } from './module-builder.js';
import { addToHash, emptyScan, type Scan } from './scanned.js';
import { isFunction, noteSignature } from './signatures.js';
import { boundNames, dottedName, keyOf, typeName, type MaybeNode, type Node, type NodeOf } from './syntax.js';

type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>;

export const isHidden = (member: Node) =>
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

  function partFor(key: string, hidden: boolean) {
    const isFirst = !module.isDeclared(`${instance}.${key}`);
    const part = module.draft(`${instance}.${key}`);
    if (isFirst) Object.assign(part, { runs: true, hidden });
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

  /** Each entry in MobX's `makeObservable(this, { width: observable })` belongs to its member, as a decorator would. */
  function takeAnnotations(statement: Node) {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    const isAnnotating = call?.type === 'CallExpression' && /^make(Auto)?Observable$/.test(keyOf(call.callee) ?? '');
    const annotations = isAnnotating ? call.arguments[1] : undefined;
    if (annotations?.type !== 'ObjectExpression') return;
    annotations.properties = annotations.properties.filter((entry) => {
      if (entry.type !== 'Property') return true;
      const [part, annotation] = [`${instance}.${keyOf(entry.key, entry.computed)}`, dottedName(entry.value)];
      if (annotation === undefined || !module.isDeclared(part)) return true;
      addToHash(module.draft(part), annotation);
      return false;
    });
  }

  /** A change to the constructor of an object that a field holds matters to the readers of the field, and seldom beyond. */
  function limitToField(key: string, value: MaybeNode) {
    const made = classMadeBy(value);
    if (made === undefined) return;
    for (const use of [`${made}.${CONSTRUCTOR}`, `${instance}.${key}`])
      construction.conditions.set(use, MAX_CONDITIONS);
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
    const assignments = body?.body.map(assignmentIn).filter((each) => each !== undefined) ?? [];
    for (const [key, value] of assignments) {
      const parameter = value.type === 'Identifier' && params.find((each) => boundNames(each)[0] === value.name);
      module.noteValue(`${instance}.${key}`, value, parameter ? annotationOf(parameter) : undefined);
      if (!module.isDeclared(`${instance}.${key}`)) partFor(key, true).undeclared = true;
      scanInto(partFor(key, true), value, true);
    }
    body?.body.forEach(takeAnnotations);
    scanInto(construction, member, isHidden(member));
    for (const [key, value] of assignments) limitToField(key, value);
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
    if (isWrappedFunction(value)) part.needs = 0;
    noteHeritage(part, member);
    const isEager = scanInto(part, member, isHidden(member));
    if (!isEager || !value || isOnlyStored(value)) return;
    scanInto(construction, value, true);
    limitToField(key, value);
  }

  const isConstructor = (member: Node): member is MethodDefinition =>
    member.type === 'MethodDefinition' && member.kind === 'constructor';
  // The constructor is read last, because a field that it assigns is hidden unless the class declares it.
  members.filter((member) => !isConstructor(member)).forEach(readMember);
  members.filter(isConstructor).forEach(readConstructor);
  if (/(^|\.)(Pure)?Component$/.test(typeName(node.superClass) ?? ''))
    module.addAliases(`${instance}.props`, typeFrom(node.superTypeArguments?.params[0]));
}
