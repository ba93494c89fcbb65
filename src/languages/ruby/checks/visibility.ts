// A call from outside a class of a method that is private or protected.
import type { Unresolved } from '../../check.js';
import { memberAt, type CallSite } from '../facts.js';
import { methodsOf, resolveCall, visibilityOf, type Callee } from '../model/calls.js';
import type { RubyModel } from '../model/classes.js';
import { classAt } from '../model/constants.js';
import { hiddenKey } from '../model/mentions.js';
import { definitionsOf, overridesOf } from '../model/methods.js';
import { isObjectType } from '../model/types.js';
import { callersOfLostMethods, callsOfLostMethods } from './shared/callers.js';
import { faultOfCall, refusalBy, type CalleeChange } from './shared/calls.js';
import { findingFor, type Fault, type RubyCheck, type Source } from './shared/context.js';
import { hasNewCode, isExpected, isInTest, knownReceiverOf, newCallsIn } from './shared/new-code.js';

/** `private` or `protected`, if that keeps this call out. A protected method is open to the class's own family. */
function barrierTo(callee: Callee, site: CallSite, source: Source, model: RubyModel): string | undefined {
  const visibility = callee.receiver.kind === 'view' ? undefined : visibilityOf(callee, model);
  if (visibility !== 'protected') return visibility;
  const caller = classAt(source, memberAt(source.facts, site).owner, model.snapshot);
  const {
    ancestors = [],
    isModule = false,
    descendants = () => [],
  } = caller === undefined ? {} : model.classNamed(caller);
  const isFamily = methodsOf(callee).some(({ owner }) => ancestors.includes(owner) || descendants().includes(owner));
  return isFamily || isModule ? undefined : visibility;
}

function faultOf({ before, after, isDirect }: CalleeChange, site: CallSite, source: Source): Fault | undefined {
  const barrier =
    isDirect && !barrierTo(before, site, source, source.before) && barrierTo(after, site, source, source.after);
  if (!barrier) return undefined;
  const { receiver, name, resolution } = after;
  const reason = `is ${barrier} now`;
  if (resolution.status === 'found' || !isObjectType(receiver))
    return refusalBy(after, methodsOf(before), source, () => reason);
  // The method is Ruby's, as `new` is.
  const [file = '', ...files] = source.after
    .classNamed(receiver.name)
    .parts()
    .map((part) => part.file);
  const label = (receiver.kind === 'instance' ? '#' : '.') + name;
  return {
    target: { file, owner: receiver.name, label },
    files,
    reason,
    certainty: receiver.isGuess ? 'likely' : 'certain',
  };
}

function newFaultAt(site: CallSite, source: Source): Unresolved | undefined {
  const { name, line } = site;
  const mayBeHidden =
    !site.seesPrivate && site.receiver.root !== '' && source.model.mentioning(hiddenKey(name)).length > 0;
  const receiver = mayBeHidden ? knownReceiverOf(site, source) : undefined;
  if (
    !receiver ||
    !isObjectType(receiver) ||
    receiver.isGuess ||
    isExpected(site, source, ['NameError', 'NoMethodError'])
  )
    return undefined;
  const [callee] = resolveCall(source, site, receiver, source.model);
  // A mailer's class calls its actions from inside, and a query may have a public method of the same name.
  const barrier =
    callee?.receiver.kind === receiver.kind &&
    receiver.kind !== 'relation' &&
    barrierTo(callee, site, source, source.model);
  if (!barrier || overridesOf(receiver, name, source.model).some(({ member }) => !member.private)) return undefined;
  // `method_missing` gets a call that visibility keeps out.
  const [fallback] = definitionsOf(source.model.classNamed(receiver.name), receiver.kind, 'method_missing');
  const symbol = `${methodsOf(callee)[0]?.owner ?? receiver.name}${receiver.kind === 'instance' ? '#' : '.'}${name}`;
  return fallback
    ? undefined
    : { line, symbol, reason: `is ${barrier}`, certainty: isInTest(source) ? 'likely' : 'certain' };
}

export const visibilityCheck: RubyCheck<CallSite> = {
  id: 'visibility',
  candidates: callersOfLostMethods,
  uses: (source, context) => callsOfLostMethods(source, context).filter(({ seesPrivate }) => !seesPrivate),
  judge: (site, source, context) =>
    findingFor(
      faultOfCall(site, source, (change) => faultOf(change, site, source)),
      site,
      source,
      context,
    ),
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) => newCallsIn(source, context).flatMap((site) => newFaultAt(site, source) ?? []),
};
