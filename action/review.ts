// A range's verdict and tests. Its commits are read from git, and none of its code is run.
import { relative } from 'node:path';
import { hookReport } from '../src/cli/hook.js';
import { missingContentOf } from '../src/engine/missing-content.js';
import { toPosix } from '../src/engine/project.js';
import { analyse, type Selection } from '../src/engine/selection.js';
import { testsOf } from '../src/engine/tests.js';
import { checkSelection } from '../src/engine/verdict.js';
import { openRange } from '../src/git/range.js';
import { findRepository } from '../src/git/repository.js';
import { OWNER_FILES } from '../src/impact/owners.js';
import type { TestSelection } from '../src/impact/tests.js';
import type { Verdict } from '../src/impact/verdict.js';
import { styleFor } from '../src/report/style.js';
import { KaskdError } from '../src/runtime/errors.js';
import { fetchFiles, fetchHistory } from './history.js';
import { configPaths, trustedProject } from './project.js';

export interface Review {
  verdict: Verdict;
  tests: TestSelection;
  /** The project's folder in the repository: empty, or such as `apps/shop/`. */
  prefix: string;
  isQuiet: boolean;
  /** Set if the base's config could not be used. */
  warning: string | undefined;
}

function openCheckout(root: string) {
  const repository = findRepository(root);
  if (!repository) throw new KaskdError(`${root} is not in a git repository. Put actions/checkout before kaskd.`);
  const folder = toPosix(relative(repository.top, root));
  return { repository, prefix: folder && `${folder}/` };
}

/** Analyses the checked-out commit as it is, and fetches nothing. */
export async function fillCache(root: string): Promise<void> {
  const { repository, prefix } = openCheckout(root);
  const { project } = await trustedProject(await openRange(repository, 'HEAD', 'HEAD'), root, prefix);
  await analyse(project, { kind: 'range', base: 'HEAD' }, 'with tests', () => {});
}

export async function reviewOf(root: string, base: string, head: string): Promise<Review> {
  const { repository, prefix } = openCheckout(root);
  fetchHistory(repository, [base, head]);
  fetchFiles(repository, base, head, [prefix, ...configPaths(prefix), ...OWNER_FILES]);
  const { project, warning } = await trustedProject(await openRange(repository, base, head), root, prefix);
  const selection: Selection = { kind: 'range', base, head };
  return analyse(project, selection, 'with tests', async (analysis) => {
    const verdict = await checkSelection(analysis, selection);
    if (missingContentOf(analysis))
      throw new KaskdError(
        'This partial clone lacks files. Remove "filter" and "sparse-checkout" from actions/checkout.',
      );
    if (warning) verdict.notes.push(warning);

    const said = hookReport(verdict, analysis.graph, { style: styleFor(false) });
    const isQuiet = said === '' && verdict.dismissed.length === 0;
    return { verdict, tests: testsOf(analysis), prefix, isQuiet, warning };
  });
}
