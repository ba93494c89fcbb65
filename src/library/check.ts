import { analyse, chooseSelection } from '../engine/selection.js';
import { testsOf } from '../engine/tests.js';
import { checkSelection } from '../engine/verdict.js';
import type { TestSelection } from '../impact/tests.js';
import type { Verdict } from '../impact/verdict.js';
import { projectFrom, type Options } from './options.js';

/** At most one of `staged`, `base` and `targets`. With none, all uncommitted work. */
export interface CheckOptions extends Options {
  staged?: boolean;
  base?: string;
  head?: string;
  /** With `base`: include uncommitted work too. */
  uncommitted?: boolean;
  /** Files and class names. */
  targets?: string[];
}

function open({ staged, base, head, uncommitted, targets, ...options }: CheckOptions) {
  return { project: projectFrom(options), selection: chooseSelection({ staged, base, head, uncommitted, targets }) };
}

/** The verdict that the hook and `kaskd check` give. */
export async function check(options: CheckOptions = {}): Promise<Verdict> {
  const { project, selection } = open(options);
  return analyse(project, selection, 'code', (analysis) => checkSelection(analysis, selection));
}

/** The tests that `kaskd tests` lists. */
export async function affectedTests(options: CheckOptions = {}): Promise<TestSelection> {
  const { project, selection } = open(options);
  return analyse(project, selection, 'with tests', testsOf);
}
