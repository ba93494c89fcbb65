// Checks the changed tests where the graphs have no tests, as at a commit.
import { bothSides, type Sides } from '../graph/both-sides.js';
import { editsOf, pathsOf, type Change, type ChangeSet } from '../graph/change.js';
import type { BrokenReference } from '../graph/findings.js';
import type { LinkedGraph } from '../graph/link.js';
import { faultsIn } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import { languageFor, languageResolvedBy } from '../languages/index.js';
import { brokenIn } from './broken.js';
import { withGraphs, withTestsParsed } from './graphs.js';
import type { Project } from './project.js';

/**
 * Each step parses more, and is taken only if the one before it finds something. The checks first see the code and the
 * changed tests. Then they see the old versions of those tests too, where the fault may have been already. A name that
 * is still missing may come from another test file, such as a helper, so the graphs with all tests decide.
 */
export async function faultsInChangedTests(
  project: Project,
  changeSet: ChangeSet,
  code: Sides,
): Promise<BrokenReference[]> {
  const isTest = (file: string) => code.graph.node(file)?.role === 'test' && code.graph.node(file)?.language;
  const changes = changeSet.changes.filter(({ file }) => isTest(file));
  const files = new Set(changes.flatMap(({ file, after }) => (after ? file : [])));
  const comparison = comparisonOf(code, changes, project.facts.getAll);
  if ([...files].every((file) => languageFor(code.after.node(file))?.seemsSound?.(file, comparison))) return [];
  const faultsOf = (sides: Sides, judged: Change[]) =>
    faultsIn(comparisonOf(sides, judged, project.facts.getAll)).filter(({ file }) => files.has(file));

  const after = await withTestsParsed(project, code.after, editsOf(changes));
  const paths = new Set(changes.flatMap(pathsOf));
  const isSound = (before: LinkedGraph) =>
    faultsOf({ before, after, graph: bothSides(before, after, paths, languageResolvedBy) }, changes).length === 0;
  if (isSound(code.before)) return [];
  const oldVersions = new Map(Array.from(paths, (file) => [file, code.before.node(file)?.oid]));
  if (isSound(await withTestsParsed(project, code.before, oldVersions))) return [];
  return withGraphs(project, changeSet, 'with tests', (graphs) =>
    brokenIn(graphs, comparisonOf(graphs, changeSet.changes, project.facts.getAll)).filter(({ file }) =>
      files.has(file),
    ),
  );
}
