import { auditOf } from '../../engine/audit.js';
import { renderBroken } from '../../report/broken.js';
import type { Command } from '../command.js';
import { analyseShowingProgress, projectFor, styleOf, targetsOf } from '../context.js';
import { jsonText, STDOUT, write } from '../output.js';

export const audit: Command = {
  arguments: '[PATH | - ...]',
  async run(input) {
    const project = projectFor(input);
    const targets = input.positionals.length > 0 ? await targetsOf(input) : [project.root];
    const result = await analyseShowingProgress(project, { kind: 'targets', targets }, 'with tests', auditOf);
    write(STDOUT, input.format === 'json' ? jsonText(result) : renderBroken(result.broken, styleOf(STDOUT), true));
    return result.broken.some(({ certainty }) => certainty === 'certain') ? 1 : 0;
  },
};
