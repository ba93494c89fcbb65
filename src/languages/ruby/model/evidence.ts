// Evidence about a call that the repository does not answer. Gems cannot be read, so it may still work.
import { memoize, perObject } from '../../../graph/collections.js';
import { ANCESTRY } from '../../../graph/marks.js';
import {
  filesMentioning,
  memberAt,
  namesOfMember,
  type Call,
  type CallSite,
  type Member,
  type SourceFile,
} from '../facts.js';
import { isPartial, isViewHelper } from '../files.js';
import { isCallback } from '../idioms.js';
import { lastName, namespaceOf } from '../names.js';
import type { Part, RubyClass, RubyModel } from './classes.js';
import { declarationsNamed, isModule, type DeclaredConstant } from './constants.js';
import { namespaceKey, Ownership } from './declarations.js';
import { gemAnswers, isFrameworkMethod, isOfEveryObject } from './framework-methods.js';
import { columnNamed, resolveOnView } from './methods-by-name.js';
import { definitionsOf, methodsNamed, resolveMethod } from './methods.js';
import { isObjectType, receiverOf, type ObjectType, type Type } from './types.js';

/**
 * How likely it is that a gem gives a class a method.
 * - `closed`: hardly. All its ancestors are the project's or Ruby's.
 * - `extensible`: it is a model, a controller or the like, to which gems often add.
 * - `open`: it inherits from a gem, or calls a gem's macro.
 */
export type Openness = 'closed' | 'extensible' | 'open';

const EXTENSIBLE =
  /^(ApplicationRecord|ActiveRecord::Base|Action[A-Z]\w+::|ActiveJob::|Sidekiq::|ViewComponent::|Hash$|Array$|String$)/;
/** These pass any other name on to some other object. */
const FORWARDING = /^(ActiveRecord::Migration|ActiveSupport::HashWithIndifferentAccess)$/;
/** Rails' macros that define methods which kaskd does not list. */
const GENERATING =
  /^(delegated_type|has_secure_(password|token)|store|composed_of|concerning|has_delegated_json|has_json)$/;

/** A module's methods run in the classes that mix it in. */
const classesBehind = (type: RubyClass, model: RubyModel) =>
  type.isModule ? [type, ...type.descendants().map(model.classNamed)] : [type];

/** Whether a class calls a macro that may define methods which kaskd does not list. `counts` picks the parts to look at. */
export function callsGeneratingMacro(type: RubyClass, model: RubyModel, counts = (_: Part) => true): boolean {
  const generates = (macro: string) => {
    const definers = methodsNamed(macro, model);
    if (definers.length === 0) return GENERATING.test(macro) || !isFrameworkMethod(macro);
    return definers.some(({ owner }) =>
      model
        .classNamed(owner)
        .parts()
        .some(({ definition }) => definition.generates),
    );
  };
  return type
    .parts()
    .filter(counts)
    .some(({ definition }) => definition.mixins?.some(({ how, name }) => how === 'macro' && generates(name)));
}

/** A class with no superclass outside its own file, such as in an initializer, may be a gem's that the app adds to. */
function mayBeReopened(name: string, { snapshot }: RubyModel): boolean {
  const declarations = declarationsNamed(name, snapshot);
  const isOwn = ({ file, value }: DeclaredConstant) =>
    (value.ownership === Ownership.home && !/(^|\/)config\//.test(file)) || value.superclass || value.assigned;
  const isInOwnNamespace = () => namespaceOf(name) !== '' && declarationsNamed(namespaceOf(name), snapshot).some(isOwn);
  return (
    !declarations.some(isOwn) && !isInOwnNamespace() && declarations.every(({ file }) => !/(^|\/)app\//.test(file))
  );
}

const MANY_SIBLINGS = 10;

/** Whether so many classes inherit from the same gems that the project's code shows which methods those supply. */
export function hasManySiblings({ name }: ObjectType, model: RubyModel): boolean {
  const type = model.classNamed(name);
  const subclassesIn = ({ file }: Part) => model.graph.dependents(file).filter(({ kind }) => ANCESTRY.has(kind)).length;
  const names =
    (gem: string) =>
    ({ facts }: SourceFile) =>
      facts.references.some(
        ({ kind, name: written }) => kind !== 'computed' && ANCESTRY.has(kind) && written.endsWith(gem),
      );
  const isCommon = (gem: string) =>
    filesMentioning(model.graph, [lastName(gem)]).filter(names(gem)).length >= MANY_SIBLINGS;
  const unread = type.unknownAncestors().filter((each) => gemAnswers(each, '') === undefined);
  const isShared = (gem: string) =>
    isCommon(gem) ||
    type
      .parts()
      .some(
        (part) => model.classNamed(part.owner).unknownAncestors().includes(gem) && subclassesIn(part) >= MANY_SIBLINGS,
      );
  // A computed superclass, as in `Shop.base_class`, may well be one of the project's own classes.
  const isComputed = unread.some(
    (each) => model.snapshot.isDeclared(namespaceKey(each)) || isModule(each, model.snapshot),
  );
  return (
    !type.isModule &&
    !isComputed &&
    !mayBeReopened(name, model) &&
    !callsGeneratingMacro(type, model) &&
    unread.every(isShared)
  );
}

export function opennessOf(receiver: ObjectType, model: RubyModel): Openness {
  const classes = classesBehind(model.classNamed(receiver.name), model);
  const unknown = classes.flatMap((each) => each.unknownAncestors());
  const isUnread = (name: string) =>
    FORWARDING.test(name) || (name !== 'ApplicationRecord' && gemAnswers(name, '') === undefined);
  const isUnused = receiver.kind === 'instance' && classes.every((each) => each.isModule);
  if (
    isUnused ||
    mayBeReopened(receiver.name, model) ||
    unknown.some(isUnread) ||
    classes.some((each) => callsGeneratingMacro(each, model))
  )
    return 'open';
  return unknown.some((name) => EXTENSIBLE.test(name)) ? 'extensible' : 'closed';
}

/** Whether some class of the repository has a method or a column of this name. */
export const isDefinedSomewhere = (name: string, model: RubyModel): boolean =>
  methodsNamed(name, model).length > 0 || columnNamed(name, model) !== undefined;

/** The gems' classes behind a type. Two types that share one get the same methods from gems. */
export function gemsBehind(type: Type, model: RubyModel): string[] {
  if (type.kind === 'view') return ['ActionView::Base', 'ActionController::Base'];
  if (!isObjectType(type)) return [];
  return classesBehind(model.classNamed(type.name), model).flatMap((each) => each.unknownAncestors());
}

/** The calls of a name that the ordinary facts show: on other values, on constants and on `self`. */
function callsOf(name: string, { facts }: SourceFile): Call[] {
  const onConstants = facts.references.flatMap(({ kind, name: root, chain = [], scope, member, line }) =>
    kind === 'constant' && chain.includes(name)
      ? { name, line, scope, member, receiver: { root, chain: chain.slice(0, chain.indexOf(name)) } }
      : [],
  );
  const onSelf = facts.members.flatMap(({ namesOnSelf, owner }, member) =>
    namesOnSelf.includes(name) ? { name, line: 0, scope: owner, member, receiver: { root: 'self', chain: [] } } : [],
  );
  return [...facts.calls.filter((call) => call.name === name), ...onConstants, ...onSelf];
}

/** More files than this are not searched. A name that is used so widely is not a slip. */
const MAX_FILES = 400;

/**
 * Whether other code makes the same call, and the repository does not answer that either. Existing code is presumed to
 * work, so a gem must supply the method. `gems` are those behind the receiver, whose class may be new.
 * `except` is a file that does not count as existing code.
 */
export function isUsedAlready(
  site: CallSite,
  receiver: Type,
  gems: string[],
  model: RubyModel,
  except?: string,
): boolean {
  const { name } = site;
  const isForeignName = !isFrameworkMethod(name) && !isDefinedSomewhere(name, model);
  const isBare = (call: Call) => call.receiver.root === 'self' && call.receiver.chain.length === 0;

  function isSameUse(call: Call, source: SourceFile): boolean {
    const type = receiverOf(source, call, model.snapshot);
    // Any object may be of this class. A bare name outside a class, or in a partial, may be a local of some other kind.
    if (type.kind === 'unknown' || type.kind === 'gem') return isForeignName && isBare(call) === isBare(site);
    if (type.kind === 'view') {
      const isUnanswered = resolveOnView(source, call, model).status !== 'found';
      return receiver.kind === 'view' && isUnanswered && (!isPartial(source.file) || isForeignName);
    }
    if (type.isGuess && isForeignName) return isBare(call) === isBare(site);
    const { status, hasUnknownAncestor } = resolveMethod(type, name, model);
    if (status === 'found' || (status === 'unknown' && !hasUnknownAncestor)) return false;
    const isSameClass = isObjectType(receiver) && receiver.name === type.name;
    if (type.isGuess) return isSameClass;
    const theirs = gemsBehind(type, model);
    // A function that a gem adds to Kernel shows as a bare call in a class with no gem behind it.
    if (
      isSameClass ||
      (isForeignName && (theirs.some((each) => gems.includes(each)) || (isBare(call) && isBare(site))))
    )
      return true;
    // For a name that the project has too, no other gem may explain their call, and it must not be a macro's symbol.
    const { kind, macro } = memberAt(source.facts, call);
    const isUnread = (gem: string) => gemAnswers(gem, '') === undefined;
    const isCall = (kind === 'method' && !macro) || !site.isVariable;
    return (
      isCall &&
      theirs.some((each) => gems.includes(each)) &&
      theirs.filter(isUnread).every((each) => gems.includes(each))
    );
  }

  if (model.mentioning(name).length > MAX_FILES && isForeignName) return true;
  return filesMentioning(model.graph, [name])
    .filter(({ file }) => file !== except)
    .slice(0, MAX_FILES)
    .some((source) => callsOf(name, source).some((call) => isSameUse(call, source)));
}

const namesOnSide = (member: Member, isOnClass: boolean) =>
  member.kind === 'method'
    ? namesOfMember(member).flatMap((name) =>
        isCallback(name) || (name.startsWith('.') || !!member.singleton) !== isOnClass ? [] : name.replace(/^\./, ''),
      )
    : [];

const namesIn = perObject((type: RubyClass) =>
  memoize((isOnClass: boolean) => [
    ...type.parts().flatMap(({ members }) => members.flatMap((member) => namesOnSide(member, isOnClass))),
    ...(isOnClass
      ? type.extensions().flatMap(({ members }) => members.flatMap((member) => namesOnSide(member, false)))
      : []),
    ...((!isOnClass && type.isModel() && type.table()?.columns) || []),
  ]),
);

/** The methods and columns that the repository gives a receiver. */
export const methodNamesOf = ({ name, kind }: ObjectType, model: RubyModel): string[] =>
  namesIn(model.classNamed(name))(kind !== 'instance');

/** The methods of all view helpers. */
export const helperNamesOf = perObject((model: RubyModel): string[] =>
  model.graph
    .files()
    .filter(isViewHelper)
    .flatMap((file) => methodNamesOf({ name: model.graph.nodeOf(file).name, kind: 'instance' }, model)),
);

/** Whether a block that is given to this method runs with the same `self` as the code around it. */
export function keepsSelf(method: string, model: RubyModel): boolean {
  const definers = methodsNamed(method, model);
  const changesSelf = ({ namesOnSelf, namesOnOthers }: Member) =>
    [...namesOnSelf, ...namesOnOthers].some((name) => /^(instance|class|module)_(eval|exec)$|^define_/.test(name));
  if (
    /^(->|lambda|proc|new|configure|draw|define|setup|included|on_load|scope|extending|with_options)$|\./.test(method)
  )
    return false;
  if (isFrameworkMethod(method) || isOfEveryObject(method)) return !definers.some(({ member }) => changesSelf(member));
  // A method that passes its block on may pass it to anything.
  return definers.length > 0 && definers.every(({ member }) => member.yields && !changesSelf(member));
}

/** Whether a class has the method on its other side: `self.rate` for `rate`, or the reverse. */
export function isOnOtherSide({ name: owner, kind }: ObjectType, name: string, model: RubyModel): boolean {
  const [method] = definitionsOf(model.classNamed(owner), kind === 'instance' ? 'class' : 'instance', name);
  return method !== undefined;
}
