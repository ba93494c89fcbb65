import { resolve } from 'node:path';
import { pathFrom } from '../install/files.js';
import type { Outcome } from '../install/install.js';
import type { Clone } from '../install/clone.js';
import { printable } from '../report/escape.js';
import type { Invocation } from './command.js';
import { withLauncher } from './context.js';
import { STDOUT, write, writeJson } from './output.js';

/** Applies the hooks' `--config` and `--root` to an invocation that has no `--config` of its own. */
export function asInHooks(input: Invocation, clone: Clone, config: string | undefined): Invocation {
  if (config === undefined || input.text('config')) return input;
  const fromHere = (path: string) => pathFrom(process.cwd(), resolve(clone.top, path));
  const named: Record<string, string> = {
    config: fromHere(config),
    ...(clone.root !== '.' && { root: fromHere(clone.root) }),
  };
  return { ...input, text: (key) => named[key] ?? input.text(key) };
}

/** Prints what `install` or `uninstall` did. Paths are from the top of the work tree, where hooks run. */
export function printOutcome(
  clone: Clone,
  { layout, changes, notes }: Outcome,
  format: string,
  headline: string,
): void {
  const files = changes.map(({ file, action }) => ({ file: pathFrom(clone.top, file), action }));
  if (format === 'json') {
    const folder = pathFrom(clone.top, layout.folder);
    return writeJson({ manager: layout.manager, folder, root: clone.root, changes: files, notes });
  }
  const indented = (lines: string[]) => lines.map((line) => `  ${printable(line)}\n`).join('');
  const listed = indented(files.map(({ file, action }) => `${action.padEnd(8)} ${file}`));
  write(
    STDOUT,
    [`kaskd  ${printable(headline)}\n`, listed, indented(notes.map(withLauncher))].filter(Boolean).join('\n'),
  );
}
