// The symbols of a module that a user can name.
import { displayName, EFFECTS, rootOf, type Declaration, type JsFacts } from '../facts.js';

const isPartOf = (name: string) => (each: Declaration) => each.name === name || each.name.startsWith(`${name}.`);

/** `clamp`, an exported name, `App#open`, `App.open`, or `open` alone. */
export function symbolsIn(facts: JsFacts) {
  const named = facts.declarations.filter(({ name }) => name !== EFFECTS && !name.endsWith('.prototype'));
  return named.map(({ name }) => {
    const shown = displayName(name);
    const exported = facts.exports.flatMap(([each, local]) => (local === name ? each : []));
    const short = name === rootOf(name) ? [] : [shown.replace('#', '.'), shown.slice(rootOf(name).length + 1)];
    const alter = (each: Declaration): Declaration =>
      isPartOf(name)(each)
        ? { ...each, hash: each.hash === undefined ? undefined : each.hash + 1, shape: each.shape + 1 }
        : each;
    return {
      spellings: [shown, ...exported, ...short],
      altered: () => ({ ...facts, declarations: facts.declarations.map(alter) }),
    };
  });
}
