// What answers a route: a public method of its controller, or a template of the action's name.
import { underscore } from 'inflection';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { isPartial, viewFolderOf } from '../files.js';
import { fitsPattern } from '../names.js';
import type { RubyClass, RubyModel } from './classes.js';
import { callsGeneratingMacro } from './evidence.js';
import { isOfGem } from './gem-classes.js';
import { gemsAround, resemblesGem } from './gems.js';
import { definitionsOf, resolveMethod, type Method } from './methods.js';
import { constantLike } from './references/resolver.js';
import { controllerNames } from './references/route.js';
import type { ActionRoute } from './routes.js';

export function controllerOf({ controller, engine }: ActionRoute, model: RubyModel): RubyClass | undefined {
  const [name] = controllerNames(controller, engine).flatMap((each) => constantLike(each, model.snapshot) ?? []);
  return name === undefined ? undefined : model.classNamed(name);
}

/** A gem's controllers are in its namespace: `rails/health`, `devise/sessions`. */
function mayBeControllerOfGem(route: ActionRoute, { graph, snapshot }: RubyModel): boolean {
  const [name = ''] = controllerNames(route.controller, route.engine);
  const [root = ''] = name.split('::');
  const { names, isComplete } = gemsAround(route.file, graph);
  const isOwnNamespace = () => graph.files().some((file) => file.includes(`controllers/${underscore(root)}/`));
  return (
    isOfGem(name, route.file, snapshot) ||
    names.some((gem) => resemblesGem(root, gem)) ||
    (root !== name && !isComplete && !isOwnNamespace())
  );
}

/** With one of these, a controller chooses its actions or its templates by rules of its own. */
const DISPATCHERS =
  'action_missing method_missing method_for_action default_render action_methods controller_path local_prefixes _prefixes';

const dispatchesItself = (type: RubyClass) =>
  DISPATCHERS.split(' ').some((name) =>
    (['instance', 'class'] as const).some((side) => !definitionsOf(type, side, name).next().done),
  );

/** Rails looks in the folder of the controller, and in those of its superclasses. */
function templateOf(route: ActionRoute, type: RubyClass, { snapshot }: RubyModel): string | undefined {
  const folders = type
    .parts()
    .flatMap(({ file, owner }) => [viewFolderOf(file) ?? [], underscore(owner.replace(/Controller$/, ''))].flat());
  return [...new Set([route.controller, ...folders])]
    .flatMap((folder) => snapshot.filesDeclaring(`view:${folder}/${route.action}`))
    .find((file) => !isPartial(file));
}

/** An ancestor from a gem that may bring actions. What the app's base controller mixes in brings only helpers. */
function mayInheritActions(type: RubyClass, model: RubyModel): boolean {
  const unknown = type.unknownAncestors();
  const base = type.ancestors.findLast((name) => !model.classNamed(name).isModule) ?? type.name;
  const shared = base === type.name ? [] : model.classNamed(base).unknownAncestors();
  const isOfRails = (name: string) => /^(::)?(Action[A-Z]|Active[A-Z]|Abstract|Rails\b|Pundit\b|Pagy\b)/.test(name);
  return (
    !unknown.some((name) => /^(::)?ActionController::(Base|API|Metal)$/.test(name)) ||
    unknown.some((name) => !isOfRails(name) && !shared.includes(name))
  );
}

/** A template has its path as the label. */
export function resolveAction(route: ActionRoute, model: RubyModel): Resolution<Method> {
  if (route.isDrawn) return UNKNOWN;
  const { action } = route;
  const type = controllerOf(route, model);
  if (!type) return mayBeControllerOfGem(route, model) ? UNKNOWN : missing();
  const [method] = definitionsOf(type, 'instance', action);
  if (method && !method.member.private && !method.member.protected) return found(method);
  const template = templateOf(route, type, model);
  if (template !== undefined) return found({ file: template, owner: '', label: template });

  const receiver = { kind: 'instance', name: type.name, isExact: true } as const;
  const isComputed = type
    .parts()
    .some(({ definition }) => definition.generates?.some((each) => fitsPattern(each, action)));
  // `public :show` makes an inherited method an action.
  const mayBePublic = method && method.owner !== type.name;
  if (isComputed || mayBePublic || mayInheritActions(type, model) || dispatchesItself(type)) return UNKNOWN;
  // A gem's macro, such as `inherit_resources`, may define any action.
  if (callsGeneratingMacro(type, model, ({ file }) => !file.endsWith('/application_controller.rb'))) return UNKNOWN;
  return missing(resolveMethod(receiver, action, model).mayBeAdded ? 'likely' : 'certain');
}
