// Reads Rails' routing DSL into a flat list of verbs, paths, helper names and actions.
import { CallNode, FalseNode, NilNode, TrueNode } from '@ruby/prism/src/nodes.js';
import { pluralize, singularize, underscore } from 'inflection';
import { WILDCARD, type DrawnFile, type Route } from '../facts.js';
import {
  argumentsOf,
  blockOf,
  constantPath,
  entriesOf,
  literal,
  literals,
  option,
  pairsOf,
  template,
  type Node,
} from './syntax.js';

interface Resource {
  isSingle: boolean;
  /** The scope that it was declared in. */
  outer: RouteScope;
  segment: string;
  param: string;
  plural: string;
  singular: string;
}

/** What the blocks around a route add to it. */
interface RouteScope {
  path: string;
  module: string;
  as: string;
  controller?: string;
  /** The path and name that a shallow resource's members keep: those of the namespaces around it. */
  base: { path: string; as: string };
  isShallow?: boolean;
  /** Set directly inside `resources`, where a route may be on the collection or on a member. */
  resource?: Resource;
  /** Inside `member`, `collection` or `new`, where an action's name comes first: `preview_post`. */
  isOnResource?: boolean;
}

interface RouteSink {
  add(route: Route, node: Node): void;
  /** Notes a statement whose routes cannot be read. */
  skip(): void;
  drawInside(drawn: DrawnFile): void;
}

interface Reader extends RouteSink {
  concerns: Map<string, Node[]>;
  read(nodes: Node[], scope: RouteScope): void;
}

type Handler = (call: CallNode, scope: RouteScope, reader: Reader) => void;
type Level = 'collection' | 'member' | 'new' | 'nested';

const join = (separator: string, ...parts: (string | undefined)[]) => parts.filter(Boolean).join(separator);
const joinPaths = (...parts: (string | undefined)[]) =>
  join('/', ...parts)
    .replace(/\/+(?=\(?\/)/g, '')
    .replace(/^\/|\/$/g, '');
const text = (call: CallNode, key: string) => literal(option(call, key));
const inModule = (scope: RouteScope, name: string) =>
  name.startsWith('/') ? name.slice(1) : join('/', scope.module, name);

/** The scope of the routes on a resource's collection, on one member, or below one. Any other scope stays as it is. */
function at(level: Level, scope: RouteScope): RouteScope {
  if (!scope.resource) return scope;
  const { isSingle, outer, segment, param, plural, singular } = scope.resource;
  const start = scope.isShallow && !isSingle && (level === 'member' || level === 'nested') ? outer.base : outer;
  const id = isSingle ? undefined : level === 'nested' ? `:${singular}_${param}` : `:${param}`;
  const ending = { collection: undefined, new: 'new', member: id, nested: id }[level];
  return {
    ...scope,
    // What a `scope` inside the resource has added so far comes last.
    path: joinPaths(start.path, segment, ending, scope.path),
    as: join('_', level === 'new' ? 'new' : undefined, start.as, level === 'collection' ? plural : singular, scope.as),
    resource: undefined,
    isOnResource: level !== 'nested',
  };
}

const nest: Handler = (call, outer, { read }) => {
  const isNamespace = call.name === 'namespace';
  const scope = isNamespace ? at('nested', outer) : outer;
  const first = template(argumentsOf(call)[0]);
  const implied = isNamespace ? first : undefined;
  const [path, as] = [text(call, 'path') ?? first, option(call, 'as') ? text(call, 'as') : implied];
  read(blockOf(call), {
    ...scope,
    path: joinPaths(scope.path, path),
    module: inModule(scope, text(call, 'module') ?? implied ?? ''),
    as: join('_', scope.as, as),
    base: {
      path: joinPaths(scope.base.path, text(call, 'shallow_path') ?? path),
      as: join('_', scope.base.as, text(call, 'shallow_prefix') ?? as),
    },
    controller: text(call, 'controller') ?? (call.name === 'controller' ? first : scope.controller),
    isShallow: scope.isShallow || call.name === 'shallow' || option(call, 'shallow') instanceof TrueNode,
    ...(call.name === 'controller' && { path: scope.path, base: scope.base }),
  });
};

function applyConcerns(names: string[], scope: RouteScope, reader: Reader): void {
  for (const name of names) {
    const body = reader.concerns.get(name);
    if (!body) reader.skip();
    // Removed while it is read, so that a concern that includes itself does not loop.
    reader.concerns.delete(name);
    reader.read(body ?? [], scope);
    if (body) reader.concerns.set(name, body);
  }
}

const ACTIONS: [action: string, verb: string, level: Level][] = [
  ['index', 'GET', 'collection'],
  ['create', 'POST', 'collection'],
  ['new', 'GET', 'new'],
  ['edit', 'GET', 'member'],
  ['show', 'GET', 'member'],
  ['update', 'PATCH', 'member'],
  ['destroy', 'DELETE', 'member'],
];

function actionsOf(call: CallNode): typeof ACTIONS {
  const only = option(call, 'only');
  const isListed = only !== undefined && !(only instanceof CallNode) && !('name' in only);
  const isWanted = (action: string) =>
    (!isListed || literals(only).includes(action)) && !literals(option(call, 'except')).includes(action);
  return ACTIONS.filter(([action]) => isWanted(action) && (call.name === 'resources' || action !== 'index'));
}

const resources: Handler = (call, around, reader) => {
  const isSingle = call.name === 'resource';
  const outer = at('nested', around);
  const names = argumentsOf(call).flatMap((node) => literal(node) ?? []);
  if (names.length === 0) reader.skip();
  for (const name of names) {
    const word = text(call, 'as') ?? name;
    const [segment, param] = [text(call, 'path') ?? name, text(call, 'param') ?? 'id'];
    const shallow = option(call, 'shallow');
    const controllerName = text(call, 'controller') ?? (isSingle ? pluralize(name) : name);
    const inside: RouteScope = {
      path: '',
      as: '',
      base: outer.base,
      module: inModule(outer, text(call, 'module') ?? ''),
      controller: controllerName,
      isShallow: shallow ? shallow instanceof TrueNode : outer.isShallow,
      resource: { isSingle, outer, segment, param, plural: word, singular: isSingle ? word : singularize(word) },
    };
    applyConcerns(literals(option(call, 'concerns')), inside, reader);
    reader.read(blockOf(call), inside);
    for (const [action, verb, level] of actionsOf(call)) {
      const { path, as } = at(level, inside);
      // Rails adds `_index` where the singular is the plural, which the app's own inflections decide.
      const helpers = action === 'edit' ? [`edit_${as}`] : level === 'collection' ? [as, `${as}_index`] : [as];
      const controller = inModule(inside, controllerName);
      reader.add({ verb, path: action === 'edit' ? `${path}/edit` : path, names: helpers, controller, action }, call);
    }
  }
};

function namesOf(call: CallNode, word: string | undefined, { as, isOnResource }: RouteScope): string[] {
  const given = option(call, 'as');
  const own = given ? literal(given) : word?.replace(/^\/|\/$/g, '').replace(/[/-]/g, '_');
  if (given instanceof NilNode || given instanceof FalseNode || own === undefined) return [];
  const isPlain = !given && /^(index|create|new|show|update|destroy)$/.test(own);
  const name = isOnResource ? join('_', isPlain ? undefined : own, as) : join('_', as, own);
  return [...(name ? [name] : []), ...(isOnResource && given ? [`${name}_index`] : [])];
}

/** `get "a", to: "b#c"`, `get "a" => "b#c"`, `get :a` inside a resource, `get "b/c"` and `root "b#c"`. */
const verb: Handler = (call, outer, { add, skip }) => {
  const level = (text(call, 'on') ?? (outer.resource?.isSingle ? 'member' : 'nested')) as Level;
  const scope = at(level, outer);
  const isRoot = call.name === 'root';
  const written = argumentsOf(call).flatMap((node) => template(node) ?? []);
  const rocket = argumentsOf(call).length > 1 || written.length > 0 || isRoot ? undefined : pairsOf(call)[0];
  const paths = isRoot ? [''] : rocket ? [template(rocket.key) ?? []].flat() : written;
  const helperName = option(call, 'as');
  const isNameComputed = helperName
    ? literal(helperName) === undefined && !(helperName instanceof NilNode || helperName instanceof FalseNode)
    : paths.some((path) => path.includes(WILDCARD));
  if (paths.length === 0 || isNameComputed) skip();
  const to = option(call, 'to') ?? rocket?.value;
  const target = (isRoot ? written[0] : undefined) ?? literal(to);
  const verbs = call.name === 'match' ? literals(option(call, 'via')) : [isRoot ? 'get' : call.name];

  for (const path of paths) {
    const word = isRoot ? 'root' : /^[\w/-]*$/.test(path) ? path : undefined;
    const [, folder, last] =
      /^\/?(?:([\w/-]+)\/)?([\w-]+)$/.exec(path)?.map((part) => part?.replaceAll('-', '_')) ?? [];
    const [named, action] = target?.includes('#') ? target.split('#') : [undefined, target];
    const controller = named || (text(call, 'controller') ?? scope.controller ?? folder);
    const module = { ...scope, module: inModule(scope, text(call, 'module') ?? '') };
    const isToApp = controller === undefined || (to !== undefined && target === undefined);
    const route: Route = {
      verb: verbs
        .join('|')
        .toUpperCase()
        .replace(/^(ALL)?$/, 'ANY'),
      path: joinPaths(scope.path, text(call, 'path') ?? path),
      names: namesOf(call, word, scope),
    };
    add(
      isToApp
        ? route
        : { ...route, controller: inModule(module, controller), action: action ?? text(call, 'action') ?? last },
      call,
    );
  }
};

/** `devise_for :users, controllers: { sessions: "users/sessions" }`. The gem decides the paths. */
const namedControllers: Handler = (call, scope, { add, skip }) => {
  skip();
  const pairs = call.name === 'controllers' ? pairsOf(call) : (option(call, 'controllers')?.childNodes() ?? []);
  for (const controller of pairs.flatMap((pair) => literal(pair?.childNodes()[1]) ?? []))
    add({ names: [], controller: inModule(scope, controller) }, call);
};

/** `mount Shop::Engine, at: "/shop"` makes `shop_path`. The routes of what is mounted cannot be read. */
const mount: Handler = (call, scope, { add, skip }) => {
  skip();
  const app = constantPath(argumentsOf(call)[0]) ?? constantPath(pairsOf(call)[0]?.key);
  const name = text(call, 'as') ?? (app && underscore(app.replace(/::Engine$|::/g, '')));
  if (name) add({ names: [join('_', scope.as, name)] }, call);
};

const draw: Handler = (call, { as }, { skip, drawInside }) => {
  skip();
  const name = literal(argumentsOf(call)[0]);
  if (name !== undefined && as) drawInside({ name, as });
};

const each = (names: string, handler: Handler) => names.split(' ').map((name): [string, Handler] => [name, handler]);

const HANDLERS = new Map<string, Handler>([
  ...each('namespace scope controller shallow', nest),
  ...each('resources resource', resources),
  ...each('get post put patch delete match root', verb),
  ...each('member collection new', (call, scope, { read }) => read(blockOf(call), at(call.name as Level, scope))),
  ...each('devise_for controllers', namedControllers),
  ['mount', mount],
  ['draw', draw],
  ['direct', (call, _, { add }) => add({ names: literals(argumentsOf(call)[0]) }, call)],
  ['concern', (call, _, { concerns }) => concerns.set(literal(argumentsOf(call)[0]) ?? '', blockOf(call))],
  ['concerns', (call, scope, reader) => applyConcerns(argumentsOf(call).flatMap(literals), scope, reader)],
]);

export const ROUTING_METHODS = [...HANDLERS.keys()].filter((name) => name !== 'new' && name !== 'draw');

export function readRoutes(statements: Node[], sink: RouteSink): void {
  const reader: Reader = {
    ...sink,
    concerns: new Map(),
    read(nodes, scope) {
      for (const node of nodes) {
        const call = node instanceof CallNode && !node.receiver ? node : undefined;
        const handler = call && HANDLERS.get(call.name);
        // A gem's macro.
        if (call && !handler && !call.block) sink.skip();
        // A loop counts once for each entry of its list, so that moving a route into the list is noticed.
        if (node instanceof CallNode && node.block) entriesOf(node.receiver)?.forEach(() => sink.skip());
        if (handler) handler(call, scope, reader);
        else
          reader.read(
            node.childNodes().filter((child) => child !== null),
            scope,
          );
      }
    },
  };
  reader.read(statements, { path: '', module: '', as: '', base: { path: '', as: '' } });
}
