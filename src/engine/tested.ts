// Whether a test reaches a file, found without reading the tests wherever their names are enough.
import { groupBy, memoize } from '../graph/collections.js';
import { baseNameOf } from '../graph/paths.js';
import { reachFinder, testReachFinder } from '../impact/tests.js';
import { languageFor } from '../languages/index.js';
import { suiteRules } from '../languages/suites.js';
import { withGraphs, type Graphs } from './graphs.js';
import { suiteOf } from './tests.js';

/** From the least tested to the most. */
export const TESTED = ['not at all', 'through other files', 'by its own test'] as const;
export type Tested = (typeof TESTED)[number];

/** What a file and its test have in common: `bills_controller.rb` and `bills_spec.rb` both give `bills`. */
const stemOf = (file: string) => baseNameOf(file).replace(/^test_|(_controller)?([._-](test|spec))?\.\w+$/g, '');

/** Whether a file has a test that is named after it. That makes an edge, whatever the test says. */
function ownTestFinder({ after }: Graphs): (file: string) => boolean {
  const byStem = groupBy(
    after.files().filter((file) => /test|spec/.test(file)),
    stemOf,
  );
  const snapshot = after.snapshot(true);
  const isTestOf = (file: string, test: string) =>
    after.nodeOf(test).runnable &&
    languageFor(after.node(test))?.tests.subjectsOf(test, snapshot, after.linkOptions).includes(file);
  return memoize((file: string) => byStem.get(stemOf(file))?.some((test) => isTestOf(file, test)) ?? false);
}

export async function howTested(files: string[], graphs: Graphs): Promise<Map<string, Tested>> {
  const { project, changeSet, graph, extent } = graphs;
  const hasOwnTest = ownTestFinder(graphs);
  const reachesOwnTest = reachFinder(graph, suiteRules(graph, project.config), hasOwnTest);
  const doubtful = files.filter((file) => !reachesOwnTest(file));

  function untestedIn(all: Graphs): string[] {
    const isReached = testReachFinder(all.graph, suiteOf(all.after), suiteRules(all.graph, project.config));
    return doubtful.filter((file) => !isReached(file));
  }
  const findUntested = () =>
    extent === 'with tests' ? untestedIn(graphs) : withGraphs(project, changeSet, 'with tests', untestedIn);
  const untested = new Set(doubtful.length > 0 ? await findUntested() : []);
  return new Map(
    files.map((file) => [
      file,
      untested.has(file) ? 'not at all' : hasOwnTest(file) ? 'by its own test' : 'through other files',
    ]),
  );
}
