// The callers of a marked method within its own file: in its class, in that class's ancestors and in other classes.
import { memoize, perObject } from '../../../graph/collections.js';
import { always, decide, type Rule } from '../../rules.js';
import { memberAt, type Member } from '../facts.js';
import { eventsOf, isCallback, isFilter, isImplicit, namesFor } from '../idioms.js';
import { isOfCollections } from '../model/framework-methods.js';
import { byName, byNameOnOthers, byNameOnSelf, callsOnSelf, dynamicAmong } from '../model/members.js';
import type { ClassInFile, RubyFile } from '../model/source-files.js';
import { callersAmong } from './calls.js';
import {
  ANY_ENTRY,
  asLastStep,
  bodyOf,
  interned,
  isMethod,
  markOf,
  marksOfUser,
  namesWord,
  parseMark,
  tokenOf,
  withLastStep,
  type Mark,
} from './marks.js';
import { isAffected } from './references.js';

interface Marked {
  mark: Mark;
  target: ClassInFile;
  file: RubyFile;
}

/** New methods and callbacks are visible only to explicit callers. */
const isExistingMethod = (mark: Mark) => isMethod(mark) && mark.visibleTo !== 'explicit callers';

/** For a method that any user of the class may run: all users count, and the walk stops there. */
const everyUser = ({ mark }: Marked) => [asLastStep(bodyOf(mark.owner))];

const callingIn = (members: Member[], name: string) =>
  (byNameOnSelf(members).get(name) ?? []).concat(
    dynamicAmong(members).filter((each) => each.sendPatterns && callsOnSelf(each, name)),
  );

const callersOnOthers = (mark: Mark, members: Member[], file: RubyFile) =>
  callersAmong(members, file, [mark], file, true).map(({ member }) => member);

/** The members of the class that call the marked method. One may be in the list twice. */
function namingMembers({ mark, target, file }: Marked): Member[] {
  const calling = (name: string) => callingIn(target.own, name).concat(callingIn(target.inherited(), name));
  // In `dependent: :destroy` and `on: :create`, the symbol is not a call.
  if (isCallback(mark.name))
    return namesFor(mark.name)
      .flatMap(calling)
      .filter(({ macro }) => !macro);
  if (mark.name === 'initialize') return namesFor(mark.name).flatMap(calling);
  // `other.total` and `map(&:total)` may be on another instance of the same class. That is unlikely for a collection
  // method, as in `list.compact`.
  const onOthers = byNameOnOthers(target.own).has(mark.name) ? callersAmong(target.own, file, [mark], file) : [];
  const plausible = onOthers.filter(({ match }) => match !== 'possible' || !isOfCollections(mark.name));
  return calling(mark.name).concat(plausible.map(({ member }) => member));
}

/** If a mark is a last step, so are the marks of its callers. A guess never widens to the whole class. */
function marksOfCaller(member: Member, owner: string, mark: Mark): Mark[] {
  if (!mark.lastStep) return marksOfUser(member, owner);
  if (member.kind === 'body') return [];
  const words = mark.lastStep.filter((word) => word !== ANY_ENTRY);
  const remaining = words.length > 0 && namesWord(member, { ...mark, lastStep: words }) ? [] : words;
  return marksOfUser(member, owner).map((each) =>
    withLastStep(each, isFilter(each.name) && remaining.length === 0 ? undefined : remaining),
  );
}

const callersOf = (marked: Marked) =>
  namingMembers(marked).flatMap((member) => marksOfCaller(member, marked.mark.owner, marked.mark));

const sendersIn = perObject(({ own, inherited }: ClassInFile) =>
  [...dynamicAmong(own), ...dynamicAmong(inherited())].filter(
    ({ dynamicSend, kind }) => dynamicSend === 'self' && kind === 'method',
  ),
);

/** `def run(step) = send(step)` may call any method that takes no arguments, which is a guess. */
function dynamicCallers({ mark, target }: Marked): Mark[] {
  const senders = isExistingMethod(mark) && !mark.lastStep ? sendersIn(target) : [];
  if (senders.length === 0) return [];
  const { parameters } = byName(target.own).get(mark.name)?.at(-1) ?? {};
  const { required = 0, optional = 0, rest } = parameters ?? {};
  const fits = (count: number) =>
    !parameters || count < 0 || (count >= required && (rest || count <= required + optional));
  return senders
    .filter(({ sendCounts }) => sendCounts?.some(fits))
    .map((member) => interned(asLastStep(markOf(member, target.name))));
}

/** Whether a callback is for an event that neither the class's own code nor a model's gem is known to fire. */
export function isOfUnknownEvent(mark: Mark, file: RubyFile): boolean {
  const [events, target] = [eventsOf(mark.name), file.classNamed(mark.owner)];
  if (events.length === 0 || target.isModel() || target.classes.some(({ isModule }) => isModule)) return false;
  return !events.some(target.defines) && namingMembers({ mark, target, file }).length === 0;
}

/** The marks that a mark adds within its own class. In each example, the method on the first line is marked. */
const IN_CLASS: Rule<Marked, Mark[]>[] = [
  {
    // class Tax < Base   # the body is marked
    //   def total; end
    name: 'the whole class is marked already',
    when: ({ mark }) => mark.kind === 'body',
    gives: () => [],
  },
  {
    // after_render :track   # in a class that is not a model, and has no `render`
    // Chart.new.draw
    name: "a gem's code may fire an event for any user of the class",
    when: ({ mark, file }) => isOfUnknownEvent(mark, file),
    gives: everyUser,
  },
  {
    // validates :memo, presence: true
    // def settle = update!(paid: true)
    name: 'a callback, an addition or a guess leads only to the members that call it',
    when: ({ mark }) => mark.lastStep !== undefined || isCallback(mark.name),
    gives: callersOf,
  },
  {
    // def to_s = code
    // "Tax: #{tax}"
    name: 'Ruby or Rails calls it implicitly',
    when: ({ mark }) => isExistingMethod(mark) && isImplicit(mark.name),
    gives: (marked) => [...everyUser(marked), ...callersOf(marked)],
  },
  {
    // def initialize(*) = super
    // Invoice.find(1)
    name: "Active Record calls a model's constructor",
    when: ({ mark, target }) =>
      isExistingMethod(mark) && mark.name === 'initialize' && target.isModel() && target.isOpen(),
    gives: (marked) => [...everyUser(marked), ...callersOf(marked)],
  },
  {
    // private def resolve_type; end
    // # in a class below a gem's, with no caller here
    name: 'a private method with no callers may be called by a superclass from a gem',
    when: (marked) =>
      marked.mark.visibleTo === 'subclasses' &&
      marked.target.isOpen() &&
      !marked.target.isModel() &&
      namingMembers(marked).length === 0,
    gives: (marked) => [{ ...marked.mark, visibleTo: 'anyone' }, ...dynamicCallers(marked)],
  },
  {
    // def rate; end
    // def total = amount * rate
    name: 'the members that call it',
    when: always,
    gives: (marked) => [...callersOf(marked), ...dynamicCallers(marked)],
  },
];

/** The members of a file's other classes that use a marked one. */
function callersInFile(mark: Mark, file: RubyFile): Mark[] {
  const name = mark.kind === 'constant' ? mark.name : mark.owner;
  const marks = [mark];
  return file.referencesTo(name).flatMap((reference): Mark[] => {
    const member = memberAt(file.facts, reference);
    const owner = file.ownerOf(member);
    const isInherited = reference.kind === 'inherit' || reference.kind === 'mixin';
    if (isInherited && mark.kind !== 'constant')
      return [{ ...mark, owner, name: mark.kind === 'body' ? owner : mark.name }];
    const senders = owner === mark.owner ? [] : callersOnOthers(mark, file.classNamed(owner).own, file);
    const users = [...senders, ...(isAffected(reference, marks, file, file) ? [member] : [])];
    return users.flatMap((each) => marksOfCaller(each, owner, mark));
  });
}

/**
 * Maps a mark's token to those of its direct callers. It is cached because a walk visits a file many times with similar
 * marks. The tokens are interned to save memory.
 */
const callersIn = perObject((file: RubyFile) =>
  memoize((token: string): string[] => {
    const mark = parseMark(token);
    const global = mark.owner === '' ? callersOnOthers(mark, file.facts.members, file) : [];
    return [
      ...decide(IN_CLASS, { mark, target: file.classNamed(mark.owner), file }),
      ...callersInFile(mark, file),
      ...global.flatMap((member) => marksOfCaller(member, file.ownerOf(member), mark)),
    ].map((each) => tokenOf(interned(each)));
  }),
);

/**
 * The marks, and those of their direct and indirect callers in the file and in its classes' ancestors. Tokens in
 * `followed` are skipped, and new ones are added to it.
 */
export function withCallers(seeds: Mark[], file: RubyFile, followed = new Set<string>()): Mark[] {
  const [tokens, callers] = [[] as string[], callersIn(file)];
  const follow = (token: string) => followed.size < followed.add(token).size && tokens.push(token);
  for (const mark of seeds) follow(tokenOf(mark));
  for (const token of tokens) callers(token).forEach(follow);
  return tokens.map((token) => parseMark(token));
}
