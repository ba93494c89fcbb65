// The routes during whose requests some code runs. A URL helper takes a segment that it is not given from the request.
import { underscore } from 'inflection';
import { groupBy, perObject } from '../../../graph/collections.js';
import { baseNameOf, folderOf } from '../../../graph/paths.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { isPartial, viewFolderOf, viewNameOf } from '../files.js';
import { inModule } from '../route-names.js';
import type { RubyModel } from './classes.js';
import { hasAction, routesIn, type ActionRoute } from './routes.js';

const byFolder = perObject(({ snapshot }: RubyModel) =>
  groupBy(routesIn(snapshot).filter(hasAction), ({ controller, engine }) =>
    inModule(underscore(engine ?? ''), controller),
  ),
);

const isController = (file: string) => file.endsWith('_controller.rb');
const isMailer = (file: string) => /(^|\/)app\/mailers\/|_mailer\.rb$/.test(file);

function routesToMethod(file: string, member: Member | undefined, model: RubyModel): ActionRoute[] | undefined {
  const routes = byFolder(model).get(viewFolderOf(file) ?? '');
  if (!routes || model.classNamed(model.graph.nodeOf(file).name).descendants().length > 0) return undefined;
  const own = routes.filter(({ action }) => action === member?.name);
  const isCalled = rubyFactsIn(model.graph, file)?.members.some(
    ({ name, macro, namesOnSelf }) => !macro && name !== member?.name && namesOnSelf.includes(member?.name ?? ''),
  );
  return own.length > 0 && !isCalled ? own : routes;
}

function routesToView(file: string, model: RubyModel, seen: Set<string>): ActionRoute[] | undefined {
  const { graph } = model;
  if (seen.has(file)) return [];
  seen.add(file);
  const view = viewNameOf(file) ?? '';
  const renderers = graph.dependents(file).filter(({ from }) => graph.nodeOf(from).role !== 'test');
  if (renderers.length === 0 || view.startsWith('layouts/')) return undefined;
  const found = renderers.map(({ from }) => {
    if (isMailer(from)) return [];
    if (!isController(from)) return viewNameOf(from) === undefined ? undefined : routesToView(from, model, seen);
    const { members = [], references = [] } = rubyFactsIn(graph, from) ?? {};
    const mayRenderIt = (name: string) => !/^[\w/.]+$/.test(name) || baseNameOf(name).startsWith(baseNameOf(view));
    const renders = references.filter(({ kind, name }) => kind === 'view' && mayRenderIt(name));
    const all = routesToMethod(from, undefined, model);
    const isOwn = !isPartial(file) && viewFolderOf(from) === folderOf(view);
    if (!isOwn || !all) return all;
    return [
      ...all.filter(({ action }) => action === baseNameOf(view)),
      ...renders.flatMap(({ member }) => routesToMethod(from, members[member], model) ?? all),
    ];
  });
  return found.every((routes) => routes !== undefined) ? found.flat() : undefined;
}

/** Empty for a mailer, which has no request. Undefined where the code may run during any request. */
export function routesRunning(file: string, member: Member, model: RubyModel): ActionRoute[] | undefined {
  if (isMailer(file)) return [];
  if (isController(file)) return routesToMethod(file, member, model);
  return viewNameOf(file) === undefined ? undefined : routesToView(file, model, new Set());
}
