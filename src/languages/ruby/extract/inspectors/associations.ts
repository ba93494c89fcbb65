import { CallNode, HashNode, KeywordHashNode, LambdaNode, TrueNode } from '@ruby/prism/src/nodes.js';
import { COMPUTED_ASSOCIATION, WILDCARD, type Association, type Definition } from '../../facts.js';
import {
  argumentsOf,
  blockOf,
  constantPath,
  literal,
  literals,
  option,
  pairsOf,
  template,
  type Node,
} from '../syntax.js';
import type { Inspector } from './inspector.js';

/** Serializers use the association macros too, but only to name attributes. */
const SERIALIZER = /Seriali[sz]er|Serializable|Blueprint|Presenter|Representer|Alba::/;

/** `Resource` and `Entity` count only in a superclass's name, because a model or a concern may be called that too. */
export function isSerializer({ path, superclass = '', mixins = [] }: Definition): boolean {
  if (/Record(::Base)?$/.test(superclass)) return false;
  const names = [path, superclass, ...mixins.map(({ name }) => name).filter((name) => name.includes('::'))];
  return /(Resource|Entity)$/.test(superclass) || names.some((name) => SERIALIZER.test(name));
}

/** Maps each call inside a `with_options` block to the `with_options` call. */
const sharedOptions = new WeakMap<CallNode, CallNode>();

export const withOptions: Inspector = {
  methods: ['with_options'],
  inspect(call) {
    for (const inner of blockOf(call)) if (inner instanceof CallNode) sharedOptions.set(inner, call);
  },
};

/** Whether a call is inside a `with_options` block. */
export const isShared = (call: CallNode): boolean => sharedOptions.has(call);

/** An option of a call, or of a `with_options` around it. */
export function sharedOption(call: CallNode | undefined, name: string): Node | undefined {
  return call && (option(call, name) ?? sharedOption(sharedOptions.get(call), name));
}

function hasUnreadOptions(call: CallNode | undefined): boolean {
  if (!call) return false;
  const last = argumentsOf(call).at(-1);
  const isHash = last instanceof KeywordHashNode || last instanceof HashNode;
  const isRead = isHash
    ? last.elements.length === pairsOf(call).length && !option(call, 'anonymous_class') && !option(call, 'class')
    : literal(last) !== undefined || last instanceof LambdaNode;
  return !isRead || hasUnreadOptions(sharedOptions.get(call));
}

export const associations: Inspector = {
  methods: ['belongs_to', 'has_one', 'has_many', 'has_and_belongs_to_many', 'embeds_one', 'embeds_many', 'embedded_in'],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    const name = literal(first);
    const owner = walk.definitions[place.owner];
    const isOnAnother = call.receiver !== null && !isShared(call);
    if (first && (name === undefined || !owner || isOnAnother))
      walk.declare(COMPUTED_ASSOCIATION, template(first) ?? WILDCARD);
    if (name === undefined || !owner || isOnAnother) return;
    const many = call.name.endsWith('many');
    if (isSerializer(owner)) {
      if (!sharedOption(call, 'serializer') && !sharedOption(call, 'each_serializer'))
        walk.refer(place, 'reflection', name, call, { form: 'serializer' });
      return;
    }

    const classNode = sharedOption(call, 'class_name');
    const association: Association = {
      owner: place.owner,
      name,
      many,
      className: literal(classNode) ?? constantPath(classNode) ?? literal(sharedOption(call, 'source_type')),
      as: literal(sharedOption(call, 'as')),
      through: literal(sharedOption(call, 'through')),
      source: literal(sharedOption(call, 'source')),
      polymorphic: sharedOption(call, 'polymorphic') instanceof TrueNode,
    };
    if (hasUnreadOptions(call) || (sharedOption(call, 'polymorphic') && !association.polymorphic))
      association.hasUnreadOptions = true;
    const role = literal(sharedOption(call, 'as'));
    if (role !== undefined) walk.declare(`polymorphic:${role}`);
    walk.associations.push(association);
    if (classNode && association.className === undefined) walk.refer(place, 'computed', walk.textOf(classNode), call);
    else walk.refer(place, 'association', name, call);
  },
};

/** `delegated_type :entry, types: %w[Message Comment]`. */
export const delegatedTypes: Inspector = {
  methods: ['delegated_type'],
  inspect(call, place, walk) {
    for (const type of literals(sharedOption(call, 'types')))
      walk.refer(place, 'association', type, call, { form: 'class name' });
  },
};
