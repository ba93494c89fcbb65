// Reads the commands in a shell script, such as one in package.json. Nothing is run.
import type { CommandArgument, SyntaxNode, Word, WordPart } from 'unbash';
import { unbash } from '../runtime/on-demand.js';

/** Surrounds a variable in a word: `"$A b"` becomes `\0A\0 b`. Its value is looked up when the command starts. */
export const VARIABLE_MARK = '\0';

export type Variables = Record<string, string>;

/** `$A`, `${A}` and `${A:-default}`. Any other expansion stays as it is written. */
const VARIABLE = /^\$(?:([A-Za-z_]\w*)|\{(\w+(?::-[^}]*)?)\})$/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;

/** The text without its quotes, and with its variables marked. */
function textOf(node: Word | WordPart | CommandArgument): string {
  if (node.type === 'Assignment')
    return node.value.type === 'Word' && !node.append ? `${node.name}=${textOf(node.value)}` : node.text;
  if (node.type === 'BraceExpansion' && node.parts) return `{${node.parts.map(textOf).join('')}}`;
  if ((node.type === 'Word' || node.type === 'DoubleQuoted') && node.parts) return node.parts.map(textOf).join('');
  return 'value' in node ? node.value : node.text.replace(VARIABLE, `${VARIABLE_MARK}$1$2${VARIABLE_MARK}`);
}

/**
 * `tsc && jest -t 'a b' > log` gives `[['tsc'], ['jest', '-t', 'a b']]`. Commands inside `if`, loops and groups are
 * included. Those inside `$(…)` are not.
 */
export function commandsIn(script: string): string[][] {
  const { parse, forEachChild } = unbash();
  const commands: string[][] = [];
  function visit(node: SyntaxNode): void {
    if (node.type === 'Command') {
      const assignments = node.prefix.filter((each) => each.type === 'Assignment');
      commands.push([...assignments, ...(node.name ? [node.name] : []), ...node.args].map(textOf));
    } else if (node.type !== 'Word') forEachChild(node, visit);
  }
  visit(parse(script));
  return commands.filter((words) => words.length > 0);
}

/**
 * Splits a command from the config at the spaces outside quotes. No shell runs it, so `$`, `|` and the backslashes of a
 * Windows path are plain text.
 */
export function wordsOf(command: string | string[]): string[] {
  if (typeof command !== 'string') return command;
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** `['TZ=UTC', 'jest']` gives `{ TZ: 'UTC' }` and `['jest']`. */
export function takeVariables(all: string[]): { variables: Variables; words: string[] } {
  const variables: Variables = {};
  for (const [at, word] of all.entries()) {
    const [, name, value = ''] = ASSIGNMENT.exec(word) ?? [];
    if (name === undefined) return { variables, words: all.slice(at) };
    variables[name] = value;
  }
  return { variables, words: [] };
}

/** Replaces each marked variable with its value. */
export function expand(word: string, env: NodeJS.ProcessEnv): string {
  const valueOf = (variable: string) => env[variable.replace(/:-.*/s, '')] || (/:-(.*)/s.exec(variable)?.[1] ?? '');
  return word
    .split(VARIABLE_MARK)
    .map((piece, at) => (at % 2 === 1 ? valueOf(piece) : piece))
    .join('');
}
