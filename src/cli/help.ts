import { optionsOf } from './arguments.js';
import type { Command } from './command.js';
import { COMMANDS } from './commands.js';

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}

export function overview(): string {
  const commands = table(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]));
  const variables = table([
    ['KASKD_OVERRIDE', 'Turn a block into a warning: 1, or a reason'],
    ['KASKD_SKIP', '1 makes the hooks do nothing'],
    ['KASKD_WARN, KASKD_BLOCK', 'The high and critical thresholds'],
    ['KASKD_CACHE_DIR', 'Where the cache is kept'],
  ]);
  return `kaskd tells you what a change breaks, how far it reaches and which tests to run.

Usage: kaskd COMMAND [OPTIONS]

${commands}
${variables}
"kaskd COMMAND --help" lists a command's options. "kaskd --version" prints the version.
`;
}

export function commandHelp(name: string, summary: string, command: Command): string {
  const options = Object.entries(optionsOf(command)).map(([key, { value, short, help }]): [string, string] => [
    `${short ? `-${short}, ` : ''}--${key}${value ? ` ${value}` : ''}`,
    help,
  ]);
  const usage = ['kaskd', name, command.arguments, '[OPTIONS]'].filter(Boolean).join(' ');
  return `${summary}.\n\nUsage: ${usage}\n\n${table(options)}`;
}
