// A call with an explicit receiver of a method that has become private.
import type { CallSite } from '../facts.js';
import { methodsOf } from '../model/calls.js';
import type { Method } from '../model/methods.js';
import { callersOfLostMethods, callsOfLostMethods } from './shared/callers.js';
import { faultOfCall, refusalBy } from './shared/calls.js';
import { findingFor, type RubyCheck } from './shared/context.js';

const isPublic = ({ member }: Method) => !member?.private;

export const visibilityCheck: RubyCheck<CallSite> = {
  id: 'visibility',
  candidates: callersOfLostMethods,
  uses: (source, context) => callsOfLostMethods(source, context).filter(({ seesPrivate }) => !seesPrivate),
  judge(site, source, context) {
    const fault = faultOfCall(site, source, (change) => {
      const [worked, now] = [methodsOf(change.before).filter(isPublic), methodsOf(change.after)];
      if (!change.isDirect || change.after.receiver.kind === 'view' || now.some(isPublic)) return undefined;
      return refusalBy(change.after, worked, source, () => 'is private now');
    });
    return findingFor(fault, site, source, context);
  },
};
