// What the blocks around a route add to it.
import type { Route } from '../../facts.js';
import { joinNames, joinPaths } from '../../route-names.js';
import type { Node } from '../syntax.js';
import type { Variables } from './values.js';

export interface Resource {
  isSingle: boolean;
  segment: string;
  param: string;
  plural: string;
  singular: string;
}

/** `resource` is directly inside `resources` or `resource`, and `nested` is below one of its members. */
export type Level = 'resource' | 'collection' | 'member' | 'new' | 'nested' | 'root';

export interface RouteScope {
  path: string;
  module: string;
  as: string;
  controller?: string;
  /** The path and name that a shallow resource's members keep: those of the namespaces around it. */
  base: { path: string; as: string };
  isShallow?: boolean;
  resource?: Resource;
  level?: Level;
  /** The options that routes inherit from `scope`, such as `to:` and `only:`. */
  inherited: ReadonlyMap<string, Node>;
  /** The options that `with_options` adds to each call. */
  added: ReadonlyMap<string, Node>;
  /** The segments that have a default. */
  defaults: string[];
  /** From `path_names: { edit: "change" }`. */
  pathNames: ReadonlyMap<string, string>;
  variables: Variables;
}

export const topScope = (variables: Variables): RouteScope => ({
  path: '',
  module: '',
  as: '',
  base: { path: '', as: '' },
  inherited: new Map(),
  added: new Map(),
  defaults: [],
  pathNames: new Map(),
  variables,
});

/** The scope of the routes on a resource's collection, on one member, or below one. Any other scope stays as it is. */
export function at(level: Level, scope: RouteScope): RouteScope {
  if (!scope.resource || scope.level !== 'resource') return scope;
  const { isSingle, segment, param, singular } = scope.resource;
  const isOnMember = level === 'member' || level === 'nested';
  const start = scope.isShallow && !isSingle && isOnMember ? scope.base : scope;
  const id = level === 'nested' ? `:${singular}_${param}` : `:${param}`;
  const ending = level === 'new' ? (scope.pathNames.get('new') ?? 'new') : isOnMember && !isSingle ? id : undefined;
  return {
    ...scope,
    level,
    path: joinPaths(start.path, segment, ending),
    as: level === 'nested' ? joinNames(start.as, singular) : start.as,
  };
}

/** On a resource, the route's own word comes before the scope's: `preview_admin_post`. Elsewhere it comes last. */
export function helperOf(word: string, { as, level, resource }: RouteScope): Pick<Route, 'names' | 'namePrefix'> {
  const { singular = '', plural = '', isSingle } = resource ?? {};
  if (level === undefined || level === 'nested' || level === 'resource') return { names: [joinNames(as, word)] };
  const collection = !isSingle && singular === plural ? `${plural}_index` : plural;
  if (level === 'root') return { names: [joinNames(as, collection, word)] };
  const namePrefix = joinNames(word, level === 'new' ? 'new' : undefined) || undefined;
  // Rails adds `_index` where the singular is the plural, which the app's own inflections decide.
  const endings = level !== 'collection' ? [singular] : isSingle ? [plural] : [plural, `${plural}_index`];
  return { names: endings.map((ending) => joinNames(namePrefix, as, ending)), namePrefix };
}
