// The routes of `resources` and `resource`.
import { pluralize, singularize } from 'inflection';
import { WILDCARD } from '../../facts.js';
import { inModule, joinPaths } from '../../route-names.js';
import { blockOf } from '../syntax.js';
import { at, helperOf, type Level, type RouteScope } from './scope.js';
import { withOptions, type Handler, type Reader } from './statement.js';
import { isNothing, textsOf } from './values.js';

export function applyConcerns(names: string[], scope: RouteScope, reader: Reader): void {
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

export const resources: Handler = (statement, around, reader) => {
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
