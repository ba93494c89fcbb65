// The nodes that define something: classes, modules, constants and methods.
import * as prism from '@ruby/prism/src/nodes.js';
import { unownedKey, WILDCARD, type Definition } from '../facts.js';
import { lastName, namespaceOf } from '../names.js';
import { noteTableSetting } from './inspectors/schema.js';
import { namesHandledBy } from './missing-methods.js';
import { forwardsOf, parametersOf } from './parameters.js';
import { bodyPlace, type MemberDraft, type Place } from './recorder.js';
import {
  argumentsOf,
  blockOf,
  constantPath,
  isSelf,
  literal,
  statementsOf,
  type MaybeNode,
  type Node,
} from './syntax.js';
import { on, type Visitor, type VisitorEntry, type Walk } from './visitor.js';

const isSignature = (node: Node) => node instanceof prism.CallNode && node.name === 'sig' && node.block !== null;

/** A call on the class itself, which may define methods. */
const isMacro = (node: Node) =>
  node instanceof prism.CallNode && isSelf(node.receiver) && node.name !== 'private_constant';

/** The Sorbet `sig` above a method is part of that method, not of the class body. */
const signatures = new WeakMap<Node, Node>();

export function visitStatement(statement: Node, place: Place, walk: Walk): void {
  const { member } = place;
  const hash = member.digest.value;
  walk.visit(statement, place);
  if (member.digest.value !== hash) (member.statements ??= new Set()).add(statement);
}

export function visitBody(statements: Node[], place: Place, walk: Walk): void {
  statements.forEach((statement, position) => {
    const next = statements[position + 1];
    if (next instanceof prism.DefNode && isSignature(statement)) signatures.set(next, statement);
    else visitStatement(statement, place, walk);
    if (isMacro(statement)) noteCode(place, walk);
  });
}

/** Marks the enclosing class as having code. The code in `class << self` also counts for the class around it. */
function noteCode({ owner }: Pick<Place, 'owner'>, walk: Walk): void {
  const definition = walk.definitions[owner];
  if (!definition) return;
  definition.hasCode = true;
  if (definition.kind === 'singleton') noteCode({ owner: definition.within }, walk);
}

/** Adds a conditional or nested definition's name to the surrounding hash, so that moving it counts as a change. */
export function noteBranch(place: Place, name: string): void {
  if (place.conditional || place.member.kind !== 'body') place.member.digest.add(name);
}

/** `self::A` is defined in the current scope, like a bare `A`. */
export function definedPath(node: Node): string | undefined {
  const isOnSelf = node instanceof prism.ConstantPathNode && node.parent instanceof prism.SelfNode;
  return isOnSelf ? (node.name ?? undefined) : constantPath(node);
}

/** `Base` in `< Base`, `< Base[7.1]` and `< Base.with(:a)`. */
function superclassOf(node: MaybeNode): Node | undefined {
  if (node instanceof prism.CallNode) return superclassOf(node.receiver);
  return node && constantPath(node) !== undefined ? node : undefined;
}

/** Each field of a `Struct.new(:a, :b)` or a `Data.define(:a, :b)` is a method. Returns false for any other node. */
function addFields(node: Node, inside: Place, walk: Walk): boolean {
  const base = node instanceof prism.CallNode ? constantPath(node.receiver)?.replace(/^::/, '') : undefined;
  const definition = walk.definitions[inside.owner];
  if (!(node instanceof prism.CallNode) || !definition || (base !== 'Struct' && base !== 'Data')) return false;
  definition.superclass ??= base;
  for (const field of argumentsOf(node).filter((each) => !(each instanceof prism.KeywordHashNode))) {
    const name = literal(field);
    if (name === undefined) definition.generates = [WILDCARD];
    else
      for (const each of base === 'Struct' ? [name, `${name}=`] : [name])
        addMethod(each, false, inside, walk).isAttribute = true;
    walk.claimed.add(field);
  }
  return true;
}

/** Records a class or module, and returns the place inside it. The superclass is looked up before it exists. */
function open(definition: Definition, superclass: MaybeNode, node: Node, outer: Place, walk: Walk): Place {
  const position = walk.definitions.length;
  const name = lastName(definition.path);
  const member = walk.addMember('body', name, position);
  member.node = node;
  const header = { ...outer, member };
  const parent = superclassOf(superclass);
  const parentName = constantPath(parent);
  if (parent && parentName !== undefined) {
    definition.superclass = parentName;
    const chain = superclass instanceof prism.CallNode ? [superclass.name] : undefined;
    walk.refer(header, 'inherit', parentName, parent, { chain });
    walk.claimed.add(parent);
  }
  member.digest.add(`${definition.kind} ${definition.path}`);
  walk.visit(superclass, header);
  noteBranch(outer, name);
  definition.description = walk.describe(node);
  member.owner = walk.define(definition, node);
  const scope = definition.assigned ? outer.scope : member.owner;
  const visibility = { current: 'public' };
  const inside = {
    scope,
    owner: member.owner,
    member,
    singleton: false,
    deferred: false,
    conditional: false,
    visibility,
  };
  // A superclass that is built from arguments, as by `DelegateClass(Order)`, may have any method.
  const isBuilt =
    superclass && (!parent || (superclass instanceof prism.CallNode && argumentsOf(superclass).length > 0));
  if (isBuilt && !addFields(superclass, inside, walk) && !definition.superclass?.endsWith('Migration'))
    definition.generates = [WILDCARD];
  return inside;
}

const visitNamespace: Visitor<prism.ClassNode | prism.ModuleNode> = (node, place, walk) => {
  const isClass = node instanceof prism.ClassNode;
  const path = definedPath(node.constantPath);
  if (path === undefined) walk.visit(node.constantPath, place);
  const definition: Definition = { kind: isClass ? 'class' : 'module', path: path ?? node.name, within: place.scope };
  visitBody(statementsOf(node.body), open(definition, isClass ? node.superclass : null, node, place, walk), walk);
};

export const isInMixinHook = ({ member }: Place) => /^(included|prepended|extended)$/.test(member.name);

const visitSingleton: Visitor<prism.SingletonClassNode> = (node, place, walk) => {
  const target = constantPath(node.expression);
  if (target !== undefined) return visitPatch(target, statementsOf(node.body), place, walk, true);
  if (place.member.kind !== 'body' || !isSelf(node.expression)) {
    walk.visit(node.expression, place);
    // In `def self.included(base)`, `class << base` gives class methods to whatever includes the module.
    return walk.visit(node.body, { ...place, deferred: true, singleton: place.singleton || isInMixinHook(place) });
  }
  const owner = walk.define({ kind: 'singleton', path: '', within: place.scope });
  const inside = { ...place, scope: owner, singleton: true, visibility: { current: 'public' } };
  visitBody(statementsOf(node.body), inside, walk);
};

/** Code that adds to a class from outside it. Its constants are still looked up in the scope around it. */
export function visitPatch(target: string, statements: Node[], place: Place, walk: Walk, singleton = false): void {
  const owner = walk.define({ kind: 'patch', path: target, within: place.scope });
  visitBody(statements, { ...bodyPlace(walk, owner, place.scope, lastName(target)), singleton }, walk);
}

const CLASS_MAKERS: Record<string, Definition['kind']> = {
  'Class.new': 'class',
  'Struct.new': 'class',
  'Data.define': 'class',
  'Module.new': 'module',
};

function visitConstantWrite(path: string, value: MaybeNode, node: Node, place: Place, walk: Walk): void {
  const maker =
    value instanceof prism.CallNode ? `${constantPath(value.receiver)?.replace(/^::/, '')}.${value.name}` : '';
  const kind = CLASS_MAKERS[maker];
  if (kind && value instanceof prism.CallNode) {
    const [first, ...rest] = argumentsOf(value);
    const superclass = maker === 'Class.new' ? first : null;
    const inside = open({ kind, path, within: place.scope, assigned: true }, superclass, node, place, walk);
    inside.member.digest.add(maker);
    addFields(value, inside, walk);
    for (const argument of superclass ? rest : argumentsOf(value)) walk.visit(argument, inside);
    return visitBody(blockOf(value), inside, walk);
  }
  const member = walk.addMember('constant', lastName(path), place.owner);
  member.digest.add(namespaceOf(path));
  member.node = value;
  walk.constants.set(path, value);
  noteBranch(place, path);
  walk.visit(value, { ...place, member });
  const description = walk.describe(node);
  walk.define({ kind: 'constant', path, within: place.scope, alias: constantPath(value), description });
}

const visitWrite: Visitor<prism.ConstantWriteNode | prism.ConstantOrWriteNode> = (node, place, walk) =>
  visitConstantWrite(node.name, node.value, node, place, walk);

const visitPathWrite: Visitor<prism.ConstantPathWriteNode | prism.ConstantPathOrWriteNode> = (node, place, walk) => {
  const path = definedPath(node.target);
  if (path !== undefined) return visitConstantWrite(path, node.value, node, place, walk);
  walk.visit(node.target, place);
  walk.visit(node.value, place);
};

/** `A, B = 1, 2`. The values stay in the body's hash. */
const visitTarget: Visitor<prism.ConstantTargetNode | prism.ConstantPathTargetNode> = (node, place, walk) => {
  place.member.digest.add(node.name ?? '');
  visitConstantWrite(constantPath(node) ?? node.name ?? '', null, node, place, walk);
};

export function addMethod(name: string, singleton: boolean, place: Place, walk: Walk): MemberDraft {
  const member = walk.addMember('method', name, place.owner);
  if (singleton) member.singleton = true;
  // A bare `private` does not apply to `def self.name`.
  const visibility = singleton && !place.singleton ? 'public' : place.visibility.current;
  if (visibility === 'private') member.private = true;
  if (visibility === 'protected') member.protected = true;
  member.digest.add(visibility);
  noteCode(place, walk);
  return member;
}

const visitDef: Visitor<prism.DefNode> = (node, place, walk) => {
  noteBranch(place, node.name);
  if (node.name.startsWith('test_')) walk.declareTests();
  const isNested = place.member.kind === 'method';
  // Of the blocks in a class body, only a concern's are known to define methods of that class.
  const isInOtherBlock = place.deferred && !place.singleton && !place.member.namesOnSelf.has('included');
  if (isNested || isInOtherBlock || !isSelf(node.receiver)) walk.declare(unownedKey(node.name));
  const member = isNested ? place.member : addMethod(node.name, place.singleton || node.receiver !== null, place, walk);
  if (!isNested) {
    Object.assign(member, { node, parameters: parametersOf(node.parameters), forwardsTo: forwardsOf(node) });
    if (member.singleton) noteTableSetting(node.name, statementsOf(node.body).at(-1), place.owner, walk);
    if (node.name === 'method_missing') member.handles = namesHandledBy(node, walk.constants);
    if (place.visibility.current === 'module_function') member.otherNames = [`.${node.name}`];
  }
  const inside = { ...place, member, deferred: true };
  if (!isSelf(node.receiver)) walk.visit(node.receiver, inside);
  walk.visit(signatures.get(node), inside);
  walk.visit(node.parameters, inside);
  walk.visit(node.body, inside);
};

/** `alias total sum` is a method `total` that calls `sum`. */
export function addAlias(names: MaybeNode[], place: Place, walk: Walk): boolean {
  const [name, original] = names.map(literal);
  if (name === undefined || original === undefined || place.member.kind !== 'body') return false;
  noteBranch(place, name);
  const member = addMethod(name, place.singleton, place, walk);
  member.aliasOf = original;
  member.digest.add(original);
  member.namesOnSelf.add(original);
  return true;
}

const visitAlias: Visitor<prism.AliasMethodNode> = ({ newName, oldName }, place, walk) => {
  if (!addAlias([newName, oldName], place, walk)) for (const name of [newName, oldName]) walk.visit(name, place);
};

export const definitionVisitors = (): VisitorEntry[] => [
  on(prism.ClassNode, visitNamespace),
  on(prism.ModuleNode, visitNamespace),
  on(prism.SingletonClassNode, visitSingleton),
  on(prism.DefNode, visitDef),
  on(prism.AliasMethodNode, visitAlias),
  on(prism.ConstantWriteNode, visitWrite),
  on(prism.ConstantOrWriteNode, visitWrite),
  on(prism.ConstantPathWriteNode, visitPathWrite),
  on(prism.ConstantPathOrWriteNode, visitPathWrite),
  on(prism.ConstantTargetNode, visitTarget),
  on(prism.ConstantPathTargetNode, visitTarget),
];
