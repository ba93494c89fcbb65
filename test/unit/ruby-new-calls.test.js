// Calls in new Ruby code: which are reported, how surely, and which may work.
import { describe, expect, test } from 'vitest';
import { brokenBy } from '../../src/languages/broken.ts';
import { comparison } from '../support/in-memory.js';

const APP = {
  'db/schema.rb': `ActiveRecord::Schema.define do
    create_table('orders') { |t| t.string 'number'; t.integer 'total_cents', 'customer_id' }
    create_table('customers') { |t| t.string 'email' }
  end`,
  'app/models/order.rb': `class Order < ActiveRecord::Base
    belongs_to :customer
    has_one_attached :receipt
    alias_attribute :code, :number
    scope :with_revenue, -> { select('SUM(total_cents) AS revenue') }
    def pretty_total = 1
  end`,
  'app/models/customer.rb': 'class Customer < ActiveRecord::Base; has_many :orders; end',
  'app/lib/tax.rb': `class Tax
    def self.default_rate = 20
    def initialize(cents, country: 'DE') = nil
    def total = 1
    protected def rank = 1
    private def rounded = 1
  end`,
  'app/lib/span.rb': 'Span = Struct.new(:starts_on, :ends_on)',
  'app/workers/purge_worker.rb': 'class PurgeWorker; include Sidekiq::Worker; def perform(id, keep: true) = 1; end',
  'app/jobs/bill_job.rb': 'class BillJob < ActiveJob::Base; def perform(id, day) = 1; end',
  'app/mailers/bill_mailer.rb': 'class BillMailer < ActionMailer::Base; def overdue(bill) = 1; end',
  'app/helpers/money_helper.rb': 'module MoneyHelper; def in_euros(cents) = 1; end',
};

const lineOf = ({ symbol, reason, certainty }) => `${certainty === 'likely' ? '? ' : ''}${symbol} ${reason}`;
const found = (edits, files = {}) => brokenBy(comparison({ ...APP, ...files }, edits)).map(lineOf);
const inService = (code, header = 'class Quote') => ({
  'app/services/quote.rb': `${header}\ndef call(cents, thing)\n${code}\nend\nend`,
});

test.each([
  ['Tax.defualt_rate', 'Tax has no class method `defualt_rate` (did you mean `default_rate`?)'],
  ['Tax.new(1).totl', 'Tax has no method `totl` (did you mean `total`?)'],
  ['Tax.new(1).average', 'Tax has no method `average`'],
  ['discount = 1; dicsount', 'dicsount is not a variable or a method here (did you mean `discount`?)'],
  ['@account = thing; account', 'account is not a variable or a method here (did you mean `@account`?)'],
  ['[1].each { raise RuntimeError("no") }', 'Quote has no method `RuntimeError` (did you mean `RuntimeError.new`?)'],
  ['Span.new.end_on', 'Span has no method `end_on` (did you mean `ends_on`?)'],
  ['Order.find(1).custmer', 'Order has no method `custmer` (did you mean `customer`?)'],
  ['Order.find(1).customer.pretty_total', '? Customer has no method `pretty_total`'],
  ['thing.order.pretty_totl', '? Order has no method `pretty_totl` (did you mean `pretty_total`?)'],
  ['Order.wehre(id: 1)', '? Order has no class method `wehre` (did you mean `where`?)'],
  ['thing.prety_total', '? prety_total is not a known method (did you mean `pretty_total`?)'],
  ['BillMailer.overdeu(1)', 'BillMailer has no class method `overdeu` (did you mean `overdue`?)'],
  ['Order.create!(nubmer: 1)', 'Order has no column `nubmer` (did you mean `number`?)'],
  ['Customer.first.orders.where(email: 1)', 'Order has no column `email`'],
  ['Tax.new(1, "FR")', 'Tax#initialize takes 1 argument and country:, but is given 2'],
  ['Tax.new(1, contry: "FR")', 'Tax#initialize does not take contry: (did you mean country:?)'],
  ['BillJob.perform_later(id: 1, day: 2)', 'BillJob#perform needs 2 arguments, but is given only keywords'],
  ['BillMailer.overdue', 'BillMailer#overdue needs 1 argument, but is given 0'],
  [
    'PurgeWorker.perform_async(1, keep: false)',
    'PurgeWorker#perform takes 1 argument and keep:, but is given 2 (Sidekiq passes keywords as a hash)',
  ],
  ['Tax.new(1).rounded', 'Tax#rounded is private'],
  ['Tax.new(1).rank', 'Tax#rank is protected'],
])('%s', (code, expected) => {
  expect(found(inService(code))).toEqual([expected]);
});

test.each([
  'Tax.new(1).then(&:total).presence',
  'tax = Tax.new(1); tax.respond_to?(:average) && tax.average',
  'Tax.new(1).send(:rounded)',
  'Tax.new(*thing)',
  '[thing.pretty_totals, thing.prettytotal]',
  'Builder.make { column :net }',
  'thing.instance_eval { column(cents) }',
  'Class.new { def show = label }',
  'tax = Tax.new(1); def tax.average = 1; tax.average',
  'Order.find(thing).each { _1 }',
  'Order.first.then { |order| [order.code_changed?, order.receipt_blob, order.customer_changed?] }',
  'Order.with_attached_receipt.first.revenue',
  'Order.new(customer: thing, code: 1)',
  "Order.where('number = :wanted', wanted: 1)",
  'Order.joins(:customer).pluck(:email)',
  "Order.where('customers.email': 1)",
  'order = thing.fetch; order.line_total',
])('%s may work', (code) => {
  expect(found(inService(code))).toEqual([]);
});

describe('a gem may supply the method', () => {
  test("below a gem's class, only a slip of a variable is reported", () => {
    const header = 'class Quote < Gem::Service';
    expect(found(inService('context.fail!; halt_now(1)', header))).toEqual([]);
    expect(found(inService('users = thing; user.first', header))).toEqual([
      '? user is not a variable or a method here (did you mean `users`?)',
    ]);
  });

  test('code that was there before is presumed to work', () => {
    const edit = inService('Order.ransack(thing)');
    expect(found(edit)).toEqual(['? Order has no class method `ransack`']);
    expect(found(edit, { 'app/lib/search.rb': 'class Search; def run = Customer.ransack(1); end' })).toEqual([]);
  });

  test('a new class may use what its siblings use', () => {
    const serializer = (name, code) => ({
      [`app/serializers/${name}.rb`]: `class S${name} < Gem::Serializer; def a = ${code}; end`,
    });
    const siblings = Object.assign({}, ...Array.from({ length: 10 }, (_, at) => serializer(at, 'customer')));
    expect(found(serializer(10, 'customer'), siblings)).toEqual([]);
    expect(found(serializer(10, 'pretty_total'), siblings)).toEqual([
      '? pretty_total is not a variable or a method here',
    ]);
  });

  test('a change that adds a gem may use it', () => {
    expect(found({ ...inService('Order.ransack(thing)'), Gemfile: "gem 'ransack'" })).toEqual([]);
  });

  test('an RBI file declares it', () => {
    const rbi = { 'sorbet/rbi/gems/ransack@4.rbi': 'module Ransack\n  def ransack(params); end\nend' };
    expect(found(inService('Order.ransack(thing)'), rbi)).toEqual([]);
  });

  test('a superclass that is built from arguments has its own constructor', () => {
    expect(found(inService('Coord.new(1)'), { 'app/lib/coord.rb': 'class Coord < DelegateClass(Float); end' })).toEqual(
      [],
    );
  });

  test('a module that the app only reopens has more methods', () => {
    const files = { 'config/initializers/vips.rb': 'module Vips; def self.extra = 1; end' };
    expect(found(inService('Vips.block(true)'), files)).toEqual([]);
  });

  test.each(['include Gem.mixin(:a)', 'FIELDS.each { |name| attr_reader name }', 'delegate_missing_to :other'])(
    'after %s',
    (line) => {
      expect(found(inService('average', `class Quote\n${line}`))).toEqual([]);
    },
  );
});

describe('outside classes', () => {
  test.each([
    [
      'app/views/bills/show.html.erb',
      '<%= in_eurso(5) %>',
      ['in_eurso is not a method here (did you mean `in_euros`?)'],
    ],
    ['app/views/bills/show.html.slim', '= in_euros(5, 6)', ['MoneyHelper#in_euros takes 1 argument, but is given 2']],
    [
      'app/views/bills/show.html.haml',
      '- @bills.each do |bill|\n  = Tax.new(bill).totl',
      ['Tax has no method `totl` (did you mean `total`?)'],
    ],
    ['app/views/bills/_row.html.erb', '<%= pretty_total %><%= pagy_nav(page) %>', []],
    ['app/views/bills/_row.html.erb', '<%= in_euros %><%= tag.p pretty_total: %>', []],
    [
      'app/views/bills/_row.html.erb',
      '<%# locals: (title:) %><%= title %><%= titel %>',
      ['titel is not a variable or a method here (did you mean `title`?)'],
    ],
    [
      'lib/tasks/bill.rake',
      'task(:bill) { Order.find_each { |order| ordre.save } }',
      ['? ordre is not a variable or a method here (did you mean `order`?)'],
    ],
    [
      'spec/tax_spec.rb',
      "describe(Tax) { it('a') { Tax.new(1).totl; Tax.new(1).stubbed_elsewhere } }",
      ['? Tax has no method `totl` (did you mean `total`?)'],
    ],
  ])('%s: %s', (file, source, expected) => {
    expect(found({ [file]: source })).toEqual(expected);
  });
});

test('a fault that was there before is not reported, wherever it moves', () => {
  const old = inService('Tax.new(1, 2).totl');
  expect(found(inService('puts 1\nTax.new(1, 2).totl'), old)).toEqual([]);
  const moved = { 'app/services/quote.rb': null, 'lib/offer.rb': 'class Offer; def run = Tax.new(1, 2).totl; end' };
  expect(found(moved, old)).toEqual([]);
});

test('`helper_method def` gives views the method', () => {
  const files = {
    'app/controllers/bills_controller.rb': 'class BillsController; helper_method def page_count(all) = 1; end',
  };
  expect(found({ 'app/views/bills/show.html.erb': '<%= page_count(1) %>' }, files)).toEqual([]);
});
