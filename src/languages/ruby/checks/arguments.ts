// A call whose arguments no longer fit the method's parameters.
import { definitionIn } from '../../resolution.js';
import type { CallSite } from '../facts.js';
import { isDefaultConstructor, methodsOf } from '../model/calls.js';
import { methodsNamed, overridesOf, resolveMethod, type Method } from '../model/methods.js';
import { isObjectType } from '../model/types.js';
import { callersOfLostMethods, callsOfLostMethods } from './shared/callers.js';
import { faultOfCall, misfitOf, misfitOfAll, refusalBy, type CalleeChange } from './shared/calls.js';
import { findingFor, type Fault, type RubyCheck, type Source } from './shared/context.js';

function faultOfCallee({ before, after }: CalleeChange, source: Source): Fault | undefined {
  const reason = misfitOfAll(after, source.after);
  if (!reason) return undefined;
  const worked = methodsOf(before).filter((method) => !misfitOf(before, method));
  const certainty = isObjectType(after.receiver) && after.receiver.isGuess ? 'likely' : 'certain';
  // Either version of the class may have no `initialize` of its own.
  const target = isDefaultConstructor(after, source.after) ? worked[0] : undefined;
  if (target) return { target, reason, certainty };
  const isFirstDefinition = worked.length === 0 && isObjectType(after.receiver);
  return refusalBy(after, isFirstDefinition ? methodsOf(after) : worked, source, (method) => misfitOf(after, method));
}

/** The receiver may be a descendant whose own version took the same arguments as its parent's, and no longer does. */
function faultOfOverride({ after: callee }: CalleeChange, { before, after }: Source): Fault | undefined {
  const { receiver, name, given } = callee;
  if (receiver.kind !== 'instance' || receiver.isExact || !given) return undefined;
  const inherited = definitionIn(resolveMethod({ ...receiver, isExact: true }, name, after));
  if (!inherited || misfitOf(callee, inherited)) return undefined;
  const tookThem = ({ owner }: Method) =>
    methodsNamed(name, before).some((each) => each.owner === owner && !misfitOf(callee, each));
  const target = overridesOf(receiver, name, after).find(
    (each) => !each.member.singleton && misfitOf(callee, each) && tookThem(each),
  );
  return target && { target, reason: misfitOf(callee, target), certainty: 'likely' };
}

export const argumentsCheck: RubyCheck<CallSite> = {
  id: 'arguments',
  candidates: callersOfLostMethods,
  uses: callsOfLostMethods,
  judge(site, source, context) {
    const mayBeOverride = site.receiver.root !== 'super';
    const fault = faultOfCall(
      site,
      source,
      (change) =>
        faultOfCallee(change, source) ??
        (change.isDirect && mayBeOverride ? faultOfOverride(change, source) : undefined),
    );
    return findingFor(fault && { ...fault, raises: 'ArgumentError' }, site, source, context);
  },
};
