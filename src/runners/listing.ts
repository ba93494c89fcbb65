// Asks a runner which of the given files it would run. Most leave out a file that their config excludes, and say nothing.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { RunnerName } from '../config/schema.js';
import { attempt } from '../runtime/errors.js';
import { mochaSettings, type RunContext } from './adjust.js';
import type { TestCommand } from './commands.js';
import { runnerIn } from './script.js';

interface Listing {
  /** The runner's package, and the versions of it that cannot list. */
  package?: [name: string, tooOld?: RegExp];
  /** For a runner that lists only by loading the tests: whether its settings may leave any out. */
  isNeeded?(command: TestCommand, context: RunContext): boolean;
  /** The command that lists, given the one that runs. `report` is a file to write to. */
  words(words: string[], report: string): string[];
  variables?(report: string): Record<string, string>;
  /** The files, absolute or relative to the command's folder. It throws for output of another form. */
  filesIn(report: string, output: string): string[];
}

const filesOf = (entries: { file: string }[]) => entries.map(({ file }) => file);

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function filesInJunit(report: string): string[] {
  const decode = (text: string) => text.replace(/&(\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole);
  const files = Array.from(report.matchAll(/ file="([^"]*)"/g), ([, file]) => decode(file!));
  if (files.length === 0) throw new Error('The report names no file.');
  return files;
}

const LISTINGS: Partial<Record<RunnerName, Listing>> = {
  vitest: {
    package: ['vitest', /^(0|1|2\.0)\./],
    words(words, report) {
      const { from, to } = runnerIn(words)!;
      return [...words.toSpliced(from + 1, to - from - 1, 'list'), '--filesOnly', `--json=${report}`];
    },
    filesIn: (report) => filesOf(JSON.parse(report)),
  },
  jest: {
    package: ['jest'],
    words: (words) => [...words, '--listTests', '--json'],
    // A launcher or a config may print lines of its own.
    filesIn: (_, output) => JSON.parse(output.match(/^\[(".*")?\]$/gm)!.at(-1)!),
  },
  playwright: {
    package: ['@playwright/test'],
    words: (words) => [...words, '--list', '--reporter=json'],
    variables: (report) => ({ PLAYWRIGHT_JSON_OUTPUT_NAME: report, PLAYWRIGHT_JSON_OUTPUT_FILE: report }),
    filesIn(report) {
      const { config, suites } = JSON.parse(report);
      return filesOf(suites).map((file) => resolve(config.rootDir, file));
    },
  },
  mocha: {
    package: ['mocha', /^\d\./],
    isNeeded: (command, context) => /\b(ignore|exclude)\b/.test(mochaSettings(command, context).settings),
    words: (words, report) => [
      ...words,
      '--dry-run',
      '--exit',
      '--reporter=json',
      `--reporter-option=output=${report}`,
    ],
    filesIn: (report) => filesOf(JSON.parse(report).tests),
  },
  bun: {
    isNeeded: ({ words }, { cwd }) =>
      /path-?ignore-?patterns/i.test(`${words.join(' ')} ${attempt(() => readFileSync(join(cwd, 'bunfig.toml')))}`),
    // No test has such a name, so each file is loaded and its tests are skipped.
    words: (words, report) => [
      ...words,
      '--test-name-pattern=^\\b$',
      '--reporter=junit',
      `--reporter-outfile=${report}`,
    ],
    filesIn: (report, output) =>
      output.includes('did not match any test files') && !report ? [] : filesInJunit(report),
  },
};

/** Plug'n'Play has no folder in which to look up a version. */
function canList([name, tooOld]: NonNullable<Listing['package']>, folder: string): boolean {
  const manifest = attempt(() => JSON.parse(readFileSync(join(folder, 'node_modules', name, 'package.json'), 'utf8')));
  if (manifest) return !tooOld?.test(manifest.version);
  if (existsSync(join(folder, '.pnp.cjs'))) return true;
  return dirname(folder) !== folder && canList([name, tooOld], dirname(folder));
}

/** A command from `testCommands` is asked only if it starts the runner itself, and on this machine. */
function listingOfRunner({ runner, words, isCustom }: TestCommand): Listing | undefined {
  const found = runnerIn(words);
  if (!found) return undefined;
  if (!isCustom) return LISTINGS[runner];
  const isLaunched = words.slice(0, found.from).every((word) => /^(npx|pnpm|exec|bunx|--no|--)$/.test(word));
  return isLaunched ? LISTINGS[found.runner.name] : undefined;
}

/** Undefined if the runner cannot be asked, or need not be. */
export function listingFor(command: TestCommand, context: RunContext): Listing | undefined {
  const listing = listingOfRunner(command);
  if (!listing || listing.isNeeded?.(command, context) === false) return undefined;
  return !listing.package || canList(listing.package, context.cwd) ? listing : undefined;
}

/** Starts a command with the paths added. It gives the output, or undefined if the command fails. */
export type Ask = (words: string[], variables: Record<string, string>) => string | undefined;

/** The paths that the runner would leave out. There are none where it cannot tell. */
export function leftOut(command: TestCommand, listing: Listing, context: RunContext, ask: Ask): string[] {
  const report = context.writeTemporary('list.json', '');
  const output = ask(listing.words(command.words, report), listing.variables?.(report) ?? {});
  if (output === undefined) return [];
  const onDisk = (file: string) => realpathSync.native(resolve(context.cwd, file));
  // A listed file that is not on disk shows that the output was misread.
  const taken = attempt(() => new Set(listing.filesIn(readFileSync(report, 'utf8'), output).map(onDisk)));
  return taken ? command.paths.filter((path) => !taken.has(onDisk(path))) : [];
}
