// Runs git through simple-git, for commands whose start-up time does not matter. The hooks use run.ts.
import type { SimpleGit } from 'simple-git';
import { GitError, messageOf } from '../runtime/errors.js';
import type { GitContext } from './run.js';

/**
 * By default simple-git rejects variables and settings that could be untrusted. These are the user's own, and git needs
 * them (such as a CI job's `safe.directory`) to behave as it does in a hook.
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

/** Returns git's output, or throws an error with git's message. */
export function ask(client: SimpleGit, args: string[]): Promise<string> {
  return client.raw(args).catch((error: unknown) => {
    throw new GitError(`git ${args[0]} failed: ${messageOf(error).trim()}`);
  });
}
