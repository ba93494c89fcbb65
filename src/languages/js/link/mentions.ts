// The names under which the graph indexes a module, so that a search need not read its facts.
import { rootOf, type JsFacts } from '../facts.js';

/** Its properties, its exports and all that it takes from other modules, with `*` for a module taken whole. */
export const jsMentions = ({ properties, imports, bindings, exports }: JsFacts): Set<string> =>
  new Set([
    ...properties.split(' '),
    ...imports.flatMap(({ names }) => names),
    ...bindings.map(([, { name }]) => rootOf(name)),
    ...exports.map(([name]) => name),
  ]);
