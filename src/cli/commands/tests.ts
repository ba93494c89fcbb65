import { requireRepository } from '../../engine/project.js';
import { recordingOf } from '../../engine/recording.js';
import { testsOf } from '../../engine/tests.js';
import { requireCommit } from '../../git/repository.js';
import { shardOf } from '../../impact/shards.js';
import { printable } from '../../report/escape.js';
import { selectionRemarks } from '../../report/tests.js';
import { commandsFor } from '../../runners/commands.js';
import type { Command } from '../command.js';
import {
  analyseShowingProgress,
  leftOutNotice,
  projectFor,
  SELECTION_ARGUMENTS,
  SELECTION_OPTIONS,
  selectionFor,
} from '../context.js';
import { STDERR, STDOUT, write, writeJson } from '../output.js';
import { parseShard } from '../shard.js';

export const tests: Command = {
  arguments: SELECTION_ARGUMENTS,
  options: {
    ...SELECTION_OPTIONS,
    likely: { help: 'Only the likely tier' },
    run: { help: 'Run the tests, and exit 1 if any fails' },
    shard: { value: 'I/N', help: 'Only part I of N, for a CI matrix' },
    null: { short: 'z', help: 'End each path with NUL, for xargs -0' },
  },
  async run(input) {
    const shard = parseShard(input.text('shard'));
    const project = projectFor(input);
    const asked = await selectionFor(input);
    const { selection, commands } = await analyseShowingProgress(project, asked, 'with tests', (analysis) => {
      const all = testsOf(analysis);
      const wanted = all.tests.filter(({ tier }) => tier === 'likely' || !input.flag('likely'));
      const own = shardOf(
        wanted.map(({ path }) => path),
        ...shard,
        recordingOf(project).recording,
      );
      const chosen = wanted.filter(({ path }) => own.has(path));
      const toRun = input.flag('run') ? chosen.map(({ path }) => path) : [];
      return {
        selection: { ...all, tests: chosen },
        commands: commandsFor(toRun, analysis.after, project.config.testCommands),
      };
    });

    const lineOf = (path: string) => (input.flag('null') ? `${path}\0` : `${printable(path)}\n`);
    if (input.format === 'json') writeJson(selection);
    else {
      if (!input.flag('run')) write(STDOUT, selection.tests.map(({ path }) => lineOf(path)).join(''));
      write(
        STDERR,
        selectionRemarks(selection)
          .map((line) => `kaskd  ${line}\n`)
          .join(''),
      );
    }
    write(STDERR, leftOutNotice(project, asked));
    if (!input.flag('run')) return 0;
    const isKnown = selection.unseen.length + selection.unanalyzed.length === 0;
    if (commands.length === 0)
      write(STDERR, `kaskd  No test is ${isKnown ? '' : 'known to be '}affected, so none was run.\n`);
    const { runTests } = await import('../run-tests.js');
    const commit =
      asked.kind === 'range' && !asked.uncommitted
        ? requireCommit(requireRepository(project), asked.head ?? 'HEAD')
        : undefined;
    return runTests(project, commands, commit, { stdin: 'inherit', stdout: input.format === 'json' ? STDERR : STDOUT })
      ? 0
      : 1;
  },
};
