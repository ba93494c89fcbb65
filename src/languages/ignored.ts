// A file that .gitignore lists may be on the disk, or be built, though no snapshot has it.
import type { Graph } from '../graph/types.js';
import { ignore } from '../runtime/on-demand.js';
import type { SettingsFacts } from './settings.js';

/** As in git, the nearest .gitignore with a matching rule decides, and all below an ignored folder is ignored. */
export function isGitIgnored(file: string, graph: Graph): boolean {
  if (!ignore().isPathValid(file)) return false;
  const folders = ['', ...Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index + 1))];
  const lists = folders.map((folder) => {
    const text = (graph.facts(`${folder}.gitignore`) as SettingsFacts | undefined)?.text ?? '';
    return { folder, rules: ignore()({ ignorecase: false, allowRelativePaths: true }).add(text) };
  });
  return [...folders.slice(1), file].some((path, depth) => {
    const answers = lists.slice(0, depth + 1).map(({ folder, rules }) => rules.test(path.slice(folder.length)));
    return answers.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored;
  });
}
