import { positiveNumber } from '../../config/config.js';
import { displayPath } from '../../config/find.js';
import { configPathOf, saveSettings } from '../../config/save.js';
import { replayHistory } from '../../engine/history.js';
import type { Project } from '../../engine/project.js';
import { KaskdError } from '../../runtime/errors.js';
import { calibrationOf, type ReplayedCommit } from '../../impact/calibration.js';
import { renderCalibration } from '../../report/calibration.js';
import { printable } from '../../report/escape.js';
import { nextSteps } from '../../report/style.js';
import type { Command } from '../command.js';
import { kaskdCommand, projectFor, RATING_OPTIONS, styleOf } from '../context.js';
import { STDOUT, write, writeJson } from '../output.js';
import { createSpinner } from '../progress.js';

export const DEFAULT_COMMITS = 200;

export function replayShowingProgress(project: Project, limit: number): Promise<ReplayedCommit[]> {
  const spinner = createSpinner();
  const reading = { ...project, progress: spinner.progress('Reading files') };
  return replayHistory(reading, limit, spinner.progress('Replaying commits')).finally(spinner.stop);
}

export const calibrate: Command = {
  options: {
    commits: { value: 'N', help: `How many commits that touch source to replay (default: ${DEFAULT_COMMITS})` },
    write: { help: 'Save the proposed thresholds in the config, and keep the rest of it' },
    ...RATING_OPTIONS,
  },
  async run(input) {
    const commits = input.text('commits');
    const limit = commits ? positiveNumber(commits, '--commits') : DEFAULT_COMMITS;
    const project = projectFor(input);
    const history = await replayShowingProgress(project, limit);
    if (history.length === 0) {
      throw new KaskdError(
        'No commit after the first touches Ruby or JS/TS source. In a shallow clone, run git fetch --unshallow.',
      );
    }
    const calibration = calibrationOf(history, project.config.thresholds);
    const path = configPathOf(project);
    if (input.flag('write') && !calibration.misfit) saveSettings(path, { thresholds: calibration.proposed });

    const style = styleOf(STDOUT);
    const save = kaskdCommand(input, 'calibrate', ...(commits ? ['--commits', commits] : []), '--write');
    const outcome = input.flag('write')
      ? [`  Saved in ${printable(displayPath(path))}`]
      : nextSteps([['Save them', save]], style);
    if (input.format === 'json') writeJson(calibration);
    else write(STDOUT, renderCalibration(calibration, outcome, style));
    return 0;
  },
};
