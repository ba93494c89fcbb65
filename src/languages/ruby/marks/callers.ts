// The callers of a marked method within its own file: in its class, in that class's ancestors and in other classes.
import { memoize, perObject } from '../../../graph/collections.js';
import { always, decide, type Rule } from '../../rules.js';
import { memberAt, type Member } from '../facts.js';
import { isCallback, isFilter, isImplicit, namesFor } from '../idioms.js';
import { isOfCollections } from '../model/framework-methods.js';
import { byNameOnOthers, byNameOnSelf, callsOnSelf, dynamicAmong } from '../model/members.js';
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

const existed = (mark: Mark) => isMethod(mark) && mark.visibleTo !== 'explicit callers';

/** It is not known which of the class's users run the method. All of them count, and the walk stops there. */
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
  // `other.total` and `map(&:total)` may be on another instance of the same class. `list.compact` hardly is.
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

/** `def run(step) = send(step)` may call any method, which is a guess. */
const dynamicCallersIn = perObject(({ name, own, inherited }: ClassInFile) =>
  [...dynamicAmong(own), ...dynamicAmong(inherited())]
    .filter(({ dynamicSend, kind }) => dynamicSend === 'self' && kind === 'method')
    .map((member) => interned(asLastStep(markOf(member, name)))),
);

const dynamicCallers = ({ mark, target }: Marked) => (existed(mark) && !mark.lastStep ? dynamicCallersIn(target) : []);

/** What a mark leads to within its class. In each example, the method on the first line is marked. */
const IN_CLASS: Rule<Marked, Mark[]>[] = [
  {
    // class Tax < Base   # the body is marked
    //   def total; end
    name: 'the whole class is marked already',
    when: ({ mark }) => mark.kind === 'body',
    gives: () => [],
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
    name: 'Ruby or Rails calls it on its own',
    when: ({ mark }) => existed(mark) && isImplicit(mark.name),
    gives: (marked) => [...everyUser(marked), ...callersOf(marked)],
  },
  {
    // def initialize(*) = super
    // Invoice.find(1)
    name: 'Active Record makes the instances',
    when: ({ mark, target }) => existed(mark) && mark.name === 'initialize' && target.isModel() && target.isOpen(),
    gives: (marked) => [...everyUser(marked), ...callersOf(marked)],
  },
  {
    // private def resolve_type; end
    // # in a class below a gem's, with no caller here
    name: "a private method that nothing calls is there for a gem's superclass",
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
 * From a mark's token to those of its direct callers. A walk comes to one file many times, with much the same marks.
 * The tokens are interned, so that the lists hold no copies.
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
 * The marks, and those of all that calls them within the file and its classes' ancestors. The tokens in `followed` are
 * passed over, and the result's are added to it.
 */
export function withCallers(seeds: Mark[], file: RubyFile, followed = new Set<string>()): Mark[] {
  const [tokens, callers] = [[] as string[], callersIn(file)];
  const follow = (token: string) => followed.size < followed.add(token).size && tokens.push(token);
  for (const mark of seeds) follow(tokenOf(mark));
  for (const token of tokens) callers(token).forEach(follow);
  return tokens.map((token) => parseMark(token));
}
