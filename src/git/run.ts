// Git is spawned directly here: simple-git costs more to load than a whole hook may take.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { codeOf, GitError } from '../runtime/errors.js';

/** Where and with what environment git runs. Plain data, so that a worker thread can have it too. */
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

/** In bytes of output, and in milliseconds. Git is stopped at either, and the result is not `ok`. */
type Limits = Pick<SpawnSyncOptions, 'maxBuffer' | 'timeout'>;

export function spawnGit({ top, env }: GitContext, args: string[], input = '', limits: Limits = {}): GitResult {
  const { status, signal, stdout, stderr, error } = spawnSync('git', args, {
    cwd: top,
    env,
    input,
    maxBuffer: 2 ** 30,
    ...limits,
  });
  if (codeOf(error) === 'ENOENT') throw new GitError('git was not found. Install it, or add it to PATH.');
  if (error && !['ENOBUFS', 'EPIPE', 'ETIMEDOUT'].includes(codeOf(error)!)) throw error;
  if (signal === 'SIGINT') process.kill(process.pid, signal);
  return { ok: status === 0 && !error, stdout, stderr: stderr.toString().trim() };
}

/** Git's output. A failure is an error that quotes git. */
export function git(context: GitContext, args: string[], input?: string): string {
  const { ok, stdout, stderr } = spawnGit(context, args, input);
  if (!ok) throw new GitError(`git ${args[args[0] === '-c' ? 2 : 0]} failed: ${stderr}`);
  return stdout.toString();
}

/** Git's output without its last line end, or undefined where failing is an answer. */
export function tryGit(context: GitContext, args: string[], input?: string): string | undefined {
  const { ok, stdout } = spawnGit(context, args, input);
  return ok ? stdout.toString().replace(/\n$/, '') : undefined;
}
