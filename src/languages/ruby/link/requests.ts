// Links a test to the controllers behind the URLs and URL helpers that it uses.
import type { Snapshot } from '../../../graph/snapshot.js';
import type { Edge } from '../../../graph/types.js';
import type { RubyFacts } from '../facts.js';
import { controllerFiles } from '../model/references/route.js';
import { routesAt, routesFiles, routesNamed } from '../model/urls.js';

const DEVISE_HELPER = /_(session|registration|password|confirmation|unlock|invitation)$/;
const BROWSES = /^(click_\w+|follow_redirect!|submit_form)$/;
const REQUESTS = /^(get|post|put|patch|delete|head|visit)$/;

/** A test that follows links, or whose URLs cannot be read, may reach any controller. It gets `navigation` edges. */
export function requestEdges(file: string, { members, references }: RubyFacts, snapshot: Snapshot): Edge[] {
  const calls = members.flatMap((member) => member.namesOnSelf);
  const urls = references.filter(({ kind }) => kind === 'request');
  const helpers = members
    .flatMap((member) => [...member.namesOnSelf, ...member.namesOnOthers])
    .flatMap((name) => /^(\w+)_(path|url)$/.exec(name)?.[1] ?? []);
  const makesRequests =
    calls.some((name) => REQUESTS.test(name)) && !/(^|\/)(controllers|functional|routing)\//.test(file);
  const browses = calls.some((name) => BROWSES.test(name));
  if (urls.length + helpers.length === 0 && !makesRequests && !browses) return [];

  const found = [
    ...urls.flatMap(({ name, line }) => routesAt(name, snapshot).map((route) => ({ route, line }))),
    ...helpers.flatMap((name) => routesNamed(name, snapshot).map((route) => ({ route, line: 1 }))),
  ];
  const lines = new Map<string, number>();
  for (const { route, line } of found) {
    const { file: routes, value } = route;
    const controllers = snapshot.memo(
      `controller ${value.controller} ${value.engine}`,
      () => (value.controller === undefined ? [] : controllerFiles(value.controller, value.engine, snapshot)),
      [],
    );
    for (const to of [routes, ...controllers]) if (!lines.has(to)) lines.set(to, line);
  }
  // Devise's routes are not listed in the routes file: `new_user_session_path` renders `devise/sessions`.
  for (const page of helpers.flatMap((name) => DEVISE_HELPER.exec(name)?.[1] ?? []))
    for (const view of snapshot.filesDeclaring(`views:devise/${page}s`)) lines.set(view, 1);
  const mayGoAnywhere =
    browses ||
    (makesRequests && (found.length === 0 || urls.some(({ name }) => routesAt(name, snapshot).length === 0)));
  return [
    ...Array.from(lines, ([to, line]): Edge => ({ to, kind: 'request', line })),
    ...(mayGoAnywhere ? routesFiles(snapshot) : []).map((to): Edge => ({ to, kind: 'navigation', line: 1 })),
  ];
}
