import type { AssocNode } from '@ruby/prism/src/nodes.js';
import { settingKey } from '../../facts.js';
import type { Place } from '../recorder.js';
import { addMethod } from '../definitions.js';
import { argumentsOf, constantPath, literal, pairsOf } from '../syntax.js';
import { referByConvention } from '../visitor.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** dry-rb and Hanami: `include Import["billing.charge"]` gives a method `charge` that holds a `Billing::Charge`. */
export const containerKeys: Inspector = {
  methods: ['[]', 'resolve'],
  inspect(call, place, walk) {
    const kind = /(Import|Deps|Inject|Container|Slice)$/.exec(constantPath(call.receiver) ?? '')?.[1];
    if (kind === undefined) return;
    const named = pairsOf(call).map(({ key, value }) => [literal(value), literal(key)] as const);
    for (const [key, alias] of [...argumentsOf(call).map((node) => [literal(node)] as const), ...named]) {
      if (key === undefined || !/^\w+(\.\w+)*$/.test(key)) continue;
      const isInjected = place.member.kind === 'body' && !/Container|Slice/.test(kind);
      const member = isInjected ? addMethod(alias ?? key.replace(/.*\./, ''), false, place, walk) : place.member;
      referByConvention([key.replaceAll('.', '/')], '', call, { ...place, member, deferred: true }, walk);
    }
  },
};

/** `DEFAULTS = { tax_service: 'Billing::Tax' }`, from which code gets the class as `Shop.tax_service`. */
export function inspectSetting({ key, value }: AssocNode, { member }: Place, walk: Walk): void {
  if (member.kind !== 'constant') return;
  const [name, className] = [literal(key), literal(value)];
  if (name?.includes('_') && className && /^(::)?[A-Z]\w*[a-z]\w*(::[A-Z]\w*)*$/.test(className))
    walk.declare(settingKey(className.replace(/^::/, '')), name);
}
