import type { CallNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, WILDCARD } from '../../facts.js';
import { argumentsOf, callsBelow, constantPath, literal, literals, pairsOf, template } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** The task name prefix for each call inside a `namespace` block. */
const prefixes = new WeakMap<CallNode, string>();

/** Each task is a member of its own, by its full name. */
export const rakeTasks: Inspector = {
  methods: ['namespace', 'task'],
  inspect(call, place, walk) {
    if (call.receiver || place.owner !== TOP_LEVEL || place.member.kind !== 'body') return;
    const [pair] = pairsOf(call);
    const own = literal(argumentsOf(call)[0]) ?? literal(pair?.key);
    const prefix = prefixes.get(call) ?? '';
    if (own === undefined) {
      walk.declare(
        `task:${prefix}${template(argumentsOf(call)[0]) ?? template(pair?.key) ?? WILDCARD}${call.name === 'task' ? '' : WILDCARD}`,
      );
      return;
    }
    if (call.name === 'namespace') {
      for (const inner of callsBelow(call.block)) prefixes.set(inner, `${prefix}${own}:`);
      return;
    }
    const member = Object.assign(walk.addMember('method', `rake ${prefix}${own}`, TOP_LEVEL), {
      macro: `task ${prefix}${own}`,
    });
    const inside = { ...place, member };
    walk.declare(`task:${prefix}${own}`);
    for (const name of literals(pair?.value))
      walk.refer(inside, 'task', name.includes(':') ? name : prefix + name, call, {
        form: name.includes(':') ? undefined : 'bare',
      });
    for (const node of [...argumentsOf(call), call.block]) walk.visit(node, inside);
    return 'visited';
  },
};

/** `Rake::Task["prices:sync"]`, and a spec that is described by a task's name. */
export const taskUses: Inspector = {
  methods: ['[]', 'invoke_task', 'describe'],
  inspect(call, place, walk) {
    const name = literal(argumentsOf(call)[0])?.replace(/^(rake|rails) |\[.*/g, '');
    const isTask =
      call.name === '[]' ? constantPath(call.receiver)?.endsWith('Rake::Task') : /^\w+(:\w+)+$/.test(name ?? '');
    if (name !== undefined && isTask)
      walk.refer(place, 'task', name, call, call.name === 'describe' ? { form: 'described' } : undefined);
  },
};
