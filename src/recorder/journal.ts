// What the recorder for Node writes into its own folder. Fields are parted by tabs, and paths are relative to the project.
//
// A `.journal` has the lines of recorder/kaskd_recorder.rb, and these:
//
//   code    TEST RUN     `RUN.code` lists what one run of the test file executed
//   skip    TEST         a run skipped all of its tests
//   fail    TEST         a run failed, or left tests out
//   shared  FILE         the runner has loaded it for all tests: a config, a global set-up, an environment, a transformer
//   fault   MESSAGE      the recorder cannot work
//
// Each line of a `.code` file is `WHEN FILE SCRIPT SPANS...`. WHEN is `test`, `load` (while loading a module that later
// test files share) or `child` (in a subprocess). `SCRIPT.script` holds the length of the runner's wrapper, a line
// break, and the file's transformed code. Each SPANS is one executed function, as offsets into that code. SCRIPT is
// empty if that code is not known, and `read` for a file that was read and not run.
import { appendFileSync, existsSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

// A test may replace these later.
const [append, write, rename, exists] = [appendFileSync, writeFileSync, renameSync, existsSync];
const { random } = Math;

const ROOT = realpathSync(resolve(__dirname, readFileSync(join(__dirname, 'root'), 'utf8')));
const FOREIGN = /(^|\/)(node_modules|\.git|\.yarn|\.pnp\.[\w.]+)(\/|$)|^\.\.(\/|$)|[\t\n]/;

/** Set while a test file runs, so that its subprocesses know which run they belong to. */
export const RUN_VARIABLE = 'KASKD_RECORDED_RUN';

export const newId = (): string => `${process.pid}-${random().toString(36).slice(2)}`;

export const pathOf = (name: string): string => (name.startsWith('file:///') ? fileURLToPath(name) : name);

/**
 * The project's own file that a script is named after. Vite may add a query, as in `logo.svg?raw`, and its virtual
 * modules have paths at which there is no file.
 */
export function ownFile(name: string): string | undefined {
  if (name.includes('/node_modules/')) return undefined;
  const path = pathOf(name).replace(/\?.*/s, '');
  const file = isAbsolute(path) && !path.startsWith(__dirname) ? relative(ROOT, path).split(sep).join('/') : '';
  return file === '' || FOREIGN.test(file) || isAbsolute(file) || !exists(path) ? undefined : file;
}

const text = (lines: (string | number)[][]) => lines.map((fields) => `${fields.join('\t')}\n`).join('');
const JOURNAL = join(__dirname, `${newId()}.journal`);

const writeJournal = (...lines: (string | number)[][]): void => append(JOURNAL, text(lines));

export const writeCode = (run: string, lines: string[][]): void => append(join(__dirname, `${run}.code`), text(lines));

/** Other processes may write the same script at the same time, or be stopped halfway. */
export function writeScript(id: string, wrapper: number, code: string): void {
  const draft = join(__dirname, newId());
  write(draft, `${wrapper}\n${code}`);
  rename(draft, join(__dirname, `${id}.script`));
}

const shared = new Set<string>();

export function writeShared(name: string): void {
  const file = ownFile(name);
  if (file !== undefined && shared.size < shared.add(file).size) writeJournal(['shared', file]);
}

/** Notes why nothing can be recorded, and gives the error that stops the runner. */
export function fault(message: string): Error {
  writeJournal(['fault', message]);
  return new Error(`kaskd: ${message}`);
}

export interface Outcome {
  state: 'pass' | 'skip' | 'fail';
  seconds: number;
  /** How often the runner runs this file: once for each project that includes it. */
  expected: number;
  isPartial?: boolean;
}

export function writeOutcome(path: string, run: string, { state, seconds, expected, isPartial }: Outcome): void {
  const test = ownFile(path);
  if (test === undefined) return;
  const partial = isPartial ? [['partial', test]] : [];
  writeJournal(['expect', test, expected], ['code', test, run], ...partial, [state, test, seconds]);
}
