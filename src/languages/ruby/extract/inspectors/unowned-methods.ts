// Methods whose class is known only at run time. A call of such a name is never reported as missing.
import { CallNode, KeywordHashNode, StringNode } from '@ruby/prism/src/nodes.js';
import { sqlAliasKey, unownedKey, WILDCARD } from '../../facts.js';
import { argumentsOf, isSelf, literal, literals, template, type Node } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

const DEFINERS = [
  ...'attr_reader attr_writer attr_accessor alias_method scope attribute alias_attribute class_attribute'.split(' '),
  ...'cattr_accessor mattr_accessor cattr_reader mattr_reader thread_mattr_accessor store_accessor enum'.split(' '),
  ...'has_many has_one belongs_to has_and_belongs_to_many delegate def_delegators def_delegator'.split(' '),
  ...'define_method define_singleton_method'.split(' '),
];

/** `attr_accessor :notes` inside a method or on another class, and `attr_reader name` with a computed name. */
export const indirectDefinitions: Inspector = {
  methods: DEFINERS,
  inspect(call, place, walk) {
    const nodes = argumentsOf(call).filter((node) => !(node instanceof KeywordHashNode));
    const owner = walk.definitions[place.owner];
    const isInMacro = place.member.macro !== undefined && place.member.node === call;
    if (!isInMacro && (place.member.kind === 'method' || !owner || !isSelf(call.receiver)))
      for (const name of nodes.flatMap(literals)) walk.declare(unownedKey(name));
    const names = /^(attr_|[cm]attr_|class_attribute|store_accessor|def_delegators)/.test(call.name)
      ? nodes
      : nodes.slice(0, 1);
    const computed = names.filter((node) => literals(node).length === 0);
    // `generatedMethods` records the computed names of the others.
    if (owner && !call.receiver && computed.length > 0 && !/^(define_|delegate)/.test(call.name))
      (owner.generates ??= []).push(...computed.map((node) => template(node) ?? WILDCARD));
  },
};

/** Arel's `count.as("total")`. */
export const arelAliases: Inspector = {
  methods: ['as'],
  inspect(call, _, walk) {
    const name = call.receiver instanceof CallNode ? literal(argumentsOf(call)[0]) : undefined;
    if (name !== undefined) walk.declare(sqlAliasKey(name));
  },
};

/** A query gives its records a method for each alias that it selects: `"SUM(cents) AS revenue"`. */
export function declareSqlAliases(node: Node, walk: Walk): void {
  const text = node instanceof StringNode ? node.unescaped.value : '';
  // In prose, "as" is in lower case and follows a plain word.
  for (const [, name = ''] of text.matchAll(/(?:\bAS|(?:\)|\.\w+|_\w+|^) as)\s+["`]?([a-z_]\w*)/g))
    walk.declare(sqlAliasKey(name));
}
