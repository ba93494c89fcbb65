// The calls on a record of unknown class that no edge stands for, since only services have such edges.
import { append, memoize } from '../../../graph/collections.js';
import type { Comparison } from '../../language.js';
import { isDistinctive } from '../model/framework-methods.js';
import type { Member } from '../facts.js';
import { isMadeByFramework } from '../idioms.js';
import { messageOf } from '../model/mentions.js';
import { endsInWord, fold, stemOf } from '../names.js';
import { filesOf } from './classes.js';
import { isMethod, type Mark } from './marks.js';
import { naming } from './members.js';

const isNamedFor = (owner: string, receiver: string) =>
  stemOf(receiver).endsWith(fold(owner)) || endsInWord(owner, receiver);

/** For one walk: the members that call a file's marked methods so. Each caller of a name is given once. */
export function callersByName(
  { graph, after }: Comparison,
  isWanted: (file: string) => boolean,
): (file: string, marks: Mark[]) => [caller: string, Member[]][] {
  const read = filesOf(graph);

  /** The files that call a name and have not been given for it, each with what it calls the name on. */
  const waitingFor = memoize((name: string) => {
    const receivers = new Map<string, string[]>();
    const ending = messageOf(name);
    for (const file of after
      .mentioning('ruby', [ending])
      .filter((each) => isWanted(each) && after.node(each)!.role !== 'service'))
      for (const call of read(file)?.facts.messages ?? [])
        if (call.endsWith(ending)) append(receivers, file, call.slice(0, -ending.length));
    return receivers;
  });

  const sending = (file: string, names: string[]) => naming(read(file)!.facts.members, 'sends', new Set(names));

  return (file, marks) => {
    if (isMadeByFramework(file)) return [];
    const called = new Map<string, string[]>();
    for (const { name, owner } of marks.filter((mark) => isMethod(mark) && mark.visibleTo === 'anyone' && !mark.ends)) {
      const waiting = waitingFor(name);
      const isTelling = waiting.size > 0 && isDistinctive(name);
      for (const [caller, receivers] of waiting) {
        if (caller === file || !(isTelling || receivers.some((receiver) => isNamedFor(owner, receiver)))) continue;
        waiting.delete(caller);
        append(called, caller, name);
      }
    }
    return Array.from(called, ([caller, names]) => [caller, sending(caller, names)]);
  };
}
