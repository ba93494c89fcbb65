// A call of a method that does not exist: `Tax.rate` after `rate` is renamed, or a new `invoice.totl`.
import { definitionIn } from '../../resolution.js';
import type { CallSite } from '../facts.js';
import type { RubyModel } from '../model/classes.js';
import { opennessOf } from '../model/evidence.js';
import { isDistinctive } from '../model/framework-methods.js';
import { methodsNamed, resolveMethod, type Method } from '../model/methods.js';
import { isObjectType, type ObjectType } from '../model/types.js';
import { lastName } from '../names.js';
import { callersOfLostMethods, callsOfLostMethods } from './shared/callers.js';
import { faultOfCall, type CalleeChange } from './shared/calls.js';
import { findingFor, type Fault, type Models, type RubyCheck } from './shared/context.js';
import { missingMethodAt } from './shared/missing-methods.js';
import { hasNewCode, newCallsIn, wasCalledBefore } from './shared/new-code.js';

/** A class that gains a gem's module or an unknown macro may get the method from there. */
export function gainsUnknownCode({ name }: ObjectType, { before, after }: Models): boolean {
  const unknownsIn = ({ classNamed }: RubyModel) => [
    ...classNamed(name).unknownAncestors(),
    ...classNamed(name)
      .parts()
      .flatMap(({ members, definition }) => [
        ...members.flatMap(({ kind, namesOnSelf }) =>
          kind === 'body'
            ? namesOnSelf.filter((each) => /^(?!include$|extend$|prepend$|ignored_columns)[a-z]/.test(each))
            : [],
        ),
        ...(definition.generates ?? []),
      ]),
  ];
  const known = new Set(unknownsIn(before));
  return unknownsIn(after).some((each) => !known.has(each));
}

/** Where a superclass is computed, a class that gains the method may be that superclass. */
function hasNewDefiner(name: string, { before, after }: Models): boolean {
  const known = new Set(methodsNamed(name, before).map(({ owner }) => owner));
  return methodsNamed(name, after).some(({ owner }) => !known.has(owner));
}

/** A module that nothing mixes in may be a plug-in's. That does not hold for one which the change has left unused. */
function isLeftUnused({ owner, file }: Method, name: string, { after }: Models): boolean {
  const isNamed = after.mentioning(lastName(owner)).some((each) => each !== file);
  return (
    after.classNamed(owner).isModule && !isNamed && methodsNamed(name, after).every((each) => each.owner === owner)
  );
}

/** The fault of a call whose method or column was found before the change, and is not after it. */
export function goneFault(target: Method, { after }: CalleeChange, models: Models): Fault | undefined {
  const { receiver, name, resolution } = after;
  // A method that called `super` was only one of several.
  if (resolution.status === 'found' || name === 'initialize' || target.member?.callsSuper) return undefined;
  // An unknown ancestor is unlikely to have a distinctive name that the app itself had to define.
  const isLikelyGone = resolution.hasUnknownAncestor && isDistinctive(name) && !hasNewDefiner(name, models);
  const isUnmixed = resolution.mayBeAdded && isObjectType(receiver) && isLeftUnused(target, name, models);
  if (resolution.status === 'unknown' && !isLikelyGone && !isUnmixed) return undefined;
  const isSure = isUnmixed && !receiver.isGuess && opennessOf(receiver, models.after) !== 'open';
  const certainty = resolution.status === 'missing' ? resolution.certainty : isSure ? 'certain' : 'likely';
  if (!isObjectType(receiver)) return { target, certainty };
  const files = models.before
    .classNamed(receiver.name)
    .parts()
    .map(({ file }) => file);
  return gainsUnknownCode(receiver, models) ? undefined : { target, certainty, files };
}

/** Whether a class loses a method that only some of its descendants define, as they did before. */
function isLeftToSomeDescendants(was: Method, { after: callee }: CalleeChange, { before, after }: Models): boolean {
  const { receiver, name } = callee;
  const now = definitionIn(callee.resolution);
  // A method that only raises is abstract.
  if (
    !isObjectType(receiver) ||
    receiver.isExact ||
    !now ||
    now.owner === was.owner ||
    was.member?.namesOnSelf.includes('raise')
  )
    return false;
  const resolveOn = (owner: string, model: RubyModel) =>
    resolveMethod({ ...receiver, name: owner, isExact: true }, name, model);
  const lacksIt = (owner: string) => {
    const { status, hasUnknownAncestor } = resolveOn(owner, after);
    return status === 'missing' || (!!hasUnknownAncestor && isDistinctive(name));
  };
  const hadItsOwn = (owner: string) => definitionIn(resolveOn(owner, before))?.owner !== was.owner;
  const { descendants, isModel } = after.classNamed(receiver.name);
  return (
    resolveOn(receiver.name, before).status === 'found' &&
    lacksIt(receiver.name) &&
    descendants().every((each) => lacksIt(each) || hadItsOwn(each)) &&
    ((isModel() && receiver.kind === 'instance') || descendants().some(lacksIt))
  );
}

export const methodCheck: RubyCheck<CallSite> = {
  id: 'method',
  candidates: callersOfLostMethods,
  uses: callsOfLostMethods,
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newCallsIn(source, context).flatMap((site) =>
      site.columnOf || wasCalledBefore(site, source, context) ? [] : (missingMethodAt(site, source, context) ?? []),
    ),
  judge(site, source, context) {
    const fault = faultOfCall(site, source, (change) => {
      const was = definitionIn(change.before.resolution);
      const wasOutOfReach =
        change.isDirect && change.before.receiver.kind !== 'view' && !site.seesPrivate && was?.member?.private;
      if (!was?.member || wasOutOfReach) return undefined;
      return isLeftToSomeDescendants(was, change, source)
        ? { target: was, certainty: 'likely' }
        : goneFault(was, change, source);
    });
    return findingFor(fault, site, source, context);
  },
};
