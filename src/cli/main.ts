import { KaskdError } from '../runtime/errors.js';
import { didYouMean } from '../text/suggest.js';
import { parseInvocation } from './arguments.js';
import { COMMANDS } from './commands.js';
import { reportFailure } from './failure.js';
import { commandHelp, overview } from './help.js';
import { STDERR, STDOUT, write } from './output.js';

export { pathsTaken } from '../cache/paths-taken.js';

/** Moves the command's name to the front, for `kaskd --root a check` and `kaskd help check`. */
function commandFirst(args: string[]): string[] {
  const [first = '', ...rest] = args;
  if (first === 'help' && rest.length > 0) return [...rest, '--help'];
  const name = first.startsWith('-') ? args.find((arg) => Object.hasOwn(COMMANDS, arg)) : undefined;
  return name === undefined ? args : [name, ...args.toSpliced(args.indexOf(name), 1)];
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    write(STDERR, overview());
    return 2;
  }
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (['--version', '-v', '-V'].includes(name)) write(STDOUT, `${KASKD_VERSION}\n`);
  else if (['--help', '-h', 'help'].includes(name)) write(STDOUT, overview());
  else if (!entry) {
    throw new KaskdError(`Unknown command "${name}".${didYouMean(name, Object.keys(COMMANDS))} See "kaskd --help".`);
  } else {
    const command = await entry.load();
    const input = parseInvocation(name, command, args);
    if (!input.flag('help')) return command.run(input);
    write(STDOUT, commandHelp(name, entry.summary, command));
  }
  return 0;
}

export async function main(args: string[]): Promise<void> {
  try {
    process.exitCode = await dispatch(commandFirst(args));
  } catch (error) {
    reportFailure(error, args.includes('--debug'));
    // To a coding agent, exit code 2 means that it may not finish.
    process.exitCode = commandFirst(args)[0] === 'agent-hook' ? 0 : 2;
  }
}
