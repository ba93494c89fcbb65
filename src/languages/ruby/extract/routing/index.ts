// Reads Rails' routing DSL into a flat list of verbs, paths, helper names and actions.
import * as prism from '@ruby/prism/src/nodes.js';
import { singularize, underscore } from 'inflection';
import { WILDCARD } from '../../facts.js';
import { inModule, joinNames, joinPaths } from '../../route-names.js';
import { argumentsOf, blockOf, constantPath, pairsOf, type Node } from '../syntax.js';
import { applyConcerns, resources } from './resources.js';
import { at, topScope, type Level, type RouteScope } from './scope.js';
import { statementOf, withOptions, type Handler, type Reader, type RouteSink, type Statement } from './statement.js';
import { optionsIn, parametersOf, textOf, turnsOf, type Variables } from './values.js';
import { verb } from './verbs.js';

const INHERITED = ['to', 'action', 'via', 'only', 'except'];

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
