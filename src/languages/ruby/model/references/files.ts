// Files that Ruby names by a path or a pattern, or markup by a Stimulus name.
import { foldersAbove, joinPath } from '../../../../graph/paths.js';
import { matcherFor } from '../../../globs.js';
import { controllerKey } from '../../../stimulus.js';
import { APP_ROOT, THIS_FILE } from '../../facts.js';
import type { Resolver } from './resolver.js';

/** A path that does not start at the file starts at the root of its app, which is one of the folders above it. */
const pathsFor = (name: string, file: string) =>
  name.startsWith(THIS_FILE)
    ? [joinPath(file, name.slice(THIS_FILE.length))]
    : foldersAbove(file).map((folder) => joinPath(folder, name.replace(APP_ROOT, '')));

export const resolveDataFile: Resolver = ({ reference, site, snapshot, reach }) =>
  reach(
    pathsFor(reference.name, site.file)
      .filter((path) => snapshot.roleOf(path))
      .slice(0, 1),
  );

const MAX_GLOBBED = 300;

export const resolveGlob: Resolver = ({ reference, site, snapshot, reach }) => {
  for (const pattern of pathsFor(reference.name, site.file)) {
    const folder = pattern.replace(/\/?[^/]*[*{].*/s, '');
    const files = folder === '' ? [] : snapshot.under(folder);
    const found = files.length > 0 ? files.filter(matcherFor([pattern])) : [];
    // A test helper that loads all support files gets `guess` edges, or every test would depend on each of them.
    if (found.length > 0)
      return reach(found, snapshot.roleOf(site.file) === 'test' || found.length > MAX_GLOBBED ? 'guess' : 'glob');
  }
};

/** `admin--user-menu` is `admin/user_menu_controller.js`: the one in the view's own app or engine, if it has one. */
export const resolveStimulus: Resolver = ({ reference, site, snapshot, reach }) => {
  const app = /^(.*?\/)?app\//s.exec(site.file)?.[0] ?? '';
  const files = snapshot.filesDeclaring(controllerKey(reference.name));
  const own = files.filter((file) => file.startsWith(app));
  reach(own.length > 0 ? own : files);
};

export const resolveTask: Resolver = ({ reference, snapshot, reach }) =>
  reach(snapshot.filesDeclaring(`task:${reference.name}`));
