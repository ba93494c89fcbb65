// The code that calls a marked method by its name, on a receiver of unknown class.
import { memoize, perObject } from '../../../graph/collections.js';
import type { Member } from '../facts.js';
import { isEvent, namesFor, triggersEvent } from '../idioms.js';
import { stemOf } from '../names.js';
import { isMethod, namesOf, type Mark } from './marks.js';
import { dynamicAmong, naming } from './members.js';

/** One list of marks is tried on every dependent of its file. */
const callableNames = perObject((marks: Mark[]) => {
  const visible = marks.filter((mark) => mark.kind !== 'body' && mark.visibleTo !== 'heirs');
  return {
    // `new` is called on a class, which the reference to it tells.
    sent: new Set(visible.flatMap(({ name }) => (name === 'initialize' ? [] : namesFor(name)))),
    global: namesOf(marks.filter(({ owner }) => owner === '')),
  };
});

export function sendersOf(marks: Mark[], members: Member[]): Member[] {
  if (marks.length === 0) return [];
  const { sent, global } = callableNames(marks);
  const senders = naming(members, 'sends', sent);
  if (global.size === 0) return senders;
  const all = new Set([...senders, ...naming(members, 'calls', global)]);
  return members.filter((member) => all.has(member));
}

/** A file's calls that may run callbacks: `old_fees.save!` gives `oldfee` and `save!`. */
const writesAmong = perObject((messages: string[]) =>
  messages.flatMap((message) => {
    const dot = message.indexOf('.');
    const method = message.slice(dot + 1);
    return dot !== 0 && triggersEvent(method) ? { label: stemOf(message.slice(0, dot)), method } : [];
  }),
);

const splitEvents = perObject((marks: Mark[]) => {
  const [events, others] = [marks.filter(({ name }) => isEvent(name)), marks.filter(({ name }) => !isEvent(name))];
  // Files that run the same callbacks get the same list, whose names are then worked out once.
  const keeping = memoize((flags: string) => [...others, ...events.filter((_, at) => flags[at] === '1')]);
  return { events, keeping };
});

/** The marks less those of callbacks that a file cannot run: `fee.save!` does not run an `Invoice`'s. */
export function lessIdleEvents(marks: Mark[], messages: string[]): Mark[] {
  const { events, keeping } = splitEvents(marks);
  if (events.length === 0) return marks;
  const runs = ({ owner, name }: Mark) =>
    writesAmong(messages).some(
      ({ label, method }) =>
        namesFor(name).includes(method) && (label.endsWith(stemOf(owner)) || stemOf(owner).endsWith(label)),
    );
  return keeping(events.map((mark) => Number(runs(mark))).join(''));
}

/** The members that may call a marked method on another object by a computed name. */
export function computersOf(marks: Mark[], members: Member[]): Member[] {
  const computing = dynamicAmong(members).filter(({ computed }) => computed === 'other');
  const isCallable = (mark: Mark) => isMethod(mark) && mark.visibleTo === 'anyone' && !mark.ends;
  return computing.length > 0 && marks.some(isCallable) ? computing : [];
}
