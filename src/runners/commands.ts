// The commands that run a list of tests.
import type { RunnerName } from '../config/schema.js';
import type { Config } from '../config/types.js';
import { groupBy, lazy } from '../graph/collections.js';
import { below, inFolder } from '../graph/paths.js';
import type { Graph, LanguageName } from '../graph/types.js';
import { createRunnerDetector, type Runner } from './detect.js';
import { readPackages, type Packages } from './packages.js';
import type { PathSyntax } from './paths.js';
import { invocationsOf, runnerIn } from './script.js';
import { takeVariables, wordsOf, type Variables } from '../languages/shell.js';

export interface TestCommand {
  /** `other` when it is not known. */
  runner: RunnerName;
  language: LanguageName;
  /** Where it starts, relative to the root. */
  folder: string;
  variables: Variables;
  /** The program and its first arguments. Empty if the runner is not known and the config has no command for it. */
  words: string[];
  /** Whether the words are from `testCommands`. */
  isCustom: boolean;
  syntax: PathSyntax;
  /** The tests, relative to `folder`. */
  paths: string[];
  /** The files, folders and globs that the package's script gives the runner. */
  targets: string[];
  /** The rest of the test code in `folder`, relative to it. */
  rest(): { unselected: string[]; support: string[] };
}

type Start = Pick<TestCommand, 'variables' | 'words' | 'isCustom' | 'syntax'>;

const RUBY_COMMANDS: Partial<Record<RunnerName, string[]>> = {
  rspec: ['rspec'],
  rails: ['rails', 'test'],
  minitest: ['ruby', '-Ilib', '-Itest', '-e', 'ARGV.shift(ARGV.size).each { |file| require File.expand_path(file) }'],
  cucumber: ['cucumber'],
};

const SYNTAXES: Record<LanguageName, Partial<Record<RunnerName, PathSyntax>>> = {
  ruby: { rails: 'rails' },
  js: { playwright: 'playwright', node: 'node', bun: 'bun', cypress: 'cypress', cucumber: 'glob' },
};

/** Flags that a runner needs for one kind of file. */
const FLAGS_BY_FILE: { runner: RunnerName; file: RegExp; flags: string[] }[] = [
  // A type error elsewhere is no failure of a selected test.
  { runner: 'vitest', file: /\.(test|spec)-d\.\w+$/, flags: ['--typecheck.enabled', '--typecheck.ignoreSourceErrors'] },
  { runner: 'cypress', file: /^(?!(.*\/)?(e2e|integration)\/)(.*\/)?(src|app|components?)\//s, flags: ['--component'] },
];

function defaultStart({ name, language, folder, invocation }: Runner, path: string, packages: Packages): Start {
  const start = { variables: {}, isCustom: false, syntax: SYNTAXES[language][name] ?? 'path' };
  if (language === 'ruby') {
    if (name === 'rails' && packages.has(folder, 'bin/rails')) return { ...start, words: ['bin/rails', 'test'] };
    return {
      ...start,
      words: [...(packages.has(folder, 'Gemfile') ? ['bundle', 'exec'] : []), ...RUBY_COMMANDS[name]!],
    };
  }
  if (!invocation) return { ...start, words: [] };
  const { runner, variables, words } = invocation;
  const byFile = FLAGS_BY_FILE.flatMap((rule) => (rule.runner === name && rule.file.test(path) ? rule.flags : []));
  const own = byFile.length > 0 ? words.filter((word) => !/^--typecheck(\.enabled)?$/.test(word)) : words;
  return {
    ...start,
    variables,
    words: [...packages.launcherFor(words[0]!, folder), ...own, ...byFile, ...runner.added],
  };
}

/**
 * A command from `testCommands` is used as it is. Paths are formatted for the runner in the command, or else for the
 * one that its config key names.
 */
function customStart(command: string | string[], key: string, { language, folder }: Runner, packages: Packages): Start {
  const { variables, words } = takeVariables(wordsOf(command));
  const [scripted] = invocationsOf(words, packages.packageIn(folder)?.scripts ?? {}).filter((each) => each !== 'other');
  const isRailsTest = /(^|[ /])rails t(est)?( |$)/.test(words.join(' '));
  const named = language === 'js' ? (scripted ?? runnerIn(words))?.runner.name : isRailsTest ? 'rails' : undefined;
  const isJestPattern = named === 'jest' && !words.includes('--runTestsByPath');
  const syntax = isJestPattern ? 'regex' : (SYNTAXES[language][named ?? (key as RunnerName)] ?? 'path');
  return { variables, words, isCustom: true, syntax };
}

/** One command for each way of starting a runner in each folder, in the order of their first tests. */
export function commandsFor(tests: string[], graph: Graph, custom: Config['testCommands']): TestCommand[] {
  const packages = readPackages(graph);
  const detect = createRunnerDetector(graph, packages);
  const selected = new Set(tests);
  const testCode = lazy(() =>
    graph
      .files()
      .map((file) => graph.node(file)!)
      .filter(
        ({ file, role, language, runnable }) => (runnable || (language && role === 'test')) && !selected.has(file),
      ),
  );
  const restIn = ({ folder, runner, language }: Pick<TestCommand, 'folder' | 'runner' | 'language'>) => {
    // Cucumber features have no language in the graph.
    const wanted = runner === 'cucumber' ? undefined : language;
    const nodes = testCode().filter((node) => node.language === wanted && node.file.startsWith(inFolder(folder, '')));
    const paths = (isTest: boolean) =>
      nodes.flatMap((node) => (!!node.runnable === isTest ? below(folder, node.file) : []));
    return { unselected: paths(true), support: paths(false) };
  };

  const singles = tests.flatMap((file) =>
    detect(graph.node(file)!).map((runner) => {
      const { name, language, folder, invocation } = runner;
      const path = below(folder, file);
      const key = [name, language].find((each) => custom[each]);
      const configured = key && custom[key];
      const start = configured ? customStart(configured, key, runner, packages) : defaultStart(runner, path, packages);
      return {
        path,
        command: { runner: name, language, folder, targets: key ? [] : (invocation?.targets ?? []), ...start },
      };
    }),
  );
  return Array.from(groupBy(singles, ({ command }) => JSON.stringify(command)).values(), (group) => {
    const { command } = group[0]!;
    const paths = [...new Set(group.map(({ path }) => path))];
    return { ...command, paths, rest: lazy(() => restIn(command)) };
  });
}
