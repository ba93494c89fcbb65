// Ruby's `visibility` check.
import { expect, test } from 'vitest';
import { findingsOf, job, tax } from '../support/ruby-findings.js';

const found = findingsOf('visibility');

test('a method made private', () => {
  const files = { ...tax('def a = total', 'def total = 1'), ...job('Tax.new.total', 'Tax.new.send(:total)') };
  expect(found(files, tax('def a = total', 'def total = 1', 'private :total'))).toEqual([
    'bill_job.rb:3 Tax#total is private now',
  ]);
});

test.each(['self::Translation.class_eval', 'translation_class.class_eval'])(
  '`private` in the block of %s ends with the block',
  (call) => {
    const block = [`${call} do`, 'private', 'def locale = 1', 'end'];
    expect(found(tax(...block, 'def rate = 20'), job('Tax.new.rate'))).toEqual([]);
    expect(found(tax(...block, 'private', 'def rate = 20'), job('Tax.new.rate'))).toHaveLength(1);
  },
);
