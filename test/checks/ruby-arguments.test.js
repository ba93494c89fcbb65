// Ruby's `arguments` check.
import { describe, expect, test } from 'vitest';
import { findingsOf, job, ruby, tax, TAX, user } from '../support/ruby-findings.js';

const found = findingsOf('arguments');

describe('what no longer fits', () => {
  test.each([
    ['(a)', '(a, b)', '(1)', 'now needs 2 arguments'],
    ['(a, b = 1)', '(a)', '(1, 2)', 'now takes 1 argument'],
    ['(a:)', '(a:, b:)', '(a: 1)', 'now needs b:'],
    ['(a:, b: 1)', '(a:)', '(a: 1, b: 2)', 'no longer takes b:'],
    ['(a)', '(a:)', '(1)', 'now takes only keywords (a:)'],
    ['(a)', '(a, b = 1, c: 1)', '(1)', undefined],
    ['(a:)', '(a:, b:)', '(**thing)', undefined],
    ['(a)', '(a, b)', '(*thing)', undefined],
    ['(a:)', '(options)', '(a: 1)', undefined],
    ['(a, b)', '(a, b, c)', '(1)', undefined],
  ])('%s to %s, called with %s', (old, now, given, reason) => {
    const files = { ...tax(`def self.rate${old} = 1`), ...job(`Tax.rate${given}`) };
    expect(found(files, tax(`def self.rate${now} = 1`))).toEqual(reason ? [`bill_job.rb:3 Tax.rate ${reason}`] : []);
  });

  test('through new, a base class, super, a queue and a mailer', () => {
    const version = (parameters) => ({
      [TAX]: ruby('class Tax < Base', `def initialize(${parameters}) = 1`, 'def call = 1'),
      'app/jobs/sync_job.rb': ruby('class SyncJob < ActiveJob::Base', `def perform(${parameters}) = 1`),
      'app/mailers/note_mailer.rb': ruby('class NoteMailer < ActionMailer::Base', `def hello(${parameters}) = 1`),
    });
    const files = {
      ...version('a'),
      'lib/base.rb': ruby(
        'class Base',
        'def self.call(*args, **) = new(*args, **).call',
        'def self.call!(...) = call(...)',
      ),
      'lib/vat.rb': ruby('class Vat < Tax', 'def initialize = super(1)'),
      ...job(
        'Tax.new(1)',
        'Tax.call!(1)',
        'SyncJob.set(wait: 1).perform_later(1)',
        'NoteMailer.with(a: 1).hello(1)',
        'Vat.call',
      ),
    };
    expect(found(files, version('a, b')).map((line) => line.replace(' now needs 2 arguments', ''))).toEqual([
      'bill_job.rb:6 NoteMailer#hello',
      'bill_job.rb:5 SyncJob#perform',
      'bill_job.rb:3 Tax#initialize',
      'bill_job.rb:4 Tax#initialize',
      'vat.rb:2 Tax#initialize',
    ]);
  });
});

describe('a receiver that may be one of several classes', () => {
  const formats = (base, own) => ({
    'lib/format.rb': ruby('class Format', `def order_by(${base}) = 1`),
    'lib/date_format.rb': ruby('class DateFormat < Format', `def order_by(${own}) = 2`),
  });

  test("an override that no longer takes its parent's arguments", () => {
    const files = { ...formats('field', 'field'), ...job('thing.order_by(1)', 'Format.new.order_by(1)') };
    expect(found(files, formats('field', 'field, zone'))).toEqual([
      '? bill_job.rb:3 DateFormat#order_by now needs 2 arguments',
    ]);
  });

  test('a name that a class outside the family has too tells nothing', () => {
    const other = { 'lib/table.rb': ruby('class Table', 'def order_by(field) = 3') };
    const files = { ...formats('field', 'field'), ...other, ...job('thing.order_by(1)') };
    expect(found(files, formats('field', 'field, zone'))).toEqual([]);
  });
});

test('`map(&:rate)` passes no argument, and `inject(&:rate)` some', () => {
  const files = { ...user('def rate = 1'), ...job('User.all.map(&:rate)', 'User.all.inject(&:rate)') };
  expect(found(files, user('def rate(other) = 1'))).toEqual(['bill_job.rb:3 User#rate now needs 1 argument']);
});

test('a callback is given no argument', () => {
  const saving = (parameters) => user('before_save :tidy', `def tidy(${parameters}) = 1`);
  expect(found(saving(''), saving('all'))).toEqual(['user.rb:2 User#tidy now needs 1 argument']);
});

test('`super` in a module is not held to the parameters of one class that prepends it', () => {
  const service = (...lines) => ({ 'lib/service.rb': ruby('module Service', ...lines) });
  const app = { ...tax('prepend Service', 'def call(order:) = order'), ...service() };
  expect(found(app, service('def call(input) = input.is_a?(Hash) ? super(**input) : super(input)'))).toEqual([]);
});
