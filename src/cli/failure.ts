import { KaskdError, messageOf } from '../runtime/errors.js';
import { printable } from '../report/escape.js';
import { STDERR, write } from './output.js';

/** Prints an error's cause. The stack is shown only with `--debug`. */
export function reportFailure(error: unknown, debug: boolean): void {
  const message =
    error instanceof KaskdError
      ? error.message
      : `internal error: ${messageOf(error)}${debug ? '' : ' (--debug shows where)'}`;
  const text = debug && error instanceof Error ? `${message}\n${error.stack}` : message;
  write(STDERR, `kaskd: ${text.replace(/^\t+/gm, '  ').split('\n').map(printable).join('\n')}\n`);
}
