// Whether one call worked before a change and does not after it.
import type { Arguments, CallSite, Member } from '../facts.js';
import { isEnqueuing } from '../idioms.js';
import { misfit } from '../model/arguments.js';
import type { Fault, Versions } from './faults.js';
import { isDistinctive } from '../model/framework-methods.js';
import type { Classes } from './lineage.js';
import { answerTo, isFound, isOverridden, methodsNamed, type Answer, type Method, type Receiver } from './lookup.js';
import { byNameAlone, onView, receiverByMethod } from './names.js';
import { classAround, receiverAt, type Caller } from './receivers.js';

/** One method that a call leads to, and what it is given. */
interface Step {
  receiver: Receiver;
  name: string;
  given: Arguments | undefined;
  answer: Answer;
}

const MAX_FORWARDS = 4;

/** What Ruby and Rails make of a call on a class: `Tax.new(1)`, `Job.perform_later(1)`, `Mailer.welcome(user)`. */
function onInstance({ receiver, name, given }: Step, classes: Classes): [string, Arguments | undefined] | undefined {
  if (name === 'new') return ['initialize', given];
  // Their first argument is the time.
  if (/^perform_(in|at)$/.test(name)) return ['perform', given && { ...given, count: given.count - 1 }];
  if (/^perform_(now|inline|sync)$/.test(name) || (isEnqueuing(name) && !/bulk|deliver/.test(name)))
    return ['perform', given];
  return classes.lineageOf(receiver.name).unseen.includes('ActionMailer::Base') ? [name, given] : undefined;
}

function stepsOf(
  receiver: Receiver,
  name: string,
  given: Arguments | undefined,
  classes: Classes,
  after?: string,
): Step[] {
  const steps: Step[] = [{ receiver, name, given, answer: answerTo(receiver, name, classes, after) }];
  const instance: Receiver = { ...receiver, side: 'instance' };
  const add = (on: Receiver, next: string, handedOn: Arguments | undefined) =>
    steps.length <= MAX_FORWARDS &&
    steps.push({ receiver: on, name: next, given: handedOn, answer: answerTo(on, next, classes) });
  for (const step of steps) {
    const member = isFound(step.answer) ? step.answer.member : undefined;
    const next = !member && step.receiver.side === 'class' ? onInstance(step, classes) : undefined;
    if (next) add(instance, ...next);
    for (const target of member?.forwardsTo ?? [])
      add(target.startsWith('#') ? instance : step.receiver, target.replace('#', ''), step.given);
    // `def self.call(...) = new(...).call`
    if (member?.singleton && member.forwardsTo?.includes('new') && member.calls.includes(step.name))
      add(instance, step.name, undefined);
  }
  // `Mailer.welcome` is no method of the class.
  const isAction = (step: Step, next?: Step) => next?.name === step.name && isFound(next.answer);
  return steps.filter((step, at) => isFound(step.answer) || !isAction(step, steps[at + 1]));
}

/** `Object#initialize`, where a class is known to have no other. */
function parametersAt({ name, answer, receiver }: Step, classes: Classes): Member['parameters'] {
  if (isFound(answer)) return answer.member?.name === name ? answer.member.parameters : undefined;
  const { unseen, parts } = classes.lineageOf(receiver.name);
  const isPlain =
    unseen.length === 0 &&
    parts.every(({ definition, members }) => !definition.assigned && members.every(({ symbols }) => !symbols));
  return name === 'initialize' && receiver.isExact && isPlain ? {} : undefined;
}

function misfitAt(step: Step, classes: Classes): string | undefined {
  const parameters = step.given && parametersAt(step, classes);
  return parameters && misfit(step.given!, parameters);
}

/** A class that gains a gem's module or an unknown macro may get the method from there. */
function gainsUnknowns({ name }: Receiver, { old, now }: Versions): boolean {
  const unknownsIn = ({ lineageOf }: Classes) => [
    ...lineageOf(name).unseen,
    ...lineageOf(name).parts.flatMap(({ members, definition }) => [
      ...members.flatMap(({ kind, calls }) =>
        kind === 'body' ? calls.filter((each) => /^(?!include$|extend$|prepend$)[a-z]/.test(each)) : [],
      ),
      ...(definition.generates ?? []),
    ]),
  ];
  const known = new Set(unknownsIn(old));
  return unknownsIn(now).some((each) => !known.has(each));
}

/** Where a superclass is computed, the class that gains the method may be that one. */
function hasNewDefiner(name: string, { old, now }: Versions): boolean {
  const known = new Set(methodsNamed(name, old).map(({ owner }) => owner));
  return methodsNamed(name, now).some(({ owner }) => !known.has(owner));
}

function goneFault(method: Method, { receiver, name, answer }: Step, versions: Versions): Fault | undefined {
  if (answer === 'other' || method.member?.callsSuper || gainsUnknowns(receiver, versions)) return undefined;
  if (answer === 'open' && (!isDistinctive(name) || hasNewDefiner(name, versions))) return undefined;
  const files = versions.old.lineageOf(receiver.name).parts.map(({ file }) => file);
  return { method, files, certainty: answer === 'none' && !receiver.isGuess ? 'certain' : 'likely' };
}

/** The class loses a method that only some of its heirs have, as they did before. Nothing was pushed down. */
function isLeftToSomeHeirs(was: Method, { receiver, name, answer }: Step, { old, now }: Versions): boolean {
  if (receiver.isExact || !isFound(answer) || answer.owner === was.owner || was.member?.calls.includes('raise'))
    return false;
  const answerOf = (owner: string, classes: Classes) =>
    answerTo({ ...receiver, name: owner, isExact: true }, name, classes);
  const nothing = ['none', 'unsure', ...(isDistinctive(name) ? ['open'] : [])];
  const lacks = (owner: string) => nothing.includes(answerOf(owner, now) as string);
  const heirs = now.lineageOf(receiver.name).heirs();
  const hadItsOwn = (owner: string) => lacks(owner) || (answerOf(owner, old) as Method).owner !== was.owner;
  const isConcrete = now.lineageOf(receiver.name).isModel && receiver.side === 'instance';
  return (
    isFound(answerOf(receiver.name, old)) &&
    lacks(receiver.name) &&
    heirs.every(hadItsOwn) &&
    (isConcrete || heirs.some(lacks))
  );
}

function onReceiver(
  receiver: Receiver,
  site: CallSite,
  after: string | undefined,
  versions: Versions,
): Fault | undefined {
  const { old, now } = versions;
  const [before, steps] = [old, now].map((classes) => stepsOf(receiver, site.name, site.arguments, classes, after)) as [
    Step[],
    Step[],
  ];
  if (before.some((step) => misfitAt(step, old))) return undefined;

  for (const step of steps) {
    const { name, answer } = step;
    const was = before.find((each) => each.name === name && each.receiver.side === step.receiver.side)?.answer;
    if (!isFound(answer) && isFound(was) && name !== 'initialize') return goneFault(was, step, versions);
    if (isFound(was) && isLeftToSomeHeirs(was, step, versions)) return { method: was, certainty: 'likely' };
    const method = isFound(answer) ? answer : isFound(was) ? was : undefined;
    if (!method || was === undefined) continue;
    const isHidden =
      step === steps[0] && !site.seesPrivate && method.member?.private && isFound(was) && !was.member?.private;
    const reason = isHidden ? 'is private now' : misfitAt(step, now);
    if (!reason) continue;
    // An heir's own version may take what this one refuses.
    const isSure = !receiver.isGuess && !isOverridden(step.receiver, method, now);
    if (!isSure && method.member?.calls.includes('raise')) continue;
    return { method, reason, certainty: isSure ? 'certain' : 'likely', files: isFound(was) ? [was.file] : [] };
  }
  return undefined;
}

/** The receiver may be an heir whose own version took what its parent's takes, and no longer does. */
function onOverride(
  receiver: Receiver,
  { name, arguments: given }: CallSite,
  { old, now }: Versions,
): Fault | undefined {
  if (receiver.isExact || receiver.side !== 'instance' || !given) return undefined;
  const misfitOf = ({ member }: Method) =>
    member?.name === name && member.parameters ? misfit(given, member.parameters) : undefined;
  const inherited = answerTo({ ...receiver, isExact: true }, name, now);
  if (!isFound(inherited) || misfitOf(inherited)) return undefined;
  const tookThem = ({ owner }: Method) =>
    methodsNamed(name, old).some((each) => each.owner === owner && !misfitOf(each));
  const method = methodsNamed(name, now).find(
    (each) =>
      !each.member!.singleton &&
      misfitOf(each) &&
      tookThem(each) &&
      now.lineageOf(receiver.name).heirs().includes(each.owner),
  );
  return method && { method, reason: misfitOf(method), certainty: 'likely' };
}

/** `where(email:)` and `pluck(:email)`. */
function onColumn(receiver: Receiver, { name }: CallSite, { old, now }: Versions): Fault | undefined {
  const [before, after] = [old, now].map((classes) => answerTo({ ...receiver, side: 'instance' }, name, classes));
  const isColumn = isFound(before) && !before.member && old.lineageOf(receiver.name).isModel;
  return isColumn && after === 'none'
    ? { method: before, certainty: receiver.isGuess ? 'likely' : 'certain' }
    : undefined;
}

/** A base class or a module calls what each heir must supply, unless that heir replaces the calling method. */
function heirsRunning({ facts, file }: Caller, site: CallSite, self: Receiver, { now }: Versions): Receiver[] {
  const member = facts.members[site.member]!;
  const isRunBy = (heir: Receiver) => {
    const { isModule, heirs } = now.lineageOf(heir.name);
    const answer = answerTo(heir, member.name, now);
    return !isModule && heirs().length === 0 && isFound(answer) && answer.file === file;
  };
  const isPlain = member.kind === 'method' && !member.macro;
  const heirs = isPlain ? now.lineageOf(self.name).heirs() : [];
  return heirs.map((name) => ({ ...self, name, isExact: true, isGuess: true })).filter(isRunBy);
}

function faultAs(side: 'instance' | 'class', caller: Caller, site: CallSite, versions: Versions): Fault | undefined {
  // Only the new version is asked: a receiver that the change gives another class may rightly lack the method.
  const receiver = receiverAt(caller, site, side, versions.now);
  if (receiver === 'foreign') return undefined;
  if (site.isColumn) return typeof receiver === 'object' ? onColumn(receiver, site, versions) : undefined;
  if (receiver === 'view') return onView(caller, site, versions);
  const after = site.receiver.root === 'super' ? classAround(caller, site.member, versions.now) : undefined;
  const on = (each: Receiver | undefined) =>
    each &&
    (onReceiver({ ...each, isOutside: !site.seesPrivate }, site, after, versions) ??
      (after === undefined ? onOverride(each, site, versions) : undefined));
  if (receiver === 'unknown')
    return byNameAlone(caller, site, versions) ?? on(receiverByMethod(caller, site, versions));
  const isOnSelf = site.receiver.root === 'self' && site.receiver.chain.length === 0;
  if (isOnSelf) return on(receiver) ?? heirsRunning(caller, site, receiver, versions).map(on).find(Boolean);
  return on(receiver) ?? (receiver.isGuess ? byNameAlone(caller, site, versions) : undefined);
}

export function faultAt(caller: Caller, site: CallSite, versions: Versions): Fault | undefined {
  const { singleton, kind } = caller.facts.members[site.member]!;
  const side = site.side === 'instance' || (kind === 'method' && !singleton) ? 'instance' : 'class';
  if (site.side !== 'either' || site.receiver.root !== 'self') return faultAs(side, caller, site, versions);
  // A block in a class body may run on the class, on an instance, or on an object of some gem's.
  const fault = faultAs('instance', caller, site, versions) ?? faultAs('class', caller, site, versions);
  const isAnswered = (each: 'instance' | 'class') => {
    const self = receiverAt(caller, site, each, versions.now);
    return typeof self === 'object' && isFound(answerTo(self, site.name, versions.now));
  };
  if (!fault || (!fault.reason && (isAnswered('instance') || isAnswered('class')))) return undefined;
  return kind === 'body' ? { ...fault, certainty: 'likely' } : fault;
}
