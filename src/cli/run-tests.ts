// Runs selected tests in the work tree, for `tests --run` and for a push.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../engine/project.js';
import { withoutHookVariables } from '../git/environment.js';
import { workTreeDiffersFrom } from '../git/work-tree.js';
import { inFolder } from '../graph/paths.js';
import { count, listed, printable } from '../report/escape.js';
import { commandLine } from '../report/tests.js';
import type { TestCommand } from '../runners/commands.js';
import { runCommand, type RunSettings } from '../runners/run.js';
import { KaskdError } from '../runtime/errors.js';
import { fromHere } from './context.js';
import { STDERR, write } from './output.js';

const say = (line: string) => write(STDERR, `kaskd  ${line}\n`);

/** Runs every command, even after a failure, and returns whether all passed. The tests were selected for `commit`. */
export function runTests(
  project: Project,
  commands: TestCommand[],
  commit: string | undefined,
  streams: Pick<RunSettings, 'stdin' | 'stdout'>,
  variables: Record<string, string> = {},
): boolean {
  const { root, repository } = project;
  if (commands.length > 0 && commit && repository && workTreeDiffersFrom(repository, commit)) {
    say(`The work tree differs from ${commit.slice(0, 12)}. The tests run on the work tree.`);
  }
  const skip = (reason: string, path: string) => say(`${reason}, so not run: ${printable(path)}`);
  const present = commands.flatMap((command) => {
    const isPresent = (path: string) => existsSync(join(root, command.folder, path));
    for (const path of command.paths) if (!isPresent(path)) skip('Not in the work tree', path);
    return command.paths.some(isPresent) ? { ...command, paths: command.paths.filter(isPresent) } : [];
  });
  const results = present
    .filter(({ words }) => words.length > 0)
    .map((command) => {
      const start = commandLine({ ...command, paths: [] }, fromHere(project, command.folder));
      const announce = (paths: string[]) => say(`Running ${count(paths.length, 'test')}: ${start}`);
      return runCommand(command, {
        root,
        env: { ...withoutHookVariables(process.env), ...variables },
        announce,
        skip,
        ...streams,
      });
    });
  const unknown = present.flatMap(({ words, folder, paths }) =>
    words.length > 0 ? [] : paths.map((path) => inFolder(folder, path)),
  );
  if (unknown.length > 0)
    throw new KaskdError(
      `No known test runner takes ${listed(unknown, 3)}. Set "testCommands.other" to the command that runs such a test.`,
    );
  return !results.includes(false);
}
