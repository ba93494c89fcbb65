// The resolver's view of a folder on disk, for the synchronous calls of `kaskd/blast`.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../runtime/errors.js';
import { listFolder } from '../git/work-tree.js';
import { groupBy, lazy, memoize } from '../graph/collections.js';
import { extensionOf, inFolder } from '../graph/paths.js';
import type { Snapshot } from '../graph/snapshot.js';
import { extractFacts } from '../languages/extract.js';
import { js } from '../languages/js/index.js';

export interface Folder {
  root: string;
  /** Only files with these extensions can be imported. */
  extensions: string[];
  ignoreDirs: ReadonlySet<string>;
}

export function diskSnapshot({ root, extensions, ignoreDirs }: Folder): Snapshot {
  const isModule = (file: string) => extensions.includes(extensionOf(file));
  const files = lazy(() => (attempt(() => listFolder(root, ignoreDirs)) ?? []).toSorted());
  const settings = (file: string) => attempt(() => extractFacts(readFileSync(join(root, file)), 'settings'));
  const keyOf = (file: string) =>
    js.linker
      .declarationsOfAsset(file, () => settings(file))
      ?.keys()
      .next().value;
  const packages = lazy(() => groupBy(files(), keyOf));
  const filesDeclaring = (key: string) => packages().get(key) ?? [];
  const answers = new Map<string, unknown>();
  return {
    settings,
    filesDeclaring,
    isDeclared: (key) => filesDeclaring(key).length > 0,
    lists: () => false,
    isDeclaredIn: () => false,
    declared: () => [],
    under: (folder) => files().filter((file) => isModule(file) && file.startsWith(inFolder(folder, ''))),
    roleOf: memoize((file: string) => {
      if (!isModule(file) || !attempt(() => statSync(join(root, file), { throwIfNoEntry: false }))?.isFile())
        return undefined;
      return file.split('/').some((name) => ignoreDirs.has(name)) ? 'generated' : 'source';
    }),
    memo<T>(key: string, compute: () => T, onCycle: T) {
      if (!answers.has(key)) answers.set(key, onCycle).set(key, compute());
      return answers.get(key) as T;
    },
  };
}
