// Who can call a marked method: other members of its class and its file, and code that calls it by name.
import { always, decide, type Rule } from '../../rules.js';
import { HOLE, type Member } from '../facts.js';
import { isImplicit, namesFor } from '../idioms.js';
import type { RubyClass, RubyFile } from './classes.js';
import { bodyOf, isMethod, markOf, namesOf, tokenOf, type Mark } from './marks.js';
import { isAffected } from './references.js';

/** The members that call a marked method on a receiver of unknown class, or call a method by a computed name. */
export function sendersOf(marks: Mark[], members: Member[]): Member[] {
  if (marks.length === 0) return [];
  const visible = marks.filter((mark) => mark.kind !== 'body' && mark.visibleTo !== 'heirs');
  // `new` is called on a class, which the reference to it tells.
  const names = new Set(visible.flatMap(({ name }) => (name === 'initialize' ? [] : namesFor(name))));
  const global = namesOf(marks.filter(({ owner }) => owner === ''));
  const anyExisting = visible.some((mark) => isMethod(mark) && mark.visibleTo === 'anyone');
  return members.filter(
    ({ sends, calls, computed }) =>
      sends.some((name) => names.has(name)) ||
      calls.some((name) => global.has(name)) ||
      (computed === 'other' && anyExisting),
  );
}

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
const wholeClass = ({ mark }: Marked) => [bodyOf(mark.owner)];

function namingMembers({ mark, target }: Marked): Member[] {
  const names = mark.name === 'initialize' ? namesFor(mark.name) : [mark.name];
  const mayCompute = (member: Member) => member.computed === 'self' && member.kind === 'method' && existed(mark);
  const calls = (member: Member) => names.some((name) => callsOnSelf(member, name)) || mayCompute(member);
  // `other.total` and `map(&:total)` may be on another instance of the same class.
  const sends = (member: Member) => mark.visibleTo !== 'heirs' && member.sends.includes(mark.name);
  return [...target.own.filter((member) => calls(member) || sends(member)), ...target.inherited.filter(calls)];
}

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
    // def to_s = code
    // "Tax: #{tax}"
    name: 'Ruby or Rails calls it unasked',
    when: ({ mark }) => existed(mark) && isImplicit(mark.name),
    gives: wholeClass,
  },
  {
    // def initialize(*) = super
    // Invoice.find(1)
    name: 'Active Record makes the instances',
    when: ({ mark, target }) => existed(mark) && mark.name === 'initialize' && target.isModel && target.isOpen,
    gives: wholeClass,
  },
  {
    // def total; end
    // def run(step) = send(step)
    name: 'the class computes the names of its calls',
    when: ({ mark, target }) =>
      existed(mark) && target.own.some(({ name, computed }) => name === 'method_missing' || computed === 'self'),
    gives: wholeClass,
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
    gives: ({ mark }) => [{ ...mark, visibleTo: 'anyone' }],
  },
  {
    // def rate; end
    // def total = amount * rate
    name: 'the members that call it',
    when: always,
    gives: (marked) => namingMembers(marked).map((member) => markOf(member, marked.mark.owner)),
  },
];

/** The members of a file's other classes that use a marked one. */
function callersInFile(mark: Mark, file: RubyFile): Mark[] {
  const { members } = file.facts;
  const name = mark.kind === 'constant' ? mark.name : mark.owner;
  return file.referencesTo(name).flatMap((reference): Mark[] => {
    const member = members[reference.member]!;
    const owner = file.ownerOf(member);
    const isHeir = reference.kind === 'inherit' || reference.kind === 'mixin';
    if (isHeir && mark.kind !== 'constant') return [mark.kind === 'body' ? bodyOf(owner) : { ...mark, owner }];
    const senders = owner === mark.owner ? [] : sendersOf([mark], file.classNamed(owner).own);
    return [...senders, ...(isAffected(reference, [mark], file, file) ? [member] : [])].map((each) =>
      markOf(each, owner),
    );
  });
}

/** The marks, and those of all that calls them within the file and its classes' ancestors. */
export function withCallers(seeds: Mark[], file: RubyFile): Mark[] {
  const marks = new Map(seeds.map((mark) => [tokenOf(mark), mark]));
  for (const mark of marks.values()) {
    const global = mark.owner === '' ? sendersOf([mark], file.facts.members) : [];
    const callers = [
      ...decide(IN_CLASS, { mark, target: file.classNamed(mark.owner) }),
      ...callersInFile(mark, file),
      ...global.map((member) => markOf(member, file.ownerOf(member))),
    ];
    for (const caller of callers) marks.set(tokenOf(caller), caller);
  }
  return [...marks.values()];
}
