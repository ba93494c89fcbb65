import { join, resolve } from 'node:path';
import { openProject } from '../../engine/project.js';
import { pathFrom } from '../../install/files.js';
import { install as installHooks, prepare } from '../../install/install.js';
import { findClone, requireClone, type Clone } from '../../install/clone.js';
import { printable } from '../../report/escape.js';
import { nextSteps, paragraphs } from '../../report/style.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, kaskdCommand, styleOf } from '../context.js';
import { reportFailure } from '../failure.js';
import { asInHooks, printOutcome } from '../install-outcome.js';
import { STDOUT, write, writeJson } from '../output.js';
import { services } from '../project-checks.js';

/** Runs on every `npm install`, even without a repository (as in a Docker build), so it prints only problems. */
async function prepareClone(input: Invocation): Promise<void> {
  const clone = await findClone(input.text('root') ?? '.');
  const outcome = clone && (await prepare(clone, input.text('config')));
  if (clone && outcome) {
    if (input.format === 'json' || outcome.notes.length > 0) printOutcome(clone, outcome, input.format, 'hooks');
  } else if (input.format === 'json') {
    writeJson({ manager: null, folder: null, root: null, changes: [], notes: [] });
  }
}

/** Fills the cache, so that the first commit and push are fast. A failure here does not fail the install. */
async function warmCache(input: Invocation, clone: Clone, config: string | undefined): Promise<void> {
  try {
    const project = openProject({
      root: join(clone.top, clone.root),
      configFile: config && resolve(clone.top, config),
    });
    const changeSet = { base: project.repository?.head, edits: new Map(), changes: [] };
    await analyseShowingProgress(project, { kind: 'given', changeSet }, 'with tests', () => {});
    const advice = await analyseShowingProgress(project, { kind: 'given', changeSet }, 'code', ({ after }) =>
      services(after, project),
    );
    if (advice && input.format === 'text') write(STDOUT, `\n  Note: ${advice.message}.\n  ${printable(advice.fix)}\n`);
  } catch (error) {
    reportFailure(error, input.flag('debug'));
  }
}

export const install: Command = {
  options: { prepare: { help: 'Set up this clone and change no tracked file (for the prepare script)' } },
  async run(input) {
    if (input.flag('prepare')) {
      await prepareClone(input);
      return 0;
    }
    const clone = await requireClone(input.text('root'));
    const configFile = input.text('config');
    // A bad config would stop every commit, so it is refused before a hook names it.
    if (configFile) openProject({ root: join(clone.top, clone.root), configFile });
    const { config, ...outcome } = await installHooks(clone, configFile);
    const state = outcome.changes.length > 0 ? 'installed' : 'already installed';
    const where = `${pathFrom(clone.top, outcome.layout.folder)}${clone.root === '.' ? '' : `, for ${clone.root}`}`;
    printOutcome(clone, outcome, input.format, `hooks ${state} in ${where}${config ? `, with ${config}` : ''}`);
    await warmCache(input, clone, config);
    if (input.format === 'text') {
      const steps = nextSteps(
        [['Fit the thresholds to your history:', kaskdCommand(asInHooks(input, clone, config), 'calibrate')]],
        styleOf(STDOUT),
      );
      write(STDOUT, `\n${paragraphs(steps)}`);
    }
    return 0;
  },
};
