// Reads Rails' routing DSL into a flat list of paths, helper names and controllers.
import { CallNode } from '@ruby/prism/src/nodes.js';
import { pluralize, singularize } from 'inflection';
import { TOP_LEVEL, type Route } from '../../facts.js';
import { namespaceOf } from '../../names.js';
import { argumentsOf, blockOf, constantPath, literal, option, pairsOf, template, type Node } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** What the blocks around a route add to it. */
interface RouteScope {
  path: string;
  module: string;
  as: string;
  controller?: string;
  /** Inside `resources`: the paths and helper names of the collection and of one member. */
  resource?: { collection: string; member: string; plural: string; singular: string };
}

interface Reader {
  add(route: Route, node: Node): void;
  concerns: Map<string, Node[]>;
  read(nodes: Node[], scope: RouteScope): void;
}

type Handler = (call: CallNode, scope: RouteScope, reader: Reader) => void;

const join = (separator: string, ...parts: (string | undefined)[]) => parts.filter(Boolean).join(separator);
const text = (call: CallNode, key: string) => literal(option(call, key));
const inModule = (scope: RouteScope, name: string) =>
  name.startsWith('/') ? name.slice(1) : join('/', scope.module, name);

const nest =
  (isNamespace: boolean): Handler =>
  (call, scope, { read }) => {
    const first = template(argumentsOf(call)[0]);
    const implied = isNamespace ? first : undefined;
    const module = inModule(scope, text(call, 'module') ?? implied ?? '');
    const controller = text(call, 'controller');
    read(blockOf(call), {
      path: join('/', scope.path, text(call, 'path') ?? first),
      module,
      as: join('_', scope.as, text(call, 'as') ?? implied),
      controller: controller ?? scope.controller,
      resource: isNamespace ? undefined : scope.resource,
    });
  };

function applyConcerns(nodes: Node[], scope: RouteScope, reader: Reader): void {
  for (const name of nodes.flatMap((node) => [node, ...node.childNodes()]).map(literal)) {
    const body = reader.concerns.get(name ?? '');
    if (!body) continue;
    // A concern that names itself would never end.
    reader.concerns.delete(name!);
    reader.read(body, scope);
    reader.concerns.set(name!, body);
  }
}

const resources: Handler = (call, outer, reader) => {
  const isSingle = call.name === 'resource';
  const scope = { ...outer, module: inModule(outer, text(call, 'module') ?? '') };
  for (const name of argumentsOf(call).flatMap((node) => literal(node) ?? [])) {
    const controller = text(call, 'controller') ?? (isSingle ? pluralize(name) : name);
    const word = text(call, 'as') ?? name;
    const [plural, singular] = [join('_', scope.as, word), join('_', scope.as, isSingle ? word : singularize(word))];
    const collection = join('/', scope.path, text(call, 'path') ?? name);
    const member = isSingle ? collection : `${collection}/:id`;
    const add = (path: string, ...names: string[]) =>
      reader.add({ path, names, controller: inModule(scope, controller) }, call);
    add(collection, plural, `${plural}_index`);
    add(`${collection}/new`, `new_${singular}`);
    add(member, singular);
    add(`${member}/edit`, `edit_${singular}`);
    const inside = {
      ...scope,
      path: member,
      as: singular,
      controller,
      resource: { collection, member, plural, singular },
    };
    applyConcerns([option(call, 'concerns') ?? []].flat(), inside, reader);
    reader.read(blockOf(call), inside);
  }
};

function onResource(scope: RouteScope, where: string | undefined): RouteScope {
  const { resource } = scope;
  if (!resource || where === undefined) return scope;
  return {
    ...scope,
    ...(where === 'member'
      ? { path: resource.member, as: resource.singular }
      : { path: resource.collection, as: resource.plural }),
  };
}

/** `get "a", to: "b#c"`, `get "a" => "b#c"`, `get :a` inside a resource, `get "b/c"` and `root "b#c"`. */
const verb: Handler = (call, outer, { add }) => {
  const scope = onResource(outer, text(call, 'on'));
  const first = template(argumentsOf(call)[0]);
  const rocket =
    first === undefined
      ? pairsOf(call).find(({ key, value }) => literal(key) !== 'to' && literal(value)?.includes('#'))
      : undefined;
  const isRoot = call.name === 'root';
  const path = isRoot ? '' : (first ?? template(rocket?.key) ?? '');
  const target = text(call, 'to') ?? (isRoot ? first : undefined) ?? literal(rocket?.value);
  if (option(call, 'to') && target === undefined) return;
  const named = target?.includes('#') ? target.split('#')[0] : undefined;
  const controller = named || (text(call, 'controller') ?? scope.controller ?? /^\/?([\w/]+)\/\w+$/.exec(path)?.[1]);
  if (controller === undefined) return;
  const word = text(call, 'as') ?? (isRoot ? 'root' : path.replace(/^\//, '').replace(/[/-]/g, '_'));
  const module = { ...scope, module: inModule(scope, text(call, 'module') ?? '') };
  // A member action's name comes first (`preview_post`), and any other's last.
  const names = [join('_', scope.as, word), join('_', word, scope.as)];
  add({ path: join('/', scope.path, path), names, controller: inModule(module, controller) }, call);
};

/** `devise_for :users, controllers: { sessions: "users/sessions" }`. The gem decides the paths. */
const namedControllers: Handler = (call, scope, { add }) => {
  const pairs = call.name === 'controllers' ? pairsOf(call) : (option(call, 'controllers')?.childNodes() ?? []);
  for (const controller of pairs.flatMap((pair) => literal(pair?.childNodes()[1]) ?? [])) {
    add({ path: undefined, names: [], controller: inModule(scope, controller) }, call);
  }
};

const HANDLERS = new Map<string, Handler>([
  ['namespace', nest(true)],
  ['scope', nest(false)],
  ['resources', resources],
  ['resource', resources],
  ['devise_for', namedControllers],
  ['controllers', namedControllers],
  [
    'controller',
    (call, scope, { read }) => read(blockOf(call), { ...scope, controller: literal(argumentsOf(call)[0]) }),
  ],
  ['concern', (call, _, { concerns }) => concerns.set(literal(argumentsOf(call)[0]) ?? '', blockOf(call))],
  ['concerns', (call, scope, reader) => applyConcerns(argumentsOf(call), scope, reader)],
  ...['member', 'collection'].map((where): [string, Handler] => [
    where,
    (call, scope, { read }) => read(blockOf(call), onResource(scope, where)),
  ]),
  ...['get', 'post', 'put', 'patch', 'delete', 'match', 'root'].map((name): [string, Handler] => [name, verb]),
]);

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
  methods: [...OPENERS, ...WRAPPERS, ...HANDLERS.keys()],
  inspect(call, place, walk) {
    const isOpener = OPENERS.includes(call.name) && call.receiver !== null && call.block !== null;
    if (!isOpener && (place.deferred || place.owner !== TOP_LEVEL)) return;
    const form = engineOf(call);
    const reader: Reader = {
      concerns: new Map(),
      add(route, node) {
        walk.routes.push({ ...route, engine: form });
        walk.refer(place, 'route', route.controller, node, { form });
      },
      read(nodes, scope) {
        for (const node of nodes) {
          const handler = node instanceof CallNode && !node.receiver ? HANDLERS.get(node.name) : undefined;
          if (handler) handler(node as CallNode, scope, reader);
          else
            reader.read(
              node.childNodes().filter((child) => child !== null),
              scope,
            );
        }
      },
    };
    reader.read([call], { path: '', module: '', as: '' });
  },
};
