// A use of a column that leaves the schema: `user.email`, `where(email:)` or `pluck(:email)`.
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { definitionIn } from '../../resolution.js';
import type { CallSite } from '../facts.js';
import { methodNamesOf, opennessOf } from '../model/evidence.js';
import { columnNamed } from '../model/methods-by-name.js';
import { mayBeGenerated, resolveMethod } from '../model/methods.js';
import { isObjectType, receiverOf, type ObjectType } from '../model/types.js';
import { withoutSuffix } from '../names.js';
import { goneFault } from './method.js';
import { faultOfCall } from './shared/calls.js';
import { didYouMean, findingFor, type Context, type Fault, type RubyCheck, type Source } from './shared/context.js';
import { lostNamesOf, usersOfLostColumns } from './shared/lost-columns.js';
import {
  changesGems,
  hasNewCode,
  hasOwnSelf,
  isExpected,
  isInMigration,
  isInTest,
  newCallsIn,
  typeAt,
} from './shared/new-code.js';

/** For a column that a query or a hash of attributes names by a symbol. */
function faultOfKey(site: CallSite, source: Source): Fault | undefined {
  const type = receiverOf(source, site, source.after.snapshot);
  if (!isObjectType(type)) return undefined;
  const record: ObjectType = { ...type, kind: 'instance' };
  const target = definitionIn(resolveMethod(record, site.name, source.before));
  const now = resolveMethod({ ...record, isGuess: false }, site.name, source.after);
  if (!target || target.member) return undefined;
  if (now.status === 'missing' && now.certainty === 'certain')
    return { target, certainty: type.isGuess ? 'likely' : 'certain' };
  // An ancestor from a gem may have a method of that name, but hardly an attribute.
  return now.status === 'unknown' && now.hasUnknownAncestor && !type.isGuess
    ? { target, certainty: 'likely' }
    : undefined;
}

/** These set attributes, so any writer will do. */
const ASSIGNS = /^(new|build|create(!|_with)?|update!?|update_attribute|assign_attributes)$/;
/** After a join, these may name a column of the other table. */
const SPANS_TABLES = /^(pluck|pick|order|reorder|group|sum|maximum|minimum|average)$/;

/** For a newly written key: `Order.create!(nubmer: 1)`. */
function unknownKeyAt(site: CallSite, source: Source, context: Context): Unresolved | undefined {
  const [{ name, line, columnOf = '' }, { model }] = [site, source];
  // `"orders.number":` names its own table.
  if (!/^\w+$/.test(name)) return undefined;
  const type = typeAt(site, source);
  const owner =
    isObjectType(type) && hasOwnSelf(site, source) && site.side !== 'either' ? model.classNamed(type.name) : undefined;
  if (!isObjectType(type) || !owner?.isModel() || !owner.table()?.isComplete) return undefined;
  // A class may have its own method of that name, with any keywords.
  const isOwn = (method: string) =>
    resolveMethod({ ...type, kind: method === 'initialize' ? 'instance' : type.kind }, method, model).status ===
    'found';
  if (
    isOwn(columnOf) ||
    (ASSIGNS.test(columnOf) && isOwn('initialize')) ||
    (name === 'touch' && columnOf === 'update_columns')
  )
    return undefined;

  const record: ObjectType = { name: type.name, kind: 'instance' };
  const isMissing = (method: string) => {
    const resolution = resolveMethod(record, method, model);
    return resolution.status === 'missing' ? resolution.certainty === 'certain' : !!resolution.hasUnknownAncestor;
  };
  if (!isMissing(name) || !isMissing(`${name}=`) || mayBeGenerated(owner, name) || model.schema().has(name))
    return undefined;
  if (SPANS_TABLES.test(columnOf) && columnNamed(name, model)) return undefined;
  const suggestion = nearlyIdentical(name, methodNamesOf(record, model).map(withoutSuffix));
  // A gem may add a writer, but not a column.
  const isInDoubt =
    type.isGuess ||
    isInMigration(source) ||
    (ASSIGNS.test(columnOf) && (opennessOf(record, model) === 'open' || changesGems(context)));
  if ((isInDoubt && (!suggestion || columnNamed(name, model))) || isExpected(site, source, [])) return undefined;
  const reason = `has no column \`${name}\`${didYouMean(suggestion)}`;
  // A gem's macro may teach a query other keys.
  const isPlainKey = !SPANS_TABLES.test(columnOf) && !isInTest(source) && opennessOf(record, model) !== 'open';
  return {
    line,
    key: `${type.name} ${name}`,
    symbol: type.name,
    reason,
    certainty: isInDoubt || !(suggestion || isPlainKey) ? 'likely' : 'certain',
  };
}

export const columnCheck: RubyCheck<CallSite> = {
  id: 'column',
  candidates: usersOfLostColumns,
  uses: ({ facts }, context) => facts.sites.filter(({ name }) => lostNamesOf(context).has(name)),
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newCallsIn(source, context).flatMap((site) => (site.columnOf && unknownKeyAt(site, source, context)) || []),
  judge(site, source, context) {
    const fault = site.columnOf
      ? faultOfKey(site, source)
      : faultOfCall(site, source, (change) => {
          const was = definitionIn(change.before.resolution);
          return was && !was.member ? goneFault(was, change, source) : undefined;
        });
    const files = [lostNamesOf(context).get(site.name) ?? []].flat();
    return findingFor(fault && { ...fault, files }, site, source, context);
  },
};
