// Spawns git directly, because loading simple-git would take too long for a hook.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { codeOf, GitError } from '../runtime/errors.js';
import { decodeNames } from '../text/file-names.js';

/** Git's folder and environment. It is plain data, so it can be sent to a worker thread. */
export interface GitContext {
  /** The top of the work tree. */
  top: string;
  env: NodeJS.ProcessEnv;
}

export interface GitResult {
  ok: boolean;
  stdout: Buffer;
  stderr: string;
}

/** In bytes of output, and in milliseconds. Git is stopped at either limit, and the result is not `ok`. */
type Limits = Pick<SpawnSyncOptions, 'maxBuffer' | 'timeout'>;

const OUTPUT_CUT_SHORT = new Set<string | undefined>(['ENOBUFS', 'EPIPE', 'ETIMEDOUT']);

export function spawnGit({ top, env }: GitContext, args: string[], input = '', limits: Limits = {}): GitResult {
  const { status, signal, stdout, stderr, error } = spawnSync('git', args, {
    cwd: top,
    env,
    input,
    maxBuffer: 2 ** 30,
    ...limits,
  });
  if (codeOf(error) === 'ENOENT') throw new GitError('git was not found. Install it, or add it to PATH.');
  if (error && !OUTPUT_CUT_SHORT.has(codeOf(error))) throw error;
  if (signal === 'SIGINT') process.kill(process.pid, signal);
  return { ok: status === 0 && !error, stdout, stderr: stderr.toString().trim() };
}

export const PARTIAL_CLONE_ADVICE =
  'kaskd does not fetch what a partial clone lacks. To get it, run: git fetch --refetch --no-filter';

/** In a clone without trees, git says only that it cannot read one. */
export function gitFailure(context: GitContext, command: string | undefined, message: string): GitError {
  const isPartial =
    /promisor|\btree\b|\bobject\b/.test(message) &&
    spawnGit(context, ['config', '--get-regexp', '^(remote\\..*\\.promisor|extensions\\.partialclone)$']).ok;
  return new GitError(`git ${command} failed: ${message}${isPartial ? `\n${PARTIAL_CLONE_ADVICE}` : ''}`);
}

/** Returns git's output, or throws an error with git's message. */
export function git(context: GitContext, args: string[], input?: string): string {
  const { ok, stdout, stderr } = spawnGit(context, args, input);
  if (!ok) throw gitFailure(context, args[args[0] === '-c' ? 2 : 0], stderr);
  return decodeNames(stdout);
}

/** Returns git's output without the final newline, or undefined if git fails. */
export function tryGit(context: GitContext, args: string[], input?: string): string | undefined {
  const { ok, stdout } = spawnGit(context, args, input);
  return ok ? decodeNames(stdout).replace(/\n$/, '') : undefined;
}
