// Which calls may be calls of URL helpers.
import type { Certainty } from '../../../../graph/findings.js';
import type { CallSite } from '../../facts.js';
import { isPartial } from '../../files.js';
import { methodsNamed } from '../../model/methods.js';
import { routeNameOf } from '../../model/urls.js';
import type { Context, Source } from './context.js';
import { newCallsIn } from './new-code.js';

const PROXIES = /^(url_helpers|main_app|helpers|view_context|h)$/;

/** How sure it is that only a route can answer a call. Undefined if it is no call of a URL helper. */
export function certaintyOfHelper(site: CallSite, { file, facts, model }: Source): Certainty | undefined {
  const { name, receiver } = site;
  const proxy = receiver.chain.at(-1);
  const isOnHelpers = proxy === undefined ? receiver.root === 'self' : PROXIES.test(proxy);
  if (!isOnHelpers || site.columnOf || facts.words.includes(name) || methodsNamed(name, model).length > 0)
    return undefined;
  // In a model, `avatar_url` is more likely an attribute.
  const hasHelpers =
    proxy !== undefined || /(^|\/)(views|controllers|helpers|mailers|components|spec|test)\//.test(file);
  const mixesThemIn = () =>
    facts.members.some(({ namesOnOthers }) => namesOnOthers.includes('url_helpers')) ||
    facts.definitions.some(({ mixins }) => mixins?.some((mixin) => /Rout|Url/.test(mixin.name)));
  if (!hasHelpers && !mixesThemIn()) return undefined;
  const mayBeLocal = isPartial(file) && site.isVariable && !facts.strictLocals;
  return hasHelpers && !mayBeLocal ? 'certain' : 'likely';
}

/** The new calls whose names end like a URL helper's, each with the name of its route. */
export const newHelperCallsIn = (source: Source, context: Context): [site: CallSite, route: string][] =>
  newCallsIn(source, context).flatMap((site) => {
    const route = routeNameOf(site.name);
    return route === undefined ? [] : [[site, route]];
  });

export const helpersOf = (route: string): string[] => [`${route}_path`, `${route}_url`];
