// The files that a script of package.json runs or reads.
import { baseNameOf } from '../../../../graph/paths.js';
import { commandsIn, takeVariables } from '../../../shell.js';

export interface ScriptFile {
  path: string;
  /** The script cannot run without it. Any other argument may also be an output or a filter. */
  isNeeded: boolean;
}

const WRAPPERS = /^(cross-env|env|npx|pnpx|bunx|exec|time|dotenv|dotenvx|env-cmd|c8|nyc)$/;
const INTERPRETERS =
  /^(node|nodemon|tsx|ts-node(-dev|-esm)?|babel-node|vite-node|esno|jiti|zx|bun|deno|(ba|z)?sh|python3?|ruby)$/;
const TAKE_CONFIG = /^(tsc|vue-tsc|vite|vitest|jest|webpack|rspack|rollup|eslint|playwright|tsup|prettier|stylelint)$/;
const NEED_NO_FILE = /^(rm|rimraf|del(-cli)?|shx|touch|mkdirp?|echo|printf|tee|git|docker.*|ssh|curl|wget|wait-on|mv)$/;
const ELSEWHERE = /^(--(cwd|prefix|dir|root|filter|workspaces?)(=|$)|-[CF]$|workspaces?$)/;
const PATH = /^(?![-/~@])[\w@./-]+$/;
const CODE = /\.([cm]?[jt]sx?|sh|py|rb)$/;

function withoutWrappers(all: string[]): string[] {
  const { words } = takeVariables(all);
  const [program = '', next] = words;
  if (/^(pnpm|yarn|npm)$/.test(program) && (next === 'exec' || INTERPRETERS.test(next ?? '')))
    return withoutWrappers(words.slice(1));
  return WRAPPERS.test(program) ? withoutWrappers(words.slice(words.indexOf('--') + 1 || 1)) : words;
}

function filesOfCommand(command: string[]): ScriptFile[] {
  const [program = '', ...given] = withoutWrappers(command);
  const name = baseNameOf(program);
  if (NEED_NO_FILE.test(name) || given.some((word) => ELSEWHERE.test(word))) return [];
  if (name === 'concurrently') return given.flatMap(filesOfScript);
  const words = given.flatMap((word) => /^(--[\w-]+)=(.*)$/.exec(word)?.slice(1) ?? word);
  const isInterpreter =
    INTERPRETERS.test(name) && !/^(test|build|x)$/.test(words[0] ?? '') && !words.includes('--test');
  const isValue = (at: number) => /^(-[rwie]|--(require|import|loader|ignore|exclude|ext))$/.test(words[at - 1] ?? '');
  const main = isInterpreter
    ? words.findIndex(
        (word, at) =>
          !/^(-|run$|watch$)/.test(word) && !isValue(at) && (CODE.test(word) || !words[at - 1]?.startsWith('-')),
      )
    : -1;

  const files = words.flatMap((path, at): ScriptFile | [] => {
    const option = words[at - 1] ?? '';
    if (at === main) return { path, isNeeded: CODE.test(path) || path.includes('/') };
    if (at < main && /^(-r|--(require|import|loader))$/.test(option))
      return path[0] === '.' ? { path, isNeeded: true } : [];
    if (TAKE_CONFIG.test(name) && /^(-[cp]|--(config|project))$/.test(option) && /\.[a-z]+$/.test(path))
      return { path, isNeeded: true };
    const isInput =
      /^(-[ic]|--(input|config))$/.test(option) || (!option.startsWith('-') && (name !== 'cp' || at === 0));
    return isInput && main === -1 && /\.[a-z]+$/.test(path) ? { path, isNeeded: false } : [];
  });
  return [...(program.includes('/') ? [{ path: program, isNeeded: true }] : []), ...files].filter(({ path }) =>
    PATH.test(path),
  );
}

/** A script that tests for a file or has a fallback gives none. Nor do the commands after a `cd`. */
export function filesOfScript(script: string): ScriptFile[] {
  if (/\|\||(^|[\s;(])(if|test|\[\[?) +[-![]/.test(script)) return [];
  const commands = commandsIn(script);
  const end = commands.findIndex(([program]) => program === 'cd' || program === 'pushd');
  return commands.slice(0, end === -1 ? undefined : end).flatMap(filesOfCommand);
}
