// What the commands share: opening the project, and the SELECTION arguments.
import { relative } from 'node:path';
import { layerOf, thresholdLayer } from '../config/config.js';
import type { Extent } from '../engine/graphs.js';
import { openProject, toPosix, type Project, type ProjectOptions } from '../engine/project.js';
import { analyse, chooseSelection, type Analysis, type Selection } from '../engine/selection.js';
import { editsOnDisk } from '../git/work-tree.js';
import { launcher } from '../install/launcher.js';
import { count, shellWord } from '../report/escape.js';
import { styleFor, type Style } from '../report/style.js';
import { attempt } from '../runtime/errors.js';
import type { Invocation, Option } from './command.js';
import { withListeners } from './listeners.js';
import { wantsColour, type Stream } from './output.js';
import { readStdin } from './stdin.js';

export const SELECTION_ARGUMENTS = '[FILE | CLASS | - ...]';

export const SELECTION_OPTIONS: Record<string, Option> = {
  staged: { help: 'The staged changes (default: all uncommitted work, untracked files included)' },
  base: { value: 'REF', help: 'The changes since the merge base with REF' },
  head: { value: 'REF', help: 'With --base: up to REF (default: HEAD)' },
  uncommitted: { help: 'With --base: up to the work tree, untracked files included' },
};

export const RATING_OPTIONS: Record<string, Option> = {
  warn: { value: 'N', help: 'The high threshold' },
  block: { value: 'N', help: 'The critical threshold' },
  granularity: { value: 'NAME', help: 'symbol or file' },
};

export function projectOptions(input: Invocation): ProjectOptions {
  const granularity = input.text('granularity');
  const overrides = [
    ...thresholdLayer('high', input.text('warn'), '--warn'),
    ...thresholdLayer('critical', input.text('block'), '--block'),
    ...(granularity ? [layerOf({ granularity }, '--granularity')] : []),
  ];
  return { root: input.text('root'), configFile: input.text('config'), overrides };
}

export const projectFor = (input: Invocation): Project => openProject(projectOptions(input));

/** The positional arguments, with `-` replaced by the names on stdin, one a line or NUL-separated. */
export async function targetsOf({ positionals }: Invocation): Promise<string[]> {
  if (!positionals.includes('-')) return positionals;
  const text = await readStdin();
  const piped = text.includes('\0') ? text.split('\0') : text.split('\n').map((line) => unquote(line.trim()));
  return [...positionals.filter((name) => name !== '-'), ...piped.filter(Boolean)];
}

/** Undoes git's quoting of unusual names: `"caf\303\251.rb"`. */
function unquote(line: string): string {
  if (!/^".*"$/.test(line)) return line;
  const escapes: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };
  const byteOf = (_: string, code: string) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (escapes[code] ?? code);
  return Buffer.from(
    Buffer.from(line.slice(1, -1))
      .toString('latin1')
      .replace(/\\([0-7]{3}|.)/g, byteOf),
    'latin1',
  ).toString();
}

export async function selectionFor(input: Invocation): Promise<Selection> {
  const targets = input.positionals.length > 0 ? await targetsOf(input) : undefined;
  return chooseSelection({
    staged: input.flag('staged'),
    base: input.text('base'),
    head: input.text('head'),
    uncommitted: input.flag('uncommitted'),
    targets,
  });
}

/** Warns that `--base main` ignores uncommitted work, which users often expect it to include. */
export function leftOutNotice({ repository, blobs }: Project, selection: Selection): string {
  if (selection.kind !== 'range' || selection.head || selection.uncommitted || !repository) return '';
  const { length } = attempt(() => editsOnDisk(repository, { ...blobs, onDisk: new Map() })) ?? [];
  return length > 0
    ? `kaskd  Left out: uncommitted edits to ${count(length, 'file')}. --uncommitted takes them in.\n`
    : '';
}

/** `analyse`, with a spinner while files are read. */
export function analyseShowingProgress<T>(
  project: Project,
  selection: Selection,
  extent: Extent,
  work: (analysis: Analysis) => T | Promise<T>,
): Promise<T> {
  return withListeners((listeners) => analyse({ ...project, ...listeners }, selection, extent, work));
}

export const styleOf = (stream: Stream): Style => styleFor(wantsColour(stream));

/** Converts a path from the project root into one from the current folder. */
export const fromHere = ({ root }: Project, path: string): string =>
  toPosix(relative(process.cwd(), `${root}/${path}`));

/** A kaskd command to paste, for the same project and config as this run. */
export function kaskdCommand(input: Invocation, ...words: string[]): string {
  const carried = ['root', 'config'].flatMap((name) => {
    const value = input.text(name);
    return value ? [`--${name}`, value] : [];
  });
  return [...launcher(), ...words, ...carried].map(shellWord).join(' ');
}

/** Spells the commands in a piece of advice, such as `Run: kaskd install`, so that they work in the current folder. */
export const withLauncher = (advice: string): string =>
  advice.replace(/(?<=\b[Rr]un:? |^")kaskd(?= (init|install|uninstall|graph)\b)/g, () =>
    launcher().map(shellWord).join(' '),
  );
