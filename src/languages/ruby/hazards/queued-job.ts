// A job is renamed or removed while the deployed code still enqueues it. The queue holds it by its class's name.
import type { HazardCheck } from '../../language.js';
import { lineOfClass, lostClassesOf } from './shared/classes.js';
import { enqueuesOf, placeOf } from './shared/enqueues.js';

export const queuedJob: HazardCheck = {
  id: 'queued-job',
  concerns: (comparison) => lostClassesOf(comparison).length > 0,
  find: (comparison) =>
    lostClassesOf(comparison).flatMap((job) => {
      const [enqueue] = enqueuesOf(job.name, comparison);
      if (!enqueue) return [];
      return {
        file: job.file,
        line: lineOfClass(job, comparison),
        subject: job.name,
        reason: `${job.name} is gone, but the deployed code enqueues it (${placeOf(enqueue)}), so queued jobs will fail.`,
        remedy: `Keep ${job.name} for one release, as a subclass of the new job if there is one. Remove it once the queue has drained.`,
      };
    }),
};
