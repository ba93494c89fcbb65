// Starts test runners. Paths are passed as arguments, and no shell reads them.
import { join } from 'node:path';
import { sync as spawnSync } from 'cross-spawn';
import { codeOf, KaskdError } from '../runtime/errors.js';
import type { TestCommand } from './commands.js';

/** Windows' `.cmd` shims take 8,191 characters. npx joins its arguments into one string, and Linux takes 128 KiB of that. */
const MAX_COMMAND_BYTES = process.platform === 'win32' ? 6000 : 100_000;

/** A command, as several if its paths would not fit on one command line. */
export function splitCommand(command: TestCommand): TestCommand[] {
  const parts: string[][] = [];
  let room = 0;
  for (const path of command.paths) {
    const size = Buffer.byteLength(path) + 3;
    if (size > room) {
      parts.push([]);
      room = MAX_COMMAND_BYTES - command.words.join(' ').length;
    }
    parts.at(-1)!.push(path);
    room -= size;
  }
  return parts.map((paths) => ({ ...command, paths }));
}

export interface RunSettings {
  root: string;
  env: NodeJS.ProcessEnv;
  /** The descriptor that takes the runner's standard output. */
  stdout: number;
  stdin: 'inherit' | 'ignore';
}

/** Whether the tests passed. */
export function runCommand({ runner, folder, words, paths }: TestCommand, settings: RunSettings): boolean {
  const [program = '', ...args] = words;
  const { root, env, stdin, stdout } = settings;
  const options = { cwd: join(root, folder), env };
  const { status, signal, error } = spawnSync(program, [...args, ...paths], { ...options, stdio: [stdin, stdout, 2] });
  if (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'was not found' : `could not be started (${error.message})`;
    throw new KaskdError(`The test runner "${program}" ${cause}. Install it, or set "testCommands.${runner}".`);
  }
  if (signal === 'SIGINT') process.kill(process.pid, signal);
  return status === 0;
}
