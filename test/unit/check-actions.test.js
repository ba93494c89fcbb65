// The config's `checks`.
import { expect, test } from 'vitest';
import { layerOf } from '../../src/config/config.ts';
import { rate } from '../../src/engine/verdict.ts';
import { analysis } from '../support/in-memory.js';

const FILES = { 'a.js': 'export const a = 1', 'b.js': "import { a } from './a.js'" };
function verdict(settings) {
  const change = analysis(FILES, { 'a.js': 'export {}', 'c.js': 'const = 1' }, settings);
  return rate(change, change.project.config.preCommit);
}

test.each([
  ['warn', {}, 'pass', 'syntax export'],
  ['warn', { export: 'Block' }, 'block', 'syntax export'],
  ['warn', { method: 'block', export: null }, 'pass', 'syntax export'],
  ['block', { export: 'warn', syntax: 'off' }, 'pass', 'export'],
  ['off', { syntax: 'block' }, 'block', 'syntax'],
])('"broken": %j with "checks": %j gives %s', (broken, checks, action, reported) => {
  const result = verdict({ preCommit: { broken }, checks });
  expect([result.action, result.broken.map(({ check }) => check).join(' ')]).toEqual([action, reported]);
});

test('an unknown id gets a note, and the other ids still apply', () => {
  expect(verdict({ checks: { exprot: 'off', 'of-a-later-release': 'block', syntax: 'off' } })).toMatchObject({
    action: 'pass',
    broken: [{ check: 'export' }],
    notes: [
      expect.stringMatching(/"checks.exprot" names no known check.* Did you mean "export"\?/),
      expect.stringMatching(/"checks.of-a-later-release" .* knows: syntax, /),
    ],
  });
});

test('a wrong action is an error', () => {
  expect(() => layerOf({ checks: { method: 'blok' } }, 'rc')).toThrow(/"checks.method" must be one of .*"block"\?/);
});
