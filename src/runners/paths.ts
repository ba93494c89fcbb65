// Each runner reads a path in its own way. This spells a file so that the runner takes that file.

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

const each = (spell: (path: string) => string) => (paths: string[]) => paths.map(spell);

const SPELLINGS: Record<PathSyntax, (paths: string[]) => string[]> = {
  path: each(plain),
  glob: each(globFor),
  regex: each((path) => `${regexFor(path).replace(/^-/, '[-]')}$`),
  // Between slashes the expression minds case. It is matched against the absolute path.
  playwright: each((path) => `/[/]${regexFor(path)}$/`),
  // Node 20 reads a path, and later versions a glob.
  node: each(parseInt(process.versions.node) > 20 ? globFor : plain),
  // Without `./` it is a filter on the names of the files that Bun finds itself.
  bun: each((path) => `./${path}`),
  cypress: (paths) => ['--spec', paths.map((path) => globFor(path).replaceAll(',', '?')).join(',')],
  // Rails takes a word for a path only if it starts like `test/`, and then expands it as a glob.
  rails: each((path) => `${/^\w+\//.test(path) ? '' : 'config/../'}${globFor(path)}`),
};

export const spellPaths = (syntax: PathSyntax, paths: string[]): string[] =>
  paths.length > 0 ? SPELLINGS[syntax](paths) : [];

export const NPX = ['npx', '--no', '--'];

/**
 * npx gives a shell a word such as `[id]/a.js` without quotes, and the shell makes it `i/a.js` if there is such a file.
 * A command with such a word has to go to `npx -c`, quoted already.
 */
export const needsQuotingForNpx = (words: string[]): boolean =>
  process.platform !== 'win32' &&
  NPX.every((word, at) => words[at] === word) &&
  words.some((word) => /[[{]/.test(word) && !/[ ?*\\]/.test(word));
