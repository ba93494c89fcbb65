// The affected tests, as a push shows them.
import type { TestSelection } from '../impact/tests.js';
import type { TestCommand } from '../runners/commands.js';
import { needsQuotingForNpx, NPX, pathArguments } from '../runners/paths.js';
import { VARIABLE_MARK } from '../languages/shell.js';
import { count, listed, printable, shellWord } from './escape.js';
import { capped, nextSteps, paragraphs, type Style } from './style.js';
import { unanalyzedLines } from './verdict.js';

export const SHOWN_TESTS = 10;

/** Quotes a word for the shell. Variables stay unexpanded, so that their values are never printed. */
function quoteForShell(word: string): string {
  const pieces = word.split(VARIABLE_MARK);
  if (pieces.length === 1) return shellWord(word);
  return pieces.map((piece, at) => (at % 2 === 1 ? `"\${${printable(piece)}}"` : piece && shellWord(piece))).join('');
}

/** A command to paste into a shell, or '' if the runner is unknown. `folder` is relative to the user's folder. */
export function commandLine({ variables, words, syntax, paths }: TestCommand, folder: string): string {
  if (words.length === 0) return '';
  const assignments = Object.entries(variables).map(([name, value]) => `${name}=${quoteForShell(value)}`);
  const all = [...words, ...pathArguments(syntax, paths)];
  const start = needsQuotingForNpx(all)
    ? ['npx --no -c', shellWord(all.slice(NPX.length).map(quoteForShell).join(' '))]
    : all.map(quoteForShell);
  const command = [...assignments, ...start].join(' ');
  return folder ? `(cd ${shellWord(folder.replace(/^-/, './-'))} && ${command})` : command;
}

export interface TestsView {
  style: Style;
  /** The runners' own commands for the likely tests, and kaskd's command for all tests. */
  commands?: { byRunners: string[]; runAll: string };
}

/** A runner's command is shown only if it fits on a line of this width, after its label. */
const MAX_COMMAND = 100;

function runSteps({ byRunners, runAll }: NonNullable<TestsView['commands']>, likely: number, others: number) {
  const fits = byRunners.length > 0 && byRunners.every((command) => command && command.length <= MAX_COMMAND);
  const steps = fits ? byRunners.map((command, at): [string, string] => [at === 0 ? 'Run these' : '', command]) : [];
  if (!fits && likely > 0 && others > 0) steps.push(['Run likely', `${runAll} --likely`]);
  if (!fits || others > 0) steps.push(['Run all', runAll]);
  return steps;
}

const OLD_MAP_DAYS = 7;

function recordingRemarks({ recording, mapFault }: TestSelection): string[] {
  if (!recording) return mapFault ? [printable(mapFault)] : [];
  const days = Math.floor((Date.now() - Date.parse(recording.recordedAt)) / 86_400_000);
  const methods = recording.unexecuted.map(({ symbol }) => symbol);
  return [
    ...(methods.length > 0 ? [`No recorded test executes ${listed(methods, 3)}`] : []),
    ...(days >= OLD_MAP_DAYS ? [`The test map is ${days} days old. "kaskd record" makes a new one`] : []),
  ];
}

/** Notes to show with the list of tests. */
export function selectionRemarks(selection: TestSelection): string[] {
  const { tests, runAll, untested, unseen, unanalyzed } = selection;
  const hasFallbackTests = unseen.length > 0 && tests.length > 0;
  return [
    ...(runAll.length > 0 ? [`The whole suite is affected, because of ${listed(runAll, 3)}`] : []),
    ...(hasFallbackTests
      ? [`No code is known to use ${listed(unseen, 3)}, so the tests of the code around are possible`]
      : []),
    ...(untested.length > 0 ? [`No test reaches ${listed(untested, 3)}`] : []),
    ...recordingRemarks(selection),
    ...unanalyzedLines(unanalyzed, 2),
  ];
}

const duration = (seconds: number) => (seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`);

export function renderTests(selection: TestSelection, { style, commands }: TestsView): string {
  const { tests } = selection;
  const remarks = selectionRemarks({ ...selection, unanalyzed: [] });
  const label = style.bold('kaskd');
  if (tests.length === 0)
    return paragraphs(
      selectionRemarks({ ...selection, runAll: [], unanalyzed: [] }).map((line) => `${label}  ${line}`),
    );
  const likely = tests.filter(({ tier }) => tier === 'likely');
  const others = tests.length - likely.length;
  const time = selection.recording ? ` (about ${duration(selection.recording.seconds)})` : '';
  const title =
    likely.length === 0
      ? `${count(others, 'test')} possibly affected`
      : `${count(likely.length, 'test')} likely affected${time}${others > 0 ? `, ${others} more possibly` : ''}`;
  const list = capped(
    likely.map(({ path }) => `  ${printable(path)}`),
    SHOWN_TESTS - 1,
    (rest) => style.dim(`  and ${rest} more`),
  );
  const steps = commands ? runSteps(commands, likely.length, others) : [];
  return paragraphs(
    [`${label}  ${title}`],
    list,
    remarks.map((line) => `  ${line}`),
    nextSteps(steps, style),
  );
}

/** How a run ends if it has left out some of the selected tests. `started` is the number of the others. */
export function notRunLines(notRun: [path: string, reason: string][], started: number): string[] {
  if (notRun.length === 0) return [];
  return [
    ...notRun.map(([path, reason]) => `${reason}, so not run: ${printable(path)}`),
    started === 0 ? 'No test ran.' : `${notRun.length} of ${notRun.length + started} selected tests did not run.`,
  ];
}
