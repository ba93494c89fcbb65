// Changed files that have no user in the graph. Something may still load them, so the code around them is tested
// instead.
import { foldersAbove, inFolder, isStory } from '../graph/paths.js';
import type { Dependent, Graph, GraphNode } from '../graph/types.js';

export const PROSE = /\.(md|markdown|txt|rst|adoc|rdoc)$|(^|\/)(LICEN[CS]E|README|CHANGELOG|CODEOWNERS|\.git\w+)$/i;

/** What only editors, linters, CI and deployment read. */
const TOOLING =
  /(^|\/)(\.(github|gitlab|circleci|buildkite|ci|vscode|idea|devcontainer|husky|changeset|claude|cursor|kamal)\/|\.(editorconfig|keep|\w*ignore|gitlab-ci|travis|rubocop|standard|eslint|prettier|stylelint|oxlint|kaskd|overcommit|pre-commit)[^/]*$|(Dockerfile|docker-compose|compose|eslint\.config|prettier\.config|lefthook|renovate|biome|kaskd\.config)\b[^/]*$)|^docs?\//;

const MANIFESTS = ['package.json', 'Gemfile'];

/** No test runs a benchmark. */
export const isBenchmark = (file: string): boolean => /\.bench(mark)?\.[cm]?[jt]sx?$/.test(file);

/** Whether no code runs along the edge from a dependent to a file. */
export type IdleTest = (dependent: Dependent, file: string) => boolean;

export const isProduct = (graph: Graph, file: string): boolean =>
  ['source', 'service'].includes(graph.nodeOf(file).role) && !isStory(file) && !isBenchmark(file);

const usersOf = (graph: Graph, file: string, isIdle?: IdleTest) =>
  graph
    .dependents(file)
    .filter(({ from, kind }) => kind !== 'guess' && kind !== 'method' && isProduct(graph, from))
    .filter((dependent) => !isIdle?.(dependent, file))
    .map(({ from }) => from);

/** A partial that only other templates render is used only if one of those is. */
function isUsed(graph: Graph, file: string, isIdle: IdleTest): boolean {
  const isTemplate = (each: string) => /(^|\/)app\/views\//.test(each);
  const found = new Set([file]);
  for (const each of found) {
    // A style sheet is used if one that includes it is.
    for (const { from, kind } of graph.dependents(each)) if (kind === 'include') found.add(from);
    for (const user of usersOf(graph, each, isIdle)) {
      if (!isTemplate(each) || !isTemplate(user)) return true;
      found.add(user);
    }
  }
  return false;
}

/** A Markdown or text file among the views is a template. */
export function isUnseen(graph: Graph, file: string, isIdle: IdleTest): boolean {
  const isProse = PROSE.test(file) && !/(^|\/)app\/views\//.test(file);
  return !isProse && !TOOLING.test(file) && !isBenchmark(file) && !isUsed(graph, file, isIdle);
}

/**
 * The code and tests in the nearest folder above a file that code outside that folder uses. For example, a folder of
 * policies that only use each other is skipped for the one above it. The search ends at the file's package.
 */
export function codeAround(graph: Graph, file: string): string[] {
  // A style sheet may serve either language.
  const language = graph.nodeOf(file).role === 'asset' ? undefined : graph.nodeOf(file).language;
  const isSameLanguage = ({ role, language: other }: GraphNode) =>
    role !== 'asset' && other !== undefined && other === (language ?? other);
  for (const folder of foldersAbove(file)) {
    const start = inFolder(folder, '');
    const files = graph.files().filter((each) => each.startsWith(start) && isSameLanguage(graph.nodeOf(each)));
    const isUsedOutside = (each: string) =>
      isProduct(graph, each) && usersOf(graph, each).some((user) => !user.startsWith(start));
    const isPackage = files.length > 0 && MANIFESTS.some((name) => graph.node(inFolder(folder, name)));
    if (folder === '' || isPackage || files.some(isUsedOutside)) return files;
  }
  return [];
}
