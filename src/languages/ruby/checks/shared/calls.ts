// Pairs what a call ran before the change with what it runs after it, for each class that its receiver may have.
import { definitionIn } from '../../../resolution.js';
import { isSelfExpression, labelOf, memberAt, type CallSite } from '../../facts.js';
import { isMadeByFramework } from '../../files.js';
import { misfit, type Misfit } from '../../model/arguments.js';
import { isDefaultConstructor, methodsOf, parametersOf, resolveCall, type Callee } from '../../model/calls.js';
import type { RubyModel } from '../../model/classes.js';
import { isDistinctive, isOfCollections, isOfModels } from '../../model/framework-methods.js';
import { columnNamed, isGeneratedAnywhere } from '../../model/methods-by-name.js';
import { methodsNamed, overridesOf, resolveMethod, type Method, type NamedMethod } from '../../model/methods.js';
import {
  isObjectType,
  receiverOf,
  sideAt,
  UNKNOWN_TYPE,
  type ObjectType,
  type Side,
  type Type,
} from '../../model/types.js';
import { isNamedAfterClass, withoutSuffix } from '../../names.js';
import type { Fault, Source } from './context.js';

/** One method that a call leads to, on both sides of the change. */
export interface CalleeChange {
  before: Callee;
  after: Callee;
  /** It is the method that the call names, and not one that the call is forwarded to. */
  isDirect: boolean;
}

/** Why a method rejects the arguments `given` to it. Undefined if it may accept them. */
export function misfitOf({ name, given }: Pick<Callee, 'name' | 'given'>, method: Method): Misfit | undefined {
  const parameters = parametersOf(method, name);
  return given && parameters && misfit(given, parameters);
}

/** A callee may resolve to several methods. If all of them reject its arguments, this is the first one's reason. */
export function misfitOfAll(callee: Callee, model: RubyModel): Misfit | undefined {
  if (isDefaultConstructor(callee, model)) return callee.given && misfit(callee.given, {});
  const reasons = methodsOf(callee).map((method) => misfitOf(callee, method));
  return reasons.every(Boolean) ? reasons[0] : undefined;
}

function changesOn(receiver: Type, site: CallSite, source: Source): CalleeChange[] {
  const before = resolveCall(source, site, receiver, source.before);
  // A call that was broken already is not this change's fault.
  if (isObjectType(receiver) && before.some((callee) => misfitOfAll(callee, source.before))) return [];
  return resolveCall(source, site, receiver, source.after).flatMap((after, at) => {
    const was = before.find(({ name, receiver: { kind } }) => name === after.name && kind === after.receiver.kind);
    return was ? { before: was, after, isDirect: at === 0 } : [];
  });
}

/**
 * Guesses a receiver's class from the classes that have the method, on either side of the change. `@page` may be a
 * `WikiPage`, if no other class that ends in `Page` has the method. If the method's name is distinctive, and only one
 * class and its descendants define it, the receiver's own name does not matter.
 */
function guessFromMethod(site: CallSite, { file, facts, before, after }: Source): ObjectType[] {
  const { name, receiver } = site;
  if (isOfCollections(name) || isOfModels(name)) return [];
  // In `def format = style.format`, `style` is taken to be of another class. So the calling method is no candidate,
  // and neither is a `format` that calls `super`, since it may be an override of the calling method.
  const isCallerOrOverride = ({ member, file: home }: NamedMethod) =>
    memberAt(facts, site).name === name &&
    ((home === file && member.namesOnOthers.includes(name)) || member.callsSuper);
  const methods = [before, after]
    .flatMap((model) => methodsNamed(name, model))
    .filter((each) => !isCallerOrOverride(each));
  const isOnInstance = ({ member, file: home, isOfModule }: NamedMethod) =>
    !member.singleton && !isMadeByFramework(home) && !isOfModule;

  /** The class from which all the others inherit. After a rename or a move there is none. */
  function rootOf(some: NamedMethod[]): ObjectType[] {
    const owners = [...new Set(some.map(({ owner }) => owner))];
    const root = owners.find((each) => owners.every((owner) => after.classNamed(owner).ancestors.includes(each)));
    const isClass =
      root &&
      after
        .classNamed(root)
        .parts()
        .some(({ definition }) => definition.kind === 'class');
    return isClass ? [{ name: root, kind: 'instance', isGuess: true }] : [];
  }
  const isKnownByName =
    isDistinctive(name) &&
    !isSelfExpression(receiver) &&
    // A symbol or hash key of that name in the calling file may give the method to a stub or a struct.
    !facts.words.includes(withoutSuffix(name)) &&
    methods.every((each) => isOnInstance(each) && !each.member.namesOnOthers.includes(name)) &&
    !columnNamed(name, after) &&
    !isGeneratedAnywhere(name, after);
  const byName = isKnownByName ? rootOf(methods) : [];
  const variable = labelOf(receiver).replace(/^(current|old|new|other)_/, '');
  return byName.length > 0
    ? byName
    : rootOf(methods.filter((each) => isOnInstance(each) && isNamedAfterClass(variable, each.owner)));
}

/**
 * A base class or a module may call a method that each descendant must supply. This returns the descendant classes that
 * inherit the calling method and have no subclasses of their own.
 */
function descendantsRunning(self: ObjectType, site: CallSite, { facts, file, after }: Source): ObjectType[] {
  const member = memberAt(facts, site);
  const runsIt = (type: ObjectType) => {
    const { isModule, descendants } = after.classNamed(type.name);
    return (
      !isModule && descendants().length === 0 && definitionIn(resolveMethod(type, member.name, after))?.file === file
    );
  };
  const names = member.kind === 'method' && !member.macro ? after.classNamed(self.name).descendants() : [];
  return names.map((name) => ({ ...self, name, isExact: true, isGuess: true })).filter(runsIt);
}

/** The types to try for a receiver, the most likely first. */
function* receiversOf(site: CallSite, source: Source, side: Side): Generator<Type> {
  // Only the new snapshot is asked. If the change gives a receiver another class, that may rightly lack the method.
  const type = receiverOf(source, site, source.after.snapshot, side);
  yield type;
  if (type.kind === 'unknown') yield* guessFromMethod(site, source);
  else if (isObjectType(type) && isSelfExpression(site.receiver)) yield* descendantsRunning(type, site, source);
  else if (isObjectType(type) && type.isGuess) {
    yield UNKNOWN_TYPE;
    if (!source.after.classNamed(type.name).isModel()) yield* guessFromMethod(site, source);
  }
}

/** The first fault that `faultOf` finds in what a call runs. */
export function faultOfCall(
  site: CallSite,
  source: Source,
  faultOf: (change: CalleeChange) => Fault | undefined,
): Fault | undefined {
  function faultOn(side: Side): Fault | undefined {
    for (const receiver of receiversOf(site, source, side)) {
      const fault = changesOn(receiver, site, source).map(faultOf).find(Boolean);
      if (fault) return fault;
    }
    return undefined;
  }
  if (site.side !== 'either' || site.receiver.root !== 'self') return faultOn(sideAt(source, site));

  // A block in a class body may run on the class, on an instance, or on some object of a gem.
  const fault = faultOn('instance') ?? faultOn('class');
  const isFoundOn = (side: Side) => {
    const self = receiverOf(source, site, source.after.snapshot, side);
    return isObjectType(self) && resolveMethod(self, site.name, source.after).status === 'found';
  };
  // A fault with no reason means that the method is gone. That is harmless if the class or the instance still has it.
  if (!fault || (!fault.reason && (isFoundOn('instance') || isFoundOn('class')))) return undefined;
  return memberAt(source.facts, site).kind === 'body' ? { ...fault, certainty: 'likely' } : fault;
}

/**
 * The fault for a call whose method still exists, but now refuses the call. `worked` holds the methods that accepted it
 * before the change, and `reasonOf` words the refusal.
 */
export function refusalBy(
  callee: Callee,
  worked: Method[],
  { after }: Source,
  reasonOf: (method: Method) => string | undefined,
): Fault | undefined {
  const { receiver, name, resolution } = callee;
  if (resolution.status !== 'found') return undefined;
  const isTyped = isObjectType(receiver);
  // Among several methods of one name, the one to blame is one that accepted the call before.
  const target = methodsOf(callee).find(({ owner }) => worked.some((each) => isTyped || each.owner === owner));
  if (!target) return undefined;
  // A descendant's own version may accept what this one refuses.
  const mayBeOverridden = isTyped && overridesOf(receiver, name, after).some(({ member }) => member !== target.member);
  const certainty = mayBeOverridden ? 'likely' : resolution.certainty;
  // A method that calls `raise` is taken for a placeholder, which the receiver's real class overrides.
  const isAbstract = isTyped && certainty === 'likely' && target.member?.namesOnSelf.includes('raise');
  return isAbstract
    ? undefined
    : { target, reason: reasonOf(target), certainty, files: worked.map(({ file }) => file) };
}
