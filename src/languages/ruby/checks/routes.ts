// Whether a call is to a URL helper that the change takes away.
import type { CallSite } from '../facts.js';
import type { Fault, Versions } from './faults.js';
import { methodsNamed } from './lookup.js';
import type { Caller } from './receivers.js';

const PROXIES = /^(url_helpers|main_app|helpers|view_context|h)$/;

export function faultOfHelper(
  { file: path, facts }: Caller,
  site: CallSite,
  file: string,
  { now }: Versions,
): Fault | undefined {
  const { name, receiver } = site;
  const isOnHelpers = receiver.chain.length > 0 ? PROXIES.test(receiver.chain.at(-1)!) : receiver.root === 'self';
  if (!isOnHelpers || site.isColumn || facts.words.includes(name) || methodsNamed(name, now).length > 0)
    return undefined;
  // A record's `avatar_url` is no route's.
  const hasHelpers =
    receiver.chain.length > 0 || /(^|\/)(views|controllers|helpers|mailers|components|spec|test)\//.test(path);
  const mayBeLocal = /\/_[^/]*$/.test(path) && site.arguments?.count === 0;
  const isMixedIn =
    facts.members.some(({ sends }) => sends.includes('url_helpers')) ||
    facts.definitions.some(({ mixins }) => mixins?.some((mixin) => /Rout|Url/.test(mixin.name)));
  if (!hasHelpers && !isMixedIn) return undefined;
  return { method: { file, owner: '', label: name }, certainty: hasHelpers && !mayBeLocal ? 'certain' : 'likely' };
}
