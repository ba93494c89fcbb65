// What linking may know of a package.json. Its scripts and the versions of registry packages change often, and lead no import
// anywhere else.
import { inFolder } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { asObject, asStrings, parseSettings, readSettings, type SettingsFacts } from '../../settings.js';

const ENTRIES = ['exports', 'imports', 'source', 'types', 'typings', 'typesVersions', 'module', 'main'] as const;
const FIELDS = ['name', 'workspaces', 'tsconfig', ...ENTRIES] as const;
const GROUPS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'] as const;

export type Manifest = Partial<Record<(typeof FIELDS | typeof GROUPS)[number], unknown>>;

const IN_REPOSITORY = /^(file|link|portal|workspace):/;

export function gistOfManifest(text: string): string {
  const manifest = parseSettings({ text } as SettingsFacts)!;
  const withoutVersions = (group: unknown) =>
    Object.entries(asObject(group)).map(([name, range]) => [
      name,
      asStrings(range).map((each) => (IN_REPOSITORY.test(each) ? each : '')),
    ]);
  return JSON.stringify(
    Object.fromEntries([
      ...FIELDS.map((field) => [field, manifest[field]]),
      ...GROUPS.map((group) => [group, Object.fromEntries(withoutVersions(manifest[group]))]),
    ]),
  );
}

export const manifestIn = (folder: string, snapshot: Snapshot): Manifest | undefined =>
  readSettings(inFolder(folder, 'package.json'), snapshot);

/** It may be empty for a package from a registry. */
export const declaredRange = (manifest: Manifest, name: string): string | undefined =>
  GROUPS.flatMap((group) => asStrings(asObject(manifest[group])[name]))[0];

/** The packages that a folder's package.json declares. */
export const dependenciesIn = (folder: string, snapshot: Snapshot): string[] =>
  GROUPS.flatMap((group) => Object.keys(asObject(manifestIn(folder, snapshot)?.[group])));
