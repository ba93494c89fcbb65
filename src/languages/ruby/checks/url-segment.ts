// A URL helper that is not given a segment which its route requires: `order_path`, for `/orders/:id`.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import type { Unresolved } from '../../check.js';
import { memberAt, WILDCARD, type CallSite, type Route } from '../facts.js';
import { holdsRoutes, isForAnotherProject } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { routesRunning } from '../model/current-request.js';
import { routesIn } from '../model/routes.js';
import { routeNameOf, routesNamed } from '../model/urls.js';
import { requiredPartOf, segmentsOf } from '../route-names.js';
import type { Context, RubyCheck, Source } from './shared/context.js';
import { hasNewCode, isInTest } from './shared/new-code.js';
import { certaintyOfHelper, helpersOf, newHelperCallsIn } from './shared/url-helpers.js';

const requiredBy = ({ path = '', defaults = [] }: Pick<Route, 'path' | 'defaults'>): string[] =>
  defaults.includes(WILDCARD)
    ? []
    : segmentsOf(requiredPartOf(path)).filter((segment) => !defaults.includes(segment) && segment !== 'format');

/** The helpers whose routes require other segments than before, each with the routes file. */
const changedHelpersOf = perObject(({ comparison, models: { before, after } }: Context): Map<string, string> => {
  const changed = comparison.changes.flatMap(pathsOf).filter(holdsRoutes);
  if (changed.length === 0) return new Map();
  const oldRoutes = routesIn(before.snapshot);
  const oldNames = new Set(oldRoutes.flatMap(({ names }) => names));
  const old = new Set(oldRoutes.flatMap((route) => route.names.map((name) => `${name} ${requiredBy(route)}`)));
  return new Map(
    routesIn(after.snapshot).flatMap((route) =>
      route.names
        .filter((name) => oldNames.has(name) && !old.has(`${name} ${requiredBy(route)}`))
        .flatMap(helpersOf)
        .map((helper) => [helper, changed.includes(route.file) ? route.file : (changed[0] ?? '')] as const),
    ),
  );
});

/** The words of the files that set `default_url_options`. Any of them may be a segment that every URL gets. */
const defaultWordsOf = perObject(({ comparison }: Context) =>
  perObject(({ graph, mentioning }: RubyModel) => {
    const files = ['default_url_options', 'default_url_options=', 'url_options'].flatMap(mentioning);
    const texts = comparison.textsOf([...new Set(files)].map((file) => graph.nodeOf(file)));
    // Only the lines from the setting to the end of its method or statement count.
    const settings = texts.flatMap((text) => text.match(/url_options\b.*(\n(?!\s*(def |$)).*){0,12}/g) ?? []);
    return new Set(settings.flatMap((text) => text.match(/\w+/g) ?? []));
  }),
);

/** A last argument may be a hash with any segments in it. */
const mayPassHash = ({ line }: CallSite, { file, model }: Source, { comparison }: Context) =>
  /params|opt(ion)?s|args|attr|query|filter|merge|permit|to_h|slice|_(path|url)\([^)]*(\{|$)/.test(
    comparison.textsOf([model.graph.nodeOf(file)])[0]?.split('\n')[line - 1] ?? '',
  );

/** The segments that a call leaves open in the snapshot `model`. Rails gives positional arguments to the first ones. */
function lackingAt(site: CallSite, source: Source, model: RubyModel, context: Context): string[] {
  const { count = 0, keywords = [], isOpen = !site.arguments } = site.arguments ?? {};
  const routes = routesNamed(routeNameOf(site.name) ?? '', model.snapshot).map(({ value }) => value);
  // The mount of an engine fills its own segments.
  if (isOpen || routes.some(({ engine }) => engine !== undefined)) return [];
  const [open = []] = routes
    .map((route) => requiredBy(route).filter((segment) => !keywords.includes(segment)))
    .toSorted((a, b) => a.length - b.length);
  if (open.length <= count || isInTest(source) || !certaintyOfHelper(site, source)) return [];
  const lacking = open.filter((segment) => !defaultWordsOf(context)(model).has(segment)).slice(count);
  if (lacking.length === 0 || (count > 0 && keywords.length === 0 && mayPassHash(site, source, context))) return [];
  if (site.receiver.chain.at(-1) === 'url_helpers') return lacking;
  const requests = routesRunning(source.file, memberAt(source.facts, site), model) ?? routesIn(model.snapshot);
  return lacking.filter((segment) => !requests.some(({ path = '' }) => segmentsOf(path).includes(segment)));
}

function faultAt(site: CallSite, source: Source, context: Context): Unresolved | undefined {
  const lacking = isForAnotherProject(source.file) ? [] : lackingAt(site, source, source.model, context);
  // A bare word may be a local that a template is rendered with.
  if (lacking.length === 0 || (site.isVariable && certaintyOfHelper(site, source) !== 'certain')) return undefined;
  const reason = `is not given ${lacking.map((segment) => `\`:${segment}\``).join(' or ')}, which its route requires`;
  return { line: site.line, key: `${site.name} ${lacking}`, symbol: site.name, reason, certainty: 'likely' };
}

export const urlSegmentCheck: RubyCheck<CallSite> = {
  id: 'route',
  candidates: (context) =>
    changedHelpersOf(context).size > 0
      ? context.comparison.after.mentioning('ruby', changedHelpersOf(context).keys())
      : [],
  uses: ({ facts }, context) => facts.sites.filter(({ name }) => changedHelpersOf(context).has(name)),
  judge(site, source, context) {
    const [fault, cause] = [faultAt(site, source, context), changedHelpersOf(context).get(site.name)];
    if (!fault || cause === undefined) return undefined;
    const isOld = source.before.graph.node(source.file) && lackingAt(site, source, source.before, context).length > 0;
    return isOld ? undefined : { symbol: fault.symbol, reason: fault.reason, certainty: fault.certainty, cause };
  },
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newHelperCallsIn(source, context).flatMap(([site]) => faultAt(site, source, context) ?? []),
};
