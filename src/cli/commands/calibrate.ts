import { join } from 'node:path';
import { positiveNumber } from '../../config/config.js';
import { displayPath } from '../../config/find.js';
import { saveThresholds } from '../../config/save.js';
import { replayHistory } from '../../engine/history.js';
import { KaskdError } from '../../runtime/errors.js';
import { calibrationOf } from '../../impact/calibration.js';
import { renderCalibration } from '../../report/calibration.js';
import { printable } from '../../report/escape.js';
import { nextSteps } from '../../report/style.js';
import type { Command } from '../command.js';
import { kaskdCommand, projectFor, RATING_OPTIONS, styleOf } from '../context.js';
import { STDOUT, write, writeJson } from '../output.js';
import { createSpinner } from '../progress.js';

export const calibrate: Command = {
  options: {
    commits: { value: 'N', help: 'How many commits that touch source to replay (default: 200)' },
    write: { help: 'Save the proposed thresholds in the config, and keep the rest of it' },
    ...RATING_OPTIONS,
  },
  async run(input) {
    const commits = input.text('commits');
    const limit = positiveNumber(commits ?? '200', '--commits');
    const project = projectFor(input);
    const spinner = createSpinner();
    const reading = { ...project, progress: spinner.progress('Reading files') };
    const history = await replayHistory(reading, limit, spinner.progress('Replaying commits')).finally(spinner.stop);
    if (history.length === 0) {
      throw new KaskdError(
        'No commit after the first touches Ruby or JS/TS source. In a shallow clone, run git fetch --unshallow.',
      );
    }
    const calibration = calibrationOf(history, project.config.thresholds);
    const path = project.configFile ?? join(project.root, '.kaskdrc.json');
    if (input.flag('write') && !calibration.misfit) saveThresholds(path, calibration.proposed);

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
