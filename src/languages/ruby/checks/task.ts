// A Rake task that is invoked by name, or is a prerequisite, and does not exist: `Rake::Task["prices:sync"]`.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { goneReason } from '../../../graph/findings.js';
import type { Unresolved } from '../../check.js';
import { rubyFactsIn, type Reference, type RubyFacts, type SourceFile } from '../facts.js';
import { isForAnotherProject } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { nearNames } from '../model/constant-lookup.js';
import { hasOnlyPlainGems } from '../model/gems.js';
import { mayBeTask, tasksIn, tasksOf } from '../model/tasks.js';
import { dependentsOf } from './shared/callers.js';
import { notDefined, type Context, type RubyCheck } from './shared/context.js';

/** Each task that is no longer defined, with the file that had it. */
const lostTasksOf = perObject(({ comparison: { changes }, models: { before, after } }: Context) => {
  const tasks = changes.flatMap(pathsOf).flatMap((file) => tasksIn(file, before).map((name) => [name, file] as const));
  return new Map(tasks.filter(([name]) => !after.snapshot.isDeclared(`task:${name}`)));
});

/** Rake looks for a name in each namespace around its use. */
function lostTaskFor({ name, form }: Reference, context: Context): [task: string, file: string] | undefined {
  const written = form === 'bare' ? name.replace(/.*:/, '') : name;
  const isAround = (task: string) => form !== 'bare' || name.startsWith(task.slice(0, -written.length));
  const lost = [...lostTasksOf(context)];
  return (
    lost.find(([task]) => task === name) ?? lost.find(([task]) => `:${task}`.endsWith(`:${written}`) && isAround(task))
  );
}

function tasksUsedIn({ references }: RubyFacts): Reference[] {
  const isGuarded = ({ member }: Reference) =>
    references.some((each) => each.member === member && each.chain?.[0] === 'task_defined?');
  return references.filter((each) => each.kind === 'task' && each.form !== 'described' && !isGuarded(each));
}

const isKnown = ({ name, form }: Reference, file: string, model: RubyModel) =>
  model.snapshot.isDeclared(`task:${name}`) ||
  (form === 'bare' && mayBeTask(name.replace(/.*:/, ''), file, model)) ||
  mayBeTask(name, file, model);

function missingTasksIn({ file, facts }: SourceFile, model: RubyModel): Unresolved[] {
  return tasksUsedIn(facts).flatMap((reference) => {
    const { name, line, form } = reference;
    if (isForAnotherProject(file) || isKnown(reference, file, model)) return [];
    // A gem's tasks are in a namespace of its own, which need not have the gem's name. A bare name may be a file's.
    const namespace = name.slice(0, name.indexOf(':') + 1);
    const isNamespaced = form !== 'bare' && namespace !== '';
    const isOwn = isNamespaced && namespace !== 'db:' && tasksOf(model).some((task) => task.startsWith(namespace));
    const isPlain = isNamespaced && hasOnlyPlainGems(file, model.graph);
    const [near] = nearNames(name, tasksOf(model));
    if (!isOwn && !isPlain && near === undefined) return [];
    return {
      line,
      symbol: `The task ${name}`,
      reason: notDefined(near),
      // A shell command may run in another app's folder.
      certainty: form !== 'shell' && (isPlain || (isOwn && near)) ? 'certain' : 'likely',
    };
  });
}

export const taskCheck: RubyCheck<Reference> = {
  id: 'task',
  candidates(context) {
    const files = [...new Set(lostTasksOf(context).values())];
    const { after, graph } = context.comparison;
    // A name that is relative to a namespace has no edge.
    const usesLostTask = (file: string) =>
      rubyFactsIn(after, file)?.references.some((each) => each.kind === 'task' && lostTaskFor(each, context));
    const rakeFiles = files.length > 0 ? after.files().filter((file) => file.endsWith('.rake')) : [];
    return [...files, ...dependentsOf(files, graph), ...rakeFiles.filter(usesLostTask)];
  },
  uses: ({ facts }) => tasksUsedIn(facts),
  judge(reference, { file, after }, context) {
    const [name, cause] = lostTaskFor(reference, context) ?? [];
    if (cause === undefined || isKnown(reference, file, after)) return undefined;
    return { symbol: `The task ${name}`, reason: goneReason(), certainty: 'certain', cause };
  },
  mayHaveUnresolved(file, { comparison, models }) {
    const facts = rubyFactsIn(comparison.after, file);
    return !facts || missingTasksIn({ file, facts }, models.after).length > 0;
  },
  unresolved: (source) => missingTasksIn(source, source.model),
};
