// A pull request's verdict and tests. Its commits are read from git, and none of its code is run.
import { spawnSync } from 'node:child_process';
import { hookReport } from '../src/cli/hook.js';
import { projectAt, requireRepository } from '../src/engine/project.js';
import { analyse, type Selection } from '../src/engine/selection.js';
import { testsOf } from '../src/engine/tests.js';
import { checkSelection } from '../src/engine/verdict.js';
import { nearestConfig } from '../src/gate/trusted-files.js';
import { openRange } from '../src/git/range.js';
import { findRepository } from '../src/git/repository.js';
import type { TestSelection } from '../src/impact/tests.js';
import type { Verdict } from '../src/impact/verdict.js';
import { styleFor } from '../src/report/style.js';
import { KaskdError } from '../src/runtime/errors.js';

export interface Review {
  verdict: Verdict;
  tests: TestSelection;
  /** The project's folder in the repository: empty, or such as `apps/shop/`. */
  prefix: string;
  isQuiet: boolean;
}

/** actions/checkout brings one commit by default. All history is fetched, since part of it can give a wrong merge base. */
export function fetchHistory(root: string, commits: string[]): void {
  const git = (...args: string[]) => spawnSync('git', args, { cwd: root, encoding: 'utf8' });
  const isShallow = git('rev-parse', '--is-shallow-repository').stdout.trim() === 'true';
  if (!isShallow && commits.every((commit) => git('cat-file', '-e', commit).status === 0)) return;
  const flags = ['--quiet', '--no-tags', '--no-recurse-submodules', ...(isShallow ? ['--unshallow'] : [])];
  const { status, stderr } = git('fetch', ...flags, '--', 'origin', ...commits);
  if (status === 0) return;
  throw new KaskdError(
    `The pull request's history could not be fetched (${stderr.split('\n')[0]}). Give actions/checkout "fetch-depth: 0".`,
  );
}

export function requireCheckout(root: string) {
  const repository = findRepository(root);
  if (!repository) throw new KaskdError(`${root} is not in a git repository. Put actions/checkout before kaskd.`);
  return repository;
}

export async function reviewOf(root: string, base: string, head: string): Promise<Review> {
  const repository = requireCheckout(root);
  // As in the gate, the config is the base's: the pull request's own could be a script, or raise its own thresholds.
  const { found } = await nearestConfig(await openRange(repository, base, head), root);
  const project = projectAt(root, repository, found, { root });
  const selection: Selection = { kind: 'range', base, head };
  return analyse(project, selection, 'with tests', async (analysis) => {
    const verdict = await checkSelection(analysis, selection);

    const said = hookReport(verdict, analysis.graph, { style: styleFor(false) });
    const isQuiet = said === '' && verdict.dismissed.length === 0;
    return { verdict, tests: testsOf(analysis), prefix: requireRepository(project).prefix, isQuiet };
  });
}
