// Constants, associations, files and tasks that new Ruby code names.
import { describe, expect, test } from 'vitest';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const QUOTE = 'app/services/quote.rb';
const PROJECT = {
  ...lockfile('faraday', 'kt-paperclip', 'rubyzip', 'aws-sdk-s3'),
  'app/services/billing/tax_calculator.rb': 'module Billing\nclass TaxCalculator\nDEFAULT_RATE = 20\nend\nend',
  'app/models/invoice.rb': 'class Invoice < ActiveRecord::Base\nend',
  'lib/paperclip/cropper.rb': 'module Paperclip\nclass Cropper\ndef crop; end\nend\nend',
};
const adding = (file, text, files) => findingsAfter({ ...PROJECT, ...files }, { [file]: text });
const using = (code, files) => adding(QUOTE, `class Quote\ndef call\n${code}\nend\nend`, files);

describe('a constant', () => {
  test.each([
    ['Billing::TaxCalculater', 'Billing::TaxCalculator'],
    ['Biling::TaxCalculator', 'Billing::TaxCalculator'],
    ['Billing::TaxCalculator::DEFAULT_RATES', 'Billing::TaxCalculator::DEFAULT_RATE'],
    ['TaxCalculator', 'Billing::TaxCalculator'],
    ['Invoices', 'Invoice'],
    ['StandartError', 'StandardError'],
  ])('%s is a slip for %s', (name, meant) => {
    expect(using(name)).toEqual([`constant quote.rb:3 ${name} is not defined (did you mean \`${meant}\`?)`]);
  });

  test('is certainly missing from a namespace of the project, and likely missing from the top level', () => {
    expect(using('Billing::Refund\nRefund')).toEqual([
      'constant quote.rb:3 Billing::Refund is not defined',
      '? constant quote.rb:4 Refund is not defined',
    ]);
  });

  test('is missing from Rails if it is like one that Rails has', () => {
    expect(using('raise ActiveRecord::RecordNotFond')).toEqual([
      '? constant quote.rb:3 ActiveRecord::RecordNotFond is not defined (did you mean `ActiveRecord::RecordNotFound`?)',
    ]);
  });

  test('may be hidden by an inner one', () => {
    const inner = { 'app/services/quote/billing.rb': 'class Quote::Billing\nend' };
    expect(using('Billing::TaxCalculator', inner)).toEqual([
      'constant quote.rb:3 Billing::TaxCalculator is not defined (did you mean `::Billing::TaxCalculator`?)',
    ]);
  });

  test.each([
    ['app/views/a/b.html.erb', '<%= Billing::Refund %>'],
    ['app/views/a/b.html.haml', '= Billing::Refund'],
    ['lib/tasks/a.rake', 'task(:a) { Billing::Refund }'],
    ['db/seeds.rb', 'Billing::Refund'],
    ['spec/a_spec.rb', 'describe(Billing::TaxCalculater) { }'],
  ])('is checked in %s', (file, text) => {
    expect(adding(file, text)).toEqual([expect.stringMatching(/^constant \S+:1 Billing::/)]);
  });

  test.each([
    ['Faraday::Error; Zip::File; Aws::S3::Client; Paperclip::Thumbnail'],
    ['SecureRandom; Errno::ENOENT; ActiveRecord::RecordNotFound; ActiveRecord::Import'],
    ['Billing::Refund if defined?(Billing::Refund)'],
    ['Billing::Refund if Billing.const_defined?(:Refund)'],
    ['Billing::Refund\nrescue NameError'],
    ['"Billing::Refund".safe_constantize'],
    ['self.class::LIMIT'],
    ['Billing::Refund if respond_to?(:refunds)'],
    ['Invoice::ActiveRecord_Relation'],
    ['Billing::Refund', { 'lib/a.rb': 'module Billing\ndef self.const_missing(name); end\nend' }],
    ['Billing::Refund', { 'lib/a.rb': 'Billing.const_set(name, Class.new)' }],
    ['Billing::CardError', { 'lib/a.rb': 'base.const_set("#{name}Error", Class.new)' }],
    ['Billing::Refund', { 'vendor/billing/refund.rb': '' }],
    ['Billing::Refund', { 'sorbet/rbi/shims/a.rbi': 'class Billing::Refund; end' }],
    ['Billing::LIMIT', { 'sig/a.rbs': 'module Billing\n  LIMIT: Integer\nend' }],
    ['Report::LIMIT', { 'lib/report.rb': 'class Report < Faraday::Middleware\nend' }],
    ['Magick::Image', { 'lib/a.rb': 'Magick::Draw' }],
  ])('%s may exist (%j)', (code, files) => {
    expect(using(code, files)).toEqual([]);
  });

  test('is inherited inside `class << self`', () => {
    const text = 'class Quote < Billing::TaxCalculator\nclass << self\ndef rate = DEFAULT_RATE\nend\nend';
    expect(adding(QUOTE, text)).toEqual([]);
  });

  test('needs a near name in a test, and where there is no lockfile', () => {
    expect(adding('spec/a_spec.rb', 'describe(Billing::Double) { Timecop }')).toEqual([]);
    expect(findingsAfter({}, { [QUOTE]: 'Refund' })).toEqual([]);
  });

  test('that is private can be named only without its namespace', () => {
    const ledger = (line) => ({ 'lib/ledger.rb': `class Ledger\nROWS = 1\n${line}\ndef rows = ROWS\nend` });
    expect(using('Ledger::ROWS', ledger('private_constant :ROWS'))).toEqual([
      'constant quote.rb:3 Ledger::ROWS is private',
    ]);
    expect(findingsAfter({ ...ledger(''), 'lib/a.rb': 'Ledger::ROWS' }, ledger('private_constant :ROWS'))).toEqual([
      'constant a.rb:1 Ledger::ROWS is now private',
    ]);
  });

  test('of a gem outlives a file that reopened it', () => {
    const files = { ...lockfile('twitter-text'), 'lib/patch.rb': 'module Twitter::Extractor\ndef a; end\nend' };
    expect(findingsAfter({ ...files, 'lib/a.rb': 'Twitter::Extractor' }, { 'lib/patch.rb': null })).toEqual([]);
  });
});

describe('an association', () => {
  const declaring = (line) => adding('app/models/order.rb', `class Order < ActiveRecord::Base\n${line}\nend`);

  test('needs its class', () => {
    expect(declaring('has_many :invoces\nbelongs_to :buyer')).toEqual([
      'association order.rb:2 The class Invoce of :invoces is not defined (did you mean `Invoice`?)',
      '? association order.rb:3 The class Buyer of :buyer is not defined',
    ]);
  });

  test.each([
    'has_many :invoices',
    'belongs_to :buyer, polymorphic: true',
    'belongs_to :buyer, **OPTIONS\nOPTIONS = {}',
    'belongs_to :buyer, class_name: buyer_class\ndef self.buyer_class; end',
    'has_many :files, class_name: "ActiveStorage::Blob"',
  ])('%s is not reported', (line) => {
    expect(declaring(line)).toEqual([]);
  });
});

describe('a required file', () => {
  const requiring = (code, files) => adding('lib/main.rb', code, { 'lib/rates.rb': '', ...files });

  test('must exist', () => {
    expect(requiring('require_relative "rate"')).toEqual([
      'require main.rb:1 lib/rate.rb does not exist (did you mean `rates.rb`?)',
    ]);
  });

  test.each([
    ['require_relative "rates"'],
    ['require_relative "../../outside"'],
    ['require_relative "local" if File.exist?("lib/local.rb")'],
    ['require_relative "local"', { '.gitignore': 'local.rb' }],
  ])('%s is not reported (%j)', (code, files) => {
    expect(requiring(code, files)).toEqual([]);
  });
});

describe('a task', () => {
  const TASKS = 'lib/tasks/prices.rake';
  const tasks = (line) => ({ [TASKS]: `namespace :prices do\n${line}\nend` });
  const invoking = (name) => ({ 'db/migrate/1_fill.rb': `Rake::Task["${name}"].invoke` });

  test('is gone', () => {
    expect(findingsAfter({ ...tasks('task :sync'), ...invoking('prices:sync') }, { [TASKS]: null })).toEqual([
      'task 1_fill.rb:1 The task prices:sync is gone',
    ]);
  });

  test('is misspelt', () => {
    expect(findingsAfter(tasks('task :sync'), invoking('prices:synk'))).toEqual([
      'task 1_fill.rb:1 The task prices:synk is not defined (did you mean `prices:sync`?)',
    ]);
  });

  test('may be computed, or come from Rails', () => {
    const files = { ...tasks('task :sync'), ...invoking('prices:sync') };
    expect(findingsAfter(files, tasks('%w[sync].each { |name| task name }'))).toEqual([]);
    expect(findingsAfter({}, { ...tasks('task sync: :environment'), ...invoking('db:migrate') })).toEqual([]);
  });
});
