// The symbols of a module that a user can name.
import type { Graph } from '../../../graph/types.js';
import { displayName, EFFECTS, isJsFacts, lastNameOf, rootOf, type Declaration, type JsFacts } from '../facts.js';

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

/** No index has the names of members, so this reads every module's facts. */
export const mayDefine = (name: string, graph: Graph): string[] =>
  graph.files().filter((file) => {
    const facts = graph.nodeOf(file).language === 'js' ? graph.facts(file) : undefined;
    if (!facts || !isJsFacts(facts)) return false;
    return (
      facts.declarations.some((each) => lastNameOf(each.name) === name) || facts.exports.some(([each]) => each === name)
    );
  });
