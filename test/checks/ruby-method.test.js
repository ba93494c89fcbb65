// Ruby's `method` check.
import { describe, expect, test } from 'vitest';
import { brokenBy, findingsOf, job, JOB, routes, ruby, schema, tax, TAX, user } from '../support/ruby-findings.js';

const found = findingsOf('method');

test('an entry names the place, the symbol, the rename and the cause', () => {
  expect(brokenBy({ ...tax('def self.rate = 20'), ...job('Tax.rate') }, tax('def self.percent = 20'))).toEqual([
    {
      file: JOB,
      line: 3,
      symbol: 'Tax.rate',
      reason: 'is gone (renamed to .percent?)',
      certainty: 'certain',
      cause: TAX,
      check: 'method',
      source: 'Tax.rate',
    },
  ]);
});

test('each of many callers is found', () => {
  const files = Array.from({ length: 130 }, (_, at) => `app/jobs/job${at}.rb`);
  const jobs = files.map((file, at) => [file, ruby(`class Job${at}`, 'def perform = Tax.rate')]);
  const broken = brokenBy({ ...tax('def self.rate = 20'), ...Object.fromEntries(jobs) }, tax());
  expect(broken.map(({ file }) => file)).toEqual(files.toSorted());
});

test("a script that has the method's name is no caller", () => {
  const script = { 'app/javascript/tax.js': 'export const show = (tax) => tax.rate();' };
  expect(found({ ...tax('def rate = 20'), ...job('Tax.new.rate'), ...script }, tax())).toEqual([
    'bill_job.rb:3 Tax#rate is gone',
  ]);
});

test('a receiver that only its name suggests follows a renamed class', () => {
  const model = (name) => ruby(`class ${name}Profile`, 'def zones = 1');
  const files = { 'app/models/old_profile.rb': model('Old'), ...job('profile = thing.pick', 'profile.zones') };
  expect(found(files, { 'app/models/old_profile.rb': ruby('class OldProfile') })).toHaveLength(1);
  expect(found(files, { 'app/models/old_profile.rb': null, 'app/models/new_profile.rb': model('New') })).toEqual([]);
  const alias = {
    'app/models/old_profile.rb': 'OldProfile = NewProfile\n',
    'app/models/new_profile.rb': ruby('class NewProfile < Gem::Record'),
  };
  expect(found(files, alias)).toEqual([]);
});

test("a method gives way to a migration's column, whatever the superclass", () => {
  const level = (...lines) => ({
    'app/models/level.rb': ruby('class Level < Gem::Record', 'def free = 9 - held_count', ...lines),
  });
  const migration = (table) => ({
    'db/migrate/1_add.rb': ruby('class Add', `def change = add_column(:${table}, :held_count, :integer)`),
  });
  expect(found(level('def held_count = 0'), { ...level(), ...migration('levels') })).toEqual([]);
  expect(found(level('def held_count = 0'), { ...level(), ...migration('users') })).toEqual([
    '? level.rb:2 Level#held_count is gone',
  ]);
});

describe('what is gone', () => {
  test("a mailer's own class method", () => {
    const mailer = (...lines) => ({ 'app/mailers/notices.rb': ruby('class Notices < ActionMailer::Base', ...lines) });
    const files = { ...mailer('def self.send_digest(user) = 1'), ...job('Notices.send_digest(user)') };
    expect(found(files, mailer())).toEqual(['bill_job.rb:3 Notices.send_digest is gone']);
  });

  test('a method, on each way to hold an instance', () => {
    const holder = ruby(
      'class Holder',
      'attr_reader :kept',
      'def initialize = @kept = Tax.new',
      'def memo = @memo ||= Tax.new',
      'def a = @kept.total',
      'def b = kept.total',
      'def c = memo.total',
      'def d = (tax = Tax.new; tax.total)',
      'def e(other) = other.total',
      'def f(tax) = (tax ||= Tax.new; tax.total)',
      'delegate :total, to: :memo',
    );
    expect(found({ ...tax('def total = 1'), 'lib/holder.rb': holder }, tax())).toEqual([
      ...[5, 6, 7, 8, 11].map((line) => `holder.rb:${line} Tax#total is gone`),
      '? holder.rb:10 Tax#total is gone',
    ]);
  });

  test("a scope, an association, an enum's value and a callback", () => {
    const kept = ['before_save :tidy, if: :new_record?', 'validates :email, presence: true'];
    const files = {
      ...schema('email', 'state'),
      ...user(...kept, 'scope :live, -> { all }', 'has_many :notes', 'enum :state, %i[open shut]', 'def tidy = 1'),
      ...job('User.where(id: 1).live', 'User.find(1).notes', 'User.live.each { |each| each.shut? }', 'user.notes'),
    };
    expect(found(files, user(...kept, 'enum :state, %i[open]'))).toEqual([
      'bill_job.rb:4 User#notes is gone',
      'user.rb:2 User#tidy is gone',
      'bill_job.rb:3 User.live is gone',
      'bill_job.rb:5 User.live is gone',
      '? bill_job.rb:6 User#notes is gone',
    ]);
  });

  test("a module that a macro mixes in, a subclass's part of a template, and a receiver named by a class's last word", () => {
    const plugin = (...lines) => ({
      'lib/tree.rb': ruby('module Tree', 'def acts_as_tree = include(Nodes)', ruby('module Nodes', ...lines)),
    });
    const csv = (...lines) => ({ 'lib/csv_import.rb': ruby('class CsvImport < Import', ...lines) });
    const files = {
      ...schema(),
      ...user('acts_as_tree'),
      ...plugin('def leaf? = 1'),
      ...csv('def rows = 1', 'def title = 1'),
      'lib/import.rb': ruby('class Import', 'def run = rows'),
      'lib/xml_import.rb': ruby('class XmlImport < Import', 'def rows = 2'),
      ...job('User.first.leaf?', '@import.title'),
    };
    expect(found(files, { ...plugin(), ...csv() })).toEqual([
      'bill_job.rb:3 Tree::Nodes#leaf? is gone',
      '? import.rb:2 CsvImport#rows is gone',
      '? bill_job.rb:4 CsvImport#title is gone',
    ]);
  });

  test('a distinctive name is likely on any receiver, and a plain one is not', () => {
    const files = {
      ...tax('def gross_total = 1', 'def sum_up = 2', 'def net = 3'),
      'lib/a.rb': ruby('class A', 'def sum_up = 1'),
    };
    expect(found({ ...files, ...job('thing.gross_total', 'thing.sum_up', 'thing.net') }, tax())).toEqual([
      '? bill_job.rb:3 Tax#gross_total is gone',
    ]);
  });

  test.each([
    '{ gross_total: thing.gross_total }',
    "{ 'gross_total' => thing&.gross_total&.to_s }",
    'render(gross_total: money(thing.gross_total || 0))',
    '{ tax_free: thing.tax_free? }',
    'row[:gross_total] = thing.gross_total',
  ])('a key hides no call that it is named after: %s', (code) => {
    const files = { ...tax('def gross_total = 1', 'def tax_free? = true'), ...job(code) };
    expect(found(files, tax())).toEqual([expect.stringMatching(/^\? bill_job.rb:3 Tax#\w+\?? is gone$/)]);
  });
});

describe('working code is not accused', () => {
  const call = job('Tax.new.total');
  test.each([
    ['a delegate', { ...tax('delegate :total, to: :other') }],
    ['an attribute', tax('attr_reader :total')],
    ['an alias', tax('def sum = 1', 'alias total sum')],
    ['define_method', tax('define_method(:total) { 1 }')],
    ['a computed definition', tax('NAMES.each { |name| define_method(name) { 1 } }')],
    ['method_missing', tax('def method_missing(*) = 1')],
    ['method_missing, for such names', tax("def method_missing(n); return super unless n.end_with?('tal'); 1; end")],
    ['method_missing, for one of two', tax('def method_missing(n); if n =~ /^a|l$/ then 1 else super end; end')],
    ['method_missing, in any case', tax('def method_missing(n); if n =~ /^TO/i then 1 else super end; end')],
    ['method_missing, for a letter or none', tax('def method_missing(n); if n =~ /^tox?/ then 1 else super end; end')],
    ['method_missing, after super', tax("def method_missing(n); super unless n.end_with?('_at'); 1; end")],
    ['an unknown macro', tax('totals_up')],
    ["a gem's mixin", tax('include Money::Totals')],
    ["a gem's superclass", { [TAX]: ruby('class Tax < Money::Base') }],
    ['a parent', { [TAX]: ruby('class Tax < Base'), 'lib/base.rb': ruby('class Base', 'def total = 1') }],
    ['a patch', { ...tax(), 'lib/patch.rb': 'Tax.class_eval { def total = 1 }' }],
  ])('%s may answer', (_, edit) => {
    expect(found({ ...tax('def total = 1'), ...call }, edit)).toEqual([]);
  });

  test('a syntax error is reported, and the methods that it hides are not', () => {
    expect(found({ ...tax('def total = 1'), ...call }, { [TAX]: 'class Tax\n def (\n' })).toEqual([
      expect.stringMatching(/^\[syntax\] tax.rb:2 /),
    ]);
  });

  test.each([
    'return super unless name.to_s.end_with?(SUFFIX); 1',
    "return super unless name.start_with?('find_', 'get_') || name.match?(/(.+)_at\\z/); 1",
    'if name =~ /\\Afind_by_(.+)/ && ready? then 1 else super end',
  ])('a method_missing for other names hides nothing: %s', (body) => {
    const rest = ["SUFFIX = '_in_zone'.freeze", `def method_missing(name, *); ${body}; end`];
    expect(found({ ...tax('def total = 1', ...rest), ...call }, tax(...rest))).toHaveLength(1);
  });

  test.each([
    'Tax.rate if Tax.respond_to?(:rate)',
    'Tax.try(:rate)',
    'defined?(Tax.rate) && Tax.rate',
    'begin; Tax.rate; rescue NoMethodError; end',
    'Stripe::Tax.rate',
  ])('%s', (code) => {
    expect(found({ ...tax('def self.rate = 1'), ...job(code) }, tax())).toEqual([]);
  });

  test.each([
    'thing = OpenStruct.new(gross_total: 1)',
    "thing = OpenStruct.new('gross_total' => user.net_total)",
    'thing[:gross_total] = 1',
    'thing = Struct.new(:gross_total).new(1)',
  ])('a stub or a struct may have the name: %s', (code) => {
    const caller = job(code, '{ gross_total: thing.gross_total }');
    expect(found({ ...tax('def gross_total = 1'), ...caller }, tax())).toEqual([]);
  });

  test('Ruby or Rails answers for a removed override', () => {
    const files = { ...schema('name'), ...job('User.first.name', 'User.first.to_param', 'User.first.cache_key') };
    expect(found({ ...files, ...user('def name = 1', 'def to_param = 1', 'def cache_key = 1') }, user())).toEqual([]);
  });

  test('a method is pushed down to the subclasses', () => {
    const vat = (...lines) => ({ 'lib/vat.rb': ruby('class Vat < Tax', ...lines) });
    const files = { ...tax('def total = rate', 'def rate = 1'), ...vat() };
    expect(found(files, { ...tax('def total = rate'), ...vat('def rate = 1') })).toEqual([]);
  });
});

test('a method that calls itself is gone, and one that called `super` is not', () => {
  const calling = job('User.new.may_edit(1)');
  expect(found({ ...user('def may_edit(all) = all.map { may_edit(_1) }'), ...calling, ...schema() }, user())).toEqual([
    'bill_job.rb:3 User#may_edit is gone',
  ]);
  expect(found({ ...user('def may_edit(all) = super'), ...calling, ...schema() }, user())).toEqual([]);
});

test('a view has what any helper mixes in', () => {
  const pdf = (...lines) => ({ 'lib/pdf_helper.rb': ruby('module PdfHelper', ...lines) });
  const files = {
    ...pdf('def as_pdf(bill) = 1'),
    'app/helpers/bills_helper.rb': ruby('module BillsHelper', 'include PdfHelper'),
    'app/views/bills/show.pdf.erb': '<%= as_pdf(@bill) %>',
  };
  expect(found(files, pdf())).toEqual(['show.pdf.erb:1 PdfHelper#as_pdf is gone']);
});

test("a controller's own `_path` method is gone, unless a route now has its name", () => {
  const controller = (...lines) => ({
    'app/controllers/bills_controller.rb': ruby(
      'class BillsController < ActionController::Base',
      'def show = back_path',
      ...lines,
    ),
  });
  const files = { ...controller('def back_path = 1'), ...routes() };
  expect(found(files, controller())).toEqual(['? bills_controller.rb:2 BillsController#back_path is gone']);
  expect(found(files, { ...controller(), ...routes("get 'back', to: 'bills#show'") })).toEqual([]);
});

test("a record does not have its class's and its queries' methods", () => {
  const files = {
    ...user('def columns = 1', 'def self.columns = 2'),
    ...schema(),
    ...job('User.new.columns', 'User.columns'),
  };
  expect(found(files, user())).toEqual(['bill_job.rb:3 User#columns is gone']);
});

test('a method may have moved to a superclass that is computed', () => {
  const rule = (...lines) => ({ 'lib/rule.rb': ruby('class Rule < Shop.base_class', ...lines) });
  const files = { ...rule('def self.extra_fields = []'), ...job('Rule.extra_fields') };
  expect(found(files, rule())).toEqual(['? bill_job.rb:3 Rule.extra_fields is gone']);
  expect(found(files, { ...rule(), 'lib/base.rb': ruby('class Base', 'def self.extra_fields = []') })).toEqual([]);
});

test('a name that some class makes by a pattern is still defined', () => {
  const generating = user('%w[fail].each { |step| define_method("can_#{step}?") { true } }');
  const files = { ...tax('def can_fail? = true'), ...job('thing.can_fail?') };
  expect(found(files, tax())).toEqual(['? bill_job.rb:3 Tax#can_fail? is gone']);
  expect(found({ ...files, ...generating }, tax())).toEqual([]);
});

test('a helper that a view calls', () => {
  const helper = (...lines) => ({ 'app/helpers/money_helper.rb': ruby('module MoneyHelper', ...lines) });
  const files = { ...helper('def in_euros(cents) = cents'), 'app/views/bills/index.html.erb': '<%= in_euros(5) %>' };
  expect(found(files, helper())).toEqual(['index.html.erb:1 MoneyHelper#in_euros is gone']);
});

test('a slip in new code is its own cause, in a changed test too', () => {
  const edit = { ...job('Tax.new.totl'), 'spec/tax_spec.rb': "it('adds up') { Tax.new.totl }" };
  const slip = { check: 'method', symbol: 'Tax', reason: 'has no method `totl` (did you mean `total`?)' };
  expect(brokenBy(tax('def total = 1'), edit)).toMatchObject([
    { ...slip, file: JOB, line: 3, certainty: 'certain', cause: JOB },
    { ...slip, file: 'spec/tax_spec.rb', line: 1, certainty: 'likely' },
  ]);
});

test('in a changed test, an edited example is checked, and so is an unchanged one whose method is gone', () => {
  const spec = (call) =>
    `describe Tax do\n  it 'rates' do\n    Tax.new.rate\n  end\n\n  it 'adds up' do\n    Tax.new.${call}\n  end\nend\n`;
  const before = { ...tax('def total = 1\ndef rates = 2\ndef rate = 3'), 'spec/tax_spec.rb': spec('total') };
  const edit = { 'spec/tax_spec.rb': spec('totl') };
  expect(brokenBy(before, edit)).toMatchObject([{ file: 'spec/tax_spec.rb', line: 7 }]);
  const removal = { ...tax('def total = 1\ndef rates = 2'), 'spec/tax_spec.rb': spec('total.abs') };
  expect(brokenBy(before, removal)).toMatchObject([{ file: 'spec/tax_spec.rb', line: 3 }]);
});

test.each([
  ['class << base', 'def self.prepended(base)\nclass << base\nprepend Callable\nend\nend'],
  ['a method in class << base', 'def self.prepended(base)\nclass << base\ndef rate = 20\nend\nend'],
  ['base.singleton_class', 'def self.prepended(base) = base.singleton_class.prepend(Callable)'],
  ['Tax.singleton_class', 'Tax.singleton_class.include(Callable)'],
])('a class method may come from a module through %s', (_, code) => {
  const app = {
    ...tax('prepend Service'),
    'lib/callable.rb': ruby('module Callable', 'def rate = 20'),
    'lib/service.rb': ruby('module Service', code),
  };
  expect(brokenBy(app, job('Tax.rate'))).toEqual([]);
  expect(brokenBy(app, job('Tax.ratee'))).toMatchObject([{ file: JOB, symbol: 'Tax' }]);
});

test('a builder takes any name, even one that is nearly a method', () => {
  const page = (code) => ({ 'app/views/bills/show.html.erb': `<%= ${code} %>\n` });
  const app = tax('def gross_total = 1');
  expect(brokenBy(app, page('thing.gros_total'))).toMatchObject([{ symbol: 'gros_total' }]);
  expect(brokenBy(app, page('tag.gros_total(json.gros_total)'))).toEqual([]);
});

test("a factory's attribute may have any name", () => {
  const factory = (...lines) => ({
    'lib/factories/tax.rb': ['FactoryBot.define do', 'factory :tax do', ...lines, 'end', 'end', ''].join('\n'),
  });
  const app = tax('def seller_count = 1');
  const use = 'after(:create) { |_, evaluator| evaluator.sellers_count }';
  expect(brokenBy(app, factory('transient { sellers_count { 2 } }', use))).toEqual([]);
  expect(brokenBy(app, factory(use))).toMatchObject([{ symbol: 'sellers_count' }]);
});
