import type { Change } from '../graph/change.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { withRecording } from '../impact/recorded-tests.js';
import { selectTests, type TestSelection } from '../impact/tests.js';
import { comparisonOf } from '../languages/comparison.js';
import { coveredCodeFinder } from '../languages/covered-code.js';
import { changeRules, suiteRules } from '../languages/suites.js';
import { createFrameworkFinder } from '../runners/frameworks.js';
import { missingContentOf, withMissingFiles } from './missing-content.js';
import { recordingOf } from './recording.js';
import type { Analysis } from './selection.js';

export const suiteOf = (graph: Graph): GraphNode[] =>
  graph
    .files()
    .map((file) => graph.nodeOf(file))
    .filter(({ runnable }) => runnable);

export function testsOf(analysis: Analysis): TestSelection {
  const { graph, after, changes, project } = analysis;
  const suite = suiteOf(after);
  const comparison = comparisonOf(analysis, changes, project.facts.getAll);
  const hasTypeTests = suite.some(({ checksTypes }) => checksTypes);
  const rules = { ...suiteRules(graph, project.config), ...changeRules(comparison, hasTypeTests) };
  const select = (some: Change[]) => selectTests(graph, some, suite, rules);
  const selected = select(changes);
  const all = {
    ...selected,
    unanalyzed: withMissingFiles(selected.unanalyzed, changes.length > 0 ? missingContentOf(analysis) : undefined),
  };
  const { recording, fault } = recordingOf(project);
  if (!recording) return { ...all, mapFault: fault };
  const frameworkOf = createFrameworkFinder(after);
  const isEndToEnd = (test: string) => /^(playwright|cypress)$/.test(frameworkOf(after.nodeOf(test)) ?? '');
  const finder = coveredCodeFinder(analysis, recording, project.facts.getAll);
  return withRecording(all, changes, after, { recording, select, isEndToEnd, ...finder });
}
