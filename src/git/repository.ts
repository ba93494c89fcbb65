import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { GitError, KaskdError } from '../runtime/errors.js';
import { enclosingWorkTree, environmentFor } from './environment.js';
import { spawnGit, tryGit, type GitContext } from './run.js';

export interface Repository extends GitContext {
  /** The git directory of this work tree. */
  gitDir: string;
  /** The git directory that all linked work trees share. */
  commonDir: string;
  hashName: 'sha1' | 'sha256';
  /** Undefined before the first commit. */
  head: string | undefined;
  /** The project's folder below `top`, with a trailing slash; empty for the whole repository. */
  prefix: string;
}

/** The repository that holds a folder, or undefined when there is none. */
export function findRepository(folder: string): Repository | undefined {
  const env = environmentFor(folder);
  if (!env.GIT_DIR && !enclosingWorkTree(folder)) return undefined;
  const questions = ['--show-toplevel', '--git-dir', '--git-common-dir', '--show-object-format'];
  const args = ['rev-parse', '--path-format=absolute', ...questions, '--verify', '--quiet', 'HEAD'];
  const { stdout, stderr } = spawnGit({ top: folder, env }, args);
  const [top, gitDir, commonDir, hashName, head] = stdout.toString().split('\n');
  if (top?.startsWith('--')) throw new GitError('This git is too old. kaskd needs git 2.31 or later.');
  if (!top || !gitDir || !commonDir) throw new GitError(`git cannot open the repository at ${folder}: ${stderr}`);
  return {
    top: resolve(top),
    env,
    gitDir: resolve(gitDir),
    commonDir: resolve(commonDir),
    hashName: hashName === 'sha256' ? 'sha256' : 'sha1',
    head: head || undefined,
    prefix: '',
  };
}

export function findCommit(repository: Repository, ref: string): string | undefined {
  return tryGit(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
}

function shallowAdvice(repository: Repository): string | undefined {
  if (!existsSync(join(repository.commonDir, 'shallow'))) return undefined;
  return 'This is a shallow clone: fetch the full history (git fetch --unshallow, or fetch-depth: 0 in actions/checkout).';
}

export function unknownRef(repository: Repository, ref: string): never {
  if (ref.includes('..')) throw new KaskdError(`"${ref}" is a range. Give its ends as --base and --head.`);
  if (findCommit(repository, `origin/${ref}`))
    throw new KaskdError(`Unknown ref "${ref}". Did you mean "origin/${ref}"?`);
  throw new KaskdError(`Unknown ref "${ref}". ${shallowAdvice(repository) ?? 'Check its spelling, or fetch it.'}`);
}

export function noMergeBase(repository: Repository, base: string, head: string): never {
  const advice = shallowAdvice(repository) ?? 'Their histories are unrelated: choose another --base.';
  throw new KaskdError(`"${base}" and "${head}" have no merge base. ${advice}`);
}

export const requireCommit = (repository: Repository, ref: string): string =>
  findCommit(repository, ref) || unknownRef(repository, ref);

export function requireRange(repository: Repository, base: string, head: string) {
  const [baseCommit, headCommit] = [requireCommit(repository, base), requireCommit(repository, head)];
  const mergeBase = tryGit(repository, ['merge-base', baseCommit, headCommit]) || noMergeBase(repository, base, head);
  return { baseCommit, headCommit, mergeBase };
}
