import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSet, encodeSet, isValidSet } from '../../src/recording/test-sets.js';

test('a set reads back as it was written, in a size that depends on its members alone', () => {
  const members = fc.uniqueArray(fc.oneof(fc.nat(40), fc.nat(2_000_000)), { maxLength: 30 });
  const check = (some) => {
    const positions = some.toSorted((a, b) => a - b);
    const text = encodeSet(positions);
    expect(decodeSet(text, 2)).toEqual(positions);
    expect(isValidSet(text, 2, (positions.at(-1) ?? 0) + 1)).toBe(true);
    expect(Buffer.byteLength(text, 'base64')).toBeLessThanOrEqual(5 * positions.length);
  };
  fc.assert(fc.property(members, check), { seed: 1 });
});

test('a zero byte is only a zero in format 1', () => {
  expect([1, 2].map((version) => decodeSet('AAIB', version))).toEqual([[9, 16], [16]]);
});

test.each([
  ['no base64', '!!!!', 1],
  ['no base64', 'A Q=', 2],
  ['a test that the map lacks', 'gA==', 2],
  ['a run of zeros with no length', 'AA==', 2],
])('damaged: %s', (_, text, version) => expect(isValidSet(text, version, 4)).toBe(false));
