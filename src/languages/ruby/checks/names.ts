// Calls whose receiver's class is not known, so that only the method's name can tell.
import { ancestorsOf } from '../model/constants.js';
import { definitionOf, PATTERN } from '../model/mentions.js';
import { rubyFactsIn, type CallSite } from '../facts.js';
import { isMadeByFramework, isViewHelper } from '../idioms.js';
import { endsInWord } from '../names.js';
import { misfit } from '../model/arguments.js';
import type { Fault, Versions } from './faults.js';
import { isDistinctive, isOfCollections, isOfEveryObject, isOfModels, isOfViews } from '../model/framework-methods.js';
import type { Classes } from './lineage.js';
import { isMadeBy, methodsNamed, routeFor, type Method, type NamedMethod, type Receiver } from './lookup.js';
import type { Caller } from './receivers.js';
import { columnFor } from '../model/schema.js';

function columnNamed(name: string, { schema }: Classes): Method | undefined {
  for (const [owner, { file, columns }] of schema()) {
    const column = columnFor(name, columns);
    if (column) return { file, owner, label: `.${column}` };
  }
  return undefined;
}

/** Whether some class defines methods by a pattern that fits, such as `"can_#{step}?"`. */
const isGenerated = (name: string, { graph, mentioning }: Classes) =>
  mentioning(definitionOf(PATTERN)).some((file) =>
    rubyFactsIn(graph, file)!.definitions.some(({ generates }) => generates?.some((each) => isMadeBy(each, name))),
  );

/** As a method, a column, a macro's symbol, or an attribute that some code assigns, as on an `OpenStruct`. */
function isDefinedAnywhere(name: string, classes: Classes): boolean {
  const stem = name.replace(/[?!=]$/, '');
  const hasWriter = name.endsWith('=') || methodsNamed(`${name}=`, classes).length > 0;
  const signs = [definitionOf(name), ...(hasWriter ? [] : [`${name}=`])];
  const isMacroOf = (file: string) => !methodsNamed(stem, classes).some((method) => method.file === file);
  return (
    signs.some((sign) => classes.mentioning(sign).length > 0) ||
    isGenerated(name, classes) ||
    classes.mentioning(definitionOf(stem)).some(isMacroOf) ||
    columnNamed(name, classes) !== undefined
  );
}

/** A method that hands the call on under its own name shows that some other object has it too. */
function isRelay({ member, label, file }: Method, { graph }: Classes): boolean {
  const name = label.slice(1);
  if (!member || member.macro) return false;
  const isSent =
    member.sends.includes(name) && rubyFactsIn(graph, file)!.messages.some((each) => each.endsWith(`.${name}`));
  return isSent || !!member.callsSuper;
}

/** Some of these methods took the arguments, and none does now. */
function misfitOfAll(site: CallSite, before: Method[], after: Method[]): Omit<Fault, 'certainty'> | undefined {
  const faultOf = ({ member }: Method) => {
    if (member?.private && !site.seesPrivate) return 'is private now';
    const parameters = member?.name === site.name ? member.parameters : undefined;
    return site.arguments && parameters && misfit(site.arguments, parameters);
  };
  const worked = before.filter((method) => !faultOf(method));
  if (worked.length === 0 || !after.every(faultOf)) return undefined;
  const method = after.find(({ owner }) => worked.some((each) => each.owner === owner));
  return method && { method, reason: faultOf(method)! };
}

export function byNameAlone({ file, facts }: Caller, site: CallSite, { old, now }: Versions): Fault | undefined {
  const { name, receiver } = site;
  if (!isDistinctive(name) || facts.words.includes(name.replace(/[?!=]$/, ''))) return undefined;
  const isBare = receiver.root === 'self' && receiver.chain.length === 0;
  const isReachable = (method: NamedMethod) =>
    isBare
      ? method.isOfModule && !method.member!.singleton
      : !isMadeByFramework(method.file) && (old.graph.node(method.file)!.role !== 'test' || method.file === file);
  const before = methodsNamed(name, old).filter(isReachable);
  const after = methodsNamed(name, now);
  if (after.length > 0) {
    const fault = after.some((each) => isRelay(each, now)) ? undefined : misfitOfAll(site, before, after);
    return fault && { ...fault, certainty: 'likely' };
  }
  const method =
    before.find(({ member }) => site.seesPrivate || !member!.private) ?? (isBare ? undefined : columnNamed(name, old));
  return method && !before.some((each) => isRelay(each, old)) && !isDefinedAnywhere(name, now)
    ? { method, certainty: 'likely' }
    : undefined;
}

/** The class that all the others inherit from, on both sides of the change. */
function rootAmong(owners: Set<string>, { now }: Versions): Receiver | undefined {
  const inherits = (owner: string, root: string) => ancestorsOf(owner, now.snapshot).includes(root);
  // A class that was renamed, or has handed the method to another, leaves a second one that is no heir.
  const name = [...owners].find((root) => [...owners].every((owner) => inherits(owner, root)));
  const isClass = name !== undefined && now.lineageOf(name).parts.some(({ definition }) => definition.kind === 'class');
  return isClass ? { name, side: 'instance', isGuess: true, isOutside: true } : undefined;
}

/**
 * `@page` may be a `WikiPage`, and `pref` a `UserPreference`, if that is the one such class with the method. A
 * distinctive name that only one class and its heirs define tells that class, whatever the receiver is called.
 */
export function receiverByMethod({ file, facts }: Caller, site: CallSite, versions: Versions): Receiver | undefined {
  const { name, receiver } = site;
  if (isOfCollections(name) || isOfModels(name)) return undefined;
  const label = receiver.label ?? receiver.chain.findLast((each) => each !== 'first') ?? '';
  // `CustomField#order_statement` only hands the call on to its format. Neither it nor its overrides are that format.
  const isCaller = ({ member, file: home }: Method) =>
    (home === file && member!.sends.includes(name)) || member!.callsSuper;
  const methods = [versions.old, versions.now]
    .flatMap((classes) => methodsNamed(name, classes))
    .filter((each) => !isCaller(each) || facts.members[site.member]!.name !== name);
  const isOnInstance = ({ member, file: home, isOfModule }: NamedMethod) =>
    !member!.singleton && !isMadeByFramework(home) && !isOfModule;
  const rootOf = (some: NamedMethod[]) => rootAmong(new Set(some.map(({ owner }) => owner)), versions);
  const fitting = methods.filter(
    (each) => isOnInstance(each) && endsInWord(each.owner, label.replace(/^(current|old|new|other)_/, '')),
  );
  const tellsAlone =
    isDistinctive(name) &&
    (receiver.root !== 'self' || receiver.chain.length > 0) &&
    !facts.words.includes(name.replace(/[?!=]$/, '')) &&
    methods.every((each) => isOnInstance(each) && !each.member!.sends.includes(name)) &&
    !columnNamed(name, versions.now) &&
    !isGenerated(name, versions.now);
  return (tellsAlone ? rootOf(methods) : undefined) ?? rootOf(fitting);
}

export const isMixedIntoHelper = (file: string, { graph }: Classes): boolean =>
  graph.dependents(file).some(({ from, kind }) => kind === 'mixin' && isViewHelper(from));

/** A view has the methods of every helper, and of what those mix in. */
export function onView({ file }: Caller, site: CallSite, { old, now }: Versions): Fault | undefined {
  const { name } = site;
  const isHelper = (method: Method) =>
    isViewHelper(method.file) ||
    old.snapshot.filesDeclaring(`helper:${name}`).includes(method.file) ||
    ancestorsOf('ApplicationHelper', old.snapshot).includes(method.owner) ||
    isMixedIntoHelper(method.file, old);
  const before = methodsNamed(name, old).filter((method) => !method.member!.singleton && isHelper(method));
  if (before.length === 0) return undefined;
  const exposed = now.snapshot.filesDeclaring(`helper:${name}`);
  const after = methodsNamed(name, now).filter((method) => method.isOfModule || exposed.includes(method.file));
  const isOfComponent = !/(^|\/)(views|helpers)\//.test(file) && site.receiver.chain.length === 0;
  if (isOfComponent && methodsNamed(name, now).length > 0) return undefined;
  if (after.length > 0) {
    const fault = misfitOfAll({ ...site, seesPrivate: true }, before, after);
    return fault && { ...fault, certainty: isOfComponent ? 'likely' : 'certain' };
  }
  const route = routeFor(name, now);
  if (route === 'drawn') return undefined;
  if (isOfViews(name) || isOfEveryObject(name) || before.some(({ member }) => member!.callsSuper)) return undefined;
  // A bare word in a partial may be one of its locals.
  const mayBeLocal = /\/_[^/]*$/.test(file) && site.arguments?.count === 0 && site.arguments.keywords.length === 0;
  if (mayBeLocal && !isDistinctive(name)) return undefined;
  return {
    method: before[0]!,
    certainty: mayBeLocal || route || isOfComponent || exposed.length > 0 ? 'likely' : 'certain',
  };
}
