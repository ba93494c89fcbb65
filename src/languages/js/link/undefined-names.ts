import type { Graph } from '../../../graph/types.js';
import type { JsFacts } from '../facts.js';

/** The paths that a file starts to import, and that the snapshot lacks. A specifier without a slash is a package. */
export function newUndefinedNames(file: string, facts: JsFacts, old: JsFacts | undefined, graph: Graph): string[] {
  const known = new Set(old?.imports.map(({ specifier }) => specifier));
  const linked = new Set(graph.edges(file).map(({ use }) => use));
  return facts.imports.flatMap(({ specifier }, use) =>
    known.has(specifier) || linked.has(use) || !specifier.includes('/') ? [] : specifier,
  );
}
