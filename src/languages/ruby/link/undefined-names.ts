import type { LinkedGraph } from '../../../graph/link.js';
import type { Reference, RubyFacts } from '../facts.js';
import { resolvePath, scopeAt } from '../model/constants.js';

/** The constants, required files and templates that a file starts to name, and that the snapshot lacks. */
export function newUndefinedNames(file: string, facts: RubyFacts, old: RubyFacts | undefined, graph: LinkedGraph) {
  const known = new Set(old?.references.map(({ name }) => name));
  if (facts.references.every(({ name }) => known.has(name))) return [];
  const linked = new Set(graph.edges(file).map(({ use }) => use));
  const snapshot = graph.snapshot(true);
  // `Billing::Discount` has an edge to `Billing`, even if `Discount` is not defined.
  const isDefined = ({ name, scope }: Reference, use: number) =>
    name.includes('::') ? resolvePath(name, scopeAt({ file, facts }, scope), snapshot).complete : linked.has(use);
  return facts.references.flatMap((each, use) => (known.has(each.name) || isDefined(each, use) ? [] : each.name));
}
