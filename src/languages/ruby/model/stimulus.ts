// What a view's name for a Stimulus controller, action or target means in the JavaScript of a snapshot.
import { memoize, perObject } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import {
  controllerKey,
  CONTROLLERS,
  REGISTRATIONS,
  stimulusFactsIn,
  type ControllerClass,
  type Registration,
} from '../../stimulus.js';
import type { Reference } from '../facts.js';
import type { RubyModel } from './classes.js';

const importedBy = (file: string, position: number | undefined, graph: Graph) =>
  position === undefined ? undefined : graph.edges(file).find(({ use }) => use === position)?.to;

const registrationsOf = ({ snapshot }: RubyModel) => snapshot.declared<Registration>(REGISTRATIONS);

export const controllerNamesOf = (model: RubyModel): string[] => [
  ...model.snapshot.declared<string>(CONTROLLERS).map(({ value }) => value),
  ...registrationsOf(model).flatMap(({ value }) => value.identifier ?? []),
];

/** Whether some code gives controllers names that cannot be read. */
export const computesNames = (model: RubyModel): boolean =>
  registrationsOf(model).some(({ value }) => value.identifier === undefined);

/** A controller with all that it inherits. */
export interface Controller extends Omit<ControllerClass, 'base'> {
  /** The files that name it or define it, its own first. */
  files: string[];
}

const MAX_DEPTH = 8;

function controllerIn(file: string | undefined, graph: Graph, depth = 0): Controller {
  const facts = file === undefined || depth > MAX_DEPTH ? undefined : stimulusFactsIn(graph, file);
  const files = file === undefined ? [] : [file];
  const own = facts?.problem ? undefined : facts?.controller;
  if (file === undefined || !own)
    return { files, members: [], targets: [], mayHaveOtherMembers: true, mayHaveOtherTargets: true };
  if (own.base === undefined) return { ...own, files };
  return merged([{ ...own, files }, controllerIn(importedBy(file, own.base, graph), graph, depth + 1)]);
}

const merged = (all: Controller[]): Controller => ({
  files: all.flatMap(({ files }) => files),
  members: all.flatMap(({ members }) => members),
  targets: all.flatMap(({ targets }) => targets),
  mayHaveOtherMembers: all.some((each) => each.mayHaveOtherMembers) || undefined,
  mayHaveOtherTargets: all.some((each) => each.mayHaveOtherTargets) || undefined,
});

const controllersIn = perObject((model: RubyModel) =>
  memoize((identifier: string): Controller | undefined => {
    const { graph, snapshot } = model;
    const registered = registrationsOf(model).flatMap(({ file, value }) => {
      if (value.identifier !== identifier) return [];
      const controller = controllerIn(importedBy(file, value.from, graph), graph);
      return { ...controller, files: [...controller.files, file] };
    });
    const named = snapshot.filesDeclaring(controllerKey(identifier)).map((file) => controllerIn(file, graph));
    return named.length + registered.length > 0 ? merged([...named, ...registered]) : undefined;
  }),
);

/** Where several bundles each have a controller of this name, it has the members of all. */
export const controllerNamed = (identifier: string, model: RubyModel): Controller | undefined =>
  controllersIn(model)(identifier);

/** Every controller has these. */
const BUILT_IN = /^(initialize|connect|disconnect|dispatch)$/;

/** A gem or a package may register a controller, so one that the repository lacks is only likely missing. */
export function resolveStimulusName({ name, form }: Reference, model: RubyModel): Resolution<Controller> {
  const controller = controllerNamed(name, model);
  if (!controller) return missing('likely');
  const [kind, word] = form?.split(' ') ?? [];
  if (word === undefined) return found(controller);
  if (kind === 'target')
    return controller.targets.includes(word) ? found(controller) : controller.mayHaveOtherTargets ? UNKNOWN : missing();
  if (controller.members.includes(word)) return found(controller);
  return controller.mayHaveOtherMembers || BUILT_IN.test(word) ? UNKNOWN : missing();
}
