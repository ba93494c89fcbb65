// Records Jest by wrapping its test framework, which Jest loads for each test file before that file's environment.
import Module from 'node:module';
import { finishRun, SHARED_COUNTERS, startCoverage, pauseCoverage } from './coverage.js';
import { fault, writeOutcome, writeShared } from './journal.js';

interface GlobalConfig {
  collectCoverage: boolean;
  coverageProvider: string;
  testNamePattern?: string;
}

interface Result {
  numFailingTests: number;
  numPassingTests: number;
  numPendingTests: number;
  testExecError?: unknown;
}

/** What Jest's `testRunner` option names. The fifth argument is the test file. */
type Framework = (config: GlobalConfig, ...rest: unknown[]) => Promise<Result>;

const FRAMEWORK = /[\\/](jest-circus[\\/](build[\\/])?runner|jest-jasmine2[\\/]build[\\/]index)\.js$/;
const { bigint: now } = process.hrtime;

/** Jest gives tests a module system of their own, so whatever Node itself has loaded serves them all. */
const noteSharedFiles = () => Object.keys(require.cache).forEach(writeShared);

function recording(framework: Framework): Framework {
  startCoverage();
  const start = now();
  return async (config, ...rest) => {
    if ((config.collectCoverage && config.coverageProvider === 'v8') || process.env.NODE_V8_COVERAGE)
      throw fault(SHARED_COUNTERS);
    const path = rest[3];
    if (typeof path !== 'string') throw fault('This version of Jest does not tell which file it runs.');
    let result: Result | undefined;
    try {
      return (result = await framework(config, ...rest));
    } finally {
      const { numFailingTests, numPassingTests, numPendingTests, testExecError } = result ?? {};
      const hasFailed = numFailingTests !== 0 || testExecError || (config.testNamePattern && numPendingTests);
      const state = hasFailed ? 'fail' : numPassingTests ? 'pass' : 'skip';
      writeOutcome(path, finishRun(), { state, seconds: Number(now() - start) / 1e9, expected: 1 });
      pauseCoverage();
      noteSharedFiles();
    }
  };
}

export function watchJest(): void {
  const loader = Module as unknown as { _load(request: string, ...rest: unknown[]): unknown };
  loader._load = new Proxy(loader._load, {
    apply(load, self, args: [string]) {
      const exported = Reflect.apply(load, self, args) as Framework & { default?: Framework };
      if (args[0] === '@jest/core' && !process.listeners('exit').includes(noteSharedFiles))
        process.on('exit', noteSharedFiles);
      return FRAMEWORK.test(args[0]) ? recording(exported.default ?? exported) : exported;
    },
  });
}
