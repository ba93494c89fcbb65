// Git through simple-git, for the work that no hook waits for. The hooks use run.ts.
import type { SimpleGit } from 'simple-git';
import { GitError, messageOf } from '../runtime/errors.js';
import type { GitContext } from './run.js';

/**
 * simple-git guards against variables and settings that come from strangers. These are the user's own, and without them
 * (a CI job's `safe.directory`, say) git would answer differently here than in a hook.
 */
export async function openClient({ top, env }: GitContext): Promise<SimpleGit> {
  const { simpleGit } = await import('simple-git');
  return simpleGit({
    baseDir: top,
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: { allowUnsafeConfigEnvCount: true },
    // By default it stops reading 50 ms after git exits, which can cut the output short on a busy machine.
    completion: { onClose: true, onExit: false },
  }).env(env);
}

/** Git's output. A failure is an error that quotes git. */
export function ask(client: SimpleGit, args: string[]): Promise<string> {
  return client.raw(args).catch((error: unknown) => {
    throw new GitError(`git ${args[0]} failed: ${messageOf(error).trim()}`);
  });
}
