// Checks the changed tests, and those whose mocks the change breaks, where the graphs have no tests, as at a commit.
import { bothSides, type Sides } from '../graph/both-sides.js';
import { editsOf, pathsOf, type Change, type ChangeSet, type Edits } from '../graph/change.js';
import { digest } from '../graph/digest.js';
import type { BrokenReference } from '../graph/findings.js';
import type { LinkedGraph } from '../graph/link.js';
import { faultsIn } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import { ALL_LANGUAGES, languageFor, languageResolvedBy } from '../languages/index.js';
import type { Comparison } from '../languages/language.js';
import { brokenIn } from './broken.js';
import { withGraphs, withTestsParsed } from './graphs.js';
import type { Project } from './project.js';

/** The edits to the tests, with an excerpt in place of each test whose language can make one. */
function excerptsOf({ blobs }: Project, tests: Change[], comparison: Comparison): Edits {
  const edits = new Map(editsOf(tests));
  for (const test of tests) {
    const text = test.after && languageFor(comparison.after.node(test.file))?.excerptOfTest?.(test, comparison);
    if (!text) continue;
    const id = `${test.after}-${digest(text)}`;
    (blobs.inMemory ??= new Map()).set(id, Buffer.from(text));
    edits.set(test.file, id);
  }
  return edits;
}

/**
 * Each step parses more, and is taken only if the one before it finds something. The checks first see the code and
 * excerpts of the changed tests. Then they see both versions of those tests in full, since the fault may have been there
 * already. A name that is still missing may come from another test file, such as a helper, so the graphs with all tests
 * decide.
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
  const inFull = (tests: ReadonlySet<string>) =>
    withGraphs(project, changeSet, 'with tests', (graphs) =>
      brokenIn(graphs, comparisonOf(graphs, changeSet.changes, project.facts.getAll)).filter(({ file }) =>
        tests.has(file),
      ),
    );
  const suspects = ALL_LANGUAGES.flatMap(
    (each) => each.suspectTests?.({ ...comparison, changes: changeSet.changes }) ?? [],
  );
  if (suspects.length > 0) return inFull(new Set([...files, ...suspects]));
  if ([...files].every((file) => languageFor(code.after.node(file))?.seemsSound?.(file, comparison))) return [];

  const paths = new Set(changes.flatMap(pathsOf));
  async function isSound(before: LinkedGraph, tests: Edits): Promise<boolean> {
    const after = await withTestsParsed(project, code.after, tests);
    const sides = { before, after, graph: bothSides(before, after, paths, languageResolvedBy) };
    return !faultsIn(comparisonOf(sides, changes, project.facts.getAll)).some(({ file }) => files.has(file));
  }
  if (await isSound(code.before, excerptsOf(project, changes, { ...comparison, changes: changeSet.changes })))
    return [];
  const oldVersions = new Map(Array.from(paths, (file) => [file, code.before.node(file)?.oid]));
  if (await isSound(await withTestsParsed(project, code.before, oldVersions), editsOf(changes))) return [];
  return inFull(files);
}
