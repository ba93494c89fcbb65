// Which of the repository's packages a bare name means.
import { resolveExports, type PathConditions } from 'resolve-pkg-maps';
import { baseNameOf, below, folderOf, foldersAbove, inFolder, joinPath } from '../../../graph/paths.js';
import type { Facts } from '../../../graph/types.js';
import type { Declarations, Snapshot } from '../../../graph/snapshot.js';
import { attempt } from '../../../runtime/errors.js';
import { yaml } from '../../../runtime/on-demand.js';
import { matcherFor, type Matcher } from '../../globs.js';
import { asObject, asStrings, parseSettings, readSettings, type SettingsFacts } from '../../settings.js';
import { declaredRange, manifestIn } from './manifest.js';

export function packageDeclarations(file: string, read: () => Facts | undefined): Declarations | undefined {
  if (baseNameOf(file) !== 'package.json' || file.includes('node_modules/')) return undefined;
  return new Map(asStrings(parseSettings(read())?.name).map((name) => [`package:${name}`, []]));
}

/** What a package's `exports` give for a path under some conditions; none if they do not have it. */
export const exportedTargets = (exports: unknown, subpath: string, conditions: string[]): string[] =>
  (exports ? attempt(() => resolveExports(exports as PathConditions, subpath, conditions)) : undefined) ?? [];

/** The folder of the package that holds a file. */
export const packageOf = (file: string, snapshot: Snapshot): string | undefined =>
  foldersAbove(file).find((folder) => manifestIn(folder, snapshot));

function pnpmPackages(folder: string, snapshot: Snapshot): unknown {
  const { text } = (snapshot.settings(inFolder(folder, 'pnpm-workspace.yaml')) ?? {}) as SettingsFacts;
  return text && attempt(() => asObject(yaml().load(text)).packages);
}

/** Matches the folders, relative to this one, that it lists as workspaces. */
function workspacesOf(folder: string, snapshot: Snapshot): Matcher {
  const read = () => {
    const { workspaces } = manifestIn(folder, snapshot) ?? {};
    const lerna = readSettings(inFolder(folder, 'lerna.json'), snapshot)?.packages;
    const globs = [workspaces, asObject(workspaces).packages, pnpmPackages(folder, snapshot), lerna].flatMap(asStrings);
    return matcherFor(globs.map((glob) => glob.replace(/\/$/, '')).filter((glob) => !/^!?$/.test(glob)));
  };
  return snapshot.memo(`workspaces ${folder}`, read, () => false);
}

const isWorkspace = (folder: string, snapshot: Snapshot) =>
  foldersAbove(folder).some((root) => workspacesOf(root, snapshot)(below(root, folder)));

/**
 * A name means a workspace, a `file:` or `workspace:` dependency, or the package around the importer. Any other
 * package.json with that name, such as a test fixture, is ignored.
 */
export function findPackage(name: string, importer: string, snapshot: Snapshot): string | undefined {
  let isLinked = false;
  for (const folder of foldersAbove(importer)) {
    const manifest = manifestIn(folder, snapshot);
    const range = manifest && declaredRange(manifest, name);
    if (manifest?.name === name && range === undefined) return folder;
    const path = /^(?:(?:file|link|portal):|workspace:(?=\.))(.*)/.exec(range ?? '')?.[1];
    if (path !== undefined && manifestIn(joinPath(folder, path), snapshot)) return joinPath(folder, path);
    const realName = /^workspace:(@?[^@]+)@/.exec(range ?? '')?.[1];
    if (realName !== undefined) return snapshot.filesDeclaring(`package:${realName}`).map(folderOf)[0];
    isLinked ||= range?.startsWith('workspace:') ?? false;
  }
  const candidates = snapshot.filesDeclaring(`package:${name}`).map(folderOf);
  return candidates.find((folder) => isWorkspace(folder, snapshot)) ?? (isLinked ? candidates[0] : undefined);
}

/** `@a/b/c/d` gives `['@a/b', 'c/d']`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const segments = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return [segments.slice(0, length).join('/'), segments.slice(length).join('/')];
}
