// Runners read an argument as a path, a glob or a regular expression. This escapes a file's path for each runner.

export type PathSyntax = 'path' | 'regex' | 'glob' | 'playwright' | 'node' | 'bun' | 'cypress' | 'rails';

/** A leading dash would read as an option. */
const plain = (path: string) => path.replace(/^-/, './-');

/** `[id]/a.js` gives `\[id\]/a\.js`. */
export const regexFor = (path: string): string => path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/**
 * `[id]/{a}.js` gives `[[?]id]/?a?.js`. Globs differ over backslashes, and expand braces even inside brackets. The `?`
 * beside a bracket makes npm quote the word, which its shell would otherwise expand.
 */
export const globFor = (path: string): string =>
  path
    .replace(/[*?[(]/g, (sign) => (sign === '[' ? '[[?]' : `[${sign}]`))
    .replace(/[{}\\]/g, '?')
    .replace(/^[-!#]/, './$&');

const each = (convert: (path: string) => string) => (paths: string[]) => paths.map(convert);

const CONVERTERS: Record<PathSyntax, (paths: string[]) => string[]> = {
  path: each(plain),
  glob: each(globFor),
  regex: each((path) => `${regexFor(path).replace(/^-/, '[-]')}$`),
  // Slashes make the expression case-sensitive. It is matched against the absolute path.
  playwright: each((path) => `/[/]${regexFor(path)}$/`),
  // Node 20 reads a path, and later versions a glob.
  node: each(parseInt(process.versions.node) > 20 ? globFor : plain),
  // Without `./` it is a filter on the names of the files that Bun finds itself.
  bun: each((path) => `./${path}`),
  cypress: (paths) => ['--spec', paths.map((path) => globFor(path).replaceAll(',', '?')).join(',')],
  // Rails treats an argument as a path only if it starts like `test/`, and then expands it as a glob.
  rails: each((path) => `${/^\w+\//.test(path) ? '' : 'config/../'}${globFor(path)}`),
};

export const pathArguments = (syntax: PathSyntax, paths: string[]): string[] =>
  paths.length > 0 ? CONVERTERS[syntax](paths) : [];

export const NPX = ['npx', '--no', '--'];

/**
 * npx passes `[id]/a.js` to a shell unquoted, which expands it to `i/a.js` if that file exists. Such a command must be
 * quoted here and passed to `npx -c`.
 */
export const needsQuotingForNpx = (words: string[]): boolean =>
  process.platform !== 'win32' &&
  NPX.every((word, at) => words[at] === word) &&
  words.some((word) => /[[{]/.test(word) && !/[ ?*\\]/.test(word));
