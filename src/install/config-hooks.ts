// Hooks that newer git runs from its config: `hook.NAME.event` and `hook.NAME.command`.
import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { attempt } from '../runtime/errors.js';
import { isExecutable, readBytes } from './files.js';
import type { Hook } from './hook-file.js';
import { setting, type Clone } from './clone.js';

export interface ConfigHook {
  /** `hook.NAME.command` */
  key: string;
  /** The command, followed by the text of the script that it names, if any. */
  text: string;
}

const listings = new WeakMap<Clone, Map<Hook, string[]>>();

/**
 * Git's own list, so that its rules for resetting and disabling apply: `lint`, `disabled\tlint` or
 * `event-disabled\tlint`. An older git ignores these settings, has no `hook list`, and so lists nothing.
 */
function listed(clone: Clone, hook: Hook): string[] {
  if (!clone.settings.some(({ key }) => key.startsWith('hook.'))) return [];
  const known = listings.get(clone) ?? new Map<Hook, string[]>();
  listings.set(clone, known);
  if (!known.has(hook)) {
    const options = { cwd: clone.top, env: clone.env, encoding: 'utf8' } as const;
    const { status, stdout } = spawnSync('git', ['hook', 'list', '-z', hook], options);
    known.set(hook, status === 0 ? stdout.split('\0').filter(Boolean) : []);
  }
  return known.get(hook)!;
}

function scriptOf({ top }: Clone, command: string): string {
  const [, quoted, plain = ''] = /^(?:(?:ba)?sh +)?(?:['"]([^'"]+)|(\S+))/.exec(command) ?? [];
  const file = resolve(top, (quoted ?? plain).replace(/^(~|\$HOME)(?=\/)/, homedir));
  const isScript = /^(ba)?sh /.test(command) || attempt(() => isExecutable(file));
  return (isScript && attempt(() => readBytes(file))) || '';
}

/** The configured hooks that git runs on an event. */
export function configHooks(clone: Clone, hook: Hook): ConfigHook[] {
  return listed(clone, hook).flatMap((name) => {
    const key = `hook.${name}.command`;
    const command = setting(clone, key);
    return command ? { key, text: `${command}\n${scriptOf(clone, command)}` } : [];
  });
}

/** Whether `hook.EVENT.enabled` is false, in a git that reads it. */
export const isEventDisabled = (clone: Clone, hook: Hook): boolean =>
  listed(clone, hook).some((name) => name.startsWith('event-disabled\t'));
