// A use of a column that leaves the schema: `user.email`, `where(email:)` or `pluck(:email)`.
import { perObject } from '../../../graph/collections.js';
import { definitionIn } from '../../resolution.js';
import type { CallSite } from '../facts.js';
import { resolveMethod } from '../model/methods.js';
import { isSchema, methodsOfColumn, tablesIn } from '../model/schema.js';
import { isObjectType, receiverOf, type ObjectType } from '../model/types.js';
import { goneFault } from './method.js';
import { faultOfCall } from './shared/calls.js';
import { findingFor, type Context, type Fault, type RubyCheck, type Source } from './shared/context.js';

/** The methods of the columns that are gone from a table that stays. */
const lostNamesOf = perObject(({ comparison: { before, after, changes } }: Context) => {
  const columns = changes
    .filter(({ file }) => isSchema(file) && !after.node(file)?.problem)
    .flatMap(({ file }) => {
      const now = new Map(tablesIn(after, file));
      return tablesIn(before, file).flatMap(([table, old]) =>
        old.filter((each) => now.get(table)?.includes(each) === false),
      );
    });
  return new Set(columns.flatMap(methodsOfColumn));
});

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
    lostNamesOf(context).size > 0 ? context.comparison.after.mentioning('ruby', lostNamesOf(context)) : [],
  uses: ({ facts }, context) => facts.sites.filter(({ name }) => lostNamesOf(context).has(name)),
  judge(site, source, context) {
    const fault = site.isColumn
      ? faultOfKey(site, source)
      : faultOfCall(site, source, (change) => {
          const was = definitionIn(change.before.resolution);
          return was && !was.member ? goneFault(was, change, source) : undefined;
        });
    return findingFor(fault, site, source, context);
  },
};
