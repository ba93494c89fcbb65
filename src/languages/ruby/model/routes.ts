// The routes of a project, with what `draw` and `mount` in other files add to them.
import { perObject } from '../../../graph/collections.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { drawnKey, MOUNTED, WILDCARD, type DrawnFile, type Mount, type Route } from '../facts.js';
import { holdsRoutes } from '../files.js';
import { inModule, joinNames, joinPaths } from '../route-names.js';

export const ROUTES = 'route';
/** Declared with the names, with WILDCARD, of the URL helpers that statements which cannot be read may make. */
export const UNREAD_ROUTES = 'unread routes';

export type ProjectRoute = Route & { file: string };
export type ActionRoute = ProjectRoute & Required<Pick<Route, 'controller' | 'action' | 'path'>>;

/** The scopes in which `draw` loads a file. */
export function prefixesOf(file: string, snapshot: Snapshot): DrawnFile[] {
  const [, folder, name] = /^((?:.*\/)?config\/)routes\/(.*)\.rb$/s.exec(file) ?? [];
  if (folder === undefined || name === undefined) return [];
  const find = () =>
    snapshot
      .declared<DrawnFile>(drawnKey(name))
      .filter((drawer) => drawer.file.startsWith(folder))
      .flatMap(({ file: drawer, value }) => {
        const outer = value.isDrawn ? prefixesOf(drawer, snapshot) : [];
        if (outer.length === 0) return value;
        return outer.map((each) => ({
          ...each,
          path: joinPaths(each.path, value.path),
          module: inModule(each.module, value.module),
          as: joinNames(each.as, value.as),
          defaults: [...each.defaults, ...value.defaults],
        }));
      });
  return snapshot.memo(`prefixes of ${file}`, find, []);
}

export const mountsIn = (snapshot: Snapshot) =>
  snapshot.declared<Mount>(MOUNTED).filter(({ file }) => holdsRoutes(file));

function mountPathsOf(engine: string, snapshot: Snapshot): string[] {
  const find = () =>
    mountsIn(snapshot)
      .filter(({ value }) => value.app === `${engine}::Engine`)
      .flatMap(({ file, value }) => placed({ ...value, names: [] }, file, snapshot).map(({ path }) => path));
  return snapshot.memo(`mounts of ${engine}`, () => [...new Set(find())], []);
}

type Placeable = Omit<Route, 'line'>;

function withPrefix<R extends Placeable>(route: R, prefix: DrawnFile): R {
  const { path, controller, names, namePrefix = '', defaults = [] } = route;
  return {
    ...route,
    path: path === undefined ? path : joinPaths(prefix.path, path),
    controller: controller && inModule(prefix.module, controller),
    names: names.map((name) => joinNames(namePrefix, prefix.as, name.slice(namePrefix.length).replace(/^_/, ''))),
    defaults: [...prefix.defaults, ...defaults],
    engine: prefix.engine,
    isDrawn: prefix.isDrawn,
  };
}

/** A route once for each place where its file is drawn and its engine is mounted. It keeps `isDrawn` if none is known. */
export function placed<R extends Placeable>(route: R, file: string, snapshot: Snapshot): R[] {
  const prefixes = route.isDrawn ? prefixesOf(file, snapshot) : [];
  return (prefixes.length > 0 ? prefixes.map((prefix) => withPrefix(route, prefix)) : [route]).flatMap((each) => {
    const { engine, path, controller } = each;
    const mounts = engine === undefined || path === undefined ? [] : mountPathsOf(engine, snapshot);
    const paths = mounts.length > 0 ? mounts.map((mount) => joinPaths(mount, path)) : [path];
    return paths.map((full) => ({ ...each, path: full, controller: controller?.replace(/^\//, '') }));
  });
}

/** Every route. Linking does not use this, since any edit to the routes would then relink the file that asked. */
export const routesIn = perObject((snapshot: Snapshot): ProjectRoute[] =>
  snapshot.declared<Route>(ROUTES).flatMap(({ file, value }) => placed({ ...value, file }, file, snapshot)),
);

export const hasAction = (route: ProjectRoute): route is ActionRoute =>
  !!route.controller && !!route.action && !!route.verb && !(route.controller + route.action).includes(WILDCARD);
