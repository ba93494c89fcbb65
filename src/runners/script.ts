// Finds the test runners that a package's script starts, with their variables and flags.
import { joinPath } from '../graph/paths.js';
import { JS_RUNNERS, OTHER_RUNNER, type JsRunner } from './js-runners.js';
import { commandsIn, takeVariables, type Variables } from '../languages/shell.js';

export interface Invocation {
  runner: JsRunner;
  variables: Variables;
  /** Wrappers, the program and its flags, up to where the paths go. */
  words: string[];
  /** The files, folders and globs that the script gives the runner. */
  targets: string[];
}

/** `other` is a runner that kaskd cannot start. */
export type Found = Invocation | 'other';

/** Script name to text. */
export type Scripts = Record<string, unknown>;

/** Prefixes that only start the rest of the command. They are dropped, since kaskd adds its own launcher. */
const LAUNCHER = /^(cross-env|env|export|exec|(npx|bunx)( -\S+)*|(npm|pnpm|yarn) exec( --)?|bun x)( |$)/;
const SCRIPT_CALL = /^(npm (run(-script)?|(?=test))|(pnpm|yarn|bun)( run)?|node --run)( ?(-s|--silent)(?= ))* ?(?=\S)/;
const SCRIPT_LIST = /^(run-[sp]|npm-run-all2?)$/;
/** Programs that set something up, and then start a runner named later in the command. */
const WRAPPER = /^(c8|nyc|dotenvx?|env-cmd|xvfb-run|node|tsx)$/;
/** Command substitution, which needs a shell. */
const SUBSTITUTION = /\$\(|`/;

/** `node_modules/jest/bin/jest.js` gives `jest`. */
const programOf = (word: string) =>
  /(^|\/)(node_modules|bin)\//.test(word) ? word.replace(/.*\/|\.[cm]?js$/g, '') : word;
const textOf = ([first = '', ...rest]: string[]) => [programOf(first), ...rest].join(' ');
const lengthOf = (match: RegExpExecArray) => match[0].trim().split(' ').length;

/** The first runner named anywhere in a command, such as `docker compose exec web npx jest`. */
export function runnerIn(words: string[]): { runner: JsRunner; word: string; from: number; to: number } | undefined {
  for (const [from, word] of words.entries())
    for (const runner of JS_RUNNERS) {
      const match = runner.command.exec(textOf(words.slice(from)));
      if (match) return { runner, word, from, to: from + lengthOf(match) };
    }
  return undefined;
}

/** For Jest, `--ci --coverage src` gives the flag `--ci` and the target `src`. */
function readArguments(words: string[], runner: JsRunner): { flags: string[]; targets: string[] } {
  const flags: string[] = [];
  const targets: string[] = [];
  let owner: string | undefined;
  for (const word of words.filter((each) => each !== '--')) {
    const isFlag = word.startsWith('-');
    const flag = isFlag ? word.replace(/=.*/s, '') : owner;
    const isValue = !isFlag && flag && (!runner.switches.test(flag) || /^(true|false|\d+)$/.test(word));
    if ((!isFlag && !isValue) || (isValue && flag === '--spec')) targets.push(joinPath(word));
    else if (flag && flag !== '--spec' && !runner.dropped.test(flag)) flags.push(word);
    const takesMore = isFlag ? !word.includes('=') : isValue && runner.lists?.test(flag);
    owner = takesMore ? flag : undefined;
  }
  return { flags, targets };
}

/** Removes c8, which only measures coverage. nyc stays, without its thresholds, as its config may load a compiler. */
function withoutThresholds(wrapper: string[]): string[] {
  const c8 = wrapper.indexOf('c8');
  if (c8 >= 0) {
    const next = wrapper.findIndex((word, at) => at > c8 && WRAPPER.test(word));
    return wrapper.toSpliced(c8, (next < 0 ? wrapper.length : next) - c8);
  }
  return wrapper.flatMap((word) => {
    if (word === 'nyc') return [word, '--check-coverage=false'];
    return word.startsWith('--check-coverage') ? [] : word;
  });
}

function invocationIn(words: string[], variables: Variables): Found[] {
  if (OTHER_RUNNER.test(textOf(words))) return ['other'];
  const found = runnerIn(words);
  if (!found) return [];
  const { runner, word: runnerWord, from, to } = found;
  const [first] = words.slice(0, from);
  if (first !== undefined && !WRAPPER.test(first)) return [];
  const wrapper = withoutThresholds(words.slice(0, from));
  // Node needs the path of the runner's file. A launcher needs its name.
  const program = wrapper.some((word) => /^(node|tsx)$/.test(word)) ? runnerWord : programOf(runnerWord);
  const isJestInside = runner.name === 'jest' && to - from > 1;
  const start = [program, ...(isJestInside ? ['test', '--watchAll=false'] : runner.start.slice(1))];
  const { flags, targets } = readArguments(words.slice(to), runner);
  if ([...wrapper, ...flags, ...Object.values(variables)].some((word) => SUBSTITUTION.test(word))) return ['other'];
  return [{ runner, variables, words: [...wrapper, ...start, ...flags], targets }];
}

/** `run-s lint test:*` names `lint`, `test:unit` and `test:e2e`. */
function scriptsMatching(pattern: string, scripts: Scripts): string[] {
  const [name = '', ...afterStar] = pattern.split('*');
  return Object.keys(scripts).filter((each) => (afterStar.length > 0 ? each.startsWith(name) : each === name));
}

/** `callers` holds the scripts being read, to stop at a script that calls itself. */
export function invocationsOf(all: string[], scripts: Scripts, outer: Variables = {}, callers: string[] = []): Found[] {
  const { variables: own, words } = takeVariables(all);
  const variables = { ...outer, ...own };
  const text = words.join(' ');
  const follow = (name: string, more: string[] = []) => invocationsInScript(name, scripts, variables, callers, more);

  const launcher = LAUNCHER.exec(text);
  if (launcher) return invocationsOf(words.slice(lengthOf(launcher)), scripts, variables, callers);
  if (SCRIPT_LIST.test(words[0] ?? ''))
    return words.slice(1).flatMap((pattern) => scriptsMatching(pattern, scripts).flatMap((name) => follow(name)));
  // `bun test` is Bun's runner, whatever the scripts are called.
  const call = /^bun test( |$)/.test(text) ? null : SCRIPT_CALL.exec(text);
  if (!call) return invocationIn(words, variables);
  const [name = '', ...more] = words.slice(lengthOf(call));
  const isScript = name in scripts && !callers.includes(name);
  return isScript ? follow(name, more) : invocationsOf([name, ...more], scripts, variables, callers);
}

/** `more` are the caller's arguments, which go to the script's last command. */
export function invocationsInScript(
  name: string,
  scripts: Scripts,
  outer: Variables = {},
  callers: string[] = [],
  more: string[] = [],
): Found[] {
  const script = scripts[name];
  if (typeof script !== 'string' || callers.includes(name)) return [];
  const commands = commandsIn(script);
  commands.at(-1)?.push(...more);
  // Commands after a `cd` run in another folder, and are ignored.
  const elsewhere = commands.findIndex(([program]) => program === 'cd');
  const variables = { ...outer };
  return commands.slice(0, elsewhere < 0 ? undefined : elsewhere).flatMap((words) => {
    if (words[0] === 'export') Object.assign(variables, takeVariables(words.slice(1)).variables);
    return invocationsOf(words, scripts, variables, [...callers, name]);
  });
}
