// Uses of a member that its class no longer has.
import { groupBy, lazy, perObject } from '../../../graph/collections.js';
import { goneReason, type Certainty } from '../../../graph/findings.js';
import type { RemovedMember } from '../diff/removals.js';
import { displayName, INSTANCE, lastNameOf, rootOf } from '../facts.js';
import { isTypeScript } from '../files.js';
import { isDistinctive } from '../member-names.js';
import type { Model, Models } from '../model/index.js';
import type { ModuleSource } from '../model/modules.js';
import { keyOf, type ObjectValue, type Value } from '../model/values.js';
import type { MemberSite, ObjectTerm } from '../sites.js';
import { renamedTo, symbolOf, type Context, type JsCheck } from './context.js';

type Judge = (site: MemberSite, source: ModuleSource) => [RemovedMember, Certainty] | undefined;

/** A method that calls one of its own name on an unknown object, as a wrapper does, shows that others have the name. */
const wrapsNamesake = ({ from, name }: RemovedMember, before: Model) =>
  before
    .sitesOf(from)
    .members.some(
      (site) =>
        site.declaration === name && site.name === lastNameOf(name) && before.meaningsOf(from, site).length === 0,
    );

/** `removals` are all those of one name. `sources` are the modules that spell it, or may add it to a class. */
function judgeOf(name: string, removals: RemovedMember[], sources: ModuleSource[], models: Models): Judge {
  const model = models.after;
  const { valueOf, resolveMember, ancestorsOf } = model;
  if (sources.some(({ sites }) => sites.augments.includes(name))) return () => undefined;
  const byKey = new Map(removals.map((each) => [keyOf(each), each]));
  const has = ({ members }: ObjectTerm) => members.some(([key]) => key === name);
  const objects = sources.flatMap(({ file, sites }) =>
    sites.terms.flatMap((term): ObjectValue | [] => (term.is === 'object' ? { is: 'object', file, term } : [])),
  );
  const definers = objects.filter(({ term }) => has(term));
  const writesIn = ({ sites }: ModuleSource) =>
    sites.members.filter((site) => site.name === name && site.how === 'write');

  const removalFor = (receiver: Value[]) =>
    resolveMember(receiver, name)
      .searched?.map((each) => byKey.get(keyOf(each)))
      .find(Boolean);

  /**
   * The receiver may be of a subclass that has the member. TypeScript allows the use only in a file that knows the
   * subclass.
   */
  const subclasses = lazy(() => definers.map((definer) => ({ home: definer.file, ancestors: ancestorsOf([definer]) })));
  const maySubclassHaveIt = (receiver: Value[], file: string, isChecked: boolean) =>
    subclasses().some(
      ({ home, ancestors }) =>
        receiver.some((value) => value.is === 'object' && !has(value.term) && ancestors.has(value.term)) &&
        (!isChecked || model.downstreamOf(home).has(file)),
    );

  /** JavaScript lets any file add a member, by an assignment or by a call such as `Object.assign`. */
  const patched = lazy(() => {
    const values = sources.flatMap((source) => {
      const assigned = source.sites.isTyped ? [] : writesIn(source).map(({ of }) => of);
      return [...assigned, ...source.sites.patched].flatMap((ref) => valueOf(source.file, ref));
    });
    return new Set(values.flatMap((value) => (value.is === 'object' ? value.term : [])));
  });
  const mayBePatched = (receiver: Value[]) => [...ancestorsOf(receiver)].some((term) => patched().has(term));

  /**
   * If the name is distinctive and nothing else defines it, a call on any receiver probably meant the removed method.
   */
  const meantByName = lazy(() => {
    const [removal] = removals;
    const defines = (source: ModuleSource) =>
      writesIn(source).length > 0 || source.facts.exports.some(([exported]) => exported === name);
    if (!removal?.isMethod || !isDistinctive(name) || definers.length > 0 || sources.some(defines)) return undefined;
    const owner = objects.filter(({ file, term }) => file === removal.file && `${term.owner}.${name}` === removal.name);
    return removalFor(owner) && !mayBePatched(owner) && !wrapsNamesake(removal, models.before) ? removal : undefined;
  });

  return ({ of, how, isSuper }, { file, sites }) => {
    const receiver = valueOf(file, of);
    const [answer, removal] = [resolveMember(receiver, name), removalFor(receiver)];
    const isTested = sites.tested.includes(name);
    if (!removal || answer.status !== 'missing') {
      const isUnknown = receiver.every(({ is }) => is !== 'module' && is !== 'container' && is !== 'object');
      const isLacking = isUnknown || (answer.status === 'missing' && answer.certainty === 'certain');
      const meant = how === 'call' && !isTested && isLacking ? meantByName() : undefined;
      // A private method has no callers outside its file.
      return meant && (!meant.isHidden || meant.file === file) ? [meant, 'likely'] : undefined;
    }
    const isChecked = sites.isTyped && isTypeScript(removal.file);
    if (!isSuper && maySubclassHaveIt(receiver, file, isChecked)) return undefined;
    // Without a compiler, a field that is gone just reads as undefined.
    const isHarmless = how === 'write' || isTested || (how !== 'call' && !removal.isMethod);
    if (!isChecked && (isHarmless || mayBePatched(receiver))) return undefined;
    // With no chain of imports to the class, the type comes from a `declare global`, which may not apply to this file.
    return [removal, model.downstreamOf(removal.file).has(file) ? answer.certainty : 'likely'];
  };
}

/** For each removed name that some module still spells: the files to read, and how to judge a use in them. */
const searches = perObject((context: Context) => {
  const { after, removals } = context;
  const entries = [...groupBy(removals.members, ({ name }) => lastNameOf(name))].flatMap(([name, group]) => {
    const homes = group.map(({ file }) => file);
    const mayKnowClass = (file: string) => homes.some((home) => after.downstreamOf(home).has(file));
    const mentioning = after.mentioning([name]).filter((file) => isDistinctive(name) || mayKnowClass(file));
    if (mentioning.length === 0) return [];
    // `Object.assign(App.prototype, tools)` adds a member without spelling its name.
    const patching = homes.every(isTypeScript) ? [] : after.mentioning([INSTANCE]).filter(mayKnowClass);
    const files = new Set([...mentioning, ...homes, ...patching]);
    return [[name, { files, judge: lazy(() => judgeOf(name, group, after.read(files), context)) }] as const];
  });
  return new Map(entries);
});

export const memberCheck: JsCheck<MemberSite> = {
  id: 'member',
  candidates: (context) => [...searches(context).values()].flatMap(({ files }) => [...files]),
  uses: ({ file, sites }, context) =>
    sites.members.filter(
      ({ name, how }) =>
        how !== 'import' && searches(context).get(name)?.files.has(file) && !sites.guarded.includes(name),
    ),
  judge(site, source, context) {
    const verdict = searches(context).get(site.name)?.judge()(site, source);
    if (!verdict) return undefined;
    const [removal, certainty] = verdict;
    const renamed = renamedTo(removal, context);
    const reason = goneReason(renamed && displayName(renamed).slice(rootOf(renamed).length));
    return { symbol: symbolOf(removal), reason, certainty, cause: removal.file };
  },
};
