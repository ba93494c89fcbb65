import { auditOf } from '../../engine/audit.js';
import { isCertain } from '../../graph/findings.js';
import { renderAudit } from '../../report/audit.js';
import { renderSarif } from '../../report/sarif.js';
import type { Command } from '../command.js';
import { analyseShowingProgress, projectFor, targetsOf } from '../context.js';
import { deliver, render } from '../deliver.js';
import { limitHeap } from '../listeners.js';

export const audit: Command = {
  arguments: '[PATH | - ...]',
  formats: ['sarif'],
  options: { output: { value: 'FILE', short: 'o', help: 'Save the result there' } },
  async run(input) {
    limitHeap();
    const project = projectFor(input);
    const targets = await targetsOf(input);
    const result = await analyseShowingProgress(project, { kind: 'targets', targets }, 'with tests', (analysis) =>
      auditOf(
        analysis,
        input.positionals.length > 0 ? analysis.changes.map(({ file }) => file) : analysis.after.files(),
      ),
    );
    const text = render(input, {
      json: () => result,
      text: (style) => renderAudit(result, style),
      sarif: () => renderSarif(result, project.repository?.prefix),
    });
    await deliver(input, text);
    return result.broken.some(isCertain) ? 1 : 0;
  },
};
