// Finds a JS test's framework by following the import of its `test` function.
import { memoize } from '../graph/collections.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { LANGUAGES, parsedBy } from '../languages/index.js';
import { outlineOf } from '../languages/linker.js';

const CYPRESS_TEST = /\.cy\.\w+$|(^|\/)cypress\/(e2e|integration|component)\//;
const TEST_FUNCTION = /^(test|it|describe|suite)$|[a-z]Test$/;
const WHOLE_MODULE = /^(default|\*)$/;

export function createFrameworkFinder(graph: Graph): (test: GraphNode) => string | undefined {
  /** `import { test } from './fixtures'` gives `fixtures.ts`. An import of `render` from a helper gives nothing. */
  const fixturesOf = memoize((file: string): string[] => {
    const facts = parsedBy(LANGUAGES.js, graph.facts(file));
    if (!facts) return [];
    const edges = graph.links(file).edges.filter((edge) => {
      const { language, role } = graph.node(edge.to) ?? {};
      if (language !== 'js') return false;
      const { names, typeOnly } = LANGUAGES.js.explore.namesTaken!(facts, [edge]);
      const mayHoldTest = role === 'test' || edge.kind === 'reexport';
      return !typeOnly && names.some((name) => TEST_FUNCTION.test(name) || (mayHoldTest && WHOLE_MODULE.test(name)));
    });
    return edges.map(({ to }) => to);
  });
  const importedBy = memoize((file: string) => outlineOf(graph.node(file)!, graph.facts(file)).framework);

  return ({ file, framework }) => {
    if (framework) return framework;
    if (CYPRESS_TEST.test(file)) return 'cypress';
    const fixtures = new Set(fixturesOf(file));
    for (const fixture of fixtures) {
      if (importedBy(fixture)) return importedBy(fixture);
      for (const next of fixturesOf(fixture)) fixtures.add(next);
    }
    return undefined;
  };
}
