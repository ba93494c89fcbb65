import { runnerCallOf, taskNameIn } from '../commands.js';
import { argumentsOf, callsBelow, literal } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** The whenever gem: `every(1.day) { rake "prices:sync"; runner "Price.sweep" }`. */
export const schedules: Inspector = {
  methods: ['every'],
  inspect(call, place, walk) {
    for (const job of call.receiver ? [] : callsBelow(call.block)) {
      const task = job.name === 'rake' && !job.receiver ? taskNameIn(literal(argumentsOf(job)[0])) : undefined;
      if (task !== undefined) walk.refer(place, 'task', task, job);
      const run = runnerCallOf(job);
      if (run) walk.refer(place, 'constant', run.constant, job, { chain: [run.method] });
    }
  },
};
