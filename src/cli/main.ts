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
  const position = first.startsWith('-') ? args.findIndex((arg) => Object.hasOwn(COMMANDS, arg)) : -1;
  return position === -1 ? args : [args[position]!, ...args.toSpliced(position, 1)];
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    write(STDERR, overview());
    return 2;
  }
  if (['--version', '-v', '-V'].includes(name)) write(STDOUT, `${KASKD_VERSION}\n`);
  else if (['--help', '-h', 'help'].includes(name)) write(STDOUT, overview());
  else if (!Object.hasOwn(COMMANDS, name)) {
    throw new KaskdError(`Unknown command "${name}".${didYouMean(name, Object.keys(COMMANDS))} See "kaskd --help".`);
  } else {
    const command = await COMMANDS[name]!.load();
    const input = parseInvocation(name, command, args);
    if (!input.flag('help')) return command.run(input);
    write(STDOUT, commandHelp(name, command));
  }
  return 0;
}

export async function main(args: string[]): Promise<void> {
  try {
    process.exitCode = await dispatch(commandFirst(args));
  } catch (error) {
    reportFailure(error, args.includes('--debug'));
    process.exitCode = 2;
  }
}
