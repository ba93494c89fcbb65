// A Rails import map: `pin` and `pin_all_from` give bare names to the app's own files.
import { inFolder, joinPath } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { PINS, type Pin } from '../../importmap.js';

const IMPORT_MAP = /(^|\/)config\/importmaps?(\/[^/]+|[\w.-]*)\.rb$/;
const ASSET_FOLDERS = [
  'app/javascript',
  'app/assets/javascripts',
  'app/assets/javascript',
  'app/components',
  'lib/assets/javascripts',
  'vendor/javascript',
];

export const isImportMap = (file: string): boolean => IMPORT_MAP.test(file);

function pathsBy({ name, to, folder }: Pin, specifier: string): string[] {
  if (folder === undefined) return name === specifier ? ASSET_FOLDERS.map((each) => joinPath(each, to ?? name)) : [];
  return `${specifier}/`.startsWith(inFolder(name, '')) ? [joinPath(folder, specifier.slice(name.length))] : [];
}

/** An engine's pins serve the app too, so every map is tried, those around the importer first. */
export function pinnedPaths(specifier: string, importer: string, snapshot: Snapshot): string[] {
  if (!snapshot.isDeclared(PINS)) return [];
  const read = () =>
    snapshot
      .declared<Pin>(PINS)
      .flatMap(({ file, value }) => (isImportMap(file) ? { root: file.replace(IMPORT_MAP, ''), pin: value } : []));
  const nearness = (root: string) => (importer.startsWith(inFolder(root, '')) ? root.length : -1);
  return snapshot
    .memo(PINS, read, [])
    .toSorted((a, b) => nearness(b.root) - nearness(a.root))
    .flatMap(({ root, pin }) => pathsBy(pin, specifier).map((path) => joinPath(root, path)));
}
