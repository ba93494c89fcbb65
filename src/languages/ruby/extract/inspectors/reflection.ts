import { CallNode, LocalVariableReadNode } from '@ruby/prism/src/nodes.js';
import { PRIVATE_CONSTANT, WILDCARD } from '../../facts.js';
import { camelize, lastName } from '../../names.js';
import type { Place } from '../recorder.js';
import { argumentsOf, constantPath, isSelf, literals, template, type MaybeNode } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** The constant name in a string, with WILDCARD for what is computed. It follows `.camelize` and one local variable. */
function nameIn(node: MaybeNode, place: Place): string {
  if (node instanceof LocalVariableReadNode) return template(place.member.locals.get(node.name)) ?? WILDCARD;
  if (node instanceof CallNode && /^(camelize|classify|camelcase)$/.test(node.name))
    return camelize(nameIn(node.receiver, place));
  if (node instanceof CallNode && /^(to_s|to_sym|freeze)$/.test(node.name)) return nameIn(node.receiver, place);
  return template(node) ?? WILDCARD;
}

function referByName(name: string, call: CallNode, place: Place, walk: Walk, form?: string): void {
  if (!name.includes(WILDCARD)) return walk.refer(place, 'reflection', name, call, { form });
  walk.refer(place, 'computed', walk.textOf(call), call);
  if (/^(::)?\w/.test(name)) walk.refer(place, 'prefix', name, call, { form });
}

/** `"A::B".constantize`, `A.const_get(:B)`, and their computed forms. */
export const reflection: Inspector = {
  methods: ['constantize', 'safe_constantize', 'const_get'],
  inspect(call, place, walk) {
    const [argument] = argumentsOf(call);
    const name = nameIn(argument ?? call.receiver, place);
    const namespace = constantPath(call.receiver);
    if (call.name !== 'const_get' || /^(::)?(Object|Kernel|Module)$/.test(namespace ?? '') || name.startsWith('::')) {
      referByName(name.replace(/^(::)?/, '::'), call, place, walk);
    } else if (namespace !== undefined) {
      referByName(`${namespace}::${name}`, call, place, walk);
    } else if (isSelf(call.receiver)) {
      if (name.includes(WILDCARD)) place.member.dynamicSend = 'self';
      else place.member.namesOnSelf.add(name);
      referByName(name, call, place, walk, 'on self');
    } else {
      referByName(WILDCARD, call, place, walk);
    }
  },
};

/** Calls that define a constant whose name is in a string or a symbol. */
export const constantMakers: Inspector = {
  methods: ['const_set', 'stub_const', 'autoload', 'class_eval', 'module_eval', 'send'],
  inspect(call, place, walk) {
    const [first, second] = argumentsOf(call);
    const note = (path: string) =>
      walk.noteConstantMaker({ pattern: lastName(path), owner: place.owner, receiver: constantPath(call.receiver) });
    if (call.name === 'send') {
      if (template(first) === 'const_set') note(nameIn(second, place));
    } else if (call.name.endsWith('_eval')) {
      for (const [path] of template(first)?.matchAll(DEFINITION_IN_TEXT) ?? []) note(path);
    } else if (call.name === 'stub_const') {
      for (const segment of nameIn(first, place).split('::')) note(segment);
    } else if (first) note(nameIn(first, place));
  },
};

const DEFINITION_IN_TEXT = new RegExp(
  String.raw`(?<=\b(class|module) +)[\w:${WILDCARD}]+|(?<=^\s*)[A-Z${WILDCARD}][\w${WILDCARD}]*(?= +=[^=~>])`,
  'gm',
);

export const privateConstants: Inspector = {
  methods: ['private_constant'],
  inspect(call, { owner, member, conditional }, walk) {
    if (call.receiver || member.kind !== 'body' || conditional) return;
    for (const name of argumentsOf(call).flatMap(literals)) walk.declare(PRIVATE_CONSTANT + name, owner);
  },
};
