// A URL helper that no route gives: `edit_order_path`, where the orders have no `edit` route.
import { pathsOf } from '../../../graph/change.js';
import { groupBy, perObject } from '../../../graph/collections.js';
import type { Unresolved } from '../../check.js';
import { unownedKey, type CallSite } from '../facts.js';
import { holdsRoutes, isForAnotherProject, isTemplate } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { nearNames } from '../model/constant-lookup.js';
import { isDefinedSomewhere } from '../model/evidence.js';
import { isFrameworkMethod, isOfViews } from '../model/framework-methods.js';
import { singularsOf } from '../model/inflect.js';
import { definitionKey } from '../model/mentions.js';
import { isGeneratedAnywhere } from '../model/methods-by-name.js';
import { constantLike } from '../model/references/resolver.js';
import { mountsIn, prefixesOf, routesIn } from '../model/routes.js';
import { fitsUnread, mayBeDrawnElsewhere, unreadNamesIn } from '../model/unread-routes.js';
import { routesNamed } from '../model/urls.js';
import { camelize } from '../names.js';
import { findingFor, type Context, type RubyCheck, type Source } from './shared/context.js';
import { changesGems, hasNewCode, isExpected, isInTest } from './shared/new-code.js';
import { certaintyOfHelper, helpersOf, newHelperCallsIn } from './shared/url-helpers.js';

/** The URL helpers that are gone, each with the routes file that had it. */
const lostHelpersOf = perObject(({ comparison, models: { before, after } }: Context): Map<string, string> => {
  if (!comparison.changes.flatMap(pathsOf).some(holdsRoutes)) return new Map();
  // A route that has moved into a gem, or to where it cannot be read, looks the same as one that is gone.
  const oldUnread = groupBy(unreadNamesIn(before), (pattern) => pattern);
  const newUnread = unreadNamesIn(after).filter((pattern) => oldUnread.get(pattern)?.pop() === undefined);
  if (mountsIn(after.snapshot).length > mountsIn(before.snapshot).length) return new Map();
  const kept = new Set(
    routesIn(after.snapshot).flatMap(({ names, isDrawn, file }) =>
      isDrawn && prefixesOf(file, before.snapshot).length > 0 ? [] : names,
    ),
  );
  const isLost = (name: string) => !kept.has(name) && !newUnread.some((pattern) => fitsUnread(pattern, name));
  return new Map(
    routesIn(before.snapshot).flatMap(({ names, file }) =>
      names
        .filter(isLost)
        .flatMap(helpersOf)
        .map((helper) => [helper, file] as const),
    ),
  );
});

const routeNamesIn = perObject(({ snapshot }: RubyModel) => new Set(routesIn(snapshot).flatMap(({ names }) => names)));

/** Whether the name ends in that of a route or a model of the project, as a gem's helper rarely does. */
function isAboutProject(route: string, model: RubyModel): boolean {
  const words = route.split('_');
  return words.some((_, at) => {
    const ending = words.slice(at).join('_');
    const isModel = (word: string) => {
      const name = constantLike(camelize(word), model.snapshot);
      return name !== undefined && model.classNamed(name).isModel();
    };
    return [ending, `${ending}s`, ...singularsOf(ending, model.snapshot)].some(
      (word) => routeNamesIn(model).has(word) || isModel(word),
    );
  });
}

/** The helpers of Webpacker, Shakapacker and Vite Ruby. */
const OF_BUNDLER = /^((asset|image|javascript|stylesheet)_pack|vite_asset)_(path|url)$/;

const isOtherMethod = (name: string, model: RubyModel) =>
  OF_BUNDLER.test(name) ||
  isFrameworkMethod(name) ||
  isOfViews(name) ||
  isDefinedSomewhere(name, model) ||
  isGeneratedAnywhere(name, model) ||
  model.mentioning(definitionKey(name)).length > 0 ||
  model.snapshot.isDeclared(unownedKey(name)) ||
  model.snapshot.isDeclared(`helper:${name}`);

function unknownHelperAt(site: CallSite, route: string, source: Source, context: Context): Unresolved[] {
  const [{ name, line }, { file, facts, model }] = [site, source];
  if (routesNamed(route, model.snapshot).length > 0 || isForAnotherProject(file)) return [];
  const certainty = certaintyOfHelper(site, source);
  if (!certainty || isOtherMethod(name, model) || isExpected(site, source, ['NameError', 'NoMethodError'])) return [];
  const isLocal = site.isVariable && facts.variables.some(([, each]) => each.replace('@', '') === name);
  if (isLocal || mayBeDrawnElsewhere(route, file, model)) return [];

  const [near] = nearNames(route, [...routeNamesIn(model)]);
  const isOwn = near !== undefined || isAboutProject(route, model);
  if (!isOwn && (certainty === 'likely' || isInTest(source) || isUsedElsewhere(name, source))) return [];
  if (site.isVariable && isTemplate(file) && isPassed(name, source, context)) return [];
  const hint = near === undefined ? '' : ` (did you mean \`${name.replace(route, near)}\`?)`;
  // In a test, a bare word may be a `let` of a shared context.
  const isSure = isOwn && !changesGems(context) && !(site.isVariable && isInTest(source));
  return [{ line, symbol: name, reason: `is the helper of no route${hint}`, certainty: isSure ? certainty : 'likely' }];
}

const isUsedElsewhere = (name: string, { file, model }: Source) => model.mentioning(name).some((each) => each !== file);

/** Whether code that renders the template may pass it a local of this name. */
const isPassed = (name: string, { file, model }: Source, { comparison }: Context) =>
  comparison
    .textsOf(model.graph.dependents(file).map(({ from }) => model.graph.nodeOf(from)))
    .some((text) => text.includes(`${name}:`) || text.includes(`:${name}`));

export const urlHelperCheck: RubyCheck<CallSite> = {
  id: 'route',
  candidates: (context) =>
    lostHelpersOf(context).size > 0 ? context.comparison.after.mentioning('ruby', lostHelpersOf(context).keys()) : [],
  uses: ({ facts }, context) => facts.sites.filter(({ name }) => lostHelpersOf(context).has(name)),
  judge(site, source, context) {
    const [file, certainty] = [lostHelpersOf(context).get(site.name), certaintyOfHelper(site, source)];
    if (file === undefined || !certainty) return undefined;
    // The helper may be lost to an edit of the file that draws this one.
    const files = context.comparison.changes.flatMap(pathsOf).filter(holdsRoutes);
    return findingFor({ target: { file, owner: '', label: site.name }, certainty, files }, site, source, context);
  },
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newHelperCallsIn(source, context).flatMap(([site, route]) => unknownHelperAt(site, route, source, context)),
};
