// Starts test runners. Paths are passed as arguments, and no shell reads them.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { sync as spawnSync } from 'cross-spawn';
import { codeOf, KaskdError } from '../runtime/errors.js';
import { adjust, type Adjusted, type RunContext } from './adjust.js';
import type { TestCommand } from './commands.js';
import { leftOut, listingFor, type Ask } from './listing.js';
import { needsQuotingForNpx, NPX, pathArguments } from './paths.js';
import { expand } from '../languages/shell.js';

/**
 * A `.cmd` shim on Windows allows 8,191 characters. npx joins its arguments into one, and Linux allows 128 KiB for it.
 */
const MAX_COMMAND_BYTES = process.platform === 'win32' ? 6000 : 100_000;

const argumentsFor = ({ toArgument, syntax }: Adjusted, paths: string[]) =>
  toArgument ? paths.map(toArgument) : pathArguments(syntax, paths);
const sizeOf = (words: string[]) => words.reduce((sum, word) => sum + Buffer.byteLength(word) + 3, 0);

/** A command's paths, in several parts if they would not fit on one command line. */
function splitPaths(command: Adjusted): string[][] {
  const parts: string[][] = [];
  let part: string[] = [];
  let room = 0;
  for (const path of command.paths) {
    const size = sizeOf(argumentsFor(command, [path]));
    if (size > room) {
      parts.push((part = []));
      room = MAX_COMMAND_BYTES - sizeOf(command.words);
    }
    part.push(path);
    room -= size;
  }
  return parts;
}

export interface RunSettings {
  root: string;
  env: NodeJS.ProcessEnv;
  /** The descriptor that takes the runner's standard output. */
  stdout: number;
  stdin: 'inherit' | 'ignore';
  /** Whether a runner may be started once more, to list the files that it takes. */
  asksRunner: boolean;
  /** Called before each run, with the paths that the runner is not known to leave out. */
  announce(paths: string[]): void;
  skip: RunContext['skip'];
}

function environmentOf({ variables }: TestCommand, outer: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  // With this variable set, `node --test` assumes that it is a test's subprocess, runs nothing and passes.
  const { NODE_TEST_CONTEXT: _, ...env } = outer;
  for (const [name, value] of Object.entries(variables)) env[name] = expand(value, env);
  return env;
}

/** As in a shell, a word that expands to nothing is dropped. */
const expanded = (words: string[], env: NodeJS.ProcessEnv) =>
  words.filter((word) => word === '' || expand(word, env) !== '').map((word) => expand(word, env));

function quotedForNpx(words: string[]): string[] {
  if (!needsQuotingForNpx(words)) return words;
  const quoted = words.slice(NPX.length).map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  return ['npx', '--no', '-c', quoted.join(' ')];
}

const commandLineFor = (command: Adjusted, paths: string[], env: NodeJS.ProcessEnv) =>
  quotedForNpx([...expanded(command.words, env), ...argumentsFor(command, paths)]);

/** A runner that takes longer to list its files is taken to run them all. */
const LISTING_TIMEOUT_MS = 60_000;

function asking(command: Adjusted, cwd: string, settings: RunSettings): Ask {
  return (words, variables) => {
    const env = { ...environmentOf(command, settings.env), ...variables };
    const [program = '', ...args] = commandLineFor({ ...command, words }, command.paths, env);
    const options = { cwd, env, input: '', timeout: LISTING_TIMEOUT_MS, maxBuffer: 2 ** 26 };
    const { status, stdout, stderr } = spawnSync(program, args, { ...options, encoding: 'utf8' });
    return status === 0 ? `${stdout}\n${stderr}` : undefined;
  };
}

function start(command: Adjusted, paths: string[], cwd: string, settings: RunSettings) {
  const env = environmentOf(command, settings.env);
  const [program = '', ...args] = commandLineFor(command, paths, env);
  const result = spawnSync(program, args, { cwd, env, stdio: [settings.stdin, settings.stdout, 2] });
  if (!result.error) return result;
  const cause = codeOf(result.error) === 'ENOENT' ? 'was not found' : `could not be started (${result.error.message})`;
  throw new KaskdError(`The test runner "${program}" ${cause}. Install it, or set "testCommands.${command.runner}".`);
}

/** Whether the tests passed. */
export function runCommand(command: TestCommand, settings: RunSettings): boolean {
  const cwd = join(settings.root, command.folder);
  const env = environmentOf(command, settings.env);
  let scratchFolder: string | undefined;
  const context: RunContext = {
    cwd,
    env,
    hasTerminal: settings.stdin === 'inherit' && isatty(0),
    room: MAX_COMMAND_BYTES * 0.6,
    skip: settings.skip,
    outputOf(words) {
      const [program = '', ...args] = expanded(words, env);
      return spawnSync(program, args, { cwd, env, encoding: 'utf8' }).stdout ?? '';
    },
    writeTemporary(name, text) {
      const file = join((scratchFolder ??= mkdtempSync(join(tmpdir(), 'kaskd-run-'))), name);
      writeFileSync(file, text);
      return file;
    },
  };
  let passed = true;
  let isInterrupted = false;
  try {
    const adjusted = adjust(command, context);
    const listing = settings.asksRunner ? listingFor(command, context) : undefined;
    for (const paths of splitPaths(adjusted)) {
      const part = { ...adjusted, paths };
      const dropped = new Set(listing ? leftOut(part, listing, context, asking(part, cwd, settings)) : []);
      for (const path of dropped) settings.skip('Left out by the runner', path);
      // The user's own command decides for itself whether it fails with nothing to run.
      if (dropped.size === paths.length && !command.isCustom) continue;
      settings.announce(paths.filter((path) => !dropped.has(path)));
      const { status, signal } = start(adjusted, paths, cwd, settings);
      passed &&= status === 0;
      isInterrupted = signal === 'SIGINT';
      if (isInterrupted) break;
    }
  } finally {
    if (scratchFolder) rmSync(scratchFolder, { recursive: true, force: true });
  }
  if (isInterrupted) process.kill(process.pid, 'SIGINT');
  return passed;
}
