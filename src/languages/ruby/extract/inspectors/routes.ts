// Finds the routes of a file. routing/ reads them.
import { CallNode, IfNode, UnlessNode } from '@ruby/prism/src/nodes.js';
import { drawnKey, MOUNTED, WILDCARD, type DrawnFile, type Mount } from '../../facts.js';
import { namespaceOf } from '../../names.js';
import type { Place } from '../recorder.js';
import { isRoutingCall, readRoutes } from '../routing/index.js';
import { blockOf, constantPath, statementsOf, type Node } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** `Shop::Engine.routes.draw` looks for its controllers in `Shop`. */
function engineOf(call: CallNode): string | undefined {
  const receiver = call.receiver instanceof CallNode ? call.receiver.receiver : call.receiver;
  const name = constantPath(receiver)?.replace(/^::/, '');
  return name?.endsWith('::Engine') ? namespaceOf(name) : undefined;
}

function recordRoutes(statements: Node[], place: Place, walk: Walk, engine?: string, isDrawn?: true): void {
  readRoutes(statements, walk.constants, {
    skip: walk.noteUnreadRoute,
    draw: (name, prefix) => walk.declare(drawnKey(name), { ...prefix, engine, isDrawn } satisfies DrawnFile),
    mount: (app, path) => walk.declare(MOUNTED, { app, path, engine, isDrawn } satisfies Mount),
    add(route, node) {
      const { controller, names } = route;
      for (const name of names) if (name.includes(WILDCARD)) walk.noteUnreadRoute(name);
      const known = names.filter((name) => !name.includes(WILDCARD));
      walk.routes.push({ ...route, names: known, engine, isDrawn, line: walk.lineOf(node) });
      if (controller !== undefined && !controller.includes(WILDCARD))
        walk.refer(place, 'route', controller, node, { form: engine });
    },
  });
}

export const routes: Inspector = {
  methods: ['draw', 'add_routes', 'prepend', 'append', 'instance_exec'],
  inspect(call, place, walk) {
    if (!call.receiver || !call.block) return;
    // A module that runs `router.instance_exec` may be used in any scope, like a file that is drawn.
    recordRoutes(blockOf(call), place, walk, engineOf(call), call.name === 'instance_exec' || undefined);
  },
};

function startsRoutes(node: Node): boolean {
  if (node instanceof IfNode || node instanceof UnlessNode) return statementsOf(node.statements).some(startsRoutes);
  return isRoutingCall(node) || (node instanceof CallNode && node.name === 'each' && blockOf(node).some(startsRoutes));
}

/**
 * A file that `draw` loads has its routes at the top level. Rake and Sinatra use the same words there, so these facts
 * are used only for a file whose path says that it holds routes.
 */
export function inspectDrawnFile(statements: Node[], place: Place, walk: Walk): void {
  if (walk.routes.length === 0 && statements.some(startsRoutes)) recordRoutes(statements, place, walk, undefined, true);
}
