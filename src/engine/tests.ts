import { selectTests, type TestSelection } from '../impact/tests.js';
import { suiteRules } from '../languages/suites.js';
import type { Analysis } from './selection.js';

export function testsOf({ graph, after, changes, project }: Analysis): TestSelection {
  const suite = after
    .files()
    .map((file) => after.node(file)!)
    .filter(({ runnable }) => runnable);
  return selectTests(graph, changes, suite, suiteRules(graph, project.config));
}
