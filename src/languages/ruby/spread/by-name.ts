// The calls on a record of unknown class that no edge stands for, since only services have such edges.
import { append, memoize } from '../../../graph/collections.js';
import type { Seed } from '../../../graph/spread.js';
import type { Comparison } from '../../language.js';
import { isDistinctive } from '../broken/framework-methods.js';
import { isMadeByFramework } from '../idioms.js';
import { endsInWord, fold } from '../names.js';
import { withCallers } from './callers.js';
import { filesOf } from './classes.js';
import { isMethod, marksOfUser, toMarkSet, type Mark } from './marks.js';

const isNamedFor = (owner: string, receiver: string) =>
  fold(receiver).replace(/s$/, '').endsWith(fold(owner)) || endsInWord(owner, receiver);

/** For one walk: the marks that a file's marks put on such callers. Each caller of a name is given once. */
export function callersByName(
  { graph, after }: Comparison,
  isWanted: (file: string) => boolean,
): (file: string, marks: Mark[]) => Seed[] {
  const read = filesOf(graph);

  /** The files that call a name and have not been given for it, each with what it calls the name on. */
  const waitingFor = memoize((name: string) => {
    const receivers = new Map<string, string[]>();
    const ending = `.${name}`;
    for (const file of after
      .mentioning('ruby', [name])
      .filter((each) => isWanted(each) && after.node(each)!.role !== 'service'))
      for (const call of read(file)?.facts.messages ?? [])
        if (call.endsWith(ending)) append(receivers, file, call.slice(0, -ending.length));
    return receivers;
  });

  function seedOf(file: string, names: string[]): Seed {
    const user = read(file)!;
    const callers = user.facts.members.filter(({ sends }) => names.some((name) => sends.includes(name)));
    const marks = callers.flatMap((member) => marksOfUser(member, user.ownerOf(member)));
    return { file, marks: toMarkSet(withCallers(marks, user), user.main) };
  }

  return (file, marks) => {
    if (isMadeByFramework(file)) return [];
    const called = new Map<string, string[]>();
    for (const { name, owner } of marks.filter((mark) => isMethod(mark) && mark.visibleTo === 'anyone' && !mark.ends)) {
      const [waiting, isTelling] = [waitingFor(name), isDistinctive(name)];
      for (const [caller, receivers] of waiting) {
        if (caller === file || !(isTelling || receivers.some((receiver) => isNamedFor(owner, receiver)))) continue;
        waiting.delete(caller);
        append(called, caller, name);
      }
    }
    return Array.from(called, ([caller, names]) => seedOf(caller, names));
  };
}
