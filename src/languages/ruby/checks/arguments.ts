// A call whose arguments do not fit the method's parameters.
import type { Unresolved } from '../../check.js';
import { definitionIn } from '../../resolution.js';
import type { CallSite } from '../facts.js';
import { isTemplate } from '../files.js';
import { forNewCall, sinceChange } from '../model/arguments.js';
import { isDefaultConstructor, methodsOf, parametersOf, resolveCall } from '../model/calls.js';
import { isDistinctive, isFrameworkMethod } from '../model/framework-methods.js';
import { definitionKey } from '../model/mentions.js';
import { methodsNamed, overridesOf, resolveMethod, type Method } from '../model/methods.js';
import { isObjectType } from '../model/types.js';
import { callersOfLostMethods, callsOfLostMethods } from './shared/callers.js';
import { faultOfCall, misfitOf, misfitOfAll, refusalBy, type CalleeChange } from './shared/calls.js';
import { findingFor, type Context, type Fault, type RubyCheck, type Source } from './shared/context.js';
import { changesGems, hasNewCode, isExpected, isInTest, knownReceiverOf, newCallsIn } from './shared/new-code.js';

function faultOfCallee({ before, after }: CalleeChange, source: Source): Fault | undefined {
  const fault = misfitOfAll(after, source.after);
  if (!fault) return undefined;
  const worked = methodsOf(before).filter((method) => !misfitOf(before, method));
  const certainty = isObjectType(after.receiver) && after.receiver.isGuess ? 'likely' : 'certain';
  // Either version of the class may have no `initialize` of its own.
  const target = isDefaultConstructor(after, source.after) ? worked[0] : undefined;
  if (target) return { target, reason: sinceChange(fault), certainty };
  const isFirstDefinition = worked.length === 0 && isObjectType(after.receiver);
  return refusalBy(after, isFirstDefinition ? methodsOf(after) : worked, source, (method) =>
    sinceChange(misfitOf(after, method) ?? fault),
  );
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
  const fault = target && misfitOf(callee, target);
  return fault && { target, reason: sinceChange(fault), certainty: 'likely' };
}

/** For a newly written call. */
function misfitAt(site: CallSite, source: Source, context: Context): Unresolved | undefined {
  const { model } = source;
  const mayRunAppCode = /^(new|perform_\w+)$/.test(site.name) || model.mentioning(definitionKey(site.name)).length > 0;
  const receiver = site.arguments && mayRunAppCode && knownReceiverOf(site, source);
  // A template's local hides a helper of the same name.
  const mayBeLocal = site.isVariable && isTemplate(source.file) && !source.facts.strictLocals;
  if (!receiver || mayBeLocal || isExpected(site, source, ['ArgumentError'])) return undefined;
  // In a module, `super` runs a different method for each class that mixes the module in.
  if (site.receiver.root === 'super' && isObjectType(receiver) && model.classNamed(receiver.name).isModule)
    return undefined;
  const callees = resolveCall(source, site, receiver, model);
  const callee = callees.find((each) => misfitOfAll(each, model));
  const fault = callee && misfitOfAll(callee, model);
  if (!fault || !callee.given) return undefined;
  const [method] = methodsOf(callee);
  const overrides = isObjectType(callee.receiver) ? overridesOf(callee.receiver, callee.name, model) : [];
  // A subclass's own version may take them, and so may a gem's method that a guessed receiver or a view really has.
  if (overrides.some((each) => !misfitOf(callee, each))) return undefined;
  const isGuess = isObjectType(receiver) ? receiver.isGuess : isFrameworkMethod(site.name);
  if (isGuess && (!isDistinctive(site.name) || methodsNamed(site.name, model).some((each) => !misfitOf(callee, each))))
    return undefined;
  if (method?.member?.isAttribute && isGuess) return undefined;
  const isSidekiq = /^perform_(async|in|at|inline|sync)$/.test(site.name) && site.arguments?.keywords.length;
  const parameters = (method && parametersOf(method, callee.name)) ?? {};
  const reason = forNewCall(fault, callee.given, parameters);
  return {
    line: site.line,
    symbol: method ? method.owner + method.label : `${isObjectType(receiver) ? receiver.name : ''}.new`,
    key: `${site.name} ${fault.what} ${callee.given.count}`,
    reason: isSidekiq ? `${reason} (Sidekiq passes keywords as a hash)` : reason,
    certainty: isGuess || (isInTest(source) && !method) || (!method && changesGems(context)) ? 'likely' : 'certain',
  };
}

export const argumentsCheck: RubyCheck<CallSite> = {
  id: 'arguments',
  candidates: callersOfLostMethods,
  uses: callsOfLostMethods,
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) => newCallsIn(source, context).flatMap((site) => misfitAt(site, source, context) ?? []),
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
