// From the URLs and URL helpers in a test to the controllers behind them.
import { groupBy, memoize } from '../../../graph/collections.js';
import type { Edge } from '../../../graph/types.js';
import type { Offer, Snapshot } from '../../../graph/snapshot.js';
import type { Route, RubyFacts } from '../facts.js';
import { controllerFiles } from '../link/resolvers/route.js';

/** `posts/:id(/:page)` matches `posts/1`, `posts/1/2` and `posts/1.json`. */
function patternOf(path: string): RegExp {
  const source = path
    .replace(/^\/+|\/+$/g, '')
    .replace(/\/{2,}/g, '/')
    .replace(/[:*]\w+|\W/g, (part) => {
      if (/^[:*]\w/.test(part)) return part.startsWith(':') ? '[^/]+' : '.+';
      return { '(': '(?:', ')': ')?', '/': '/?', '\u0001': '[^/]+' }[part] ?? `\\${part}`;
    });
  try {
    return new RegExp(`^${source}(\\.[^/]+)?$`);
  } catch {
    return /^(?!)/;
  }
}

function indexRoutes(snapshot: Snapshot) {
  const routes = snapshot.offers<Route>('route');
  // A route that matches anything says nothing about one URL.
  const withPaths = routes.filter(({ value: { path } }) => path !== undefined && !/^[/(]*\*/.test(path));
  const byStart = groupBy(withPaths, ({ value }) => /^\/*([\w-]+)(\/|$)/.exec(value.path!)?.[1] ?? '');
  const patternFor = memoize(patternOf);
  const matching = (url: string) =>
    [...(byStart.get(/^[\w-]+/.exec(url)?.[0] ?? '/') ?? []), ...(byStart.get('') ?? [])].filter(({ value }) =>
      patternFor(value.path!).test(url),
    );
  const named = routes.flatMap((route) => route.value.names.map((name) => ({ name, route })));
  const byName = groupBy(named, ({ name }) => name);
  return {
    files: [...new Set(routes.map(({ file }) => file))],
    forHelper: (name: string) => byName.get(name)?.map(({ route }) => route) ?? [],
    forUrl: memoize((written: string): Offer<Route>[] => {
      const url = written.replace(/[?#].*/s, '').replace(/^\/|\/$/g, '');
      const found = matching(url);
      // An engine's routes lie below the path at which it is mounted.
      return found.length > 0 ? found : matching(url.replace(/^[^/]*\/?/, '')).filter(({ value }) => value.engine);
    }),
  };
}

const DEVISE_HELPER = /_(session|registration|password|confirmation|unlock|invitation)$/;
const BROWSES = /^(click_\w+|follow_redirect!|submit_form)$/;
const REQUESTS = /^(get|post|put|patch|delete|head|visit)$/;

/** A test that follows links, or whose URLs cannot be read, may get to any controller: that is a `navigation` edge. */
export function requestEdges(file: string, { members, references }: RubyFacts, snapshot: Snapshot): Edge[] {
  const calls = members.flatMap((member) => member.calls);
  const urls = references.filter(({ kind }) => kind === 'request');
  const helpers = members
    .flatMap((member) => [...member.calls, ...member.sends])
    .flatMap((name) => /^(\w+)_(path|url)$/.exec(name)?.[1] ?? []);
  const makesRequests =
    calls.some((name) => REQUESTS.test(name)) && !/(^|\/)(controllers|functional|routing)\//.test(file);
  const browses = calls.some((name) => BROWSES.test(name));
  if (urls.length + helpers.length === 0 && !makesRequests && !browses) return [];

  const index = snapshot.memo('routes', () => indexRoutes(snapshot), undefined)!;
  const found = [
    ...urls.flatMap(({ name, line }) => index.forUrl(name).map((route) => ({ route, line }))),
    ...helpers.flatMap((name) => index.forHelper(name).map((route) => ({ route, line: 1 }))),
  ];
  const lines = new Map<string, number>();
  for (const {
    route: { file: routes, value },
    line,
  } of found) {
    const controllers = snapshot.memo(
      `controller ${value.controller} ${value.engine}`,
      () => (value.controller === undefined ? [] : controllerFiles(value.controller, value.engine, snapshot)),
      [],
    );
    for (const to of [routes, ...controllers]) if (!lines.has(to)) lines.set(to, line);
  }
  // Devise's routes are not spelled out: `new_user_session_path` shows `devise/sessions`.
  for (const page of helpers.flatMap((name) => DEVISE_HELPER.exec(name)?.[1] ?? []))
    for (const view of snapshot.providers(`views:devise/${page}s`)) lines.set(view, 1);
  const roams =
    browses || (makesRequests && (found.length === 0 || urls.some(({ name }) => index.forUrl(name).length === 0)));
  return [
    ...Array.from(lines, ([to, line]): Edge => ({ to, kind: 'request', line })),
    ...(roams ? index.files : []).map((to): Edge => ({ to, kind: 'navigation', line: 1 })),
  ];
}
