// `perform` no longer takes the arguments with which the deployed code enqueues its job.
import { perObject } from '../../../graph/collections.js';
import type { Comparison, HazardCheck } from '../../language.js';
import { definitionIn } from '../../resolution.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { acceptsAllOf, misfit, sinceChange, type Misfit } from '../model/arguments.js';
import { resolveCall } from '../model/calls.js';
import { modelOf, type RubyModel } from '../model/classes.js';
import { dealias } from '../model/constants.js';
import { resolveMethod } from '../model/methods.js';
import { classesIn } from './shared/classes.js';
import { enqueuesOf, placeOf, type Enqueue } from './shared/enqueues.js';
import { lineMatching } from './shared/lines.js';

const performIn = (members: Member[] = []) =>
  members.findLast(({ name, singleton }) => name === 'perform' && !singleton);

/** The classes whose own `perform` is gone or takes less. Those below them may inherit it. */
const narrowedJobsOf = perObject((comparison: Comparison) => {
  const { before, after, changes } = comparison;
  const signaturesIn = (members: Member[] = []) =>
    JSON.stringify(members.flatMap(({ name, parameters }) => (name === 'perform' ? [parameters] : [])));
  const isAltered = changes.some(
    ({ file, from = file }) =>
      performIn(rubyFactsIn(before, from)?.members) &&
      signaturesIn(rubyFactsIn(before, from)?.members) !== signaturesIn(rubyFactsIn(after, file)?.members),
  );
  const now = new Map(isAltered ? classesIn(comparison, 'after').map((each) => [each.name, each]) : []);
  return (isAltered ? classesIn(comparison, 'before') : []).filter(({ name, members }) => {
    const [old, next] = [performIn(members), performIn(now.get(name)?.members)];
    return old && !(next && acceptsAllOf(next.parameters, old.parameters));
  });
});

function misfitOf({ source, site, receiver }: Enqueue, before: RubyModel, after: RubyModel) {
  const callee = resolveCall(source, site, receiver, before).find(({ name }) => name === 'perform');
  const old = definitionIn(callee?.resolution)?.member?.parameters;
  const job = { ...receiver, kind: 'instance', name: dealias(receiver.name, after.snapshot), isExact: true } as const;
  const method = definitionIn(resolveMethod(job, 'perform', after));
  if (!callee?.given || !old || !method?.member?.parameters || misfit(callee.given, old)) return undefined;
  const fault: Misfit | undefined = misfit(callee.given, method.member.parameters);
  return fault && { fault, file: method.file };
}

export const jobArguments: HazardCheck = {
  id: 'job-arguments',
  concerns: (comparison) => narrowedJobsOf(comparison).length > 0,
  find(comparison) {
    const [before, after] = [modelOf(comparison.before), modelOf(comparison.after)];
    return narrowedJobsOf(comparison).flatMap(({ name, file: oldFile }) => {
      const enqueues = [name, ...before.classNamed(name).descendants()].flatMap((job) => enqueuesOf(job, comparison));
      for (const enqueue of enqueues) {
        const found = misfitOf(enqueue, before, after);
        if (!found) continue;
        const file = comparison.changes.some((change) => change.file === found.file) ? found.file : oldFile;
        return {
          file,
          line: lineMatching(/\bdef perform\b/, file, comparison),
          subject: name,
          reason: `${name}#perform ${sinceChange(found.fault)}, so the jobs that the deployed code enqueues (${placeOf(enqueue)}) will fail.`,
          remedy: 'For one release, make a new argument optional and still accept an old one.',
        };
      }
      return [];
    });
  },
};
