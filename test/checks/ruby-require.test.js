// Ruby's `require` check.
import { expect, test } from 'vitest';
import { findingsOf } from '../support/ruby-findings.js';

const found = findingsOf('require');

const removing = (code) => found({ 'lib/rates.rb': 'RATES = 1', 'lib/main.rb': code }, { 'lib/rates.rb': null });

test('a file that is required by its path', () => {
  expect(removing("require_relative 'rates'")).toEqual(['main.rb:1 lib/rates.rb is gone']);
});

test.each(["require 'rates'", "begin; require_relative 'rates'; rescue LoadError; end"])(
  '%s may still work',
  (code) => {
    expect(removing(code)).toEqual([]);
  },
);
