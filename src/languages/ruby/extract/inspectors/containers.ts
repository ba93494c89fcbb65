import { addMethod } from '../definitions.js';
import { argumentsOf, constantPath, literal, pairsOf } from '../syntax.js';
import { referByConvention } from '../visitor.js';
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
