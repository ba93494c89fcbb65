import { requireRepository, type Project } from '../../engine/project.js';
import { judgePush } from '../../engine/push.js';
import type { Analysis } from '../../engine/selection.js';
import { testsOf } from '../../engine/tests.js';
import { frameworkRefLine, pushedRefs, type PushedRef } from '../../git/push.js';
import type { TestSelection } from '../../impact/tests.js';
import { printable } from '../../report/escape.js';
import { commandLine, renderTests, SHOWN_TESTS } from '../../report/tests.js';
import { commandsFor, type TestCommand } from '../../runners/commands.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, fromHere, kaskdCommand, RATING_OPTIONS, styleOf } from '../context.js';
import { reportFailure } from '../failure.js';
import { hookReport, overrideAndLog, runHook } from '../hook.js';
import { STDERR, write, writeJson } from '../output.js';
import { readStdin } from '../stdin.js';

/** Git writes the ref lines at once, so a longer silence means that git is not the caller. */
const STDIN_TIMEOUT_MS = 2000;

/** The arguments that select a pushed ref's changes. A first push has no base, so it selects everything. */
function selectionWords({ changeSet: { base }, commit }: PushedRef): string[] {
  return base ? ['--base', base.slice(0, 12), '--head', commit.slice(0, 12)] : ['.'];
}

function testsReport(selection: TestSelection, { project, after }: Analysis, runAll: string): string {
  const likely = selection.tests.filter(({ tier }) => tier === 'likely').map(({ path }) => path);
  const commands = likely.length > SHOWN_TESTS ? [] : commandsFor(likely, after, project.config.testCommands);
  const byRunners = commands.map((command) => commandLine(command, fromHere(project, command.folder)));
  return renderTests(selection, { style: styleOf(STDERR), commands: { byRunners, runAll } });
}

function checkRef(pushed: PushedRef, project: Project, input: Invocation) {
  const { prePush, testCommands } = project.config;
  const command = (name: string, flag: string) => kaskdCommand(input, name, ...selectionWords(pushed), flag);
  const extent = prePush.tests === 'off' ? 'code' : 'with tests';
  return analyseShowingProgress(project, { kind: 'given', changeSet: pushed.changeSet }, extent, async (analysis) => {
    const verdict = overrideAndLog(analysis, await judgePush(analysis, pushed, input.format === 'text'), 'pre-push');
    const tests = prePush.tests === 'off' ? undefined : testsOf(analysis);
    const runs = prePush.tests === 'run' && verdict.action !== 'block';
    const view = { style: styleOf(STDERR), seeAll: command('check', '--verbose'), stopped: 'push' } as const;
    const reports = [
      hookReport(verdict, analysis.graph, view),
      tests &&
        (runs ? renderTests(tests, { style: view.style }) : testsReport(tests, analysis, command('tests', '--run'))),
    ];
    const paths = tests?.tests.map(({ path }) => path);
    const commands = runs && paths ? commandsFor(paths, analysis.after, testCommands) : [];
    return { verdict, tests, commands, report: reports.filter(Boolean).join('\n') };
  });
}

/** A runner that cannot be started counts as failed tests, not as an internal error, so it stops the push. */
async function passes(commands: TestCommand[], { commit }: PushedRef, project: Project): Promise<boolean> {
  const { runTests } = await import('../run-tests.js');
  try {
    if (runTests(project, commands, commit, { stdin: 'ignore', stdout: STDERR })) return true;
  } catch (error) {
    reportFailure(error, false);
  }
  write(STDERR, '\nkaskd  The tests did not pass. To push anyway: KASKD_SKIP=1 git push\n');
  return false;
}

export const prePush: Command = {
  arguments: 'REMOTE URL',
  options: RATING_OPTIONS,
  run: (input) =>
    runHook(input, async (project) => {
      const refs = pushedRefs(
        requireRepository(project),
        (await readStdin(STDIN_TIMEOUT_MS)) || frameworkRefLine(requireRepository(project)),
        project.config.baseBranch,
      );
      const results = [];
      let passed = true;
      for (const pushed of refs) {
        const { report, verdict, tests, commands } = await checkRef(pushed, project, input);
        results.push({ ref: pushed.ref, check: verdict, tests });
        if (report && input.format === 'text')
          write(STDERR, `${refs.length > 1 ? `\n${printable(pushed.ref)}\n` : ''}${report}`);
        if (commands.length > 0 && !(await passes(commands, pushed, project))) passed = false;
      }
      if (input.format === 'json') writeJson({ refs: results });
      return passed && results.every(({ check }) => check.action !== 'block') ? 0 : 1;
    }),
};
