// The Rake tasks of a project, and whether a name is one of them.
import { perObject } from '../../../graph/collections.js';
import { rubyFactsIn } from '../facts.js';
import { fitsPattern, fold } from '../names.js';
import type { RubyModel } from './classes.js';
import { gemsAround, textOf } from './gems.js';

/** A name has WILDCARD where it is computed. */
export const tasksIn = (file: string, { graph }: RubyModel): string[] =>
  (rubyFactsIn(graph, file)?.declarations ?? []).flatMap(([key]) => (key.startsWith('task:') ? key.slice(5) : []));

export const tasksOf = perObject((model: RubyModel): string[] =>
  model
    .mentioning('task')
    .concat(model.graph.files().filter((file) => file.endsWith('.rake')))
    .flatMap((file) => tasksIn(file, model)),
);

const RAILS_TASK =
  /^(about|action_\w+|active_\w+|app|assets|cache_digests|credentials|css|default|dev|encrypted|environment|javascript|log|notes|railties|spec|stats|test|time|tmp|yarn|zeitwerk)$/;

/** Projects keep many tasks of their own in this namespace. */
const DATABASE_TASK =
  /^db(:(abort_if_\w+|charset|check_\w+|collation|create|drop|encryption|environment|fixtures|forward|load_config|migrate|prepare|purge|reset|rollback|schema|seed:replant|setup|structure|system|test|truncate_all|version)(:|$)|(:seed)?$)/;

/** Whether the project, Rails or a gem may define a task. */
export function mayBeTask(name: string, file: string, model: RubyModel): boolean {
  const { graph } = model;
  const words = name.split(':');
  const first = words[0] ?? '';
  // A name is also looked up in the namespaces around its use, and a task may stand in one that was not read.
  const isMeant = (task: string) => fitsPattern(task, name) || task.endsWith(`:${name}`) || task === words.at(-1);
  const isUnread = (each: string) =>
    (/(^|\/)Rakefile$/.test(each) && textOf(graph, each).includes(words.at(-1) ?? '')) ||
    (each.endsWith('.rake') && (graph.nodeOf(each).problem !== undefined || !graph.nodeOf(each).language));
  return (
    RAILS_TASK.test(first) ||
    DATABASE_TASK.test(name) ||
    tasksOf(model).some(isMeant) ||
    (first !== 'db' && gemsAround(file, graph).names.some((gem) => fold(gem).includes(fold(first)))) ||
    graph.files().some(isUnread)
  );
}
