import { SelfNode } from '@ruby/prism/src/nodes.js';
import { visitPatch } from '../definitions.js';
import { TOP_LEVEL, type Mixin } from '../../facts.js';
import { lastName } from '../../names.js';
import type { Place, ReferenceDetails } from '../recorder.js';
import { argumentsOf, blockOf, constantPath, isSelf, literal, type Node } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

const HOWS = ['include', 'prepend', 'extend'];

/** `Order.prepend(self)` mixes in the module that it stands in. */
const nameOf = (node: Node, place: Place, walk: Walk) =>
  node instanceof SelfNode ? walk.definitions[place.owner]?.path : constantPath(node);

/** `include A`, `base.extend B`, `Order.prepend(Decorator)` and `Order.send(:include, C)`. */
export const mixins: Inspector = {
  methods: [...HOWS, 'send'],
  inspect(call, place, walk) {
    const all = argumentsOf(call);
    const how = (call.name === 'send' ? literal(all[0]) : call.name) as Mixin['how'];
    if (!HOWS.includes(how)) return;
    const target = constantPath(call.receiver);
    const isHook = /^(included|prepended|extended)$/.test(place.member.name);
    const isConfiguration = !isSelf(call.receiver) && target === undefined && !isHook;
    // RSpec's `expect(list).to include(Foo)` mixes nothing in, but `include Foo` in a `describe` block is no worse off.
    const modules = all.filter((node) => nameOf(node, place, walk));
    if (modules.length === 0 || (isConfiguration && place.owner !== TOP_LEVEL)) return;

    const owner =
      target === undefined ? place.owner : walk.define({ kind: 'patch', path: target, within: place.scope });
    // `include A, B` puts A ahead of B, as if B had been included first.
    for (const node of modules.toReversed()) {
      const name = nameOf(node, place, walk)!;
      walk.claimed.add(node);
      const mixin: Mixin = {
        how,
        name,
        seen: isHook ? undefined : walk.definitions.length,
        inSingleton: place.singleton || undefined,
      };
      const isInBody = target !== undefined || isHook || place.member.kind === 'body';
      const details: ReferenceDetails = {};
      if (owner === TOP_LEVEL && !place.deferred && how === 'include') walk.declare('top-level mixin', name);
      else if (owner !== TOP_LEVEL && isInBody)
        details.mixin = (walk.definitions[owner]!.mixins ??= []).push(mixin) - 1;
      walk.refer(place, isConfiguration ? 'setup' : target === undefined ? 'mixin' : 'constant', name, node, details);
    }
    // A plain `include` is compared by the class's list of mixins, and is no part of the body's hash.
    const isPlain = call.name === 'include' && !call.receiver && modules.length === all.length && owner !== TOP_LEVEL;
    if (!isPlain || place.member.kind !== 'body' || place.conditional || place.deferred) return;
    for (const node of modules) place.member.calls.add(lastName(nameOf(node, place, walk)!));
    return 'visited';
  },
};

/** `Order.class_eval do … end`. */
export const classEval: Inspector = {
  methods: ['class_eval', 'module_eval', 'class_exec'],
  inspect(call, place, walk) {
    const target = constantPath(call.receiver);
    if (target === undefined || blockOf(call).length === 0 || place.member.kind !== 'body') return;
    walk.visit(call.receiver, place, { valueUse: 'checked' });
    visitPatch(target, blockOf(call), place, walk);
    return 'visited';
  },
};
