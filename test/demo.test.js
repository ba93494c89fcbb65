import { expect, test } from 'vitest';
import { succeeds } from './support/hooks.js';
import { at, PROJECT } from './support/repo.js';

test('the demo shows a quiet commit, a slip, a warning, a push, a block and an override', () => {
  const { stdout } = succeeds(at(PROJECT).run(process.execPath, ['scripts/demo.js']));
  expect(stdout).toMatch(
    /\(no output\)[^]*did you mean `rows`[^]*high · 26 services[^]*_spec\.rb[^]*Run [^]*critical · 57 services[^]*agreed with finance/,
  );
});
