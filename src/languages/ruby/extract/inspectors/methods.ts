// The calls that define methods, set their visibility, or call them by name.
import {
  BlockNode,
  CallNode,
  DefNode,
  KeywordHashNode,
  LambdaNode,
  LocalVariableReadNode,
  ParenthesesNode,
} from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, WILDCARD } from '../../facts.js';
import { addAlias, addMethod, noteBranch, visitBody } from '../definitions.js';
import { parametersOf } from '../parameters.js';
import type { MemberDraft } from '../recorder.js';
import {
  argumentsOf,
  blockOf,
  constantPath,
  isSelf,
  literal,
  literals,
  option,
  statementsOf,
  template,
  typeOf,
  type MaybeNode,
} from '../syntax.js';
import type { Inspector } from './inspector.js';

/** Visibility is part of each method's hash, so that adding a private method leaves the class body as it was. */
export const visibility: Inspector = {
  methods: ['private', 'protected', 'public', 'module_function', 'private_class_method'],
  inspect(call, place, walk) {
    if (call.receiver || place.member.kind !== 'body') return;
    const [nodes, owner] = [argumentsOf(call), walk.definitions[place.owner]];
    if (nodes.length === 0) place.visibility.current = call.name;
    for (const node of nodes) {
      const names = node instanceof DefNode ? [node.name] : literals(node);
      if (node instanceof DefNode || names.length === 0)
        walk.visit(node, { ...place, visibility: { current: call.name } });
      if (node instanceof DefNode && !node.receiver) continue;
      for (const name of names) {
        const method = walk.members.findLast((member) => member.name === name && member.owner === place.owner);
        (method ?? place.member).digest.add(`${call.name} ${name}`);
        if (method && call.name === 'module_function') method.otherNames = [`.${name}`];
        else if (method) {
          method.private = call.name.startsWith('private') || undefined;
          method.protected = call.name === 'protected' || undefined;
        } else if (owner && call.name.startsWith('private'))
          (owner.hides ??= []).push((place.singleton || call.name !== 'private' ? '.' : '#') + name);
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
      if (call.name !== 'attr_writer')
        Object.assign(addMethod(name, place.singleton, place, walk), { isAttribute: true, parameters: {} });
      if (call.name !== 'attr_reader') addMethod(`${name}=`, place.singleton, place, walk).isAttribute = true;
    }
    return 'visited';
  },
};

/** The code in `-> { … }`, `lambda { … }` or `(proc do … end)`. */
function codeIn(node: MaybeNode): LambdaNode | BlockNode | undefined {
  if (node instanceof ParenthesesNode) return codeIn(statementsOf(node.body)[0]);
  if (node instanceof CallNode) return /^(lambda|proc)$/.test(node.name) ? codeIn(node.block) : undefined;
  return node instanceof LambdaNode || node instanceof BlockNode ? node : undefined;
}

/** `scope :open, -> { … }` is a class method. */
export const scopes: Inspector = {
  methods: ['scope'],
  inspect(call, place, walk) {
    const [first, body] = argumentsOf(call);
    const name = literal(first);
    const code = codeIn(body) ?? codeIn(call.block);
    if (call.receiver || place.member.kind !== 'body' || name === undefined || !code || place.owner === TOP_LEVEL)
      return;
    noteBranch(place, name);
    const member = addMethod(name, true, place, walk);
    const isStrict = code instanceof LambdaNode;
    Object.assign(member, {
      node: call,
      parameters: isStrict ? parametersOf(code.parameters) : undefined,
      isScope: true,
    });
    for (const node of [...argumentsOf(call).slice(1), call.block])
      walk.visit(node, { ...place, member, deferred: true });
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
    const newName = call.name === 'def_delegator' && names.length === 2 ? literal(names[1]) : undefined;
    const others = nodes.filter((node) => !names.includes(node));
    for (const node of newName === undefined ? names : names.slice(0, 1)) {
      const name = literal(node);
      if (name === undefined) continue;
      const ownName = newName ?? (prefix ? `${prefix}_${name}` : name);
      const member = addMethod(ownName, place.singleton, place, walk);
      // `delegate` ignores a bare `private` above it.
      member.private = option(call, 'private') ? true : undefined;
      const inside = { ...place, member, deferred: true };
      for (const each of [node, ...others]) walk.visit(each, inside);
      member.namesOnSelf.add(target);
      member[target === 'class' ? 'namesOnSelf' : 'namesOnOthers'].add(name);
      if (/^(::)?[A-Z]/.test(target)) walk.refer(inside, 'constant', target, node, { chain: [name] });
    }
    // If a name is computed or the call is conditional, the call is also hashed into the class body.
    const isPlain = others.every((node) => node === targetNode || node instanceof KeywordHashNode);
    return isPlain && !place.conditional ? 'visited' : undefined;
  },
};

/** The text of a string, or of the local variable that holds one. */
const templateIn = (node: MaybeNode, { locals }: MemberDraft) =>
  template(node instanceof LocalVariableReadNode ? locals.get(node.name) : node);

/** `send(:total)` is a call like any other; `send(name)` may be any call, and `send("on_#{name}")` any that fits. */
export const dynamicCalls: Inspector = {
  methods: ['send', 'public_send', '__send__', 'try', 'try!', 'method', 'instance_method'],
  inspect(call, { member }) {
    const [first, ...rest] = argumentsOf(call);
    if (!first) return;
    const name = literal(first);
    // A variable that was last given a whole name may have had another in a different branch.
    const text = templateIn(first, member);
    const pattern = text?.includes(WILDCARD) ? text : '';
    if (name !== undefined) member[isSelf(call.receiver) ? 'namesOnSelf' : 'namesOnOthers'].add(name);
    else if (isSelf(call.receiver) && /\w\w/.test(pattern)) (member.sendPatterns ??= []).push(pattern);
    else if (!isSelf(call.receiver)) member.dynamicSend ??= 'other';
    else {
      const isCounted =
        !call.name.endsWith('method') && !rest.some((node) => /Splat|KeywordHash|Forwarding/.test(typeOf(node)));
      member.dynamicSend = 'self';
      (member.sendCounts ??= []).push(isCounted ? rest.length : -1);
    }
  },
};

/** `run_callbacks :publish` fires the event `publish`, as a call of that name would. */
export const firedEvents: Inspector = {
  methods: ['run_callbacks'],
  inspect(call, { member }) {
    for (const event of literals(argumentsOf(call)[0])) member.namesOnSelf.add(`fire_${event}`);
  },
};

/** `define_method("#{state}?")`, code in a string, and delegation of computed names. */
export const generatedMethods: Inspector = {
  methods: ['define_method', 'define_singleton_method', 'class_eval', 'module_eval', 'delegate', 'delegate_missing_to'],
  inspect(call, { owner, member }, { definitions }) {
    const nodes = argumentsOf(call);
    const [first] = nodes;
    const text = templateIn(first, member);
    // Code in a string is not parsed. Any word in it may be a call on `self`.
    for (const [word] of call.name.endsWith('_eval') ? (text ?? '').matchAll(/\b[a-z_]\w*[?!]?|(?<=self)\[/g) : [])
      member.namesOnSelf.add(word === '[' ? '[]' : word);
    const hasLiteralNames = call.name === 'delegate' && nodes.slice(0, -1).every((node) => literal(node) !== undefined);
    const definition = definitions[owner];
    if (!definition || nodes.length === 0 || hasLiteralNames) return;
    const inCode = Array.from(text?.matchAll(/\bdef (?:self\.)?([^\s(;]+)/g) ?? []).flatMap(([, name]) => name ?? []);
    const names = call.name.startsWith('define_') && text ? [text] : inCode.length > 0 ? inCode : [WILDCARD];
    (definition.generates ??= []).push(...names);
  },
};

/** A concern's `class_methods do … end`. */
export const classMethods: Inspector = {
  methods: ['class_methods'],
  inspect(call, place, walk) {
    if (call.receiver || place.member.kind !== 'body' || blockOf(call).length === 0) return;
    visitBody(blockOf(call), { ...place, singleton: true, deferred: true, visibility: { current: 'public' } }, walk);
    return 'visited';
  },
};

/** `helper_method :current_user` lets views call a controller's method. */
export const helperMethods: Inspector = {
  methods: ['helper_method'],
  inspect(call, place, walk) {
    const names = argumentsOf(call).flatMap(literals);
    const defined = argumentsOf(call).flatMap((node) => (node instanceof DefNode ? node.name : []));
    for (const name of [...names, ...defined]) walk.declare(`helper:${name}`);
    const isPlain = place.member.kind === 'body' && names.length === argumentsOf(call).length;
    return isPlain ? 'visited' : undefined;
  },
};
