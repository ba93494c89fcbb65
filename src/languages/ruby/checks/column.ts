// A use of a column that leaves the schema: `user.email`, `where(email:)` or `pluck(:email)`.
import { definitionIn } from '../../resolution.js';
import type { CallSite } from '../facts.js';
import { resolveMethod } from '../model/methods.js';
import { isObjectType, receiverOf, type ObjectType } from '../model/types.js';
import { goneFault } from './method.js';
import { faultOfCall } from './shared/calls.js';
import { findingFor, type Fault, type RubyCheck, type Source } from './shared/context.js';
import { lostNamesOf } from './shared/lost-columns.js';

/** For a column that a query or a hash of attributes names by a symbol. */
function faultOfKey(site: CallSite, source: Source): Fault | undefined {
  const type = receiverOf(source, site, source.after.snapshot);
  if (!isObjectType(type)) return undefined;
  const record: ObjectType = { ...type, kind: 'instance' };
  const target = definitionIn(resolveMethod(record, site.name, source.before));
  const now = resolveMethod({ ...record, isGuess: false }, site.name, source.after);
  const isGone = target && !target.member && now.status === 'missing' && now.certainty === 'certain';
  return isGone ? { target, certainty: type.isGuess ? 'likely' : 'certain' } : undefined;
}

export const columnCheck: RubyCheck<CallSite> = {
  id: 'column',
  candidates: (context) =>
    lostNamesOf(context).size > 0 ? context.comparison.after.mentioning('ruby', lostNamesOf(context).keys()) : [],
  uses: ({ facts }, context) => facts.sites.filter(({ name }) => lostNamesOf(context).has(name)),
  judge(site, source, context) {
    const fault = site.isColumn
      ? faultOfKey(site, source)
      : faultOfCall(site, source, (change) => {
          const was = definitionIn(change.before.resolution);
          return was && !was.member ? goneFault(was, change, source) : undefined;
        });
    const files = [lostNamesOf(context).get(site.name) ?? []].flat();
    return findingFor(fault && { ...fault, files }, site, source, context);
  },
};
