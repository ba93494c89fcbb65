import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathFrom, remove, type FileChange } from './files.js';
import { rememberConfig } from './hook-config.js';
import { HOOKS, ownLines, removeHook } from './hook-file.js';
import { foreignHooks, unchain } from './husky.js';
import type { Outcome } from './install.js';
import { currentLayout, huskyLayout, type Layout } from './layout.js';
import { hasStep, removeStep, runsHusky } from './manifest.js';
import { removeRunner } from './runner.js';
import { rootFromPackage, store, type Site } from './site.js';

const startsKaskd = (folder: string) => HOOKS.some((hook) => ownLines(folder, hook).length > 0);

/** Removes husky's set-up if only kaskd used it. */
async function retireHusky(site: Site, { folder }: Layout): Promise<Omit<Outcome, 'layout'>> {
  if (runsHusky(site.manifest) || !existsSync(folder)) return { changes: [], notes: [] };
  if (readdirSync(folder).some((name) => name !== '_')) {
    const note = `${pathFrom(site.top, folder)} holds other hooks. New clones need "husky" in the prepare script.`;
    return { changes: [], notes: site.manifest && hasStep(site.manifest) ? [note] : [] };
  }
  if (site.manifest?.packages.husky || foreignHooks(folder).length > 0) return { changes: [], notes: [] };
  if (site.hooksDir === join(folder, '_') && !site.hooksPath?.shared) {
    await store(site, 'core.hooksPath');
  }
  const changes = remove(join(folder, '_'));
  rmdirSync(folder);
  return { changes, notes: [] };
}

export async function uninstall(site: Site): Promise<Outcome> {
  const layout = currentLayout(site);
  // Hooks may be left where git no longer looks, from before core.hooksPath changed.
  const places: Layout[] = [layout, huskyLayout(site), { manager: 'git', folder: join(site.commonDir, 'hooks') }];
  const changes: FileChange[] = [];
  const notes = new Set<string>();
  for (const place of places) {
    const removed = HOOKS.flatMap((hook) => removeHook(place.folder, hook, site));
    changes.push(...removed);
    if (startsKaskd(place.folder)) {
      notes.add(`${pathFrom(site.top, place.folder)} still runs kaskd for another folder. Name it with --root.`);
      continue;
    }
    changes.push(...removeRunner(place.folder));
    if (place.manager !== 'husky' || removed.length === 0) continue;
    changes.push(...unchain(place.folder));
    const husky = await retireHusky(site, place);
    changes.push(...husky.changes);
    for (const note of husky.notes) notes.add(note);
  }
  if (site.manifest) changes.push(...removeStep(site.manifest, rootFromPackage(site)));
  await rememberConfig(site, undefined);
  if (!places.some(({ folder }) => startsKaskd(folder))) await store(site, 'kaskd.bin');
  return { layout, changes, notes: [...notes] };
}
