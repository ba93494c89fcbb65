// The routes that a URL or a URL helper may mean. Each route is declared under its helper and its last fixed segments,
// so that a new route relinks only the tests that mention those.
import { append } from '../../../graph/collections.js';
import type { Declarations, Declared, Snapshot } from '../../../graph/snapshot.js';
import { found, UNKNOWN, type Resolution } from '../../resolution.js';
import type { Route, RubyFacts } from '../facts.js';
import { holdsRoutes } from '../files.js';
import { requiredPartOf } from '../route-names.js';
import { placed, prefixesOf, ROUTES, UNREAD_ROUTES } from './routes.js';

const ROUTES_FILE = 'routes file';
const DRAWN_ROUTES_FILE = 'drawn routes file';
const helperKey = (name: string) => `route named:${name}`;
const segmentsKey = (segments: string[]) => `route with:${segments.join('/')}`;

/** What the user of a URL needs to know of its route. */
type Target = Omit<Route, 'verb' | 'action' | 'line' | 'isImplied'>;

/** The last two segments that every URL of a path has: `posts` and `notes` in `posts/:id/notes/:id(/all)`. */
const lastFixedSegments = (path: string): string[] =>
  requiredPartOf(path.replaceAll('(/', '/('), ':')
    .split('/')
    .filter((segment) => /^[\w-]+$/.test(segment))
    .slice(-2);

export function routeDeclarations(file: string, { routes = [], unreadRoutes = [] }: RubyFacts): Declarations {
  const keys: Declarations = new Map();
  // An initializer or a test may draw routes too. Whether they are in force is not known.
  const unread = holdsRoutes(file) ? unreadRoutes : routes.flatMap(({ names, isDrawn }) => (isDrawn ? [] : names));
  if (unread.length > 0) keys.set(UNREAD_ROUTES, [...new Set(unread)]);
  if (routes.length === 0 || !holdsRoutes(file)) return keys;
  keys.set(ROUTES_FILE, []).set(ROUTES, routes);
  if (routes.some(({ isDrawn }) => isDrawn)) keys.set(DRAWN_ROUTES_FILE, []);
  for (const { path, names, namePrefix, controller, engine, isDrawn, defaults } of routes) {
    const target = { controller, engine, isDrawn, path };
    for (const name of names) append(keys, helperKey(name), { ...target, names: [name], namePrefix, defaults });
    // A route that matches anything says nothing about one URL.
    if (path !== undefined && !/^[/(]*\*/.test(path))
      append(keys, segmentsKey(lastFixedSegments(path)), { ...target, names: [] });
  }
  return keys;
}

const targetsUnder = (key: string, snapshot: Snapshot): Declared<Target>[] =>
  snapshot
    .declared<Target>(key)
    .flatMap(({ file, value }) => placed(value, file, snapshot).map((route) => ({ file, value: route })));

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
  const words = url.match(/[\w-]+/g) ?? [];
  const endings = words.flatMap((last, at) => [[last], ...words.slice(0, at).map((word) => [word, last])]);
  return [...new Set([...endings, []].map(segmentsKey))]
    .flatMap((key) => targetsUnder(key, snapshot))
    .filter(({ value }) => fits(value.path ?? ''));
}

export function routesAt(written: string, snapshot: Snapshot): Declared<Target>[] {
  const url = written.replace(/[?#].*/s, '').replace(/^\/|\/$/g, '');
  const find = () => {
    const direct = matching(url, snapshot);
    // An engine may be mounted outside the repository, at any path.
    return direct.length > 0
      ? direct
      : matching(url.replace(/^[^/]*\/?/, ''), snapshot).filter(({ value }) => value.engine);
  };
  return snapshot.memo(`routes at ${url}`, find, []);
}

/** In a file that is drawn inside `namespace :admin`, `edit_admin_scan` is declared as `edit_scan`. */
export function routesNamed(helper: string, snapshot: Snapshot): Declared<Target>[] {
  const findScopes = () =>
    snapshot.filesDeclaring(DRAWN_ROUTES_FILE).flatMap((file) => prefixesOf(file, snapshot).map(({ as }) => as));
  const scopes = snapshot.memo('names of drawn scopes', () => [...new Set(findScopes())].filter(Boolean), []);
  const names = [helper, ...scopes.map((as) => `_${helper}`.replace(`_${as}_`, '_').slice(1))];
  return [...new Set(names)]
    .flatMap((name) => targetsUnder(helperKey(name), snapshot))
    .filter(({ value }) => value.names.includes(helper));
}

export const routesFiles = (snapshot: Snapshot): string[] => snapshot.filesDeclaring(ROUTES_FILE);

/** `post`, for `post_path` and `post_url`. */
export const routeNameOf = (method: string): string | undefined => /^(\w+)_(path|url)$/.exec(method)?.[1];

/** The routes file that draws a URL helper. A gem may draw any other. Undefined for a name that is no URL helper. */
export function resolveUrlHelper(method: string, snapshot: Snapshot): Resolution<string> | undefined {
  const name = routeNameOf(method);
  if (name === undefined) return undefined;
  const [route] = routesNamed(name, snapshot);
  return route ? found(route.file) : UNKNOWN;
}
