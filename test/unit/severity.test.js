import { expect, test } from 'vitest';
import { actionOf, countFor, scopeOf, severityOf, SEVERITIES } from '../../src/impact/severity.ts';

const THRESHOLDS = { medium: 5, high: 20, critical: 50 };

test.each([
  [0, 'low', 'LOCAL'],
  [4, 'low', 'LOCAL'],
  [5, 'medium', 'LOCAL'],
  [19, 'medium', 'LOCAL'],
  [20, 'high', 'CROSS_CUTTING'],
  [49, 'high', 'CROSS_CUTTING'],
  [50, 'critical', 'CROSS_CUTTING'],
])('a count of %i is %s and %s', (count, severity, scope) => {
  expect([severityOf(count, THRESHOLDS), scopeOf(severity)]).toEqual([severity, scope]);
});

test.each([
  ['high', 'critical', ['pass', 'pass', 'warn', 'block']],
  ['low', 'never', ['warn', 'warn', 'warn', 'warn']],
  ['critical', 'medium', ['pass', 'block', 'block', 'block']],
  ['never', 'never', ['pass', 'pass', 'pass', 'pass']],
])('warning at %s and blocking at %s', (warnAt, blockAt, actions) => {
  expect(SEVERITIES.map((severity) => actionOf(severity, { warnAt, blockAt }))).toEqual(actions);
});

test('each level starts at its threshold', () => {
  expect([...SEVERITIES, 'never'].map((level) => countFor(level, THRESHOLDS))).toEqual([0, 5, 20, 50, undefined]);
});
