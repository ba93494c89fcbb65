// Reads Rails' routing DSL into a flat list of verbs, paths, helper names and actions.
import * as prism from '@ruby/prism/src/nodes.js';
import { pluralize, singularize, underscore } from 'inflection';
import { WILDCARD, type Route, type RoutePrefix } from '../../facts.js';
import { inModule, joinNames, joinPaths } from '../../route-names.js';
import { argumentsOf, blockOf, constantPath, pairsOf, type Node } from '../syntax.js';
import { at, helperOf, topScope, type Level, type RouteScope } from './scope.js';
import {
  isHash,
  isNothing,
  optionsIn,
  parametersOf,
  textOf,
  textsOf,
  turnsOf,
  valueOf,
  type Variables,
} from './values.js';

export interface RouteSink {
  add(route: Omit<Route, 'line'>, node: Node): void;
  /** Notes a statement whose routes cannot be read. `names` is what their helpers may be called, with WILDCARD. */
  skip(names: string): void;
  draw(file: string, prefix: RoutePrefix): void;
  mount(app: string, path: string): void;
}

interface Reader extends RouteSink {
  concerns: Map<string, Node[]>;
  read(nodes: Node[], scope: RouteScope): void;
}

/** A call of the DSL, with its arguments worked out. */
interface Statement {
  call: prism.CallNode;
  /** The arguments before the options. */
  nodes: Node[];
  texts: string[];
  options: Map<string, Node>;
  text(option: string): string | undefined;
}

type Handler = (statement: Statement, scope: RouteScope, reader: Reader) => void;

function statementOf(call: prism.CallNode, { variables, added }: RouteScope): Statement {
  const all = argumentsOf(call);
  const nodes = all.filter((node) => !isHash(valueOf(node, variables)));
  const options = new Map([...added, ...optionsIn(all.at(-1), variables)]);
  const texts = nodes.flatMap((node) => textsOf(node, variables));
  return { call, nodes, texts, options, text: (option) => textOf(options.get(option), variables) };
}

const INHERITED = ['to', 'action', 'via', 'only', 'except'];
const OWN_OPTIONS = /^(path|as|module|controller|action|to|via|on|only|except|param|constraints|defaults|shallow\w*)$/;

/** Applies the options that `scope`, `namespace`, `resources` and a single route have in common. */
function withOptions({ options, text }: Statement, scope: RouteScope): RouteScope {
  const { variables } = scope;
  const defaults = optionsIn(options.get('defaults'), variables);
  const pathNames = [...optionsIn(options.get('path_names'), variables)];
  const shallow = options.get('shallow');
  // Rails takes an option that it does not know for a default, unless it is a constraint.
  const others = [...options].flatMap(([key, value]) =>
    OWN_OPTIONS.test(key) || value instanceof prism.RegularExpressionNode ? [] : key,
  );
  return {
    ...scope,
    module: options.has(WILDCARD) ? WILDCARD : inModule(scope.module, text('module') ?? ''),
    controller: text('controller') ?? textOf(defaults.get('controller'), variables) ?? scope.controller,
    base: {
      path: joinPaths(scope.base.path, text('shallow_path')),
      as: joinNames(scope.base.as, text('shallow_prefix')),
    },
    isShallow: shallow ? !isNothing(shallow) : scope.isShallow,
    defaults: [...scope.defaults, ...defaults.keys(), ...others],
    pathNames: new Map([
      ...scope.pathNames,
      ...pathNames.map(([key, node]) => [key, textOf(node, variables) ?? key] as const),
    ]),
  };
}

const nest: Handler = (statement, outer, { read }) => {
  const { call, texts, options, text } = statement;
  const name = call.name === 'namespace' ? texts[0] : undefined;
  const around = name === undefined ? outer : at('nested', outer);
  const scope = withOptions(statement, around);
  const path = options.has('path') ? text('path') : texts.join('/');
  const as = options.has('as') ? text('as') : options.has(WILDCARD) ? WILDCARD : name?.replaceAll('/', '_');
  const keepsBase = name === undefined && around.level === 'nested';
  const isReplaced = (key: string) => /^(only|except)$/.test(key) && (options.has('only') || options.has('except'));
  read(blockOf(call), {
    ...scope,
    path: joinPaths(scope.path, path),
    as: joinNames(scope.as, as),
    module: options.has('module') ? scope.module : inModule(scope.module, name ?? ''),
    base: {
      path: keepsBase || options.has('shallow_path') ? scope.base.path : joinPaths(scope.base.path, path),
      as: keepsBase || options.has('shallow_prefix') ? scope.base.as : joinNames(scope.base.as, as),
    },
    inherited: new Map([
      ...[...scope.inherited].filter(([key]) => !isReplaced(key)),
      ...[...options].filter(([key]) => INHERITED.includes(key)),
    ]),
  });
};

function applyConcerns(names: string[], scope: RouteScope, reader: Reader): void {
  for (const name of names) {
    const body = reader.concerns.get(name);
    if (!body?.length) reader.skip(WILDCARD);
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

const resources: Handler = (statement, around, reader) => {
  const { call, texts, options, text } = statement;
  const isSingle = call.name === 'resource';
  const scope = withOptions(statement, at('nested', around));
  const limits = options.has('only') || options.has('except') ? options : scope.inherited;
  const listed = (key: string) => textsOf(limits.get(key), scope.variables);
  const isImplied = !limits.has('only') || isNothing(limits.get('only')) || listed('only').includes(WILDCARD);
  const actions = ACTIONS.filter(
    ([action]) =>
      (isImplied || listed('only').includes(action)) &&
      !listed('except').includes(action) &&
      !(isSingle && action === 'index'),
  );
  if (options.has(WILDCARD) || statement.nodes.length > texts.length) reader.skip(WILDCARD);
  for (const name of texts) {
    const [plural, segment, param] = [text('as') ?? name, text('path') ?? name, text('param') ?? 'id'];
    const controller = text('controller') ?? (isSingle ? pluralize(name) : name);
    const resource = { isSingle, segment, param, plural, singular: isSingle ? plural : singularize(plural) };
    const inside: RouteScope = { ...scope, controller, resource, level: 'resource' };
    reader.read(blockOf(call), inside);
    applyConcerns(textsOf(options.get('concerns'), scope.variables), inside, reader);
    for (const [action, verb, level] of actions) {
      const on = at(level, inside);
      const route = {
        verb,
        path: action === 'edit' ? joinPaths(on.path, on.pathNames.get(action) ?? action) : on.path,
        ...helperOf(action === 'edit' ? action : '', on),
        controller: inModule(scope.module, controller),
        action,
        defaults: scope.defaults.length > 0 ? scope.defaults : undefined,
        isImplied: isImplied || undefined,
      };
      reader.add(route, call);
    }
  }
};

const CANONICAL = /^(index|create|new|show|update|destroy)$/;
const isOnResource = ({ level }: RouteScope) => level === 'collection' || level === 'member' || level === 'new';
const isWord = (path: string) => /^[\w/-]+$/.test(path.replaceAll(WILDCARD, '_'));

/** `to` is the route's `to:`, or what stands after its `=>`. Empty for a redirect or a Rack app. */
function targetOf(path: string, to: Node | undefined, { text }: Statement, scope: RouteScope) {
  const target = textOf(to, scope.variables);
  if (target === WILDCARD) return {};
  const given = text('action') ?? textOf(scope.inherited.get('action'), scope.variables);
  const [, folder, last] = /^\/?([\w-]+(?:\/[\w-]+)*)\/([\w-]+)$/.exec(path.replace(/\(\.:format\)$/, '')) ?? [];
  const shorthand =
    target === undefined && given === undefined && folder ? `${folder}#${last}`.replaceAll('-', '_') : '';
  const pair = (target?.includes('#') ? target : shorthand).split('#');
  const isAction = valueOf(to, scope.variables) instanceof prism.SymbolNode;
  const own = isWord(path) && !/.\//.test(path) ? path.replace('/', '').replaceAll('-', '_') : undefined;
  const controller = pair[0] || (target && !isAction && pair.length === 1 ? target : scope.controller);
  const action = pair[1] || (isAction ? target : (given ?? (path.includes(':action') ? undefined : own)));
  // `get :stats` directly inside `namespace :board` leads to `board#stats`.
  const full = controller === undefined ? scope.module : inModule(scope.module, controller);
  return full ? { controller: full, action } : {};
}

/** `get "a", to: "b#c"`, `get "a" => "b#c"`, `get :a` inside a resource, `get "b/c"` and `root "b#c"`. */
const verb: Handler = (statement, outer, { add, skip }) => {
  const { call, nodes, options, text } = statement;
  const { variables, inherited, resource } = outer;
  const isRoot = call.name === 'root';
  const level = text('on') ?? (resource?.isSingle ? 'member' : isRoot ? 'root' : 'nested');
  const scope = withOptions(statement, at(level as Level, outer));
  const rocket = nodes.length > 0 ? undefined : pairsOf(call).find(({ key }) => !(key instanceof prism.SymbolNode));
  const written = isRoot ? [] : rocket ? [rocket.key] : nodes;
  const to = (isRoot ? nodes[0] : rocket?.value) ?? options.get('to') ?? inherited.get('to');
  const via = call.name === 'match' ? textsOf(options.get('via') ?? inherited.get('via'), variables) : [call.name];
  const verbs = isRoot ? 'GET' : via.join('|').toUpperCase();
  const paths = written.flatMap((node) => textsOf(node, variables).map((path) => ({ path, node })));
  if ((paths.length === 0 && !isRoot) || options.has(WILDCARD)) skip(WILDCARD);

  for (const { path, node } of isRoot ? [{ path: '', node: undefined }] : paths) {
    const isPlain = isOnResource(scope) && CANONICAL.test(path);
    const isSymbol = valueOf(node, variables) instanceof prism.SymbolNode;
    const ending = text('path') ?? (isSymbol ? (isPlain ? '' : (scope.pathNames.get(path) ?? path)) : path);
    const implied = isRoot ? 'root' : isPlain ? '' : isWord(path) ? path : scope.resource ? undefined : '';
    const word = options.has('as') ? text('as') : implied;
    const helper = word === undefined ? undefined : helperOf(joinPaths(word).replace(/[/-]/g, '_'), scope);
    const route = {
      verb: /^(ALL)?$/.test(verbs) || verbs.includes(WILDCARD) ? 'ANY' : verbs,
      path: joinPaths(scope.path, ending),
      ...helper,
      names: helper?.names.filter(Boolean) ?? [],
      ...targetOf(path, to, statement, scope),
      defaults: scope.defaults.length > 0 ? scope.defaults : undefined,
    };
    add(route, call);
  }
};

/** `controllers: { sessions: "users/sessions" }`. The gem decides the paths. */
function addControllers(options: Map<string, Node>, call: Node, scope: RouteScope, { add }: Reader): void {
  for (const node of options.values())
    add({ names: [], controller: inModule(scope.module, textOf(node, scope.variables) ?? WILDCARD) }, call);
}

/** `devise_for :users` makes helpers such as `new_user_session_path`. */
const devise: Handler = ({ call, texts, options, text }, scope, reader) => {
  for (const name of texts)
    reader.skip(`${WILDCARD}${text('singular') ?? singularize(text('as') ?? name)}_${WILDCARD}`);
  addControllers(optionsIn(options.get('controllers'), scope.variables), call, scope, reader);
  reader.read(blockOf(call), scope);
};

const doorkeeper: Handler = ({ call, options }, scope, reader) => {
  reader.skip(options.has('scope') ? WILDCARD : `${WILDCARD}oauth_${WILDCARD}`);
  reader.read(
    blockOf(call).filter((node) => !(node instanceof prism.CallNode && node.name === 'skip_controllers')),
    scope,
  );
};

/** `mount Shop::Engine, at: "/shop"` makes `shop_path`, or `shop_engine_path` if the engine is not isolated. */
const mount: Handler = ({ call, nodes, text }, outer, reader) => {
  const scope = at('nested', outer);
  const rocket = nodes.length > 0 ? undefined : pairsOf(call)[0];
  const app = constantPath(nodes[0] ?? rocket?.key)?.replace(/^::/, '');
  const path = text('at') ?? textOf(rocket?.value, scope.variables) ?? WILDCARD;
  const full = underscore(app?.replaceAll('::', '') ?? '');
  const own = text('as') ? [text('as')] : [full, full.replace(/_engine$/, ''), joinPaths(path).replace(/\W/g, '_')];
  reader.add({ names: [...new Set(own)].flatMap((name) => (name ? joinNames(scope.as, name) : [])) }, call);
  if (app) reader.mount(app, joinPaths(scope.path, path));
};

const draw: Handler = ({ texts: [name = WILDCARD] }, scope, reader) => {
  const { path, module, as, controller, isShallow, inherited, added, defaults } = at('nested', scope);
  // The other file is read on its own, so only a prefix can be added to its routes.
  const isPrefix = controller === undefined && !isShallow && inherited.size + added.size === 0;
  if (isPrefix && !name.includes(WILDCARD)) reader.draw(name, { path, module, as, defaults });
  else reader.skip(WILDCARD);
};

const onResource: Handler = ({ call }, scope, { read, skip }) =>
  scope.resource ? read(blockOf(call), at(call.name as Level, scope)) : skip(WILDCARD);

/** For a call that reads its block in a changed scope. */
const wrap =
  (change: (statement: Statement, scope: RouteScope) => Partial<RouteScope>): Handler =>
  (statement, scope, { read }) =>
    read(blockOf(statement.call), { ...scope, ...change(statement, scope) });

const withDefaults = wrap(({ options, text }, { defaults, controller, inherited }) => ({
  defaults: [...defaults, ...options.keys()],
  controller: text('controller') ?? controller,
  inherited: new Map([...inherited, ...[...options].filter(([key]) => key === 'action')]),
}));

const each = (names: string, handler: Handler) => names.split(' ').map((name): [string, Handler] => [name, handler]);

const HANDLERS = new Map<string, Handler>([
  ...each('namespace scope', nest),
  ...each('resources resource', resources),
  ...each('get post put patch delete options match root', verb),
  ...each('member collection new nested', onResource),
  ...each(
    'constraints authenticate authenticated unauthenticated devise_scope',
    wrap(() => ({})),
  ),
  ...each('resolve require require_relative default_url_options puts raise', () => undefined),
  ['controller', wrap(({ texts }) => ({ controller: texts[0] }))],
  ['shallow', wrap(() => ({ isShallow: true }))],
  ['with_options', wrap(({ options }) => ({ added: options }))],
  ['defaults', withDefaults],
  ['devise_for', devise],
  ['use_doorkeeper', doorkeeper],
  ['controllers', ({ call, options }, scope, reader) => addControllers(options, call, scope, reader)],
  ['mount', mount],
  ['draw', draw],
  ['direct', ({ call, texts }, _, { add }) => add({ names: texts.slice(0, 1) }, call)],
  ['concern', ({ call, texts }, _, { concerns }) => concerns.set(texts[0] ?? '', blockOf(call))],
  ['concerns', ({ texts }, scope, reader) => applyConcerns(texts, scope, reader)],
]);

export const isRoutingCall = (node: Node): boolean =>
  node instanceof prism.CallNode &&
  !node.receiver &&
  HANDLERS.has(node.name) &&
  !/^(require|puts|raise)/.test(node.name);

function readCall(call: prism.CallNode, scope: RouteScope, reader: Reader): void {
  const { receiver, name } = call;
  // `with_options(…) { |shop| shop.get "cart" }`
  const isOnRouter = !receiver || receiver instanceof prism.SelfNode || receiver instanceof prism.LocalVariableReadNode;
  const handler = isOnRouter ? HANDLERS.get(name) : undefined;
  if (handler) return handler(statementOf(call, scope), scope, reader);
  const turns = turnsOf(call, scope.variables);
  if (turns) return turns.forEach((variables) => reader.read(blockOf(call), { ...scope, variables }));
  // A gem's macro, or `ActiveAdmin.routes(self)`.
  const mayDraw = !receiver || argumentsOf(call).some((node) => node instanceof prism.SelfNode);
  if (mayDraw) reader.skip(WILDCARD);
  const unknown = parametersOf(call).map((parameter) => [parameter, undefined] as const);
  reader.read(blockOf(call), { ...scope, variables: new Map([...scope.variables, ...unknown]) });
}

function childrenOf(node: Node): Node[] {
  if (node instanceof prism.DefNode || node instanceof prism.ClassNode || node instanceof prism.ModuleNode) return [];
  const condition = 'predicate' in node ? node.predicate : undefined;
  return node.childNodes().filter((child): child is Node => child !== null && child !== condition);
}

/** A loop inside loops could otherwise make any number of routes. */
const MAX_STATEMENTS = 200_000;

export function readRoutes(statements: Node[], constants: Variables, sink: RouteSink): void {
  let count = 0;
  const reader: Reader = {
    ...sink,
    concerns: new Map(),
    read(nodes, outer) {
      let scope = outer;
      for (const node of nodes) {
        if (++count === MAX_STATEMENTS) sink.skip(WILDCARD);
        if (count >= MAX_STATEMENTS) return;
        if (node instanceof prism.CallNode) readCall(node, scope, reader);
        else if (node instanceof prism.LocalVariableWriteNode || node instanceof prism.ConstantWriteNode)
          scope = { ...scope, variables: new Map([...scope.variables, [node.name, node.value]]) };
        else reader.read(childrenOf(node), scope);
      }
    },
  };
  reader.read(statements, topScope(constants));
}
