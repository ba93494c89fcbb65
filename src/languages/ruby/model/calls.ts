// The methods that one call runs. `Job.perform_later(1)` runs `perform`, and `Tax.call(1)` may run `initialize`.
import { definitionIn } from '../../resolution.js';
import {
  memberAt,
  WILDCARD,
  type Arguments,
  type CallSite,
  type Parameters,
  type RubySites,
  type SourceFile,
} from '../facts.js';
import type { RubyModel } from './classes.js';
import { classAt } from './constants.js';
import { resolveByName, resolveOnView } from './methods-by-name.js';
import { resolveMethod, type Lookup, type Method, type MethodResolution } from './methods.js';
import { isObjectType, type ObjectType, type Type } from './types.js';

/** One method that a call leads to, and the arguments that it gets. */
export interface Callee<T extends Type = Type> {
  receiver: T;
  name: string;
  /** Undefined where they are not known. */
  given: Arguments | undefined;
  resolution: MethodResolution;
}

const MAX_FORWARDS = 4;

/** The instance method that Ruby or Rails runs for a call on a class, and its arguments. */
function instanceMethodFor(callee: Callee<ObjectType>, model: RubyModel): [string, Arguments | undefined] | undefined {
  const { receiver, name, given } = callee;
  if (name === 'new') return ['initialize', given];
  if (/^perform_(async|in|at|inline|sync)$/.test(name)) {
    if (!given || (given.isOpen && given.keywords.length === 0)) return ['perform', undefined];
    // Sidekiq passes JSON, so keywords arrive as one more argument. `perform_in` and `perform_at` take the time first.
    const count = given.count + Number(given.keywords.length > 0) - Number(/_(in|at)$/.test(name));
    return ['perform', { count, keywords: [] }];
  }
  if (/^perform_(now|later)$/.test(name)) return ['perform', given];
  const isMailer = model.classNamed(receiver.name).unknownAncestors().includes('ActionMailer::Base');
  return isMailer ? [name, given] : undefined;
}

function calleesOn(receiver: ObjectType, site: CallSite, model: RubyModel, lookup: Lookup): Callee[] {
  const { name, arguments: given } = site;
  const callees = [{ receiver, name, given, resolution: resolveMethod(receiver, name, model, lookup) }];
  const instance: ObjectType = { ...receiver, kind: 'instance' };
  function add(on: ObjectType, next: string, passed: Arguments | undefined): void {
    if (callees.length > MAX_FORWARDS) return;
    const resolution = resolveMethod(on, next, model, { isFromOutside: lookup.isFromOutside });
    callees.push({ receiver: on, name: next, given: passed, resolution });
  }
  for (const callee of callees) {
    const member = definitionIn(callee.resolution)?.member;
    const next = !member && callee.receiver.kind === 'class' ? instanceMethodFor(callee, model) : undefined;
    if (next) add(instance, ...next);
    for (const target of member?.forwardsTo ?? [])
      add(target.startsWith('#') ? instance : callee.receiver, target.replace('#', ''), callee.given);
    // `def self.call(...) = new(...).call`
    if (member?.singleton && member.forwardsTo?.includes('new') && member.namesOnSelf.includes(callee.name))
      add(instance, callee.name, undefined);
  }
  // `Mailer.welcome` is an instance method, so it does not matter that the class lacks it.
  const isMailerAction = (callee: Callee, next?: Callee) =>
    callee.resolution.status !== 'found' && next?.name === callee.name && next.resolution.status === 'found';
  return callees.filter((callee, at) => !isMailerAction(callee, callees[at + 1]));
}

/** What a call runs, if its receiver is of this type. The first entry is the method that the call names. */
export function resolveCall(source: SourceFile<RubySites>, site: CallSite, receiver: Type, model: RubyModel): Callee[] {
  if (receiver.kind === 'gem') return [];
  if (!isObjectType(receiver)) {
    const resolution = (receiver.kind === 'view' ? resolveOnView : resolveByName)(source, site, model);
    return [{ receiver, name: site.name, given: site.arguments, resolution }];
  }
  const isSuper = site.receiver.root === 'super';
  const after = isSuper ? classAt(source, memberAt(source.facts, site).owner, model.snapshot) : undefined;
  return calleesOn(receiver, site, model, { after, isFromOutside: !site.seesPrivate });
}

/** Every method that a callee may be. There are several only where the receiver's class is not known. */
export const methodsOf = ({ resolution }: Callee): Method[] =>
  resolution.status === 'found' ? (resolution.candidates ?? [resolution.definition]) : [];

/** What a method takes when it is called by this name. A name that a macro adds takes other arguments. */
export const parametersOf = ({ member }: Method, name: string): Parameters | undefined =>
  member?.name === name ? member.parameters : undefined;

/** Whether a callee is `Object#initialize`, which takes no arguments, because its class is known to have no other. */
export function isDefaultConstructor({ name, receiver, resolution }: Callee, model: RubyModel): boolean {
  if (name !== 'initialize' || resolution.status === 'found' || !isObjectType(receiver) || !receiver.isExact)
    return false;
  const type = model.classNamed(receiver.name);
  return (
    type.unknownAncestors().length === 0 &&
    type
      .parts()
      .every(
        ({ definition, members }) =>
          !definition.assigned && !definition.generates?.includes(WILDCARD) && members.every(({ symbols }) => !symbols),
      )
  );
}

/** Whether a callee can be called only from inside its class. Undefined if it is public, or may be. */
export function visibilityOf(callee: Callee, model: RubyModel): 'private' | 'protected' | undefined {
  const { receiver, name } = callee;
  const members = methodsOf(callee).map(({ member }) => member);
  // `module_function` makes a public copy on the module.
  if (members.length > 0 && members.every((member) => member?.name === name && member.private)) return 'private';
  if (members.length > 0 && members.every((member) => member?.protected)) return 'protected';
  const label = (receiver.kind === 'instance' ? '#' : '.') + name;
  const parts = isObjectType(receiver) && members.length === 0 ? model.classNamed(receiver.name).parts() : [];
  // A subclass can make it public again, so only the class's own word counts.
  return parts.some(({ owner, definition }) => owner === parts[0]?.owner && definition.hides?.includes(label))
    ? 'private'
    : undefined;
}
