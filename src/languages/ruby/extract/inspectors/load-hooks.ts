import { visitPatch } from '../definitions.js';
import { argumentsOf, blockOf, literal } from '../syntax.js';
import type { Inspector } from './inspector.js';

const CLASSES: Record<string, string> = {
  active_record: 'ActiveRecord::Base',
  action_controller: 'ActionController::Base',
  action_controller_base: 'ActionController::Base',
  action_controller_api: 'ActionController::API',
  action_mailer: 'ActionMailer::Base',
  active_job: 'ActiveJob::Base',
};

/** `ActiveSupport.on_load(:active_record) { include Stampable }` adds to `ActiveRecord::Base`. */
export const loadHooks: Inspector = {
  methods: ['on_load'],
  inspect(call, place, walk) {
    const hook = literal(argumentsOf(call)[0]) ?? '';
    if (!Object.hasOwn(CLASSES, hook) || blockOf(call).length === 0 || place.member.kind !== 'body') return;
    visitPatch(CLASSES[hook]!, blockOf(call), place, walk);
    return 'visited';
  },
};
