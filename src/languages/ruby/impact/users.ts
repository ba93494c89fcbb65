// The lines on which a file uses some methods or constants.
import type { MarkSet } from '../../../graph/marks.js';
import type { Comparison, NameUse } from '../../language.js';
import type { CallSite, RubySites } from '../facts.js';
import { namesFor } from '../idioms.js';
import { marksIn } from '../marks/marks.js';
import { modelOf } from '../model/classes.js';
import { overridesOf, resolveMethod } from '../model/methods.js';
import { isObjectType, receiverOf } from '../model/types.js';
import { lastName } from '../names.js';

export const namesMarked = (marks: MarkSet): string[] => marksIn(marks).map(({ name }) => name);

export function usesOf(
  file: string,
  facts: RubySites,
  names: string[],
  source: string,
  { after, changes }: Comparison,
): NameUse[] {
  // A method that is spelled out wins over one that the call only leads to.
  const meanings = new Map([
    ...names.flatMap((name) => namesFor(name).map((spelling) => [spelling, name] as const)),
    ...names.map((name) => [name, name] as const),
  ]);
  const useOf = (spelling: string, line: number) => {
    const name = meanings.get(spelling);
    return name === undefined ? [] : { line, name };
  };
  const model = modelOf(after, after.node(file)?.role === 'test');
  const isAskedAbout = (part: { file: string }) =>
    part.file === source || changes.some((change) => change.file === part.file);

  /** Whether the call goes to a method of the same name in an unrelated class. */
  function callsUnrelatedClass(site: CallSite): boolean {
    const receiver = receiverOf({ file, facts }, site, model.snapshot);
    if (!isObjectType(receiver)) return receiver.kind === 'gem' && site.receiver.chain.length === 0;
    const { parts, extensions } = model.classNamed(receiver.name);
    const isRelated = [...parts(), ...extensions(), ...overridesOf(receiver, site.name, model)].some(isAskedAbout);
    // A class that the code spells out is the receiver, even if it inherits the method from a gem.
    const isSpelledOut = receiver.kind === 'class' && receiver.isExact && !receiver.isGuess;
    return !isRelated && (isSpelledOut || resolveMethod(receiver, site.name, model).status === 'found');
  }

  const calls = facts.sites.filter((site) => !site.columnOf && meanings.has(site.name) && !callsUnrelatedClass(site));
  return [
    ...calls.flatMap(({ name, line }) => useOf(name, line)),
    ...facts.references.flatMap(({ name, line }) => useOf(lastName(name), line)),
  ];
}
