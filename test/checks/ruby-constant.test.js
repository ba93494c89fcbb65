// Ruby's `constant` check.
import { expect, test } from 'vitest';
import { findingsOf, job, ruby, tax } from '../support/ruby-findings.js';

const found = findingsOf('constant');

test('a class, a constant and a mixin, in a task, a view and the changed file itself', () => {
  const files = {
    ...tax('include Rounding', 'LIMIT = 5', 'def cap = LIMIT', 'def total = round_off(1)'),
    'lib/rounding.rb': ruby('module Rounding', 'def round_off(value) = value'),
    'lib/vat.rb': ruby('class Vat', 'def rate = 1'),
    'lib/tasks/bill.rake': 'task(:bill) do\n  Vat.new\n  Vat.new\nend\n',
    'app/views/bills/show.html.haml': '%p= Tax::LIMIT\n',
  };
  const edit = {
    ...tax('', 'MAXIMUM = 5', 'def cap = LIMIT', 'def total = round_off(1)'),
    'lib/vat.rb': null,
    'lib/levy.rb': ruby('class Levy', 'def rate = 1'),
  };
  expect(found(files, edit)).toEqual([
    '[method] tax.rb:5 Rounding#round_off is gone',
    'tax.rb:4 Tax::LIMIT is gone (renamed to Tax::MAXIMUM?)',
    'show.html.haml:1 Tax::LIMIT is gone (renamed to Tax::MAXIMUM?)',
    'bill.rake:2 Vat is gone (renamed to Levy?)',
    'bill.rake:3 Vat is gone (renamed to Levy?)',
  ]);
});

test('a gem has the class that the app stops reopening', () => {
  const files = {
    'Gemfile.lock': 'GEM\n  specs:\n    devise (4.9.0)\n    money (6.0.0)\n',
    'lib/money.rb': ruby('class Money', 'def cents = 1'),
    ...job('Money.new'),
  };
  expect(found(files, { 'lib/money.rb': null })).toEqual([]);
});

test('a constant that a class inherited goes with its parent', () => {
  const files = { ...tax('include Limits', 'def cap = LIMIT'), 'lib/limits.rb': ruby('module Limits', 'LIMIT = 5') };
  expect(found(files, tax('', 'def cap = LIMIT'))).toEqual(['tax.rb:3 Limits::LIMIT is gone']);
});
