// The fields of a package.json that linking reads. Scripts and version numbers are left out, so that a version bump
// relinks nothing.
import { baseNameOf, folderOf, foldersAbove, inFolder } from '../../../graph/paths.js';
import type { LinkedFields, Snapshot } from '../../../graph/snapshot.js';
import { asObject, asStrings, parseSettings, readSettings, type SettingsFacts } from '../../settings.js';

const ENTRIES = ['exports', 'imports', 'source', 'types', 'typings', 'typesVersions', 'module', 'main'] as const;
const FIELDS = ['name', 'workspaces', 'tsconfig', ...ENTRIES] as const;
const GROUPS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'] as const;

export type Manifest = Partial<Record<(typeof FIELDS | typeof GROUPS)[number], unknown>>;

const IN_REPOSITORY = /^(file|link|portal|workspace):/;

/** A dependency on `@scope/a` marks the whole scope as external, and one on `@types/a` does so for `a`. */
const headsOf = (name: string) => [name.replace(/\/.*/s, ''), name.replace(/^@types\//, '')];

export const dependenciesOf = (manifest: Manifest): string[] =>
  GROUPS.flatMap((group) => Object.keys(asObject(manifest[group])));

export function linkedFieldsOfManifest(file: string, read: () => string | undefined): LinkedFields | undefined {
  const manifest = baseNameOf(file) === 'package.json' && parseSettings({ text: read() } as SettingsFacts);
  if (!manifest) return undefined;
  const names = dependenciesOf(manifest);
  // If a package depends on its own name, that name means the published package.
  const local = names.filter(
    (name) => name === manifest.name || IN_REPOSITORY.test(declaredRange(manifest, name) ?? ''),
  );
  const fields = Object.fromEntries(FIELDS.map((field) => [field, manifest[field]]));
  const dependencies = Object.fromEntries(local.map((name) => [name, declaredRange(manifest, name)]));
  return { text: JSON.stringify({ ...fields, dependencies }), names: new Set(names.flatMap(headsOf)) };
}

export const manifestIn = (folder: string, snapshot: Snapshot): Manifest | undefined =>
  readSettings(inFolder(folder, 'package.json'), snapshot);

/** It may be undefined for a package from a registry. */
export const declaredRange = (manifest: Manifest, name: string): string | undefined =>
  GROUPS.flatMap((group) => asStrings(asObject(manifest[group])[name]))[0];

/** Whether a package.json above a file declares a package, or any package of a scope. */
export function isDependency(head: string, file: string, snapshot: Snapshot): boolean {
  const find = () => foldersAbove(file).some((folder) => snapshot.lists(inFolder(folder, 'package.json'), head));
  return snapshot.memo(`dependency ${head} ${folderOf(file)}`, find, false);
}
