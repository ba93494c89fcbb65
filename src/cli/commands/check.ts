import { checkPage } from '../../engine/pages.js';
import { centreOf, radiusPicture } from '../../engine/pictures.js';
import type { Selection } from '../../engine/selection.js';
import { checkSelection } from '../../engine/verdict.js';
import { verdictMarkdown } from '../../report/markdown.js';
import { renderSarif } from '../../report/sarif.js';
import { renderVerdict } from '../../report/verdict.js';
import type { Command } from '../command.js';
import {
  analyseShowingProgress,
  leftOutNotice,
  projectFor,
  RATING_OPTIONS,
  SELECTION_ARGUMENTS,
  SELECTION_OPTIONS,
  selectionFor,
} from '../context.js';
import { deliver, DELIVERY_OPTIONS, formatOf, PICTURE_FORMATS, render, testsCommand } from '../deliver.js';
import { STDERR, write } from '../output.js';

/** The arguments that choose the same change again. */
function wordsFor(selection: Selection): string[] {
  if (selection.kind === 'targets') return selection.targets;
  if (selection.kind !== 'range') return selection.kind === 'staged' ? ['--staged'] : [];
  const { base, head, uncommitted } = selection;
  return ['--base', base, ...(head ? ['--head', head] : []), ...(uncommitted ? ['--uncommitted'] : [])];
}

export const check: Command = {
  arguments: SELECTION_ARGUMENTS,
  formats: ['markdown', 'sarif', ...PICTURE_FORMATS],
  options: {
    ...SELECTION_OPTIONS,
    ...RATING_OPTIONS,
    verbose: { short: 'v', help: 'List every changed and affected file' },
    ...DELIVERY_OPTIONS,
  },
  async run(input) {
    const project = projectFor(input);
    const selection = await selectionFor(input);
    // A push also finds broken callers in tests, and suggests this command to list them, so tests are read here too.
    const isWholePush = selection.kind === 'range' && input.flag('verbose') && project.config.prePush.tests !== 'off';
    const extent = isWholePush || formatOf(input) === 'html' ? 'with tests' : 'code';
    const { action, text } = await analyseShowingProgress(project, selection, extent, async (analysis) => {
      const verdict = await checkSelection(analysis, selection);
      return {
        action: verdict.action,
        text: render(input, {
          json: () => verdict,
          text: (style) =>
            renderVerdict(verdict, {
              style,
              verbose: input.flag('verbose'),
              seeAll: 'with --verbose, or --open for a picture',
            }),
          markdown: () => verdictMarkdown(verdict),
          sarif: () => renderSarif(verdict, project.repository?.prefix),
          picture: () => radiusPicture(analysis.graph, centreOf(analysis.graph, verdict), verdict.affected),
          page: () => checkPage(analysis, verdict, testsCommand(input, wordsFor(selection))),
        }),
      };
    });
    // Count uncommitted files now, or a report saved in the work tree would be counted too.
    const leftOut = leftOutNotice(project, selection);
    await deliver(input, text);
    write(STDERR, leftOut);
    return action === 'block' ? 1 : 0;
  },
};
