// The routes that a URL or a URL helper may mean. Each route is declared under its helper and one of its segments, so
// that a new route relinks only the tests that mention those.
import { append } from '../../../graph/collections.js';
import type { Declarations, Declared, Snapshot } from '../../../graph/snapshot.js';
import { found, UNKNOWN, type Resolution } from '../../resolution.js';
import { DRAWN_FILE, type DrawnFile, type Route } from '../facts.js';

const ROUTES_FILE = 'routes file';
const helperKey = (name: string) => `route named:${name}`;
const segmentKey = (segment: string) => `route with:${segment}`;

/** What a test needs to know of a route. */
type Target = Pick<Route, 'controller' | 'engine'>;
type Located = Target & { path: string };

/** The last segment that every URL of a path has: `notes` in `posts/:id/notes/:id(/all)`. Empty if there is none. */
function lastFixedSegment(path: string): string {
  const required = path.replace(/\([^()]*\)/g, ':');
  if (required !== path) return lastFixedSegment(required);
  return path.split('/').findLast((segment) => /^[\w-]+$/.test(segment)) ?? '';
}

export function routeDeclarations(routes: Route[]): Declarations {
  const keys: Declarations = new Map(routes.length > 0 ? [[ROUTES_FILE, []]] : []);
  for (const { path, names, controller, engine } of routes) {
    for (const name of names) append(keys, helperKey(name), { controller, engine });
    // A route that matches anything says nothing about one URL.
    if (path !== undefined && !/^[/(]*\*/.test(path))
      append(keys, segmentKey(lastFixedSegment(path)), { controller, engine, path });
  }
  return keys;
}

/** A slash may be absent beside an optional or a computed part of a path, but only where a word ends. */
const SLASH = String.raw`(?:/|(?<![\w-])|(?<=[\w-])(?![\w-]))`;

/** `posts/:id(/:page)` matches `posts/1`, `posts/1/2` and `posts/1.json`. */
function patternOf(path: string): RegExp {
  const source = path
    .replace(/^\/+|\/+$/g, '')
    .replace(/\/{2,}/g, '/')
    .replace(/[:*]\w+|\W/g, (part) => {
      if (/^[:*]\w/.test(part)) return part.startsWith(':') ? '[^/]+' : '.+';
      return { '(': '(?:', ')': ')?', '/': SLASH, '\u0001': '[^/]+' }[part] ?? `\\${part}`;
    });
  try {
    return new RegExp(`^${source}(\\.[^/]+)?$`);
  } catch {
    return /^(?!)/;
  }
}

function matching(url: string, snapshot: Snapshot): Declared<Target>[] {
  const fits = (path: string) => snapshot.memo(`pattern ${path}`, () => patternOf(path), undefined)?.test(url);
  return [...new Set(url.match(/[\w-]+/g)), '']
    .flatMap((word) => snapshot.declared<Located>(segmentKey(word)))
    .filter(({ value }) => fits(value.path));
}

export function routesAt(written: string, snapshot: Snapshot): Declared<Target>[] {
  const url = written.replace(/[?#].*/s, '').replace(/^\/|\/$/g, '');
  const find = () => {
    const direct = matching(url, snapshot);
    // An engine's routes lie below the path at which it is mounted.
    return direct.length > 0
      ? direct
      : matching(url.replace(/^[^/]*\/?/, ''), snapshot).filter(({ value }) => value.engine);
  };
  return snapshot.memo(`routes at ${url}`, find, []);
}

export const routesNamed = (helper: string, snapshot: Snapshot): Declared<Target>[] =>
  snapshot.declared(helperKey(helper));

export const routesFiles = (snapshot: Snapshot): string[] => snapshot.filesDeclaring(ROUTES_FILE);

/** The files that are drawn inside a namespace. */
const drawnFiles = (snapshot: Snapshot) =>
  snapshot
    .declared<DrawnFile>(DRAWN_FILE)
    .map(({ file, value: { name, as } }) => ({
      file: file.replace(/(?<=(^|\/)config\/)routes.*$/s, `routes/${name}.rb`),
      as,
    }))
    .filter(({ file }) => snapshot.roleOf(file));

/** What a route's helper may be called, given where its file is drawn: `edit_scan` may be `edit_admin_scan`. */
export function helperNamesOf(name: string, file: string, snapshot: Snapshot): string[] {
  const words = name.split('_');
  const prefixes = drawnFiles(snapshot).filter((each) => each.file === file);
  return prefixes.length > 0
    ? prefixes.flatMap(({ as }) => words.map((_, at) => words.toSpliced(at, 0, as).join('_')))
    : [name];
}

/** The routes file that draws a URL helper. A gem may draw any other. Undefined for a name that is no URL helper. */
export function resolveUrlHelper(method: string, snapshot: Snapshot): Resolution<string> | undefined {
  const route = /^(\w+)_(path|url)$/.exec(method)?.[1];
  if (route === undefined) return undefined;
  const isDrawnThere = ({ file, as }: { file: string; as: string }) =>
    snapshot.isDeclaredIn(file, helperKey(`_${route}`.replace(`_${as}_`, '_').slice(1)));
  const file = snapshot.filesDeclaring(helperKey(route))[0] ?? drawnFiles(snapshot).find(isDrawnThere)?.file;
  return file === undefined ? UNKNOWN : found(file);
}
