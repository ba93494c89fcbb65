// An integer enum's values get other numbers. Nothing fails, but the stored rows then mean something else.
import { perObject } from '../../../graph/collections.js';
import type { Comparison, HazardCheck } from '../../language.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { classesIn } from './shared/classes.js';
import { lineMatching } from './shared/lines.js';

const enumsIn = (members: Member[] = []) => members.flatMap(({ enumNumbers = [] }) => enumNumbers);

const renumberedIn = perObject((comparison: Comparison) => {
  const { before, after, changes } = comparison;
  const isAltered = changes.some(({ file, from = file }) => {
    const old = enumsIn(rubyFactsIn(before, from)?.members);
    return old.length > 0 && JSON.stringify(old) !== JSON.stringify(enumsIn(rubyFactsIn(after, file)?.members));
  });
  if (!isAltered) return [];
  const old = new Map(classesIn(comparison, 'before').map(({ name, members }) => [name, new Map(enumsIn(members))]));
  return classesIn(comparison, 'after').flatMap(({ name, file, members }) =>
    enumsIn(members).flatMap(([attribute, numbers]) => {
      const stored = new Map(old.get(name)?.get(attribute));
      const moved = numbers.find(([value, number]) => stored.has(value) && stored.get(value) !== number);
      return moved ? { name, file, attribute, value: moved[0], was: stored.get(moved[0]), now: moved[1] } : [];
    }),
  );
});

export const enumNumbers: HazardCheck = {
  id: 'enum-numbers',
  concerns: (comparison) => renumberedIn(comparison).length > 0,
  find: (comparison) =>
    renumberedIn(comparison).map(({ name, file, attribute, value, was, now }) => ({
      file,
      line: lineMatching(new RegExp(`\\benum\\b.*\\b${attribute.replace(/\W/g, '.')}\\b`), file, comparison),
      subject: `${name}#${attribute}`,
      reason: `${name}#${attribute} stores ${value} as ${now} now, but the stored rows have it as ${was}.`,
      remedy: `Spell the numbers out and keep them, as in { ${value}: ${was} }. Give a new value a number that was never used.`,
    })),
};
