import { parseArgs } from 'node:util';
import { KaskdError } from '../runtime/errors.js';
import { didYouMean } from '../text/suggest.js';
import type { Command, Invocation, Option } from './command.js';

const formatsOf = (command: Command): string[] => ['text', 'json', ...(command.formats ?? [])];

export function optionsOf(command: Command): Record<string, Option> {
  return {
    ...command.options,
    root: { value: 'DIR', help: 'The project folder (default: that of the nearest config, or the repository)' },
    config: { value: 'FILE', help: 'The config file' },
    format: { value: 'NAME', help: formatsOf(command).join(', ') },
    debug: { help: 'Show the stack trace of an error' },
    help: { short: 'h', help: 'Show this help' },
  };
}

export function parseInvocation(name: string, command: Command, args: string[]): Invocation {
  const known = optionsOf(command);
  const options = Object.fromEntries(
    Object.entries(known).map(
      ([key, { value, short }]) => [key, { type: value ? 'string' : 'boolean', ...(short && { short }) }] as const,
    ),
  );
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const wrong = (fault: string) => new KaskdError(`${fault} See "kaskd ${name} --help".`);

  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const option = Object.hasOwn(known, token.name) ? known[token.name] : undefined;
    const flags = Object.keys(known).map((key) => `--${key}`);
    if (!option) throw wrong(`Unknown option ${token.rawName}.${didYouMean(token.rawName, flags)}`);
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith('--'));
    if (option.value && lacksValue) throw wrong(`${token.rawName} needs a value (${option.value}).`);
    if (!option.value && token.value !== undefined) throw wrong(`${token.rawName} takes no value.`);
  }
  if (positionals.length > 0 && !command.arguments) throw wrong(`Unexpected argument "${positionals[0]}".`);
  const format = String(values.format ?? 'text');
  if (!formatsOf(command).includes(format))
    throw wrong(`--format must be one of ${formatsOf(command).join(', ')}, not "${format}".`);
  const all = (key: string) =>
    tokens.flatMap((token) => (token.kind === 'option' && token.name === key ? (token.value ?? []) : []));
  return {
    positionals,
    format,
    all,
    text: (key) => values[key] as string | undefined,
    flag: (key) => values[key] === true,
  };
}
