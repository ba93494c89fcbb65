// The routes of `get`, `post`, `match`, `root` and the like.
import * as prism from '@ruby/prism/src/nodes.js';
import { WILDCARD } from '../../facts.js';
import { inModule, joinPaths } from '../../route-names.js';
import { pairsOf, type Node } from '../syntax.js';
import { at, helperOf, type Level, type RouteScope } from './scope.js';
import { withOptions, type Handler, type Statement } from './statement.js';
import { textOf, textsOf, valueOf } from './values.js';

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
export const verb: Handler = (statement, outer, { add, skip }) => {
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
