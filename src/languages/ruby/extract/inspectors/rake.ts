import { CallNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, WILDCARD } from '../../facts.js';
import { taskNameIn } from '../commands.js';
import {
  argumentsOf,
  callsBelow,
  constantPath,
  literal,
  literals,
  pairsOf,
  template,
  type MaybeNode,
} from '../syntax.js';
import type { Inspector } from './inspector.js';

/** The task name prefix for each call inside a `namespace` block. */
const prefixes = new WeakMap<CallNode, string>();

/** `Rake::TestTask.new(:units)`, and the like. */
const makesTask = ({ name, receiver }: CallNode) =>
  /^(new|define_task)$/.test(name) && !!constantPath(receiver)?.endsWith('Task');

/** Each task is a member of its own, by its full name. */
export const rakeTasks: Inspector = {
  methods: ['namespace', 'task', 'multitask'],
  inspect(call, place, walk) {
    if (call.receiver || place.owner !== TOP_LEVEL || place.member.kind !== 'body') return;
    const [pair] = pairsOf(call);
    const own = literal(argumentsOf(call)[0]) ?? literal(pair?.key);
    const prefix = prefixes.get(call) ?? '';
    if (own === undefined) {
      walk.declare(
        `task:${prefix}${template(argumentsOf(call)[0]) ?? template(pair?.key) ?? WILDCARD}${call.name === 'namespace' ? WILDCARD : ''}`,
      );
      return;
    }
    if (call.name === 'namespace') {
      for (const inner of callsBelow(call.block)) {
        prefixes.set(inner, `${prefix}${own}:`);
        if (makesTask(inner)) walk.declare(`task:${prefix}${own}:${literal(argumentsOf(inner)[0]) ?? WILDCARD}`);
      }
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

/** `Rake::Task[name]` or `Rake.application[name]`. */
function isTaskLookup(node: MaybeNode): boolean {
  const table = node instanceof CallNode && node.name === '[]' ? node.receiver : undefined;
  return table instanceof CallNode
    ? table.name === 'application' && constantPath(table.receiver) === 'Rake'
    : !!constantPath(table)?.endsWith('Rake::Task');
}

/** `Rake::Task["prices:sync"]`, and a spec that is described by a task's name. */
export const taskUses: Inspector = {
  methods: ['[]', 'invoke_task', 'describe', 'define_task', 'enhance'],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    if (call.name === 'define_task')
      return void walk.declare(`task:${template(first) ?? template(pairsOf(call)[0]?.key) ?? WILDCARD}`);
    if (call.name === 'enhance') {
      for (const name of isTaskLookup(call.receiver) ? literals(first) : [])
        walk.refer(place, 'task', name, call, { form: name.includes(':') ? undefined : 'bare' });
      return;
    }
    const name = literal(first)?.replace(/^(rake|rails) |\[.*/g, '');
    const isTask = call.name === '[]' ? isTaskLookup(call) : /^\w+(:\w+)+$/.test(name ?? '');
    if (name !== undefined && isTask)
      walk.refer(place, 'task', name, call, call.name === 'describe' ? { form: 'described' } : undefined);
  },
};

const RAKE_COMMAND = /^(?:\w+=\S* )*(?:bundle exec |(?:\.\/)?bin\/)?(?:rake|rails) (.*)/;

/** `sh "bin/rails prices:sync"`. A word without a namespace may be one of Rails' commands. */
export const shellTasks: Inspector = {
  methods: ['sh', 'system', 'system!'],
  inspect(call, place, walk) {
    const words = argumentsOf(call).map(literal);
    const name = words.includes(undefined) ? undefined : taskNameIn(RAKE_COMMAND.exec(words.join(' '))?.[1]);
    if (name?.includes(':')) walk.refer(place, 'task', name, call, { form: 'shell' });
  },
};
