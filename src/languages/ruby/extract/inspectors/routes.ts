// Finds the routes of a file. routing.ts reads them.
import { CallNode } from '@ruby/prism/src/nodes.js';
import { DRAWN_FILE, TOP_LEVEL } from '../../facts.js';
import { namespaceOf } from '../../names.js';
import { readRoutes, ROUTING_METHODS } from '../routing.js';
import { blockOf, constantPath } from '../syntax.js';
import type { Inspector } from './inspector.js';

const OPENERS = ['draw', 'add_routes', 'prepend', 'append', 'instance_exec'];
const WRAPPERS = ['constraints', 'defaults', 'authenticate', 'authenticated', 'devise_scope'];

/** `Shop::Engine.routes.draw` looks for its controllers in `Shop`. */
function engineOf(call: CallNode): string | undefined {
  const receiver = call.receiver instanceof CallNode ? call.receiver.receiver : call.receiver;
  const name = constantPath(receiver);
  return name?.endsWith('::Engine') ? namespaceOf(name) : undefined;
}

/**
 * A file that `draw` loads has its routes at the top level. Rake and Sinatra use the same words there, so these facts
 * are used only for a file whose path says that it holds routes.
 */
export const routes: Inspector = {
  methods: [...OPENERS, ...WRAPPERS, ...ROUTING_METHODS],
  inspect(call, place, walk) {
    const isOpener = OPENERS.includes(call.name) && call.receiver !== null && call.block !== null;
    if (!isOpener && (place.deferred || place.owner !== TOP_LEVEL)) return;
    const form = engineOf(call);
    readRoutes(isOpener ? blockOf(call) : [call], {
      skip: walk.noteUnreadRoute,
      drawInside: (drawn) => walk.declare(DRAWN_FILE, drawn),
      add(route, node) {
        walk.routes.push({ ...route, engine: form });
        if (route.controller !== undefined) walk.refer(place, 'route', route.controller, node, { form });
      },
    });
  },
};
