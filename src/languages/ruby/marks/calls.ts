// Which calls on other objects may run a marked method. The model gives each receiver's class.
import { groupBy, memoize, perObject } from '../../../graph/collections.js';
import { labelOf, type Call, type Member } from '../facts.js';
import { isCallback, namesFor } from '../idioms.js';
import type { RubyClass } from '../model/classes.js';
import { dynamicAmong, membersUsing } from '../model/members.js';
import { definitionsOf, overrides } from '../model/methods.js';
import type { RubyFile } from '../model/source-files.js';
import { isObjectType, type ObjectType } from '../model/types.js';
import { isNamedAfterClass, lastName } from '../names.js';
import { isMethod, namesOf, type Mark } from './marks.js';

/**
 * How sure it is that a call runs a method.
 * - `certain`: the code states the receiver's class, and that class has the method.
 * - `likely`: the receiver is named after that class, or is of a superclass of it.
 * - `possible`: only the method's name fits.
 */
type Match = 'certain' | 'likely' | 'possible';

/** The method that a name means on a class. A walk asks again for every marked method of that name. */
const methodsIn = perObject((type: RubyClass) =>
  memoize((side: ObjectType['kind']) => memoize((name: string) => definitionsOf(type, side, name).next().value)),
);

function matchOnClass(receiver: ObjectType, type: RubyClass, mark: Mark, marked: RubyClass): Match | undefined {
  const method = isCallback(mark.name) ? undefined : methodsIn(type)(receiver.kind)(mark.name);
  const isInherited = type.ancestors.includes(marked.name);
  const isOnSide = isCallback(mark.name) || (mark.kind === 'method') === (receiver.kind === 'instance');
  // After `extend`, a module's instance method is a class method.
  if ((isInherited && isOnSide) || method?.owner === marked.name) {
    if (!isCallback(mark.name) && overrides(type, receiver.kind, mark.name, marked)) return undefined;
    if (isOnSide || !method?.member.singleton === (mark.kind === 'method'))
      return receiver.isGuess ? 'likely' : 'certain';
  }
  if (!receiver.isExact && isOnSide && marked.ancestors.includes(type.name)) return 'likely';
  // No match if the receiver has its own method or is a known model. Any other class may delegate, as a decorator does.
  return method || (type.isModel() && !receiver.isGuess) ? undefined : 'possible';
}

const STRONGEST_FIRST = ['certain', 'likely', 'possible'] as const;
const strongest = (matches: (Match | undefined)[]) => STRONGEST_FIRST.find((each) => matches.includes(each));

/** Whether a call in `user` may run a method that is marked in `marked`. The call has one of that method's names. */
export function matchOf(call: Call, user: RubyFile, mark: Mark, marked: RubyFile): Match | undefined {
  const receiver = user.receiverOf(call);
  const { classes } = marked.classNamed(mark.owner);
  const isNamedAfterIt = () => isNamedAfterClass(labelOf(call.receiver), mark.owner);
  if (!isObjectType(receiver) || classes.length === 0) return isNamedAfterIt() ? 'likely' : 'possible';
  // `stripe_customer` was guessed to be a `Customer`, but `Providers::StripeCustomer` matches its name better.
  if (receiver.isGuess && mark.owner.length > lastName(receiver.name).length && isNamedAfterIt()) return 'likely';
  return strongest(classes.map((each) => matchOnClass(receiver, user.model.classNamed(receiver.name), mark, each)));
}

/** Cached, because the same marks are checked against every dependent of their file. */
const indexOf = perObject((marks: Mark[]) => {
  // `initialize` is called as `new` on a class, which references.ts handles.
  const callable = marks.filter(
    ({ kind, visibleTo, name }) => kind !== 'body' && visibleTo !== 'subclasses' && name !== 'initialize',
  );
  const byName = groupBy(
    callable.flatMap((mark) => namesFor(mark.name).map((name) => ({ name, mark }))),
    ({ name }) => name,
  );
  return { byName, names: new Set(byName.keys()), topLevel: namesOf(marks.filter(({ owner }) => owner === '')) };
});

interface Caller {
  member: Member;
  match: Match;
}

/**
 * The members that may call one of the marked methods. Methods such as `save` are so common that a callback needs more
 * than a `possible` match, unless the file holds an instance of the marked class in a variable.
 */
export function callersAmong(
  members: Member[],
  user: RubyFile,
  marks: Mark[],
  marked: RubyFile,
  holdsInstance = false,
): Caller[] {
  const { byName, names, topLevel } = indexOf(marks);
  function matchByName(member: Member, name: string): (Match | undefined)[] {
    const calls = user.callsIn(member).filter((call) => call.name === name);
    return (byName.get(name) ?? []).map(({ mark }) => {
      // If there is no call of that name, the member mentions it as a symbol.
      const match = calls.length > 0 ? strongest(calls.map((call) => matchOf(call, user, mark, marked))) : 'possible';
      return match === 'possible' && isCallback(mark.name) && !holdsInstance ? undefined : match;
    });
  }
  const onOthers = membersUsing(members, 'namesOnOthers', names).flatMap((member) => {
    const match = strongest(member.namesOnOthers.flatMap((name) => (names.has(name) ? matchByName(member, name) : [])));
    return match ? { member, match } : [];
  });
  // A method outside any class is called by its bare name.
  const onSelf = topLevel.size > 0 ? membersUsing(members, 'namesOnSelf', topLevel) : [];
  return [...onOthers, ...onSelf.map((member): Caller => ({ member, match: 'possible' }))];
}

/** The members that may call a marked method on another object by a computed name. */
export function dynamicCallersAmong(members: Member[], marks: Mark[]): Member[] {
  const dynamic = dynamicAmong(members).filter(({ dynamicSend }) => dynamicSend === 'other');
  const isCallable = (mark: Mark) => isMethod(mark) && mark.visibleTo === 'anyone' && !mark.lastStep;
  return dynamic.length > 0 && marks.some(isCallable) ? dynamic : [];
}
