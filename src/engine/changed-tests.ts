// Checks the changed tests where the graphs have no tests, as at a commit.
import { bothSides, type Sides } from '../graph/both-sides.js';
import { editsOf, pathsOf, type Change, type ChangeSet } from '../graph/change.js';
import type { BrokenReference } from '../graph/findings.js';
import { faultsIn } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import { languageResolvedBy } from '../languages/index.js';
import { brokenIn } from './broken.js';
import { withGraphs, withTestsParsed } from './graphs.js';
import type { Project } from './project.js';

/**
 * The checks first see the code and the changed tests alone, which is cheap. A name that is missing there may come from
 * another test file, such as a helper. So if they find anything, the graphs with all tests decide.
 */
export async function faultsInChangedTests(
  project: Project,
  changeSet: ChangeSet,
  code: Sides,
): Promise<BrokenReference[]> {
  const isTest = (file: string) => code.graph.node(file)?.role === 'test' && code.graph.node(file)?.language;
  const changes = changeSet.changes.filter(({ file }) => isTest(file));
  const files = new Set(changes.flatMap(({ file, after }) => (after ? file : [])));
  if (files.size === 0) return [];
  const faultsOf = (sides: Sides, judged: Change[]) =>
    faultsIn(comparisonOf(sides, judged, project.facts.getAll)).filter(({ file }) => files.has(file));

  const oldVersions = changes.flatMap(pathsOf).map((file) => [file, code.before.node(file)?.oid] as const);
  const before = await withTestsParsed(project, code.before, new Map(oldVersions));
  const after = await withTestsParsed(project, code.after, editsOf(changes));
  const graph = bothSides(before, after, new Set(changes.flatMap(pathsOf)), languageResolvedBy);
  if (faultsOf({ before, after, graph }, changes).length === 0) return [];
  return withGraphs(project, changeSet, 'with tests', (graphs) =>
    brokenIn(graphs, comparisonOf(graphs, changeSet.changes, project.facts.getAll)).filter(({ file }) =>
      files.has(file),
    ),
  );
}
