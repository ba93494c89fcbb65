// How a `DeclarationMark` gets to the references that the model has found for it.
import { groupBy, memoize } from '../../../graph/collections.js';
import { NO_STEP, WHOLE, type Step } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import { breakingMarks } from '../diff/declaration-marks.js';
import { acrossModules, markUsers } from '../diff/follow.js';
import { goesOn, notices } from '../diff/limits.js';
import { EFFECTS, rootOf } from '../facts.js';
import { parseDeclarationMark } from '../marks.js';
import { codeModelsOf, quickModelsOf } from '../model/index.js';
import { guessedReferences } from './guesses.js';
import { merged, onwardFrom } from './steps.js';

/** A reference may be several imports away. The modules in between pass the mark on, as a barrel does. */
export function toReferences(comparison: Comparison): (token: string, dependent: string) => Step {
  const model = codeModelsOf(comparison).after;
  /** The checks parse every possible caller of what may break, so the count can afford to as well. */
  const modelFor = (file: string, name: string) =>
    breakingMarks(file, comparison).some((mark) => mark.name === name) ? model : quickModelsOf(comparison).after;
  const routesTo = memoize((file: string) =>
    memoize((name: string) => {
      const { references: found, unread } = modelFor(file, name).searchFor({ file, name });
      const guessed = guessedReferences({ file, name }, unread, model, comparison.after.snapshot(false));
      const references = groupBy([...found, ...guessed], (each) => each.file);
      const importedBy = (each: string) => model.downstreamOf(file).get(each) ?? [];
      const between = new Set([...references.keys()].flatMap(importedBy));
      for (const each of between) for (const imported of importedBy(each)) between.add(imported);
      return { references, between };
    }),
  );
  const markOf = memoize(parseDeclarationMark);

  function intoModule(token: string, dependent: string): Step {
    const mark = markOf(token);
    const references = routesTo(mark.file)(mark.name).references.get(dependent);
    const facts = references && model.factsOf(dependent);
    if (!facts || !notices(facts, mark)) return NO_STEP;
    if (mark.kind === 'type') return { hit: true };
    const running = references.filter(({ isType }) => !isType);
    if (running.length === 0) return NO_STEP;
    if (facts.opaque) return { hit: true, onward: goesOn(mark.limit) ? WHOLE : undefined };

    const module = model.moduleOf(dependent, facts);
    const seeds = running.flatMap(({ declaration = EFFECTS, conditions = 0 }) => {
      // The call sites name some parts that the facts do not tell apart, such as those of a nested object.
      const name = [declaration, rootOf(declaration)].find(module.declarationOf) ?? EFFECTS;
      return acrossModules(mark, { declaration: name, use: mark.name, how: 'members', runs: true, conditions }) ?? [];
    });
    return { hit: true, onward: onwardFrom(module, [...seeds, ...markUsers(module, seeds, acrossModules)]) };
  }

  return (token, dependent) => {
    const { file, name } = markOf(token);
    const passes = routesTo(file)(name).between.has(dependent) && dependent !== file ? new Set([token]) : undefined;
    return merged([intoModule(token, dependent), { hit: false, passes }]);
  };
}
