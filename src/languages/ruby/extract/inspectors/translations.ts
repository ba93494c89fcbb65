// Rails' I18n: the keys that `t` is asked for, and the settings that say where keys are sought.
import * as prism from '@ruby/prism/src/nodes.js';
import { DEFAULT_LOCALE } from '../../facts.js';
import { argumentsOf, constantPath, entriesOf, literal, option, outcomesOf, type MaybeNode } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** These hand `t` on to a view. */
const PROXIES = /^(helpers|h|view_context)$/;

/** With one of these, a key that the default locale lacks may work all the same. */
const ELSEWHERE = /^(default|locale|separator|raise|throw|fallback|exception_handler)$/;

/** `a.b` for `scope: [:a, :b]`. Undefined if it is computed. */
function scopeOf(node: MaybeNode): string | undefined {
  if (!node) return '';
  return node instanceof prism.ArrayNode ? entriesOf(node)?.join('.') : literal(node);
}

function receiverOf({ receiver }: prism.CallNode): string | undefined {
  if (!receiver || receiver instanceof prism.SelfNode) return 'self';
  return receiver instanceof prism.CallNode && PROXIES.test(receiver.name) ? 'I18n' : constantPath(receiver);
}

export const translations: Inspector = {
  methods: ['t', 't!', 'translate', 'translate!'],
  inspect(call, place, walk) {
    const [first, options, ...more] = argumentsOf(call);
    const [receiver, scope] = [receiverOf(call), scopeOf(option(call, 'scope'))];
    const names = options ? entriesOf(options) : [];
    if (!receiver || !names || scope === undefined || more.length > 0 || call.block) return;
    if (options instanceof prism.ArrayNode || names.some((name) => ELSEWHERE.test(name))) return;
    for (const key of outcomesOf(first).flatMap((node) => literal(node) ?? [])) {
      if (key === '' || (scope && key.startsWith('.'))) continue;
      walk.noteTranslation({
        key: scope ? `${scope}.${key}` : key,
        receiver: receiver.replace(/^::(?=I18n$)/, ''),
        values: names.filter((name) => name !== 'scope'),
        line: walk.lineOf(first ?? call),
        scope: place.scope,
        member: place.member.position,
      });
    }
  },
};

const LOCALE = /^[a-z]{2,3}([-_]\w{2,8})*$/;

const literalsBelow = (node: MaybeNode): string[] =>
  node ? [literal(node) ?? [], ...node.childNodes().map(literalsBelow)].flat() : [];

/** `config.i18n.default_locale = ENV.fetch("LOCALE", :de)` makes `de` the default. A fallback serves as one too. */
export const locales: Inspector = {
  methods: ['default_locale=', 'fallbacks='],
  inspect(call, _, walk) {
    const named = literalsBelow(argumentsOf(call)[0]).filter((each) => LOCALE.test(each));
    for (const locale of named) walk.declare(DEFAULT_LOCALE, { locale, isFallback: call.name === 'fallbacks=' });
  },
};
