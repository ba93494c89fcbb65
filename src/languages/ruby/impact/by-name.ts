// Finds callers by method name in files other than services, which have no edges for calls on an unknown receiver.
import { append, memoize } from '../../../graph/collections.js';
import { WHOLE_FILE, type MarkSet } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import { memberAt, settingKey, type Call, type Member } from '../facts.js';
import { isMadeByFramework } from '../files.js';
import { matchOf } from '../marks/calls.js';
import { isMethod, marksIn, type Mark } from '../marks/marks.js';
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

/** The members that get a marked class from a setting, as `Shop.tax_service.call` does. */
export function callersBySetting(
  { file, model }: RubyFile,
  marks: MarkSet,
  comparison: Comparison,
  isWanted: (file: string) => boolean,
): [RubyFile, Member[]][] {
  const settings = model.snapshot.declared<string>(settingKey(model.graph.nodeOf(file).name)).map(({ value }) => value);
  const isCallable = (mark: Mark) => isMethod(mark) && mark.visibleTo === 'anyone' && !mark.lastStep;
  if (settings.length === 0 || !(marks.has(WHOLE_FILE) || marksIn(marks).some(isCallable))) return [];
  const users = comparison.after.mentioning('ruby', settings).filter(isWanted);
  return users
    .flatMap((each) => filesAround(comparison)(each) ?? [])
    .map((user) => {
      const uses = user.facts.references.filter(({ chain }) => chain?.some((name) => settings.includes(name)));
      return [user, uses.map((use) => memberAt(user.facts, use))];
    });
}
