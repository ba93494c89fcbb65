// Who can call a marked method within its file: other members of its class, of that class's ancestors and of the file.
import { memoize, perObject } from '../../../graph/collections.js';
import { always, decide, type Rule } from '../../rules.js';
import { isOfCollections } from '../model/framework-methods.js';
import { HOLE, type Member } from '../facts.js';
import { isEvent, isFilter, isImplicit, namesFor } from '../idioms.js';
import type { RubyClass, RubyFile } from './classes.js';
import {
  ANY_ENTRY,
  bodyOf,
  ending,
  interned,
  isMethod,
  markOf,
  marksOfUser,
  namesWord,
  parseMark,
  tokenOf,
  withEnds,
  type Mark,
} from './marks.js';
import { byCalls, bySends, dynamicAmong } from './members.js';
import { isAffected } from './references.js';
import { sendersOf } from './senders.js';

/** By its name, or by a computed one that fits it. */
export function callsOnSelf({ calls, patterns }: Member, name: string): boolean {
  const fits = (pattern: string) =>
    name.startsWith(pattern.split(HOLE)[0]!) && name.endsWith(pattern.split(HOLE).at(-1)!);
  return calls.includes(name) || (patterns?.some(fits) ?? false);
}

interface Marked {
  mark: Mark;
  target: RubyClass;
}

const existed = (mark: Mark) => isMethod(mark) && mark.visibleTo !== 'namers';

/** Which of the class's users run the method cannot be told, so all of them count and the change ends there. */
const everyUser = ({ mark }: Marked) => [ending(bodyOf(mark.owner))];

const callingIn = (members: Member[], name: string) =>
  (byCalls(members).get(name) ?? []).concat(
    dynamicAmong(members).filter((each) => each.patterns && callsOnSelf(each, name)),
  );

/** A member may be in the list twice. */
function namingMembers({ mark, target }: Marked): Member[] {
  const isCallback = isEvent(mark.name);
  const calling = (name: string) => callingIn(target.own, name).concat(callingIn(target.inherited, name));
  const all = mark.name === 'initialize' || isCallback ? namesFor(mark.name).flatMap(calling) : calling(mark.name);
  // In `dependent: :destroy` and `on: :create`, the symbol is no call.
  const found = isCallback ? all.filter(({ macro }) => !macro) : all;
  // `other.total` and `map(&:total)` may be on another instance of the same class. `list.compact` is hardly.
  const sending = mark.visibleTo === 'heirs' ? undefined : bySends(target.own).get(mark.name);
  return sending && !isOfCollections(mark.name) ? found.concat(sending) : found;
}

/** A caller of something that ends the change ends it too. A guess never widens to the whole class. */
function marksOfCaller(member: Member, owner: string, mark: Mark): Mark[] {
  if (!mark.ends) return marksOfUser(member, owner);
  if (member.kind === 'body') return [];
  const words = mark.ends.filter((word) => word !== ANY_ENTRY);
  const ends = words.length > 0 && namesWord(member, { ...mark, ends: words }) ? [] : words;
  return marksOfUser(member, owner).map((each) =>
    withEnds(each, isFilter(each.name) && ends.length === 0 ? undefined : ends),
  );
}

const callersOf = (marked: Marked) =>
  namingMembers(marked).flatMap((member) => marksOfCaller(member, marked.mark.owner, marked.mark));

/** `def run(step) = send(step)` may call any method, which is a guess. */
const computingIn = perObject(({ name, own, inherited }: RubyClass) =>
  [...dynamicAmong(own), ...dynamicAmong(inherited)]
    .filter(({ computed, kind }) => computed === 'self' && kind === 'method')
    .map((member) => interned(ending(markOf(member, name)))),
);

const computingCallers = ({ mark, target }: Marked) => (existed(mark) && !mark.ends ? computingIn(target) : []);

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
    when: ({ mark }) => mark.ends !== undefined || isEvent(mark.name),
    gives: callersOf,
  },
  {
    // def to_s = code
    // "Tax: #{tax}"
    name: 'Ruby or Rails calls it unasked',
    when: ({ mark }) => existed(mark) && isImplicit(mark.name),
    gives: (marked) => [...everyUser(marked), ...callersOf(marked)],
  },
  {
    // def initialize(*) = super
    // Invoice.find(1)
    name: 'Active Record makes the instances',
    when: ({ mark, target }) => existed(mark) && mark.name === 'initialize' && target.isModel && target.isOpen,
    gives: (marked) => [...everyUser(marked), ...callersOf(marked)],
  },
  {
    // private def resolve_type; end
    // # in a class below a gem's, with no caller here
    name: "a private method that nothing calls is there for a gem's superclass",
    when: (marked) =>
      marked.mark.visibleTo === 'heirs' &&
      marked.target.isOpen &&
      !marked.target.isModel &&
      namingMembers(marked).length === 0,
    gives: (marked) => [{ ...marked.mark, visibleTo: 'anyone' }, ...computingCallers(marked)],
  },
  {
    // def rate; end
    // def total = amount * rate
    name: 'the members that call it',
    when: always,
    gives: (marked) => [...callersOf(marked), ...computingCallers(marked)],
  },
];

/** The members of a file's other classes that use a marked one. */
function callersInFile(mark: Mark, file: RubyFile): Mark[] {
  const { members } = file.facts;
  const name = mark.kind === 'constant' ? mark.name : mark.owner;
  const marks = [mark];
  return file.referencesTo(name).flatMap((reference): Mark[] => {
    const member = members[reference.member]!;
    const owner = file.ownerOf(member);
    const isHeir = reference.kind === 'inherit' || reference.kind === 'mixin';
    if (isHeir && mark.kind !== 'constant') return [{ ...mark, owner, name: mark.kind === 'body' ? owner : mark.name }];
    const senders = owner === mark.owner ? [] : sendersOf(marks, file.classNamed(owner).own);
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
    const global = mark.owner === '' ? sendersOf([mark], file.facts.members) : [];
    return [
      ...decide(IN_CLASS, { mark, target: file.classNamed(mark.owner) }),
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
