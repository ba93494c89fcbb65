import { CallNode } from '@ruby/prism/src/nodes.js';
import { visitPatch } from '../definitions.js';
import { argumentsOf, blockOf, constantPath, literal, type Node } from '../syntax.js';
import type { Inspector } from './inspector.js';

const CLASSES: Record<string, string> = {
  active_record: 'ActiveRecord::Base',
  action_controller: 'ActionController::Base',
  action_controller_base: 'ActionController::Base',
  action_controller_api: 'ActionController::API',
  action_mailer: 'ActionMailer::Base',
  active_job: 'ActiveJob::Base',
};

/** A statement that does not change the hook's own class: a `require`, or a mixin into another class. */
const leavesClassAlone = (node: Node) =>
  node instanceof CallNode &&
  (node.receiver
    ? /^(include|prepend|extend)$/.test(node.name) && constantPath(node.receiver) !== undefined
    : node.name.startsWith('require'));

/** `ActiveSupport.on_load(:active_record) { include Stampable }` adds to `ActiveRecord::Base`. */
export const loadHooks: Inspector = {
  methods: ['on_load'],
  inspect(call, place, walk) {
    const hook = literal(argumentsOf(call)[0]) ?? '';
    const target = Object.hasOwn(CLASSES, hook) ? CLASSES[hook] : undefined;
    if (!target || blockOf(call).every(leavesClassAlone) || place.member.kind !== 'body') return;
    visitPatch(target, blockOf(call), place, walk);
    return 'visited';
  },
};
