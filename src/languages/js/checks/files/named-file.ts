// A path in a settings file, a page, a style sheet or code, and what it means in a snapshot.
import { baseNameOf, extensionOf, folderOf, inFolder, joinPath } from '../../../../graph/paths.js';
import { isGitIgnored } from '../../../ignored.js';
import type { Comparison } from '../../../language.js';
import { asObject } from '../../../settings.js';
import { probeFile, probeIndex } from '../../link/probe.js';
import { packageOf } from '../../link/workspaces.js';
import { manifestAt } from '../manifests.js';
import { GENERATED } from '../missing-file.js';
import type { Side } from '../new-imports.js';

export interface NamedFile {
  line: number;
  written: string;
  /** The paths that it may mean. They depend on the place of the file that names it. */
  pathsFrom(user: string, side: Side): string[];
  /** As in an import, it may leave out an extension or `/index`. */
  isModule?: boolean;
  /** A build may write it from a source of the same name, as `a.js` from `a.ts`. */
  mayBeCompiled?: boolean;
  /** The tool may look in a folder that is not among the paths. */
  hasOtherBases?: boolean;
  /** How sure a finding is if the file is removed, and if it was never there. Without `ifNew`, there is then none. */
  ifRemoved: 'certain' | 'likely';
  ifNew?: 'certain' | 'likely';
}

export const besideUser = (written: string) => (user: string) => [joinPath(folderOf(user), written)];

export const packageFolderOf = (user: string, side: Side): string =>
  packageOf(user, side.importerAt(user).snapshot) ?? '';

/** The file that it means, or the first file of the folder. */
export function targetOf({ pathsFrom, isModule }: NamedFile, user: string, side: Side): string | undefined {
  const importer = side.importerAt(user);
  const { snapshot } = importer;
  const filesAt = (path: string) => {
    if (snapshot.roleOf(path)) return [path];
    const asModule = isModule ? [...probeFile(path, importer), ...probeIndex(path, importer)] : [];
    // `a.js` does not stand for `a.ts` here.
    const isExact = /\.[cm]?jsx?$/.test(path);
    return asModule.length > 0 && !isExact ? asModule : snapshot.under(path).slice(0, 1);
  };
  return pathsFrom(user, side).flatMap(filesAt)[0];
}

/** Whether the disk may have a path that the snapshot lacks. */
export const mayBeUntracked = (path: string, { model }: Side, { isBehindLink }: Comparison): boolean =>
  path.startsWith('..') ||
  path.includes('node_modules/') ||
  isGitIgnored(path, model.graph) ||
  isGitIgnored(`${path}/index.js`, model.graph) !== isGitIgnored('index.js', model.graph) ||
  isBehindLink?.(path) === true;

const OUTPUT = /\.([cm]?jsx?|d\.[cm]?ts|css|json|html|map)$|^[^.]*$/;

/** A file beside a path from which a compiler may make it: `a.ts` for `a.js`, `a.scss` or `a.css.erb` for `a.css`. */
export function sourceOf(path: string, user: string, side: Side): string | undefined {
  const stem = path.replace(/(\.min|\.d)?\.\w+$/, '');
  const isSource = (file: string) =>
    file.startsWith(`${path}.`) ||
    (path.endsWith('.css') ? /^\.(s[ac]ss|less|styl|pcss)$/ : /^\.([cm]?tsx?|jsx|coffee)$/).test(
      file.startsWith(stem) && OUTPUT.test(baseNameOf(path)) ? file.slice(stem.length) : '',
    );
  return side.importerAt(user).snapshot.under(folderOf(path)).find(isSource);
}

export function hasBuildScript(user: string, side: Side): boolean {
  const { scripts } = manifestAt(side.model.graph)(inFolder(packageFolderOf(user, side), 'package.json')) ?? {};
  return Object.keys(asObject(scripts)).some((name) =>
    /build|compile|bundle|generate|^prep(are|ack|ublish)/.test(name),
  );
}

/** Whether a path that was never tracked looks like the output of a build. */
export function mayBeBuilt(path: string, user: string, side: Side): boolean {
  if (GENERATED.test(path) || sourceOf(path, user, side)) return true;
  const isAlike = (file: string) => folderOf(file) === folderOf(path) && extensionOf(file) === extensionOf(path);
  const { snapshot } = side.importerAt(user);
  const isAtRoot = folderOf(path) === packageFolderOf(user, side);
  return (
    OUTPUT.test(baseNameOf(path)) &&
    hasBuildScript(user, side) &&
    (isAtRoot || !snapshot.under(folderOf(path)).some(isAlike))
  );
}
