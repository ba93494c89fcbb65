import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathFrom, remove, type FileChange } from './files.js';
import { rememberConfig } from './hook-config.js';
import { HOOKS, ownLines, removeHook } from './hook-file.js';
import { otherToolsHooks, restoreOtherHooks } from './husky.js';
import type { Outcome } from './install.js';
import { currentLayout, huskyLayout, type Layout } from './layout.js';
import { hasStep, removeStep, runsHusky } from './manifest.js';
import { removeRunner } from './runner.js';
import { rootFromPackage, store, type Clone } from './clone.js';

const startsKaskd = (folder: string) => HOOKS.some((hook) => ownLines(folder, hook).length > 0);

/** Removes husky's set-up if only kaskd used it. */
async function removeHusky(clone: Clone, { folder }: Layout): Promise<Omit<Outcome, 'layout'>> {
  if (runsHusky(clone.manifest) || !existsSync(folder)) return { changes: [], notes: [] };
  if (readdirSync(folder).some((name) => name !== '_')) {
    const note = `${pathFrom(clone.top, folder)} holds other hooks. New clones need "husky" in the prepare script.`;
    return { changes: [], notes: clone.manifest && hasStep(clone.manifest) ? [note] : [] };
  }
  if (clone.manifest?.packages.husky || otherToolsHooks(folder).length > 0) return { changes: [], notes: [] };
  if (clone.hooksDir === join(folder, '_') && !clone.hooksPath?.shared) {
    await store(clone, 'core.hooksPath');
  }
  const changes = remove(join(folder, '_'));
  rmdirSync(folder);
  return { changes, notes: [] };
}

export async function uninstall(clone: Clone): Promise<Outcome> {
  const layout = currentLayout(clone);
  // Hooks may be left where git no longer looks, from before core.hooksPath changed.
  const places: Layout[] = [layout, huskyLayout(clone), { manager: 'git', folder: join(clone.commonDir, 'hooks') }];
  const changes: FileChange[] = [];
  const notes = new Set<string>();
  for (const place of places) {
    const removed = HOOKS.flatMap((hook) => removeHook(place.folder, hook, clone));
    changes.push(...removed);
    if (startsKaskd(place.folder)) {
      notes.add(`${pathFrom(clone.top, place.folder)} still runs kaskd for another folder. Name it with --root.`);
      continue;
    }
    changes.push(...removeRunner(place.folder));
    if (place.manager !== 'husky' || removed.length === 0) continue;
    changes.push(...restoreOtherHooks(place.folder));
    const husky = await removeHusky(clone, place);
    changes.push(...husky.changes);
    for (const note of husky.notes) notes.add(note);
  }
  if (clone.manifest) changes.push(...removeStep(clone.manifest, rootFromPackage(clone)));
  await rememberConfig(clone, undefined);
  if (!places.some(({ folder }) => startsKaskd(folder))) await store(clone, 'kaskd.bin');
  return { layout, changes, notes: [...notes] };
}
