// A route that leads to no controller, or to no action and no template.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { baseNameOf } from '../../../graph/paths.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Finding, Unresolved } from '../../check.js';
import { definitionIn } from '../../resolution.js';
import type { Reference } from '../facts.js';
import { holdsRoutes, isForAnotherProject, isPartial, viewNameOf } from '../files.js';
import { controllerOf, resolveAction } from '../model/actions.js';
import type { RubyModel } from '../model/classes.js';
import { controllerNames } from '../model/references/route.js';
import { hasAction, routesIn, type ActionRoute } from '../model/routes.js';
import { didYouMean, findingFor, notDefined, type Context, type RubyCheck } from './shared/context.js';
import { nameOf, renameOf, type Declared } from './shared/declarations.js';
import { lostClassOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

/** Apps commonly leave out some actions of a `resources` that does not list them. */
const listedRoutesIn = perObject(({ snapshot }: RubyModel): ActionRoute[] =>
  routesIn(snapshot)
    .filter(hasAction)
    .filter(({ isImplied, file }) => !isImplied && !isForAnotherProject(file)),
);

const keyOf = ({ controller, action, engine = '' }: ActionRoute) => `${engine} ${controller}#${action}`;
const keysIn = perObject((model: RubyModel) => new Set(routesIn(model.snapshot).filter(hasAction).map(keyOf)));

/** The routes whose action the change may take away: it removes or hides a method or a template of that name. */
const routesAtRisk = perObject(({ declarations, comparison, models }: Context): ActionRoute[] => {
  const { removed, restricted, reparented } = declarations;
  const isOfController = ({ file }: Declared) => file.includes('controller');
  const methods = [...removed.filter(({ member }) => member && !member.private), ...restricted].filter(isOfController);
  const views = comparison.changes.flatMap(pathsOf).filter((file) => !comparison.after.node(file) && !isPartial(file));
  const actions = new Set([...methods.map(nameOf), ...views.flatMap((file) => viewNameOf(file) ?? []).map(baseNameOf)]);
  const losesAncestors = reparented.some(isOfController);
  if (actions.size === 0 && !losesAncestors) return [];
  return listedRoutesIn(models.after).filter(({ action }) => losesAncestors || actions.has(action));
});

function lostActionOf(route: ActionRoute, before: RubyModel, after: RubyModel, context: Context): Finding | undefined {
  const now = resolveAction(route, after);
  const type = now.status === 'missing' ? controllerOf(route, after) : undefined;
  const old = type && definitionIn(resolveAction(route, before));
  if (!old || now.status !== 'missing') return undefined;
  const files = [old.file, ...(controllerOf(route, before)?.parts() ?? []).map(({ file }) => file)];
  const cause = files.map(context.changeOf).find(Boolean);
  const renamedTo = renameOf(old.owner, old.label, context.declarations);
  const reason = noAction(route) + (renamedTo ? ` (renamed to ${renamedTo}?)` : '');
  return cause && { symbol: type.name, reason, certainty: now.certainty, cause: cause.file };
}

const noAction = ({ action }: ActionRoute) => `has no action or template \`${action}\``;

function faultOf(route: ActionRoute, model: RubyModel): Unresolved[] {
  const resolution = resolveAction(route, model);
  if (resolution.status !== 'missing') return [];
  const [{ line, action, controller, engine }, { certainty }] = [route, resolution];
  const type = controllerOf(route, model);
  if (!type) return [{ line, symbol: controllerNames(controller, engine)[0] ?? '', reason: notDefined(), certainty }];
  const actions = type.parts().flatMap(({ members }) => members.filter((each) => each.parameters && !each.private));
  const near = nearlyIdentical(
    action,
    actions.map(({ name }) => name).filter((name) => name !== action),
  );
  const reason = noAction(route) + didYouMean(near);
  return [{ line, key: keyOf(route), symbol: type.name, reason, certainty }];
}

export const routeCheck: RubyCheck<ActionRoute | Reference> = {
  id: 'route',
  candidates: (context) => [
    ...routesAtRisk(context).map(({ file }) => file),
    ...usersOfRemovedFiles(context).filter(holdsRoutes),
  ],
  uses: (source, context) => [
    ...referencesOf(source, 'route'),
    ...routesAtRisk(context).filter(({ file }) => file === source.file),
  ],
  judge(use, source, context) {
    if ('action' in use) return lostActionOf(use, source.before, source.after, context);
    const target = lostClassOf(use, source);
    return findingFor(target && { target, certainty: 'certain' }, use, source, context);
  },
  mayHaveUnresolved: holdsRoutes,
  unresolved({ file, model, before, after }, { comparison }) {
    // Each controller costs a read, so a route that both sides have is left to `judge`.
    const others = comparison.isAudit ? undefined : keysIn(model === after ? before : after);
    return listedRoutesIn(model)
      .filter((route) => route.file === file && !others?.has(keyOf(route)))
      .flatMap((route) => faultOf(route, model));
  },
};
