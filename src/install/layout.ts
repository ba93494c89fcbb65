// Which folder holds the hooks that people edit, and what makes git run them.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isExecutable } from './files.js';
import { runsHusky } from './manifest.js';
import type { Clone } from './clone.js';

export interface Layout {
  /** `husky` is version 9, `husky8` versions 5 to 8, `custom` any other `core.hooksPath`, `git` the default folder. */
  manager: 'husky' | 'husky8' | 'custom' | 'git';
  folder: string;
}

/** The hooks that git runs from a folder. Samples and helpers have an extension; hooks have none. */
export function liveHooks(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder).filter((name) => !name.includes('.') && isExecutable(join(folder, name)));
}

function listsOldHusky({ manifest }: Clone): boolean {
  return /^\D*[5-8](\.|$)/.test(manifest?.packages.husky ?? '');
}

/** The layout that git uses now. */
export function currentLayout(clone: Clone): Layout {
  const folder = clone.hooksDir;
  if (!clone.hooksPath) return { manager: 'git', folder };
  if (basename(folder) === '_') return { manager: 'husky', folder: dirname(folder) };
  return { manager: existsSync(join(folder, '_/husky.sh')) ? 'husky8' : 'custom', folder };
}

/** The layout that husky has, or would have, in this project. */
export function huskyLayout(clone: Clone): Layout {
  const { prepare = '', postinstall = '' } = clone.manifest?.scripts ?? {};
  // In "cd .. && husky web/.husky" the folder is relative to the top level, since husky only runs there.
  const named = /(?:^|[\s(])husky(?: install)? +(?!install\b)([\w.][\w./-]*)(?=$|[\s;)])/.exec(
    `${prepare};\n${postinstall}`,
  )?.[1];
  const folder = join(clone.top, named ?? join(clone.packageDir, '.husky'));
  return { manager: listsOldHusky(clone) ? 'husky8' : 'husky', folder };
}

/** Husky for a JavaScript project, unless that would switch off hooks which run today. */
export function wantedLayout(clone: Clone): Layout {
  if (!clone.manifest || (clone.hooksPath && !clone.hooksPath.shared)) return currentLayout(clone);
  if (runsHusky(clone.manifest)) return huskyLayout(clone);
  return clone.hooksPath || liveHooks(clone.hooksDir).length > 0 ? currentLayout(clone) : huskyLayout(clone);
}

/** Whether git would run the hooks of a layout. Husky's `_` is ignored by git, so a new work tree lacks it. */
export function isActive(clone: Clone, { manager, folder }: Layout): boolean {
  if (manager !== 'husky') return clone.hooksDir === folder;
  return clone.hooksDir === join(folder, '_') && existsSync(join(folder, '_/h'));
}
