import { defineConfig } from 'vitest/config';
import { sourcePlugin } from './test/support/source-plugin.js';

const UNIT = 'test/unit/**/*.test.js';
// No test mocks a module or sets a global, so the files can share a worker and the modules that it has loaded.
const shared = { isolate: false, testTimeout: 120_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { plugins: [sourcePlugin], test: { ...shared, name: 'unit', include: [UNIT] } },
      {
        plugins: [sourcePlugin],
        test: { ...shared, name: 'command', include: ['test/**/*.test.js'], exclude: [UNIT] },
      },
    ],
  },
});
