// Adjusts a test command so that it runs only the selected tests, and fails only if one of them fails. Unlike the rest
// of this folder, these rules read the disk and run programs.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import type { RunnerName } from '../config/schema.js';
import { foldersAbove } from '../graph/paths.js';
import { matcherFor } from '../languages/globs.js';
import { attempt } from '../runtime/errors.js';
import type { TestCommand } from './commands.js';
import { CONFIG_EXTENSIONS } from './js-runners.js';
import { globFor, regexFor } from './paths.js';
import { commandsIn } from '../languages/shell.js';

export interface RunContext {
  /** The command's folder on disk. */
  cwd: string;
  env: NodeJS.ProcessEnv;
  hasTerminal: boolean;
  /** How many bytes of arguments a rule may add. */
  room: number;
  /** Runs a program and returns its output. */
  outputOf(words: string[]): string;
  /** Writes a temporary file outside the project, and returns its path. */
  writeTemporary(name: string, text: string): string;
  /** Tells the user about a test that is left out. */
  skip(reason: string, path: string): void;
}

export interface Adjusted extends TestCommand {
  /** Converts a path to an argument, in place of the conversion that `syntax` names. */
  toArgument?(path: string): string;
}

type Rule = (command: Adjusted, context: RunContext) => Partial<Adjusted> | undefined;

const read = ({ cwd }: RunContext, file: string) => attempt(() => readFileSync(join(cwd, file), 'utf8')) ?? '';
const adding = ({ words }: TestCommand, more: string[]) => ({ words: [...words, ...more] });
/** Flags that only save time are dropped if the command line would be too long. */
const ifTheyFit = (flags: string[], { room }: RunContext) => (Buffer.byteLength(flags.join(' ')) < room ? flags : []);

function without(isLeftOut: (path: string) => boolean, reason: string, { paths }: TestCommand, context: RunContext) {
  for (const path of paths.filter(isLeftOut)) context.skip(reason, path);
  return { paths: paths.filter((path) => !isLeftOut(path)) };
}

/** Vitest takes every file whose path contains the given one: `a.test.ts` also runs `data.test.tsx`. */
const excludeLookalikes: Rule = (command, context) => {
  const filters = command.paths.map((path) => path.toLowerCase());
  const alike = command.rest().unselected.filter((other) => filters.some((path) => other.toLowerCase().includes(path)));
  const flags = alike.map((path) => `--exclude=${regexFor(path).replaceAll('\\.', '.')}`);
  return adding(command, ifTheyFit(flags, context));
};

/** Vitest cannot check types without a tsconfig, so such a project's own suite leaves its type tests out too. */
const typeTestsNeedTsconfig: Rule = (command, context) => {
  if (!command.words.includes('--typecheck.enabled')) return undefined;
  const upwards = foldersAbove(`${command.folder}/`).map((_, steps) => '../'.repeat(steps));
  const hasTsconfig = (path: string) =>
    [...foldersAbove(path), ...upwards].some((folder) => existsSync(join(context.cwd, folder, 'tsconfig.json')));
  const namesOne = ['ts', 'mts', 'js', 'mjs'].some((end) =>
    ['vite', 'vitest'].some((tool) => /\btsconfig:/.test(read(context, `${tool}.config.${end}`))),
  );
  if (namesOne || command.words.some((word) => word.startsWith('--typecheck.tsconfig'))) return undefined;
  return without((path) => !hasTsconfig(path), 'A type test with no tsconfig.json', command, context);
};

/** Playwright would also match `admin/e2e/a.spec.ts` for `e2e/a.spec.ts`, so it is given absolute paths. */
const anchorAtFolder: Rule = (_, { cwd }) => {
  const folder = realpathSync(cwd).replaceAll('\\', '/');
  return { toArgument: (path) => `/${regexFor(`${folder}/${path}`)}$/` };
};

/** The `node` on the PATH need not be the one that runs kaskd. */
const useSyntaxOfInstalledNode: Rule = ({ paths }, context) => {
  if (paths.every((path) => globFor(path) === path)) return undefined;
  return { syntax: parseInt(context.outputOf(['node', '--version']).slice(1)) > 20 ? 'glob' : 'path' };
};

/** The text of the file given with `--config`, and of the runner's default config files (`stem` plus an extension). */
function configText({ words }: TestCommand, stem: string, context: RunContext): string {
  const named = words.flatMap(
    (word, at) => /^--config=(.*)/s.exec(word)?.[1] ?? (word === '--config' ? (words[at + 1] ?? []) : []),
  );
  return [...named, ...CONFIG_EXTENSIONS.map((end) => `${stem}.${end}`)].map((file) => read(context, file)).join('\n');
}

/** The text of Mocha's config, and that text with the command's flags. */
export function mochaSettings(command: TestCommand, context: RunContext): { config: string; settings: string } {
  const section = attempt(() => JSON.stringify(JSON.parse(read(context, 'package.json')).mocha)) ?? '';
  const config = configText(command, '.mocharc', context) + section;
  return { config, settings: `${config} ${command.words.join(' ')}` };
}

/**
 * Mocha adds its config's `spec` to the given files, so the unselected tests get `--ignore`. Helpers in the test
 * folders are added, since they may hold root hooks. Mocha fails if its config ignores every given file, so an empty
 * file is added too.
 */
const onlyTheseMochaFiles: Rule = (command, context) => {
  const { unselected, support } = command.rest();
  const { config, settings } = mochaSettings(command, context);
  const hasSpec = /\bspec['"]?\s*:/.test(config);
  const targets = command.targets.length > 0 || hasSpec ? command.targets : ['test'];
  const inFolders = /\brecursive\b/.test(settings) ? '**/*.{js,cjs,mjs}' : '*.{js,cjs,mjs}';
  const helpers = support.filter(matcherFor(targets.flatMap((target) => [target || '.', join(target, inFolders)])));
  const ignored = hasSpec ? unselected.map((path) => `--ignore=${globFor(path)}`) : [];
  const empty = /\b(ignore|exclude)\b/.test(settings) ? [context.writeTemporary('empty.cjs', '')] : [];
  return adding(command, [...ifTheyFit(ignored, context), ...helpers, ...empty]);
};

/** cucumber-js adds its config's paths to the given ones. Selecting line 0 of a feature makes it skip that feature. */
const onlyTheseFeatures: Rule = (command, context) => {
  if (command.language !== 'js' || !/\bpaths\b|\.feature\b/.test(configText(command, 'cucumber', context)))
    return undefined;
  return adding(
    command,
    ifTheyFit(
      command.rest().unselected.map((path) => `./${path}:0`),
      context,
    ),
  );
};

/** Older versions of Bun and Cypress refuse the flag. */
const passWithNoTests: Rule = (command, context) => {
  const flag = '--pass-with-no-tests';
  return context.outputOf([...command.words, '--help']).includes(flag) ? adding(command, [flag]) : undefined;
};

/** No flag turns off the threshold in bunfig.toml, so Bun is given a copy with coverage off. */
const withoutBunThreshold: Rule = (command, context) => {
  const config = read(context, 'bunfig.toml');
  if (!config.includes('coverageThreshold')) return undefined;
  const copy = config.replace(/^(\s*(test\.)?coverage\s*=\s*)true/m, '$1false');
  return adding(command, [`--config=${context.writeTemporary('bunfig.toml', copy)}`]);
};

/**
 * RSpec ignores `--exclude-pattern` for files given by name, so it is applied here. A `--pattern` is overridden, since
 * RSpec would add all its matches to the given files.
 */
const followDotRspec: Rule = (command, context) => {
  // RSpec splits each line on its own.
  const options = read(context, '.rspec').split('\n').flatMap(commandsIn).flat();
  const words = options.flatMap((word) => (word.startsWith('--') ? word.split(/=(.*)/s, 2) : word));
  const valuesOf = (...flags: string[]) => words.filter((_, at) => flags.some((flag) => flag === words[at - 1]));
  const globs = valuesOf('--exclude-pattern').flatMap((list) => list.match(/(\{[^}]*\}|[^,\s])+/g) ?? []);
  const isExcluded = matcherFor(globs.flatMap((glob) => [glob, `spec/${glob}`]));
  return {
    ...without(isExcluded, 'Excluded by .rspec', command, context),
    ...adding(command, valuesOf('--pattern', '-P').length > 0 ? ['--pattern', '**/*_spec.rb'] : []),
  };
};

/** Loaded before the tests. It stops SimpleCov from failing this partial run, or saving it as the baseline. */
const LENIENT_SIMPLECOV = `name_of = Module.instance_method(:name)
TracePoint.new(:end) do |trace|
  next unless name_of.bind(trace.self).call == "SimpleCov"
  trace.self.singleton_class.prepend(Module.new do
    def result_exit_status(*); 0; end
    def write_last_run(*); end
  end)
  trace.disable
end.enable
`;

/** Spring is avoided, because its server would keep the patch for the user's later runs. */
const withoutSimpleCovMinimum: Rule = ({ variables, words }, context) => {
  if (words.some((word) => basename(word) === 'spring')) return undefined;
  const { RUBYOPT = '', RUBYLIB } = { ...context.env, ...variables };
  const file = context.writeTemporary('kaskd_partial_run.rb', LENIENT_SIMPLECOV);
  // RUBYOPT is split at spaces, and has no quotes.
  const preload: TestCommand['variables'] = /\s/.test(file)
    ? { RUBYOPT: `${RUBYOPT} -r${basename(file)}`, RUBYLIB: [dirname(file), RUBYLIB ?? []].flat().join(delimiter) }
    : { RUBYOPT: `${RUBYOPT} -r${file}` };
  return { variables: { ...variables, ...preload, DISABLE_SPRING: '1' } };
};

/** A push hook has no terminal, so `docker compose exec` gets `-T`, and `docker exec -it` becomes `-i`. */
const withoutDockerTerminal: Rule = ({ words }, { hasTerminal }) => {
  const docker = words.findIndex((word) => /^(docker|podman)(-compose)?$/.test(basename(word)));
  const verb = words.findIndex((word, at) => at > docker && /^(exec|run)$/.test(word));
  if (hasTerminal || docker < 0 || verb < 0) return undefined;
  const quiet = words.map((word) => word.replace(/^-(it|ti)$/, '-i'));
  const isCompose = words.slice(docker, verb).some((word) => word.endsWith('compose'));
  return { words: isCompose && !words.includes('-T') ? quiet.toSpliced(verb + 1, 0, '-T') : quiet };
};

/** These apply to the commands that kaskd builds, not to those from `testCommands`. */
const RULES: Partial<Record<RunnerName, Rule[]>> = {
  vitest: [typeTestsNeedTsconfig, excludeLookalikes],
  playwright: [anchorAtFolder],
  mocha: [onlyTheseMochaFiles],
  bun: [passWithNoTests, withoutBunThreshold],
  cypress: [passWithNoTests],
  cucumber: [onlyTheseFeatures],
  rspec: [followDotRspec],
};

export function adjust(command: TestCommand, context: RunContext): Adjusted {
  const rules = [
    ...(command.isCustom ? [withoutDockerTerminal] : (RULES[command.runner] ?? [])),
    ...(command.syntax === 'node' ? [useSyntaxOfInstalledNode] : []),
    ...(command.language === 'ruby' ? [withoutSimpleCovMinimum] : []),
  ];
  const adjusted: Adjusted = { ...command };
  for (const rule of rules) Object.assign(adjusted, rule(adjusted, context));
  return adjusted;
}
