import { describe, expect, test } from 'vitest';
import { HUB, hub, rubyHub } from './support/projects.js';
import { reached, services } from './support/reach.js';
import { createRepo } from './support/repo.js';

const edited = (files, file, from, to) => reached(files, { [file]: files[file].replace(from, to) });

describe('a service', () => {
  const files = services({
    Tax: `RATE = 20
      LIMIT = 5
      def self.rate = RATE
      def self.round(n) = n.round
      def initialize; @a = 1; end
      def total = sum + 1
      def label = 'tax'
      private
      def sum = 2`,
    Rates: 'def self.list = [Tax.rate]\ndef self.other = 1',
    Far: 'def call = Rates.list',
    Bystander: 'def call = Rates.other',
    Rounder: 'def call = Tax.round(1)',
    Limit: 'def call = Tax::LIMIT',
    Totals: 'def call\ntax = Tax.new\ntax.total\nend',
    Labels: 'delegate :label, to: :tax\ndef tax = @tax ||= Tax.new',
    Printer: 'def call = Labels.new.label',
  });
  const EVERYONE = ['Labels', 'Limit', 'Rates', 'Rounder', 'Totals', 'Far', 'Printer'];
  const TAX = 'app/services/tax.rb';

  test('comments and layout reach nothing', () => {
    expect(reached(files, { [TAX]: `# Taxes.\n${files[TAX].replace("'tax'", '("tax") # Short.')}` })).toEqual([]);
  });

  test.each([
    ['a new method', 'private', 'def more = 1\nattr_reader :extra\nprivate', []],
    ['a class method', 'n.round', 'n.floor', ['Rounder']],
    ['a constant, through its reader', '20', '21', ['Rates', 'Far']],
    ['a constant that is read from outside', '= 5', '= 6', ['Limit']],
    ['a private method, through its caller', 'sum = 2', 'sum = 3', ['Totals']],
    ['a delegated method', "'tax'", "'vat'", ['Labels', 'Printer']],
    ['initialize', '@a = 1', '@a = 2', ['Labels', 'Totals', 'Printer']],
    ['a renamed method', 'self.round', 'self.nearest', ['Rounder']],
    ['a macro', 'private', 'before_call :check\nprivate', EVERYONE],
    ['the superclass', 'class Tax', 'class Tax < Object', EVERYONE],
    ['a magic comment', 'class Tax', '# frozen_string_literal: true\nclass Tax', EVERYONE],
    ['method_missing', 'private', 'def method_missing(*) = 1\nprivate', ['Labels', 'Rates', 'Rounder', 'Totals']],
    ['a computed send', "'tax'", 'send(@name)', ['Labels', 'Printer']],
    ['a renamed class', 'class Tax', 'class Duty', EVERYONE],
  ])('%s', (_, from, to, expected) => {
    expect(edited(files, TAX, from, to)).toEqual(expected);
  });
});

describe('a base class', () => {
  const files = services({
    Base: 'def self.call(*) = new(*).call\ndef self.call!(*) = call(*)\ndef call = work\ndef log = 1\ndef unused = 1',
    'Pay < Base': 'def work = log',
    'Ship < Base': 'def work = 2\ndef log = 0',
    Checkout: 'def run = Pay.call!',
    Depot: 'def run = Ship.call',
  });
  test.each([
    [
      'its entry reaches every heir and their callers',
      'new(*).call',
      'new(*).call.itself',
      ['Pay', 'Ship', 'Checkout', 'Depot'],
    ],
    ['a helper reaches the heirs that call it', 'log = 1', 'log = 2', ['Pay', 'Checkout']],
    ['a method that nothing calls reaches nothing', 'unused = 1', 'unused = 2', []],
  ])('%s', (_, from, to, expected) => {
    expect(edited(files, 'app/services/base.rb', from, to)).toEqual(expected);
  });
  test.each([
    ["an heir's step reaches the callers of the inherited entry", 'work = 2', 'work = 3', ['Depot']],
    ['so does a new override', 'def work', 'def call = 1\ndef work', ['Depot']],
  ])('%s', (_, from, to, expected) => {
    expect(edited(files, 'app/services/ship.rb', from, to)).toEqual(expected);
  });
});

describe('a model', () => {
  const files = {
    'app/models/concerns/taxed.rb': 'module Taxed\ndef tax = 1\nend',
    'app/models/order.rb': `class Order < ApplicationRecord
      include Taxed
      before_save :stamp
      scope :open, -> { where(open: true) }
      def total = 1
      def stamp = 2
    end`,
    ...services({
      Sum: 'def call(id) = Order.find(id).then { |order| order.total }',
      Levy: 'def call = Order.all.map(&:tax)',
      List: 'def call = Order.open',
    }),
  };
  test.each([
    ['a method is matched by name', 'total = 1', 'total = 3', ['Sum']],
    ['so is a scope', 'open: true', 'open: 1', ['List']],
    ['a callback reaches no reader', 'stamp = 2', 'stamp = 3', []],
    ['a new method reaches nothing', 'def total', 'def fresh = 1\ndef total', []],
  ])('%s', (_, from, to, expected) => {
    expect(edited(files, 'app/models/order.rb', from, to)).toEqual(expected);
  });
  test.each([["a concern's method reaches its callers", 'tax = 1', 'tax = 2', ['Levy']]])(
    '%s',
    (_, from, to, expected) => {
      expect(edited(files, 'app/models/concerns/taxed.rb', from, to)).toEqual(expected);
    },
  );
});

test('a job reaches the services that enqueue it, and an entry that a gem supplies reaches any public method', () => {
  const job = (n) => `class SyncJob < ApplicationJob\ndef perform = ${n}\nend`;
  const mailer = (n) => `class Mailer < ApplicationMailer\ndef hello = ${n}\nend`;
  const edit = (n) => ({ 'app/jobs/sync_job.rb': job(n), 'app/mailers/mailer.rb': mailer(n) });
  const users = services({
    Sync: 'def self.call = SyncJob.set(wait: 1).perform_later',
    Top: 'def call = Sync.call',
    Greet: 'def call(kind) = Mailer.with(a: 1).then(&kind)',
  });
  expect(reached({ ...edit(1), ...users }, edit(2))).toEqual(['Greet', 'Sync']);
});

test("a job's caller is reached only by what `perform` runs", () => {
  const job = (used, unused) => ({
    'app/jobs/sync_job.rb': `class SyncJob < Gem::Job\ndef perform = used\ndef used = ${used}\ndef unused = ${unused}\nend`,
  });
  const files = { ...job(1, 1), ...services({ Sync: 'def call = SyncJob.perform_later' }) };
  expect(reached(files, job(2, 1))).toEqual(['Sync']);
  expect(reached(files, job(1, 2))).toEqual([]);
});

test("a list's `compact` is not the class's own", () => {
  const tax = (value) => ({ 'lib/tax.rb': `class Tax\ndef compact = ${value}\ndef zones = [1, nil].compact\nend` });
  const users = services({ Zones: 'def call = Tax.new.zones', Pack: 'def call = Tax.new.compact' });
  expect(reached({ ...tax(1), ...users }, tax(2))).toEqual(['Pack']);
});

test.each([
  ['a comment', `# The hub.\n${hub('sum = 1; sum')}`],
  ['a renamed local', hub('total = 1; total')],
])('the hook is silent about %s, and --verbose says what the whole file reaches', (_, text) => {
  const repo = createRepo({ ...rubyHub(60), [HUB]: hub('sum = 1; sum') }).stage({ [HUB]: text });
  expect(repo.kaskd(['pre-commit'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(repo.kaskd(['check']).stdout).not.toContain('itself reaches');
  expect(repo.kaskd(['check', '--verbose']).stdout).toContain(
    'this changes nothing that other code can notice; Hub itself reaches 60 services',
  );
});

describe('a record that a service only receives', () => {
  const files = {
    'app/models/invoice.rb':
      'class Invoice < ApplicationRecord\ninclude Archivable\nafter_save :stamp\ndef gross = 1\ndef stamp = 1\nend',
    'app/models/quote.rb': 'class Quote < ApplicationRecord\ndef gross = 1\nend',
    'app/models/concerns/archivable.rb': 'module Archivable\ndef archive! = 1\nend',
    ...services({
      Charge: 'def call = @old_invoice.gross',
      Offer: 'def call(quote) = quote.gross',
      Sweep: 'def call(all) = all.each(&:archive!)',
      Stamp: 'def call(invoice) = invoice.stamp',
    }),
  };
  test.each([
    ['invoice', 'def gross', 'def net', ['Charge']],
    ['invoice', 'stamp = 1', 'stamp = 2', ['Stamp']],
    ['invoice', 'after_save', 'before_save', []],
    ['concerns/archivable', '= 1', '= 2', ['Sweep']],
  ])('%s: %s to %s', (model, from, to, expected) => {
    expect(edited(files, `app/models/${model}.rb`, from, to)).toEqual(expected);
  });
});

test('a send whose name is computed in part calls the methods that fit', () => {
  const files = services({
    Events: 'def self.handle(name) = send("on_#{name}")\ndef self.on_paid = 1\ndef self.list = 1',
    Handler: 'def call = Events.handle(:paid)',
    Lister: 'def call = Events.list',
  });
  expect(edited(files, 'app/services/events.rb', 'paid = 1', 'paid = 2')).toEqual(['Handler']);
  expect(edited(files, 'app/services/events.rb', 'list = 1', 'list = 2')).toEqual(['Lister']);
});

test('a name that may mean 20 classes carries a change on, also when that change links it anew', () => {
  const gateways = Object.fromEntries(
    Array.from({ length: 20 }, (_, at) => [
      `app/lib/gateways/g${at}.rb`,
      `class Gateways::G${at}\n def self.call = 1\nend`,
    ]),
  );
  const files = {
    ...gateways,
    ...services({ Pay: 'def self.call(name) = "Gateways::#{name}".constantize.call', Order: 'def call = Pay.call(1)' }),
  };
  const edit = { 'app/lib/gateways/g0.rb': 'class Gateways::G0\n include Comparable\n def self.call = 2\nend' };
  expect(reached(files, edit)).toEqual(['Pay', 'Order']);
});
