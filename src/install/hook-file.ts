// kaskd's line in a hook. What this writes is a stored format: see "Stored format" in docs/install.md.
import { chmodSync, mkdirSync, readdirSync, readlinkSync, renameSync, rmdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { KaskdError } from '../runtime/errors.js';
import { shellWord } from '../report/escape.js';
import { asBytes, isExecutable, isLink, isPresent, pathFrom, readBytes, remove, writeBytes } from './files.js';
import type { FileChange } from './files.js';
import type { Layout } from './layout.js';
import { template } from './runner.js';
import type { Site } from './site.js';

export const HOOKS = ['pre-commit', 'pre-push'] as const;
export type Hook = (typeof HOOKS)[number];
type Project = Pick<Site, 'root' | 'packageDir'>;

const OWN_LINE = /kaskd_hook .* # kaskd:\d+\s*$/;
const CREATED = /^# Created by kaskd install\./;
const HANDOVER = / # kaskd:kept\s*$/;
const SHELL = /^#!.*[/ ](sh|ash|bash|dash|ksh|zsh)(\.exe)?(\s|$)/;
const HUSKY8_LINE = '[ ! -f "${0%/*}/_/husky.sh" ] || . "${0%/*}/_/husky.sh"\n';
const SOURCES_HUSKY8 = /^(\[.*\] \|\| )?(\.|source) .*\/_\/husky\.sh/;
/** Overcommit, for one, is a single script that learns from its own name which hook it is. */
const READS_OWN_NAME = /basename|argv\[0\]|PROGRAM_NAME|\$\{0##|\0/i;

const splitLines = (script: string) => (script ? script.split(/(?<=\n)/) : []);

/** Where a hook that cannot take kaskd's line is kept: renamed in its folder, or with its name in a sibling folder. */
function keptPaths(folder: string, hook: Hook): [renamed: string, sameName: string] {
  return [join(folder, `${hook}-before-kaskd`), join(`${folder}-before-kaskd`, hook)];
}

function isLineOf(line: string, hook: Hook, { root }: Project): boolean {
  return OWN_LINE.test(line) && line.includes(asBytes(`kaskd_hook ${hook} ${shellWord(root)} `));
}

/** The lines of a hook that start kaskd: for one project, or for any. */
export function ownLines(folder: string, hook: Hook, project?: Project): string[] {
  const lines = splitLines(readBytes(join(folder, hook)) ?? '');
  return lines.filter((line) => (project ? isLineOf(line, hook, project) : OWN_LINE.test(line)));
}

export function isShell(script: string): boolean {
  return !script.includes('\0') && (!script.startsWith('#!') || SHELL.test(script));
}

function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  const target = isLink(from) ? readlinkSync(from) : undefined;
  if (target === undefined || isAbsolute(target) || dirname(from) === dirname(to)) return renameSync(from, to);
  symlinkSync(relative(dirname(to), resolve(dirname(from), target)), to);
  rmSync(from);
}

/** The line goes before any `exit` or `exec`, but after husky 8's, which runs the whole file a second time. */
function withLine(script: string, line: string, isOld: (line: string) => boolean): string {
  const lines = splitLines(script);
  const lineEnd = lines[0]?.endsWith('\r\n') ? '\r\n' : '\n';
  const old = lines.findIndex(isOld);
  if (old >= 0) return lines.with(old, line + lineEnd).join('');
  const at = lines.findLastIndex((text, n) => (n === 0 && text.startsWith('#!')) || SOURCES_HUSKY8.test(text)) + 1;
  const head = lines.slice(0, at).join('');
  return head + (head && !head.endsWith('\n') ? lineEnd : '') + line + lineEnd + lines.slice(at).join('');
}

export function addHook({ folder, manager }: Layout, hook: Hook, project: Project): FileChange[] {
  const file = join(folder, hook);
  const [shebang, comment, standard] = splitLines(template(hook)) as [string, string, string];
  const call = asBytes(`${hook} ${shellWord(project.root)} ${shellWord(project.packageDir)}`);
  const line = standard.trimEnd().replace(`${hook} . .`, () => call);
  const fresh = `${shebang}${manager === 'husky8' ? HUSKY8_LINE : ''}${comment}${line}\n`;
  if (!isPresent(file)) return writeBytes(file, fresh, 0o755);

  const script = readBytes(file) ?? '';
  const runs = manager === 'husky' || isExecutable(file);
  // A link's target may serve other hooks, and a hook that was switched off must stay off.
  if (ownLines(folder, hook).length > 0 || (runs && isShell(script) && !isLink(file))) {
    const edited = withLine(script, line, (old) => isLineOf(old, hook, project));
    const changes = writeBytes(file, edited);
    if (runs) return changes;
    chmodSync(file, 0o755);
    return [{ file, action: 'updated' }];
  }

  const [renamed, sameName] = keptPaths(folder, hook);
  const taken = [renamed, sameName].find(isPresent);
  if (taken) throw new KaskdError(`Both ${file} and an earlier copy, ${taken}, exist. Delete the one you do not need.`);
  const kept = READS_OWN_NAME.test(script) ? sameName : renamed;
  const path = `"\${0%/*}"/${asBytes(shellWord(pathFrom(folder, kept)))}`;
  const handover = manager === 'husky' && isShell(script) ? `exec sh -e ${path}` : `[ ! -x ${path} ] || exec ${path}`;
  move(file, kept);
  try {
    writeBytes(file, `${fresh}${handover} "$@" # kaskd:kept\n`, 0o755);
  } catch (error) {
    move(kept, file);
    throw error;
  }
  return [
    { file: kept, action: 'moved' },
    { file, action: 'created' },
  ];
}

export function removeHook(folder: string, hook: Hook, project: Project): FileChange[] {
  const file = join(folder, hook);
  const lines = splitLines(readBytes(file) ?? '');
  const rest = lines.filter((line) => !isLineOf(line, hook, project));
  if (rest.length === lines.length) return [];
  if (rest.some((line) => OWN_LINE.test(line))) return writeBytes(file, rest.join(''));

  const isScaffold = (line: string) => [SHELL, CREATED, HANDOVER, SOURCES_HUSKY8, /^\s*$/].some((it) => it.test(line));
  if (!rest.some((line) => CREATED.test(line)) || !rest.every(isScaffold)) {
    return writeBytes(file, rest.filter((line) => !CREATED.test(line)).join(''));
  }
  const removed = remove(file);
  const kept = keptPaths(folder, hook).find(isPresent);
  if (!kept) return removed;
  move(kept, file);
  if (readdirSync(dirname(kept)).length === 0) rmdirSync(dirname(kept));
  return [{ file, action: 'restored' }];
}
