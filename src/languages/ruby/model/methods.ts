// Ruby's method lookup: which method a name means on a receiver of known class.
import { memoize, perObject } from '../../../graph/collections.js';
import { ANCESTRY } from '../../../graph/marks.js';
import { definitionIn, found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { filesMentioning, namesOfMember, rubyFactsIn, sqlAliasKey, unownedKey, type Member } from '../facts.js';
import { isViewHelper } from '../files.js';
import { fitsPattern, isMadeByPattern, lastName, withoutSuffix } from '../names.js';
import type { Part, RubyClass, RubyModel } from './classes.js';
import { constantsOf, writtenName } from './declarations.js';
import {
  gemAnswers,
  hasUrlHelpers,
  isOfCollections,
  isOfEveryObject,
  isOfModels,
  isOfRecords,
} from './framework-methods.js';
import { byDefinedName } from './members.js';
import { definitionKey, sharedKey, UNIVERSAL_OWNER } from './mentions.js';
import { columnMethod, methodsOfColumn } from './schema.js';
import type { ObjectType } from './types.js';
import { resolveUrlHelper } from './urls.js';

export interface Method {
  file: string;
  /** The full name of its class or module. For a column, the table. */
  owner: string;
  /** `#total` or `.rate`. */
  label: string;
  /** Absent for a column. */
  member?: Member;
}

export type MethodResolution = Resolution<Method> & {
  /** With `unknown`: nothing is known to answer, but the class has an ancestor whose methods cannot be read. */
  hasUnknownAncestor?: boolean;
  /** With `unknown`: the repository has a method of this name, and some class may get that at run time. */
  mayBeAdded?: boolean;
  /** With `found`, where the receiver's class is not known: every method that the name may mean. */
  candidates?: Method[];
};

export interface Lookup {
  /** The call has an explicit receiver, so that Kernel's private functions are out of reach. */
  isFromOutside?: boolean;
  /** For `super`: the class after which the search starts. */
  after?: string;
}

const defines = (member: Member, name: string, isOnClass: boolean) =>
  member.kind === 'method' &&
  (isOnClass && !member.singleton
    ? !!member.otherNames?.includes(`.${name}`)
    : isOnClass === !!member.singleton && namesOfMember(member).includes(name));

/** The repository's definitions of a method, in the order in which Ruby finds them. Each overrides the later ones. */
export function* definitionsOf(type: RubyClass, side: ObjectType['kind'], name: string, after?: string) {
  function* within(parts: Part[], isOnClass: boolean, label: string): Generator<Required<Method>> {
    for (const { members, file, owner } of parts) {
      const member = byDefinedName(members)
        .get(name)
        ?.findLast((each) => defines(each, name, isOnClass));
      if (member) yield { file, owner, label: label + name, member };
    }
  }
  const all = type.parts();
  const parts = after === undefined ? all : all.slice(all.findLastIndex(({ owner }) => owner === after) + 1);
  if (side === 'instance') return yield* within(parts, false, '#');
  yield* within(parts, true, '.');
  // These include the module itself, after `extend self`.
  yield* within(type.extensions(), false, '.');
}

/** Whether a class never runs the method that it gets from `parent`, because it overrides it without `super`. */
export function overrides(type: RubyClass, side: ObjectType['kind'], name: string, parent: RubyClass): boolean {
  const isAliased = () => type.parts().some(({ members }) => members.some(({ aliasOf }) => aliasOf === name));
  const positionOf = (owner: string) => type.ancestors.indexOf(owner);
  for (const { owner, member } of definitionsOf(type, side, name)) {
    const isBehindParent = positionOf(parent.name) !== -1 && positionOf(owner) > positionOf(parent.name);
    if (parent.ancestors.includes(owner) || isBehindParent) return false;
    if (!member.namesOnSelf.includes(name)) return !isAliased();
  }
  return false;
}

export interface NamedMethod extends Required<Method> {
  /** It belongs to a module, a patch or the top level, so that other classes may have it too. */
  isOfModule: boolean;
}

const indexBy = (keyOf: (name: string) => string) =>
  perObject(({ graph }: RubyModel) =>
    memoize((name: string): NamedMethod[] =>
      filesMentioning(graph, [keyOf(name)]).flatMap(({ file, facts }) =>
        facts.members
          .filter((member) => defines(member, name, true) || defines(member, name, false))
          .map((member) => {
            const declaration = constantsOf(file, facts)[member.owner];
            const [owner, label] = [declaration ? writtenName(declaration) : '', (member.singleton ? '.' : '#') + name];
            return { file, owner, label, member, isOfModule: declaration?.kind !== 'class' };
          }),
      ),
    ),
  );

const [methodIndexOf, sharedIndexOf] = [indexBy(definitionKey), indexBy(sharedKey)];

/** Every method of this name, in any class. */
export const methodsNamed = (name: string, model: RubyModel): NamedMethod[] => methodIndexOf(model)(name);

/** Leaves unread the files that define the name only in ordinary classes. For `call`, that may be a thousand. */
const sharedMethodsNamed = (name: string, model: RubyModel) => sharedIndexOf(model)(name);

/** Whether the method is in a module that no class is seen to mix in. A plug-in may mix it in at run time. */
function isInUnusedModule(name: string, type: RubyClass, model: RubyModel): boolean {
  const { graph } = model;
  const isMixedIn = ({ file, owner }: Method) =>
    graph.dependents(file).some(({ kind, from }) => ANCESTRY.has(kind) && graph.nodeOf(from).name !== from) ||
    rubyFactsIn(graph, file)?.references.some(
      (each) => each.kind === 'mixin' && lastName(each.name) === lastName(owner),
    );
  const isShared = ({ file, isOfModule, member }: NamedMethod) =>
    isOfModule && !member.singleton && !isViewHelper(file) && graph.nodeOf(file).role !== 'test';
  return sharedMethodsNamed(name, model).some(
    (method) => method.owner !== type.name && isShared(method) && !isMixedIn(method),
  );
}

/** Whether one migration names both a column and the model's table. */
function isMigrated(column: string, type: RubyClass, { mentioning }: RubyModel): boolean {
  const migrations = mentioning(column).filter((file) => /(^|\/)db\/migrate\//.test(file));
  return migrations.some((file) => type.tableNames().some((table) => mentioning(table).includes(file)));
}

/** An `attribute`, an `alias_attribute` or an association has a column's methods, such as `title_changed?`. */
const isOfDeclaredAttribute = (type: RubyClass, method: string) =>
  type
    .parts()
    .some(({ members }) =>
      members.some(({ macro, name }) => macro && method.includes(name) && methodsOfColumn(name).includes(method)),
    );

/** Whether the app's code defines the method for all objects, in an owner that fits. The top level has the empty name. */
const isDefinedIn = (owners: RegExp, name: string, model: RubyModel) =>
  sharedMethodsNamed(name, model).some(
    ({ owner, file, member }) => owners.test(owner) && !member.macro && model.graph.nodeOf(file).role !== 'test',
  );

/** Whether Ruby, Rails, `method_missing` or a computed definition answers the name. */
function isSupplied(type: RubyClass, side: ObjectType['kind'], name: string, { isFromOutside }: Lookup): boolean {
  const handlesIt = ({ member }: Required<Method>) => member.handles?.some((each) => fitsPattern(each, name)) ?? true;
  return (
    isOfEveryObject(name, isFromOutside) ||
    type.unknownAncestors().some((ancestor) => gemAnswers(ancestor, name, side === 'instance')) ||
    (type.isModel() && (side === 'instance' ? isOfRecords : isOfModels)(name)) ||
    (side === 'relation' && isOfCollections(name)) ||
    [...type.parts(), ...type.extensions()].some(({ definition }) =>
      definition.generates?.some((each) => isMadeByPattern(each, name)),
    ) ||
    (side === 'instance' && isOfDeclaredAttribute(type, name)) ||
    [...definitionsOf(type, side, 'method_missing')].some(handlesIt)
  );
}

/** Whether an unknown macro, or a wholly computed definition, may have made the method. */
export function mayBeGenerated(type: RubyClass, name: string): boolean {
  const stem = withoutSuffix(name);
  const isAlike = (symbol: string) =>
    symbol === name || symbol === stem || stem.startsWith(`${symbol}_`) || stem.endsWith(`_${symbol}`);
  return type
    .parts()
    .some(
      ({ definition, members }) =>
        definition.generates?.some((each) => fitsPattern(each, name)) ||
        members.some(({ symbols }) => symbols?.some(isAlike)),
    );
}

/** The meaning of a name that no ancestor in the repository defines. */
function resolveUndefined(receiver: ObjectType, name: string, model: RubyModel, lookup: Lookup): MethodResolution {
  const [type, side] = [model.classNamed(receiver.name), receiver.kind];
  const unknown = type.unknownAncestors();
  const table = type.isModel() ? type.table() : undefined;
  const column = table && (side === 'instance' || name.startsWith('find_by_')) ? columnMethod(name, table) : undefined;
  if (column && !type.parts().some(({ definition }) => definition.ignoredColumns?.includes(column.label.slice(1))))
    return found(column, receiver.isGuess ? 'likely' : 'certain');

  const route = unknown.some(hasUrlHelpers) ? resolveUrlHelper(name, model.snapshot) : undefined;
  if (route?.status === 'found' || isSupplied(type, side, name, lookup) || isDefinedIn(UNIVERSAL_OWNER, name, model))
    return UNKNOWN;
  if (side === 'instance' && type.isModel() && model.snapshot.isDeclared(sqlAliasKey(withoutSuffix(name))))
    return UNKNOWN;
  const mayBeAdded =
    model.snapshot.isDeclared(unownedKey(name)) ||
    isDefinedIn(/^$/, name, model) ||
    ((unknown.length > 0 || type.isModule) && isInUnusedModule(name, type, model));
  if (mayBeAdded) return { ...UNKNOWN, mayBeAdded };
  // Any class whose superclass is computed or a gem's may be a model.
  const mayBeColumn = unknown.length > 0 && !table?.isComplete && side === 'instance' && !name.endsWith('!');
  if (mayBeColumn && isMigrated(withoutSuffix(name), type, model)) return UNKNOWN;

  const hasUnknownMethods = (ancestor: string) =>
    ancestor !== 'ApplicationRecord' && gemAnswers(ancestor, name) === undefined;
  if (route || unknown.some(hasUnknownMethods)) return { ...UNKNOWN, hasUnknownAncestor: true };
  const isUnsure = receiver.isGuess || (type.isModel() && mayBeColumn) || mayBeGenerated(type, name);
  return missing(isUnsure ? 'likely' : 'certain');
}

/** How much reason a resolution gives to think that the call works. */
function hopeIn(resolution: MethodResolution): number {
  if (resolution.status === 'missing') return resolution.certainty === 'certain' ? 0 : 1;
  return resolution.status === 'found' ? 4 : resolution.hasUnknownAncestor ? 2 : 3;
}

function lookUp(receiver: ObjectType, name: string, model: RubyModel, lookup: Lookup): MethodResolution {
  const type = model.classNamed(receiver.name);
  const [method] = definitionsOf(type, receiver.kind, name, lookup.after);
  if (method) return found(method, receiver.isGuess ? 'likely' : 'certain');
  const own = resolveUndefined(receiver, name, model, lookup);
  if (receiver.isExact || definitionIn(own) || (own.status === 'unknown' && !own.hasUnknownAncestor)) return own;

  // A base class or a module may call a method that only its descendants have.
  if (type.isModule && type.descendants().length === 0) return { ...UNKNOWN, hasUnknownAncestor: true };
  return type
    .descendants()
    .map((each) => resolveMethod({ ...receiver, name: each, isExact: true }, name, model, lookup))
    .reduce((best, each) => (hopeIn(each) > hopeIn(best) ? each : best), own);
}

const resolutionsIn = perObject((_: RubyModel) => new Map<string, MethodResolution>());

export function resolveMethod(
  receiver: ObjectType,
  name: string,
  model: RubyModel,
  lookup: Lookup = {},
): MethodResolution {
  const flags = [receiver.isExact, receiver.isGuess, lookup.isFromOutside].map((flag) => (flag ? 1 : 0)).join('');
  const key = `${receiver.kind} ${receiver.name} ${name} ${flags} ${lookup.after}`;
  const resolution = resolutionsIn(model).get(key) ?? lookUp(receiver, name, model, lookup);
  resolutionsIn(model).set(key, resolution);
  return resolution;
}

/** The versions of a method that the descendants of the receiver's class define for themselves. */
export function overridesOf(receiver: ObjectType, name: string, model: RubyModel): NamedMethod[] {
  const others = receiver.isExact ? [] : methodsNamed(name, model).filter(({ owner }) => owner !== receiver.name);
  return others.filter(({ owner }) => model.classNamed(receiver.name).descendants().includes(owner));
}
