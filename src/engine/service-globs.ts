// Where an app keeps its logic, when that is not in app/services.
import { groupBy } from '../graph/collections.js';
import type { Graph } from '../graph/types.js';
import type { Project } from './project.js';

const LOGIC =
  /(?:^|\/)(app\/(?:interactors|interactions|operations|commands|actions|use_cases|usecases|organizers|transactions|workflows|concepts))\/.*\.rb$/s;
const MIN_FILES = 5;

/** What `serviceGlobs` should be, if a folder that it leaves out holds a fair part of the logic. */
export function proposedServiceGlobs(graph: Graph, { config }: Project): string[] | undefined {
  const withRole = (role: string, files: string[]) => files.filter((file) => graph.nodeOf(file).role === role);
  const candidates = withRole(
    'source',
    graph.files().filter((file) => LOGIC.test(file)),
  );
  if (candidates.length < MIN_FILES) return undefined;
  const services = withRole('service', graph.files()).length;
  const folders = [...groupBy(candidates, (file) => LOGIC.exec(file)?.[1])].filter(
    ([, { length }]) => length >= Math.max(MIN_FILES, services / 4),
  );
  const kept = services > 0 ? config.serviceGlobs : [];
  return folders.length > 0 ? [...kept, ...folders.map(([folder]) => `**/${folder}/**/*.rb`)] : undefined;
}
