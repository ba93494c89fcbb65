import { CallNode, SelfNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, type Mixin } from '../../facts.js';
import { lastName } from '../../names.js';
import { definedPath, isInMixinHook, visitPatch } from '../definitions.js';
import type { Place, ReferenceDetails } from '../recorder.js';
import { argumentsOf, blockOf, constantPath, isSelf, literal, type Node } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

const MIXIN_METHODS = ['include', 'prepend', 'extend'];

/** `Order.prepend(self)` mixes in the enclosing module. */
const nameOf = (node: Node, place: Place, walk: Walk) =>
  node instanceof SelfNode ? walk.definitions[place.owner]?.path : constantPath(node);

/** `include A`, `base.extend B`, `Order.singleton_class.prepend(Decorator)` and `Order.send(:include, C)`. */
export const mixins: Inspector = {
  methods: [...MIXIN_METHODS, 'send'],
  inspect(call, place, walk) {
    const all = argumentsOf(call);
    const how = (call.name === 'send' ? literal(all[0]) : call.name) as Exclude<Mixin['how'], 'macro'>;
    if (!MIXIN_METHODS.includes(how)) return;
    const singleton = call.receiver instanceof CallNode && call.receiver.name === 'singleton_class' && call.receiver;
    const receiver = singleton ? singleton.receiver : call.receiver;
    const target = constantPath(receiver);
    const isHook = isInMixinHook(place);
    const isConfiguration = !isSelf(receiver) && target === undefined && !isHook;
    // RSpec's matcher `include(Foo)` is taken for a mixin too. That is harmless: the spec depends on `Foo` either way.
    const modules = all.flatMap((node) => {
      const name = nameOf(node, place, walk);
      return name ? { node, name } : [];
    });
    // A module that is computed, as in `include Rails.application.routes.url_helpers`, is an unknown ancestor.
    const mixer = isSelf(call.receiver) && place.member.kind === 'body' ? walk.definitions[place.owner] : undefined;
    for (const node of all.filter((each) => each instanceof CallNode))
      if (mixer)
        (mixer.mixins ??= []).push({
          how,
          name: walk
            .textOf(node)
            .replace(/\s[^]*/, '')
            .replaceAll('::', '.'),
        });
    if (modules.length === 0 || (isConfiguration && place.owner !== TOP_LEVEL)) return;

    const owner =
      target === undefined ? place.owner : walk.define({ kind: 'patch', path: target, within: place.scope });
    const definition = walk.definitions[owner];
    // `include A, B` puts A ahead of B, as if B had been included first.
    for (const { node, name } of modules.toReversed()) {
      walk.claimed.add(node);
      const mixin: Mixin = {
        how,
        name,
        definedSoFar: isHook ? undefined : walk.definitions.length,
        inSingleton: place.singleton || !!singleton || undefined,
      };
      const isInBody = target !== undefined || isHook || place.member.kind === 'body';
      const details: ReferenceDetails = {};
      if (owner === TOP_LEVEL && !place.deferred && how === 'include') walk.declare('top-level mixin', name);
      else if (definition && isInBody) details.mixin = (definition.mixins ??= []).push(mixin) - 1;
      // In `def acts_as_tree = include(Tree)`, the module goes into whichever class calls that method.
      const isOfClass = how !== 'extend' || place.member.singleton || definition?.kind === 'module';
      if (place.member.kind === 'method' && !isHook && isSelf(call.receiver) && target === undefined && isOfClass) {
        walk.refer(place, 'constant', name, node, { form: `${how} by macro`, valueUse: 'checked' });
        continue;
      }
      walk.refer(place, isConfiguration ? 'setup' : target === undefined ? 'mixin' : 'constant', name, node, details);
    }
    // A plain `include` stays out of the body's hash, because the diff compares the class's list of mixins.
    const isPlain = call.name === 'include' && !call.receiver && modules.length === all.length && owner !== TOP_LEVEL;
    if (!isPlain || place.member.kind !== 'body' || place.conditional || place.deferred) return;
    for (const { name } of modules) place.member.namesOnSelf.add(lastName(name));
    return 'visited';
  },
};

/** Ruby's and Rails' own macros. A project does not redefine these to mix in a module. */
const BUILT_IN =
  /^(include|prepend|extend|private|protected|public|attr_\w+|alias_method|module_function|private_\w+|scope|delegate|included|class_methods|require\w*|helper_method|field|argument)$/;

/** Any other call in a class body may be a macro of the project's that mixes a module in, as `acts_as_tree` does. */
export const mixinMacros: Inspector = {
  methods: [],
  pattern: /^[a-z]/,
  inspect(call, place, walk) {
    const owner = place.member.kind === 'body' && !call.receiver ? walk.definitions[place.owner] : undefined;
    // Of the blocks in a class body, only a concern's `included do` is known to run on the class.
    if (!owner || BUILT_IN.test(call.name) || (place.deferred && !place.member.namesOnSelf.has('included'))) return;
    if (owner.mixins?.some(({ how, name }) => how === 'macro' && name === call.name)) return;
    (owner.mixins ??= []).push({ how: 'macro', name: call.name });
    walk.refer(place, 'mixin', call.name, call, { form: 'macro' });
  },
};

/** `Order.class_eval do … end`. */
export const classEval: Inspector = {
  methods: ['class_eval', 'module_eval', 'class_exec'],
  inspect(call, place, walk) {
    const target = call.receiver ? definedPath(call.receiver) : undefined;
    if (target === undefined || blockOf(call).length === 0 || place.member.kind !== 'body') return;
    walk.visit(call.receiver, place, { valueUse: 'checked' });
    visitPatch(target, blockOf(call), place, walk);
    return 'visited';
  },
};
