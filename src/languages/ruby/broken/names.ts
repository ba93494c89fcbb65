// Calls whose receiver's class is not known, so that only the method's name can tell.
import { ancestorsOf } from '../link/constants.js';
import { definitionOf } from '../link/mentions.js';
import type { CallSite } from '../facts.js';
import { isMadeByFramework } from '../idioms.js';
import { misfit } from './arguments.js';
import type { Fault, Versions } from './faults.js';
import { isDistinctive, isOfEveryObject, isOfViews } from './framework-methods.js';
import type { Classes } from './lineage.js';
import { methodsNamed, type Method, type NamedMethod } from './lookup.js';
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
const isRelay = ({ member, label }: Method) =>
  !!member && !member.macro && [...member.sends, ...member.calls].includes(label.slice(1));

/** Some of these methods took the arguments, and none does now. */
function misfitOfAll(site: CallSite, before: Method[], after: Method[]): Omit<Fault, 'certainty'> | undefined {
  const faultOf = ({ member }: Method) => {
    if (member?.private && !site.seesPrivate) return 'is private now';
    const parameters = member?.name === site.name ? member.parameters : undefined;
    return site.arguments && parameters && misfit(site.arguments, parameters);
  };
  const worked = before.filter((method) => !faultOf(method));
  if (worked.length === 0 || !after.every(faultOf) || after.some(isRelay)) return undefined;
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
    const fault = misfitOfAll(site, before, after);
    return fault && { ...fault, certainty: 'likely' };
  }
  const method =
    before.find(({ member }) => site.seesPrivate || !member!.private) ?? (isBare ? undefined : columnNamed(name, old));
  return method && !before.some(isRelay) && !isDefinedAnywhere(name, now) ? { method, certainty: 'likely' } : undefined;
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
  if (isOfViews(name) || isOfEveryObject(name) || before.some(({ member }) => member!.calls.includes(name)))
    return undefined;
  // A bare word in a partial may be one of its locals.
  const mayBeLocal = /\/_[^/]*$/.test(file) && site.arguments?.count === 0 && site.arguments.keywords.length === 0;
  if (mayBeLocal && !isDistinctive(name)) return undefined;
  return { method: before[0]!, certainty: mayBeLocal || isOfComponent || exposed.length > 0 ? 'likely' : 'certain' };
}
