// The project with its base's config, as in the gate: a change's own could be a script, or raise its own thresholds.
import { isModule, SEARCH_PLACES } from '../src/config/find.js';
import { projectAt, type Project } from '../src/engine/project.js';
import { nearestConfig } from '../src/gate/trusted-files.js';
import type { Range } from '../src/git/range.js';
import { EMPTY_TREE, filesAt } from '../src/git/trees.js';
import { foldersAbove, inFolder } from '../src/graph/paths.js';
import { GitError, KaskdError } from '../src/runtime/errors.js';

/** Where the config of the project in `prefix` may be, from the top of the repository. */
export const configPaths = (prefix: string): string[] =>
  [...foldersAbove(`${prefix}package.json`)].flatMap((folder) => SEARCH_PLACES.map((place) => inFolder(folder, place)));

async function projectIn(range: Range, root: string): Promise<Project> {
  const { found } = await nearestConfig(range, root);
  return projectAt(root, range.repository, found, { root });
}

async function faultOfBase(range: Range, root: string): Promise<string | undefined> {
  try {
    await projectIn({ ...range, from: range.base, head: range.base }, root);
    return undefined;
  } catch (error) {
    if (error instanceof KaskdError && !(error instanceof GitError)) return error.message;
    throw error;
  }
}

/** The head's JS config is never run, so one that the change leaves as it is may still be at fault. */
function mayRepairConfig({ repository, from, head }: Range, prefix: string): boolean {
  const configsAt = (commit: string) => filesAt(repository, commit, configPaths(prefix));
  const [before, after] = [configsAt(from), configsAt(head)];
  const paths = [...before.keys(), ...after.keys()];
  const kept = paths.filter((path) => before.get(path) === after.get(path));
  return kept.length < paths.length && !kept.some(isModule);
}

/** A change that repairs the base's config is judged as if the base had none. `warning` then says so. */
export async function trustedProject(
  range: Range,
  root: string,
  prefix: string,
): Promise<{ project: Project; warning?: string }> {
  try {
    return { project: await projectIn(range, root) };
  } catch (error) {
    const fault = await faultOfBase(range, root);
    if (fault === undefined) throw error;
    if (!mayRepairConfig(range, prefix)) throw new KaskdError(`The base's config cannot be used: ${fault}`);
    const empty = EMPTY_TREE[range.repository.hashName];
    const project = await projectIn({ ...range, base: empty, from: empty }, root);
    const used = project.configFile ? "this change's own config" : 'the default settings';
    return { project, warning: `kaskd used ${used}, since the base's config cannot be used: ${fault}` };
  }
}
