// The calls that a change adds or may have altered. Only members whose code differs are looked at.
import { memoize, perObject } from '../../../../graph/collections.js';
import { baseNameOf } from '../../../../graph/paths.js';
import { isSelfExpression, memberAt, rubyFactsIn, type CallSite, type Member, type RubyFacts } from '../../facts.js';
import { rubyDialectOf } from '../../files.js';
import { gemsBehind, isUsedAlready, keepsSelf } from '../../model/evidence.js';
import { isObjectType, receiverOf, type Type } from '../../model/types.js';
import type { Context, Source } from './context.js';

const keyOf = ({ definitions }: RubyFacts, { owner, name, hash }: Member) =>
  `${definitions[owner]?.path} ${name} ${hash}`;

/** The members of the changed files on one side of the change. */
const membersIn = perObject(({ comparison }: Context) => {
  const keysIn = (side: 'before' | 'after') =>
    new Set(
      comparison.changes.flatMap(({ file, from = file }) => {
        const facts = comparison.isAudit ? undefined : rubyFactsIn(comparison[side], side === 'before' ? from : file);
        return facts?.members.map((member) => keyOf(facts, member)) ?? [];
      }),
    );
  return { before: keysIn('before'), after: keysIn('after') };
});

/** Whether a changed file has a member that is new or edited. At a commit a test has no facts yet, so it may. */
export function hasNewCode(file: string, context: Context): boolean {
  const facts = rubyFactsIn(context.comparison.after, file);
  return !facts || facts.members.some((member) => !membersIn(context).before.has(keyOf(facts, member)));
}

/** The sites in those members of a file that the other side of the change does not have in the same form. */
export function newAmong<Site extends CallSite>(sites: Site[], source: Source, context: Context): Site[] {
  if (sites.length === 0) return sites;
  const { facts, model, after } = source;
  const others = membersIn(context)[model === after ? 'before' : 'after'];
  const isNew = facts.members.map((member) => !others.has(keyOf(facts, member)));
  // The symbol in `before_action :check` stands in the class body, but the macro is a member of its own.
  const macros = facts.members.filter(({ macro }, at) => macro && isNew[at]);
  const isOfNewMacro = (site: Site) =>
    site.side === 'instance' &&
    memberAt(facts, site).kind === 'body' &&
    macros.some(
      ({ namesOnSelf, namesOnOthers }) => namesOnSelf.includes(site.name) || namesOnOthers.includes(site.name),
    );
  return sites.filter((site) => isNew[site.member] || isOfNewMacro(site));
}

export function newCallsIn(source: Source, context: Context): CallSite[] {
  const calls = newAmong(source.facts.sites, source, context);
  // In a schedule, that call is made up from a job's name.
  return rubyDialectOf(source.file) === 'schedule' ? calls.filter(({ name }) => name !== 'perform_later') : calls;
}

/**
 * Whether the old version of a method made the same call. If that call fails now, it either failed before, or the
 * change has taken its method away, and `judge` reports it.
 */
export function wasCalledBefore(site: CallSite, source: Source, { comparison }: Context): boolean {
  const { file, facts, model, after } = source;
  const old = model === after && !comparison.isAudit ? rubyFactsIn(comparison.before, file) : undefined;
  if (!old || !isInMethod(site, source)) return false;
  const { name, singleton, owner } = memberAt(facts, site);
  const isSame = (each: Member) =>
    each.name === name &&
    each.singleton === singleton &&
    old.definitions[each.owner]?.path === facts.definitions[owner]?.path;
  const at = old.members.findLastIndex(isSame);
  const { root, chain, label } = site.receiver;
  if (isSelfExpression(site.receiver) && !label) return old.members[at]?.namesOnSelf.includes(site.name) ?? false;
  return old.calls.some(
    ({ member, name: called, receiver }) =>
      member === at &&
      called === site.name &&
      receiver.root === root &&
      receiver.label === label &&
      `${receiver.chain}` === `${chain}`,
  );
}

/** Whether the method tests for the name first, or expects one of these errors. */
export const isExpected = (site: CallSite, { facts }: Source, errors: string[]): boolean =>
  facts.guards.some(([at, guard]) => at === site.member && (guard === site.name || errors.includes(guard)));

/** Whether the code that was there before makes the same call. With no such code, the other files stand in for it. */
export function isEstablished(site: CallSite, receiver: Type, source: Source, { comparison }: Context): boolean {
  const hasBase = !comparison.isAudit && comparison.before.files().length > 0;
  const gems = gemsBehind(receiver, source.model);
  return hasBase
    ? isUsedAlready(site, receiver, gems, source.before)
    : isUsedAlready(site, receiver, gems, source.after, source.file);
}

/** A new gem may bring any method. */
export const changesGems = perObject(
  ({ comparison: { isAudit, changes } }: Context) =>
    !isAudit && changes.some(({ file }) => /^Gemfile(\.lock)?$|\.gemspec$/.test(baseNameOf(file))),
);

export const isInTest = ({ file, model }: Source): boolean => model.graph.nodeOf(file).role === 'test';

/** Whether a call stands directly in a method, and not in a class body or in the block of a macro. */
export function isInMethod(site: CallSite, { facts }: Source): boolean {
  const { kind, macro } = memberAt(facts, site);
  return kind === 'method' && macro === undefined;
}

/** Whether `self` at a call is the object that its method belongs to. In a block, it may be any other. */
export const hasOwnSelf = (site: CallSite, { model }: Source): boolean =>
  site.receiver.root !== 'self' || (site.blocks ?? []).every((method) => keepsSelf(method, model));

const typesIn = perObject((source: Source) =>
  memoize((site: CallSite) => receiverOf(source, site, source.model.snapshot)),
);

/** The type of a call's receiver. Several checks ask for it. */
export const typeAt = (site: CallSite, source: Source): Type => typesIn(source)(site);

/** A call's receiver, unless it is unknown or rests on a `self` that is in doubt. */
export function knownReceiverOf(site: CallSite, source: Source): Type | undefined {
  const receiver = typeAt(site, source);
  const isSelfInDoubt = site.receiver.root === 'self' && (site.side === 'either' || !hasOwnSelf(site, source));
  const isKnown = isObjectType(receiver) || (receiver.kind === 'view' && isSelfExpression(site.receiver));
  return isKnown && !isSelfInDoubt && !site.columnOf ? receiver : undefined;
}

/** A migration runs against the columns of its own day, which the schema does not show. */
export const isInMigration = ({ file }: Source): boolean => /(^|\/)db\/(.*\/)?\d+_[^/]*\.rb$/.test(file);
