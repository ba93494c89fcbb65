// A URL helper whose route is gone, and a route whose controller is gone.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import { rubyFactsIn, type CallSite, type Reference } from '../facts.js';
import { holdsRoutes, isPartial } from '../files.js';
import { methodsNamed } from '../model/methods.js';
import { helperNamesOf, resolveUrlHelper } from '../model/urls.js';
import { findingFor, type Context, type Fault, type RubyCheck, type Source } from './shared/context.js';
import { lostClassOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

/** The URL helpers that are gone, each with the routes file that had it. */
const lostHelpersOf = perObject(({ comparison: { before, after, changes }, models }: Context): Map<string, string> => {
  const files = changes.flatMap(pathsOf).filter(holdsRoutes);
  const unreadIn = (graph: Graph) =>
    files.reduce(
      (sum, file) => sum + (graph.node(file)?.problem ? Infinity : (rubyFactsIn(graph, file)?.unreadRoutes ?? 0)),
      0,
    );
  // A route that has moved into a loop, an engine or a gem's macro looks the same as one that is gone.
  if (unreadIn(after) > unreadIn(before)) return new Map();
  const helpers = files.flatMap((file) =>
    (rubyFactsIn(before, file)?.routes ?? [])
      .flatMap(({ names }) => names)
      .flatMap((name) => helperNamesOf(name, file, models.before.snapshot))
      .flatMap((name) => [`${name}_path`, `${name}_url`].map((helper) => [helper, file] as const)),
  );
  return new Map(helpers.filter(([helper]) => resolveUrlHelper(helper, models.after.snapshot)?.status !== 'found'));
});

const PROXIES = /^(url_helpers|main_app|helpers|view_context|h)$/;

function faultOfHelper(site: CallSite, { file, facts, after }: Source, context: Context): Fault | undefined {
  const { name, receiver } = site;
  const [routes, proxy] = [lostHelpersOf(context).get(name), receiver.chain.at(-1)];
  const isOnHelpers = proxy === undefined ? receiver.root === 'self' : PROXIES.test(proxy);
  if (!routes || !isOnHelpers || facts.words.includes(name) || methodsNamed(name, after).length > 0) return undefined;
  // In a model, `avatar_url` is more likely an attribute.
  const hasHelpers =
    proxy !== undefined || /(^|\/)(views|controllers|helpers|mailers|components|spec|test)\//.test(file);
  const mixesThemIn =
    facts.members.some(({ namesOnOthers }) => namesOnOthers.includes('url_helpers')) ||
    facts.definitions.some(({ mixins }) => mixins?.some((mixin) => /Rout|Url/.test(mixin.name)));
  if (!hasHelpers && !mixesThemIn) return undefined;
  const mayBeLocal = isPartial(file) && site.arguments?.count === 0;
  return {
    target: { file: routes, owner: '', label: name },
    certainty: hasHelpers && !mayBeLocal ? 'certain' : 'likely',
  };
}

export const routeCheck: RubyCheck<CallSite | Reference> = {
  id: 'route',
  candidates: (context) => [
    ...(lostHelpersOf(context).size > 0
      ? context.comparison.after.mentioning('ruby', lostHelpersOf(context).keys())
      : []),
    ...usersOfRemovedFiles(context).filter(holdsRoutes),
  ],
  uses: (source, context) => [
    ...referencesOf(source, 'route'),
    ...source.facts.sites.filter(({ name, columnOf }) => !columnOf && lostHelpersOf(context).has(name)),
  ],
  judge(use, source, context) {
    if ('receiver' in use) return findingFor(faultOfHelper(use, source, context), use, source, context);
    const target = lostClassOf(use, source);
    return findingFor(target && { target, certainty: 'certain' }, use, source, context);
  },
};
