// The calls that make methods, hide them, or call them by name.
import { DefNode, KeywordHashNode, LambdaNode } from '@ruby/prism/src/nodes.js';
import { addAlias, addMethod } from '../definitions.js';
import { TOP_LEVEL } from '../../facts.js';
import { argumentsOf, constantPath, isSelf, literal, literals, option, template } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** Visibility is part of each method's hash, so that adding a private method leaves the class body as it was. */
export const visibility: Inspector = {
  methods: ['private', 'protected', 'public', 'module_function', 'private_class_method'],
  inspect(call, place, walk) {
    if (call.receiver || place.member.kind !== 'body') return;
    const nodes = argumentsOf(call);
    if (nodes.length === 0) place.visibility.current = call.name;
    for (const node of nodes) {
      const names = node instanceof DefNode ? [node.name] : literals(node);
      if (node instanceof DefNode || names.length === 0)
        walk.visit(node, { ...place, visibility: { current: call.name } });
      if (node instanceof DefNode && !node.receiver) continue;
      for (const name of names) {
        const method = walk.members.findLast((member) => member.name === name && member.owner === place.owner);
        (method ?? place.member).digest.add(`${call.name} ${name}`);
      }
    }
    return 'visited';
  },
};

export const aliases: Inspector = {
  methods: ['alias_method'],
  inspect: (call, place, walk) => (!call.receiver && addAlias(argumentsOf(call), place, walk) ? 'visited' : undefined),
};

/** Each attribute is a method of its own, so that adding one leaves the class body as it was. */
export const attributes: Inspector = {
  methods: ['attr_reader', 'attr_writer', 'attr_accessor'],
  inspect(call, place, walk) {
    if (call.receiver || place.member.kind !== 'body') return;
    for (const node of argumentsOf(call)) {
      const name = literal(node);
      if (name === undefined || place.conditional) walk.visit(node, place);
      if (name === undefined) continue;
      if (call.name !== 'attr_writer') addMethod(name, place.singleton, place, walk);
      if (call.name !== 'attr_reader') addMethod(`${name}=`, place.singleton, place, walk);
    }
    return 'visited';
  },
};

/** `scope :open, -> { … }` is a class method. */
export const scopes: Inspector = {
  methods: ['scope'],
  inspect(call, place, walk) {
    const [first, body] = argumentsOf(call);
    const name = literal(first);
    const isPlain = !call.receiver && !call.block && place.member.kind === 'body' && !place.conditional;
    if (!isPlain || name === undefined || !(body instanceof LambdaNode) || place.owner === TOP_LEVEL) return;
    const member = addMethod(name, true, place, walk);
    for (const node of argumentsOf(call).slice(1)) walk.visit(node, { ...place, member, deferred: true });
    return 'visited';
  },
};

/** `delegate :total, to: :invoice` is a method `total` that calls `invoice`, and `total` on the result. */
export const delegation: Inspector = {
  methods: ['delegate', 'def_delegators', 'def_delegator'],
  inspect(call, place, walk) {
    if (call.receiver || place.member.kind !== 'body') return;
    const nodes = argumentsOf(call);
    const targetNode = call.name === 'delegate' ? option(call, 'to') : nodes[0];
    const target = literal(targetNode) ?? constantPath(targetNode) ?? '';
    const prefix = option(call, 'prefix') && (literal(option(call, 'prefix')) ?? target);
    const names = nodes.filter((node) => node !== targetNode && literal(node) !== undefined);
    if (names.length === 0) return;
    for (const node of [...names, targetNode]) if (node) walk.claimed.add(node);
    const isRenamed = call.name === 'def_delegator' && names.length === 2;
    const others = nodes.filter((node) => !names.includes(node));
    for (const node of isRenamed ? names.slice(0, 1) : names) {
      const name = literal(node)!;
      const ownName = isRenamed ? literal(names[1])! : prefix ? `${prefix}_${name}` : name;
      const member = addMethod(ownName, place.singleton, place, walk);
      const inside = { ...place, member, deferred: true };
      for (const each of [node, ...others]) walk.visit(each, inside);
      member.calls.add(target);
      member[target === 'class' ? 'calls' : 'sends'].add(name);
      walk.messages.add(`${target.replace(/\W/g, '')}.${name}`);
      if (/^(::)?[A-Z]/.test(target)) walk.refer(inside, 'constant', target, node, { calls: [name] });
    }
    // Names that are computed, or a branch around the call, are part of the body.
    const isPlain = others.every((node) => node === targetNode || node instanceof KeywordHashNode);
    return isPlain && !place.conditional ? 'visited' : undefined;
  },
};

/** `send(:total)` is a call like any other; `send(name)` may be any call, and `send("on_#{name}")` any that fits. */
export const dynamicCalls: Inspector = {
  methods: ['send', 'public_send', '__send__', 'try', 'try!', 'method', 'instance_method'],
  inspect(call, { member }) {
    const [first] = argumentsOf(call);
    if (!first) return;
    const name = literal(first);
    if (name !== undefined) member[isSelf(call.receiver) ? 'calls' : 'sends'].add(name);
    else if (isSelf(call.receiver) && /\w\w/.test(template(first) ?? ''))
      (member.patterns ??= []).push(template(first)!);
    else member.computed = isSelf(call.receiver) ? 'self' : (member.computed ?? 'other');
  },
};
