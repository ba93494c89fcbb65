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

/** Git could not be run, or could not answer. */
export class GitError extends KaskdError {}

/** Undefined where failing is an answer. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
