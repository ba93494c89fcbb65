// Calls whose receiver's class is not known, so that only the method's name can tell.
import { ancestorsOf } from '../link/constants.js';
import { definitionOf } from '../link/mentions.js';
import { rubyFactsIn, type CallSite, type Route } from '../facts.js';
import { isMadeByFramework } from '../idioms.js';
import { endsInWord } from '../names.js';
import { misfit } from './arguments.js';
import type { Fault, Versions } from './faults.js';
import { isDistinctive, isOfCollections, isOfEveryObject, isOfModels, isOfViews } from './framework-methods.js';
import type { Classes } from './lineage.js';
import { methodsNamed, type Method, type NamedMethod, type Receiver } from './lookup.js';
import type { Caller } from './receivers.js';
import { columnFor } from './schema.js';

function columnNamed(name: string, { schema }: Classes): Method | undefined {
  for (const [owner, { file, columns }] of schema()) {
    const column = columnFor(name, columns);
    if (column) return { file, owner, label: `.${column}` };
  }
  return undefined;
}

/** As a method, a column, a macro's symbol, or an attribute that some code assigns, as on an `OpenStruct`. */
function isDefinedAnywhere(name: string, classes: Classes): boolean {
  const stem = name.replace(/[?!=]$/, '');
  const hasWriter = name.endsWith('=') || methodsNamed(`${name}=`, classes).length > 0;
  const signs = [definitionOf(name), ...(hasWriter ? [] : [`${name}=`])];
  const isMacroOf = (file: string) => !methodsNamed(stem, classes).some((method) => method.file === file);
  return (
    signs.some((sign) => classes.mentioning(sign).length > 0) ||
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
  return isSent || member.calls.includes(name);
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

/** `@page` may be a `WikiPage`, and `pref` a `UserPreference`, if that is the one such class with the method. */
export function receiverByEnding({ name, receiver }: CallSite, { old, now }: Versions): Receiver | undefined {
  const label = receiver.label ?? receiver.chain.findLast((each) => each !== 'first') ?? '';
  const fits = ({ owner, member, file }: Method) =>
    !member!.singleton && !isMadeByFramework(file) && endsInWord(owner, label);
  const ownersIn = (classes: Classes) =>
    methodsNamed(name, classes).flatMap((each) => (!each.isOfModule && fits(each) ? each.owner : []));
  // A class that was renamed, or has handed the method to another, leaves a second one that fits.
  const [owner, ...others] = new Set([...ownersIn(old), ...ownersIn(now)]);
  if (owner === undefined || others.length > 0 || isOfCollections(name) || isOfModels(name)) return undefined;
  return now.lineageOf(owner).parts.some(({ definition }) => definition.kind === 'class')
    ? { name: owner, side: 'instance', isGuess: true, isOutside: true }
    : undefined;
}

/** A view has the methods of every helper, and of what those mix in. */
export function onView({ file }: Caller, site: CallSite, { old, now }: Versions): Fault | undefined {
  const { name } = site;
  const isHelper = (method: Method) =>
    /(^|\/)app\/helpers\//.test(method.file) ||
    old.snapshot.providers(`helper:${name}`).includes(method.file) ||
    ancestorsOf('ApplicationHelper', old.snapshot).includes(method.owner);
  const before = methodsNamed(name, old).filter((method) => !method.member!.singleton && isHelper(method));
  if (before.length === 0) return undefined;
  const exposed = now.snapshot.providers(`helper:${name}`);
  const after = methodsNamed(name, now).filter((method) => method.isOfModule || exposed.includes(method.file));
  const isOfComponent = !/(^|\/)(views|helpers)\//.test(file) && site.receiver.chain.length === 0;
  if (isOfComponent && methodsNamed(name, now).length > 0) return undefined;
  if (after.length > 0) {
    const fault = misfitOfAll({ ...site, seesPrivate: true }, before, after);
    return fault && { ...fault, certainty: isOfComponent ? 'likely' : 'certain' };
  }
  const route = /^(\w+)_(path|url)$/.exec(name)?.[1];
  if (route && now.snapshot.offers<Route>('route').some(({ value }) => value.names.includes(route))) return undefined;
  if (isOfViews(name) || isOfEveryObject(name) || before.some(({ member }) => member!.calls.includes(name)))
    return undefined;
  // A bare word in a partial may be one of its locals.
  const mayBeLocal = /\/_[^/]*$/.test(file) && site.arguments?.count === 0 && site.arguments.keywords.length === 0;
  if (mayBeLocal && !isDistinctive(name)) return undefined;
  return {
    method: before[0]!,
    certainty: mayBeLocal || route || isOfComponent || exposed.length > 0 ? 'likely' : 'certain',
  };
}
