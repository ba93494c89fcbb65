// Stimulus. The JS side reads and declares the controllers, and the Ruby side looks up the names that views use.
import type { Facts, Graph } from '../graph/types.js';

/** Declared by a file that is named after the controller. */
export const controllerKey = (identifier: string): string => `stimulus controller:${identifier}`;

/** Declared by a file that calls `register`, with a `Registration`. */
export const REGISTRATIONS = 'stimulus registrations';

/** Declared by such a file if its class can be read, with its identifiers. */
export const CONTROLLERS = 'stimulus controllers';

/** `application.register("menu", Menu)`. */
export interface Registration {
  /** Absent if it is computed. */
  identifier?: string;
  /** The position of the import whose default export is registered. Absent for any other class. */
  from?: number;
}

/** The class that a module exports by default. */
export interface ControllerClass {
  /** Its methods and fields, and the properties that it assigns. */
  members: string[];
  targets: string[];
  /** The position of the import whose default export it extends. Absent if it extends Stimulus's `Controller`. */
  base?: number;
  /** It may get other members, as from a mixin that is given `this`. */
  mayHaveOtherMembers?: true;
  mayHaveOtherTargets?: true;
}

export interface StimulusFacts extends Facts {
  controller?: ControllerClass;
  registrations?: Registration[];
}

/**
 * What Stimulus's loaders call a file: `admin--user-menu` for `controllers/admin/user_menu_controller.js`. Outside a
 * known folder, the name may start at any folder.
 */
export function identifiersOf(file: string): string[] {
  const path = /^(.*)[_-]controller\.[cm]?[jt]sx?$/s.exec(file)?.[1];
  if (path === undefined) return [];
  const steps = path.replaceAll('_', '-').split('/');
  const roots = [...steps.keys()].filter((at) => /^(controllers|components)$/.test(steps[at - 1] ?? ''));
  return (roots.length > 0 ? roots : [...steps.keys()]).map((at) => steps.slice(at).join('--'));
}

export const stimulusFactsIn = (graph: Graph, file: string): StimulusFacts | undefined =>
  graph.node(file)?.language === 'js' ? graph.facts(file) : undefined;

/** Whether a change to this file may take away a name that a view uses. */
export function suppliesControllers(file: string, graph: Graph): boolean {
  const { controller, registrations } = stimulusFactsIn(graph, file) ?? {};
  return identifiersOf(file).length > 0 || controller !== undefined || registrations !== undefined;
}
