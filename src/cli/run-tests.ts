// Runs selected tests in the work tree, for `tests --run` and for a push.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../engine/project.js';
import { withoutHookVariables } from '../git/environment.js';
import { workTreeDiffersFrom } from '../git/work-tree.js';
import { inFolder } from '../graph/paths.js';
import { count, listed } from '../report/escape.js';
import { commandLine, notRunLines } from '../report/tests.js';
import type { TestCommand } from '../runners/commands.js';
import { runCommand, type RunSettings } from '../runners/run.js';
import { KaskdError } from '../runtime/errors.js';
import { fromHere } from './context.js';
import { STDERR, write } from './output.js';

const say = (line: string) => write(STDERR, `kaskd  ${line}\n`);

/**
 * Runs every command, even after a failure, and returns whether all passed. The tests were selected for `commit`.
 * `variables` are those of a recording, which keeps its own account of what ran.
 */
export function runTests(
  project: Project,
  commands: TestCommand[],
  commit: string | undefined,
  streams: Pick<RunSettings, 'stdin' | 'stdout'>,
  variables?: Record<string, string>,
): boolean {
  const { root, repository } = project;
  if (commands.length > 0 && commit && repository && workTreeDiffersFrom(repository, commit)) {
    say(`The work tree differs from ${commit.slice(0, 12)}. The tests run on the work tree.`);
  }
  const started = new Set<string>();
  const reasons = new Map<string, string>();
  const present = commands.flatMap((command) => {
    const isPresent = (path: string) => existsSync(join(root, command.folder, path));
    for (const path of command.paths)
      if (!isPresent(path)) reasons.set(inFolder(command.folder, path), 'Not in the work tree');
    return command.paths.some(isPresent) ? { ...command, paths: command.paths.filter(isPresent) } : [];
  });
  const results = present
    .filter(({ words }) => words.length > 0)
    .map((command) => {
      const start = commandLine({ ...command, paths: [] }, fromHere(project, command.folder));
      return runCommand(command, {
        root,
        env: { ...withoutHookVariables(process.env), ...variables },
        asksRunner: variables === undefined,
        announce(paths) {
          for (const path of paths) started.add(inFolder(command.folder, path));
          say(`Running ${count(paths.length, 'test')}: ${start}`);
        },
        skip: (reason, path) => reasons.set(inFolder(command.folder, path), reason),
        ...streams,
      });
    });
  const unknown = present.flatMap(({ words, folder, paths }) =>
    words.length > 0 ? [] : paths.map((path) => inFolder(folder, path)),
  );
  for (const path of unknown) reasons.set(path, 'Its runner is not known');
  // A script may start a runner twice, each time for some of the tests.
  const notRun = [...reasons].filter(([path]) => !started.has(path));
  for (const line of notRunLines(notRun, started.size)) say(line);
  if (unknown.length > 0)
    throw new KaskdError(
      `No known test runner takes ${listed(unknown, 3)}. Set "testCommands.other" to the command that runs such a test.`,
    );
  return !results.includes(false);
}
