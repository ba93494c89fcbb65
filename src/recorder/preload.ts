// The recorder for Vitest and Jest. `kaskd record` loads it into every Node process of the suite, through NODE_OPTIONS.
import { isMainThread } from 'node:worker_threads';
import { followSubprocess } from './coverage.js';
import { watchJest } from './jest.js';
import { RUN_VARIABLE } from './journal.js';
import { watchScripts } from './scripts.js';
import { aroundModule, configureVitest, providerModule } from './vitest.js';

const parentRun = process.env[RUN_VARIABLE];
if (parentRun) followSubprocess(parentRun);
else {
  Object.defineProperty(process, Symbol.for('kaskd.recorder'), { value: providerModule, configurable: true });
  watchScripts(aroundModule);
  watchJest();
  if (isMainThread) configureVitest();
}
