// Building the `Step` that marks take into a module.
import { WHOLE_FILE, type MarkSet, type Step } from '../../../graph/marks.js';
import { EFFECTS, NAMESPACE } from '../facts.js';
import { tokenOf, type Mark } from '../marks.js';
import type { ModuleIndex } from '../model/module-index.js';

/** A mark on a module's top-level code, or on the module as one value, affects every importer. */
export const outgoing = (marks: Mark[]): MarkSet =>
  new Set(marks.map((mark) => (mark.name === EFFECTS || mark.name.startsWith(NAMESPACE) ? WHOLE_FILE : tokenOf(mark))));

/** What a module's importers see of the marks on its declarations. */
export const onwardFrom = (module: ModuleIndex, marks: Mark[]): MarkSet =>
  outgoing([...module.exported(marks), ...marks.filter(({ name }) => name === EFFECTS)]);

/** No step hides another, so marks give the same result whether they arrive together or one by one. */
export function merged(steps: Step[]): Step {
  const [only, ...others] = steps.filter(({ hit, onward, passes }) => hit || onward?.size || passes?.size);
  if (others.length === 0) return only ?? { hit: false };
  const union = (part: 'onward' | 'passes') => new Set(steps.flatMap((step) => [...(step[part] ?? [])]));
  return { hit: steps.some(({ hit }) => hit), onward: union('onward'), passes: union('passes') };
}
