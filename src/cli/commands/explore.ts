// The commands that look at the graph of the work tree, rather than at a change.
import { positiveNumber } from '../../config/config.js';
import { blastDocument, graphDocument } from '../../engine/documents.js';
import type { Extent } from '../../engine/graphs.js';
import { blastPage, graphPage } from '../../engine/pages.js';
import { graphPicture, radiusPicture } from '../../engine/pictures.js';
import type { Analysis } from '../../engine/selection.js';
import { recordingOf } from '../../engine/recording.js';
import { asChanges, findTargets, resolveTargets } from '../../engine/targets.js';
import { reachRules } from '../../engine/verdict.js';
import { chainBetween } from '../../engine/why.js';
import { KaskdError } from '../../runtime/errors.js';
import { hotFiles } from '../../impact/blast.js';
import { chainThroughSuite, recordedTies, shortestChain } from '../../impact/why.js';
import { suiteRules } from '../../languages/suites.js';
import { printable } from '../../report/escape.js';
import { renderBlast, renderChain, renderGraph, renderHot } from '../../report/explore.js';
import type { Style } from '../../report/style.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, projectFor, styleOf, targetsOf } from '../context.js';
import { deliver, DELIVERY_OPTIONS, PICTURE_FORMATS, render, testsCommand } from '../deliver.js';
import { STDOUT, write, writeJson } from '../output.js';

const inWorkTree = <T>(input: Invocation, extent: Extent, work: (analysis: Analysis) => T) =>
  analyseShowingProgress(projectFor(input), { kind: 'targets', targets: [] }, extent, work);

function print<T extends object>(
  input: Invocation,
  document: T,
  asText: (document: T, style: Style) => string,
): number {
  if (input.format === 'json') writeJson(document);
  else write(STDOUT, asText(document, styleOf(STDOUT)));
  return 0;
}

function depthOf(text: string | undefined): number | null | undefined {
  if (text === undefined) return undefined;
  return text === 'all' ? null : positiveNumber(text, '--depth (if not "all")');
}

export const blast: Command = {
  arguments: 'FILE | CLASS | SYMBOL | - ...',
  formats: PICTURE_FORMATS,
  options: {
    depth: { value: 'N|all', help: 'How many steps to follow (default: 8 for Ruby, 3 for JS/TS)' },
    all: { help: 'For Ruby, follow every file and not only services' },
    ...DELIVERY_OPTIONS,
  },
  async run(input) {
    if (input.positionals.length === 0) throw new KaskdError('Name a class or a file: kaskd blast Billing::TaxService');
    const depth = depthOf(input.text('depth'));
    const targets = await targetsOf(input);
    const text = await inWorkTree(input, 'with tests', (analysis) => {
      const { project, graph } = analysis;
      const maxDepth = depth === undefined ? project.config.maxDepth : { ruby: depth, js: depth };
      const changes = asChanges(findTargets(targets, project.root, graph), analysis.after);
      const { symbolDiff } = changes.some(({ symbols }) => symbols) ? reachRules({ ...analysis, changes }) : {};
      const document = blastDocument(project, graph, changes, { maxDepth, all: input.flag('all'), symbolDiff });
      return render(input, {
        json: () => document,
        text: (style) => renderBlast(document, style),
        picture: () => radiusPicture(graph, document.seeds, document.entries),
        page: () => blastPage({ ...analysis, changes }, document, testsCommand(input, targets)),
      });
    });
    await deliver(input, text);
    return 0;
  },
};

export const why: Command = {
  arguments: 'FROM TO',
  async run(input) {
    const [from, to, ...extra] = input.positionals;
    if (from === undefined || to === undefined || extra.length > 0)
      throw new KaskdError('Name two classes or files: kaskd why FROM TO');
    const document = await inWorkTree(input, 'with tests', (analysis) => {
      const { project, graph } = analysis;
      const [sources, targets] = [
        resolveTargets([from], project.root, graph),
        resolveTargets([to], project.root, graph),
      ];
      const steps =
        chainBetween(analysis, from, to) ??
        chainThroughSuite(graph, sources, targets, suiteRules(graph, project.config));
      const { name, file } = graph.node(steps?.[0]?.uses ?? sources[0]!)!;
      const isReversed = !steps && shortestChain(graph, targets, sources) !== undefined;
      const recorded = recordedTies(sources, targets, recordingOf(project).recording);
      const reaches = steps !== undefined || recorded.length > 0;
      return { from: { name, file }, reaches, reachesInReverse: isReversed, steps: steps ?? [], recorded };
    });
    return print(input, document, ({ reaches, reachesInReverse, steps, recorded }, style) => {
      if (reaches) return renderChain(document.from, steps, recorded, style);
      const hint = reachesInReverse ? ' The reverse holds: swap the two.' : '';
      return `${printable(`A change to ${from} does not reach ${to}.`)}${hint}\n`;
    });
  },
};

export const graph: Command = {
  formats: PICTURE_FORMATS,
  options: DELIVERY_OPTIONS,
  async run(input) {
    const text = await inWorkTree(input, 'with tests', ({ after }) =>
      render(input, {
        json: () => graphDocument(after),
        text: (style) => renderGraph(graphDocument(after), style),
        picture: () => graphPicture(after),
        page: () => graphPage(after),
      }),
    );
    await deliver(input, text);
    return 0;
  },
};

export const hot: Command = {
  options: { limit: { value: 'N', help: 'How many to list (default: 20)' } },
  async run(input) {
    const limit = positiveNumber(input.text('limit') ?? '20', '--limit');
    const list = await inWorkTree(input, 'code', ({ after }) =>
      hotFiles(after, limit).map((each) => ({ name: after.node(each.file)!.name, ...each })),
    );
    return print(input, { hotFiles: list }, (document, style) => renderHot(document.hotFiles, style));
  },
};
