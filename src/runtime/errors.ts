/** A fault that the user can fix. The message names the cause and the fix, and is printed without a stack. */
export class KaskdError extends Error {
  override name = 'KaskdError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Git could not be started, or it failed. */
export class GitError extends KaskdError {}

/** Returns the result of `work`, or undefined if it throws. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
