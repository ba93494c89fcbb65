// Calls that lack an argument which a TypeScript function now needs.
import { perObject } from '../../../graph/collections.js';
import type { StricterFunction } from '../diff/removals.js';
import { keyOf } from '../model/values.js';
import type { CallSite, JsSites } from '../sites.js';
import { symbolOf, type Context, type JsCheck } from './context.js';

const possibleCallers = perObject(({ after, removals }: Context) => {
  const all = removals.functions.map(after.candidatesFor);
  return { files: all.flatMap(({ files }) => [...files]), names: new Set(all.flatMap(({ names }) => [...names])) };
});

/** Empty for a function with overloads. */
function parametersIn({ terms }: JsSites, name: string): string[] {
  const [only, ...others] = terms.flatMap((term) => (term.is === 'function' && term.name === name ? term : []));
  return (others.length === 0 && only?.parameterNames) || [];
}

/** The position of a new required parameter that has pushed an old one back: 1, from `(a, b?)` to `(a, c, b?)`. */
function insertedAt({ from, file, name, needs }: StricterFunction, { before, after }: Context): number | undefined {
  const [old, now] = [parametersIn(before.sitesOf(from), name), parametersIn(after.sitesOf(file), name)];
  const at = old.findIndex((each, position) => each !== now[position]);
  const [pushedBack, inserted] = [old[at], now[at]];
  if (pushedBack === undefined || inserted === undefined || at >= needs) return undefined;
  return !old.includes(inserted) && now.includes(pushedBack) ? at : undefined;
}

const isUnedited = ({ label, text }: CallSite, file: string, { before, oldPathOf }: Context) =>
  text !== undefined && before.sitesOf(oldPathOf(file)).calls.some((old) => old.label === label && old.text === text);

export const argumentsCheck: JsCheck<CallSite> = {
  id: 'arguments',
  candidates: (context) => possibleCallers(context).files,
  uses: ({ sites }, context) => sites.calls.filter(({ label }) => possibleCallers(context).names.has(label)),
  judge(call, { file, sites }, context) {
    const callee = context.after.calleeOf(file, call);
    if (callee.status !== 'found') return undefined;
    const changed = context.removals.functions.find((each) => keyOf(each) === keyOf(callee.definition));
    if (!changed || call.count < changed.needed) return undefined;
    const about = { symbol: symbolOf(changed), cause: changed.file };

    if (call.count < changed.needs) {
      // No compiler stops a call from JavaScript, and a JSX runtime may pass more than the props.
      const certainty = sites.isTyped && call.text !== undefined ? callee.certainty : 'likely';
      return { ...about, reason: `now needs ${changed.needs} argument${changed.needs === 1 ? '' : 's'}`, certainty };
    }
    // The call passes enough, but what it meant for an old parameter may now go to the new one.
    const at = insertedAt(changed, context);
    if (at === undefined || call.count <= at || !isUnedited(call, file, context)) return undefined;
    return { ...about, reason: `has a new parameter in position ${at + 1}`, certainty: 'likely' };
  },
};
