// Cucumber features. A feature file refers to no code, so it depends on the step definitions near it.
import { memoize } from '../graph/collections.js';
import { folderOf, foldersAbove, inFolder } from '../graph/paths.js';
import type { Graph, GraphNode } from '../graph/types.js';

const FEATURE = /^((?:.*?\/)??features)\/.*\.feature$/s;
const CONFIGS = ['config/cucumber.yml', ...['js', 'cjs', 'mjs', 'json', 'yml', 'yaml'].map((end) => `cucumber.${end}`)];

export const CUCUMBER_CODE =
  /(^|\/)features\/((.*\/)?step[-_]definitions\/|support\/(.*\.rb|(env|hooks|steps|world)\.\w+)$)/s;

export const isFeature = (file: string): boolean => file.endsWith('.feature') && FEATURE.test(file);

/** The code in a feature's `features` folder, or else the test support beside that folder; then Cucumber's config. */
export function createStepFinder(graph: Graph): (file: string) => GraphNode[] {
  const codeIn = (folder: string) =>
    graph
      .files()
      .filter((file) => file.startsWith(inFolder(folder, '')))
      .map((file) => graph.nodeOf(file))
      .filter(({ language, runnable }) => language && !runnable);
  const stepsIn = memoize((folder: string) => {
    const own = codeIn(folder);
    const code = own.length > 0 ? own : codeIn(folderOf(folder)).filter(({ role }) => role === 'test');
    const configs = foldersAbove(folder).flatMap((each) =>
      CONFIGS.flatMap((name) => graph.node(inFolder(each, name)) ?? []),
    );
    return [...code, ...configs];
  });
  return (file) => {
    const folder = FEATURE.exec(file)?.[1];
    return folder ? stepsIn(folder) : [];
  };
}
