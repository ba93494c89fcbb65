import { CallNode, InstanceVariableReadNode, LocalVariableReadNode } from '@ruby/prism/src/nodes.js';
import { argumentsOf, option, template, type MaybeNode } from '../syntax.js';
import type { Inspector } from './inspector.js';

const KEYS = ['partial', 'template', 'action', 'spacer_template'];

/** `posts` in `render @posts` and `render blog.posts`. */
function recordsName(node: MaybeNode): string | undefined {
  const isNamed =
    node instanceof InstanceVariableReadNode || node instanceof LocalVariableReadNode || node instanceof CallNode;
  return isNamed ? node.name.replace('@', '') : undefined;
}

export const views: Inspector = {
  methods: ['render', 'render_to_string', 'partial!', 'array!', 'layout'],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    const refer = (name: string | undefined, form?: string) => name && walk.refer(place, 'view', name, call, { form });
    refer(template(call.name === 'layout' ? first : option(call, 'layout')), 'layout');
    if (call.name === 'layout') return;
    const named = [first, ...KEYS.map((key) => option(call, key))].flatMap((node) => template(node) ?? []);
    for (const name of named) refer(name);
    if (named.length === 0 && call.name !== 'array!') refer(recordsName(first), 'records');
  },
};
