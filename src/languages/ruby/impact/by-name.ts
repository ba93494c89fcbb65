// Finds callers by method name in files other than services, which have no edges for calls on an unknown receiver.
import { append, memoize } from '../../../graph/collections.js';
import type { Comparison } from '../../language.js';
import { memberAt, type Call, type Member } from '../facts.js';
import { isMadeByFramework } from '../files.js';
import { matchOf } from '../marks/calls.js';
import { isMethod, type Mark } from '../marks/marks.js';
import { isDistinctive } from '../model/framework-methods.js';
import { callKey } from '../model/mentions.js';
import { filesAround, type RubyFile } from '../model/source-files.js';

/** Finds the members that probably call a file's marked methods. Make one for each walk: it reports each call once. */
export function callersByName(
  comparison: Comparison,
  isWanted: (file: string) => boolean,
): (marked: RubyFile, marks: Mark[]) => Map<RubyFile, Member[]> {
  const { after } = comparison;
  const read = filesAround(comparison);

  /** The calls of a name that have not been reported yet. */
  const unreportedCalls = memoize((name: string) => {
    const calls = new Map<Call, RubyFile>();
    for (const file of after.mentioning('ruby', [callKey(name)])) {
      const user = isWanted(file) && after.nodeOf(file).role !== 'service' ? read(file) : undefined;
      if (user) for (const call of user.facts.calls) if (call.name === name) calls.set(call, user);
    }
    return calls;
  });

  return (marked, marks) => {
    const callers = new Map<RubyFile, Member[]>();
    if (isMadeByFramework(marked.file)) return callers;
    for (const mark of marks.filter((each) => isMethod(each) && each.visibleTo === 'anyone' && !each.lastStep)) {
      const unreported = unreportedCalls(mark.name);
      for (const [call, user] of unreported) {
        const match = user === marked ? undefined : matchOf(call, user, mark, marked);
        if (!match || (match === 'possible' && !isDistinctive(mark.name))) continue;
        unreported.delete(call);
        append(callers, user, memberAt(user.facts, call));
      }
    }
    return callers;
  };
}
