// Reads the little of sh that test commands use. Nothing is run.

/** Stands on both sides of a variable in a word, so `"$A b"` is `\0A\0 b`. Its value is looked up when a command starts. */
export const VARIABLE_MARK = '\0';

export type Variables = Record<string, string>;

const TOKEN = /\d?[<>]+&?\s*[^\s;&|]+|[;&|\n]+|(?:"(?:\\.|[^"\\])*"|'[^']*'|\$\([^)]*\)|`[^`]*`|\\.|[^\s;&|<>()])+/gs;
const PIECE = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|([^'"\\]+)/gs;
const IN_DOUBLE_QUOTES = /\\([$`"\\])|\$(?:([A-Za-z_]\w*)|\{(\w+(?::-[^}]*)?)\})/g;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;

const markVariables = (text: string) =>
  text.replace(
    IN_DOUBLE_QUOTES,
    (_, escaped?: string, bare?: string, braced?: string) =>
      escaped ?? VARIABLE_MARK + (bare ?? braced) + VARIABLE_MARK,
  );

const unquote = (word: string) =>
  word.replace(
    PIECE,
    (_, single?: string, double?: string, escaped?: string, plain?: string) =>
      single ?? escaped ?? markVariables(double ?? plain!),
  );

/** `tsc && jest -t 'a b' > log` gives `[['tsc'], ['jest', '-t', 'a b']]`. */
export function commandsIn(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const token of script.match(TOKEN) ?? []) {
    if (/^[;&|\n]/.test(token)) commands.push([]);
    else if (!/^\d?[<>]/.test(token)) commands.at(-1)!.push(unquote(token));
  }
  return commands.filter((words) => words.length > 0);
}

/** Splits at spaces outside quotes. Nothing is expanded, since no shell is involved. */
export function wordsOf(command: string | string[]): string[] {
  if (typeof command !== 'string') return command;
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** `['TZ=UTC', 'jest']` gives `{ TZ: 'UTC' }` and `['jest']`. */
export function takeVariables(all: string[]): { variables: Variables; words: string[] } {
  const end = all.findIndex((word) => !ASSIGNMENT.test(word));
  const assignments = end < 0 ? all : all.slice(0, end);
  return {
    variables: Object.fromEntries(assignments.map((word) => ASSIGNMENT.exec(word)!.slice(1))),
    words: all.slice(assignments.length),
  };
}

/** Puts in the values of `$A` and `${A:-default}`. */
export function expand(word: string, env: NodeJS.ProcessEnv): string {
  const valueOf = (variable: string) => env[variable.replace(/:-.*/s, '')] || (/:-(.*)/s.exec(variable)?.[1] ?? '');
  return word
    .split(VARIABLE_MARK)
    .map((piece, at) => (at % 2 === 1 ? valueOf(piece) : piece))
    .join('');
}
