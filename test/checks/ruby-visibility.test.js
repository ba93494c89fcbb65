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
