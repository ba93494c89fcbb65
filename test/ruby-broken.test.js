import { describe, expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const TAX = 'app/services/tax.rb';
const USER = 'app/models/user.rb';
const JOB = 'app/jobs/bill_job.rb';
const ruby = (header, ...lines) => `${header}\n${lines.join('\n')}\nend\n`;
const tax = (...lines) => ({ [TAX]: ruby('class Tax', ...lines) });
const user = (...lines) => ({ [USER]: ruby('class User < ActiveRecord::Base', ...lines) });
/** The first statement is on line 3. */
const job = (...lines) => ({ [JOB]: ruby('class BillJob', 'def perform(user, thing)', ...lines, 'end') });
const schema = (...columns) => ({
  'db/schema.rb': ruby(
    'ActiveRecord::Schema.define do',
    ruby('create_table "users" do |t|', ...columns.map((name) => `t.string "${name}"`)),
  ),
});
const routes = (...lines) => ({ 'config/routes.rb': ruby('Rails.application.routes.draw do', ...lines) });

const brokenBy = (files, edit) => createRepo(files).stage(edit).json(['check', '--staged']).broken;
/** `bill_job.rb:3 Tax.rate is gone`, with a `?` in front when it is only likely. */
const found = (files, edit) =>
  brokenBy(files, edit).map(
    ({ file, line, symbol, reason, certainty }) =>
      `${certainty === 'likely' ? '? ' : ''}${file.split('/').at(-1)}:${line} ${symbol} ${reason}`,
  );

test('an entry names the place, the symbol, the rename and the cause', () => {
  expect(brokenBy({ ...tax('def self.rate = 20'), ...job('Tax.rate') }, tax('def self.percent = 20'))).toEqual([
    {
      file: JOB,
      line: 3,
      symbol: 'Tax.rate',
      reason: 'is gone (renamed to .percent?)',
      certainty: 'certain',
      cause: TAX,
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
    expect(found({ ...tax('def total = 1'), 'lib/holder.rb': holder }, tax())).toEqual(
      [5, 6, 7, 8, 11].map((line) => `holder.rb:${line} Tax#total is gone`),
    );
  });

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
      'tax.rb:5 Rounding#round_off is gone',
      'tax.rb:4 Tax::LIMIT is gone (renamed to Tax::MAXIMUM?)',
      'show.html.haml:1 Tax::LIMIT is gone (renamed to Tax::MAXIMUM?)',
      'bill.rake:2 Vat is gone (renamed to Levy?)',
      'bill.rake:3 Vat is gone (renamed to Levy?)',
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

  test('a helper, a partial and a route', () => {
    const view = ['in_euros(5)', "render 'bills/row'", 'edit_bill_path(1)', 'bill_path(1)', 'preview_bill_url(1)'];
    const files = {
      ...routes('resources(:bills) { get :preview, on: :member }'),
      'app/helpers/money_helper.rb': ruby('module MoneyHelper', 'def in_euros(cents) = cents'),
      'app/views/bills/_row.html.erb': '<td>',
      'app/views/bills/index.html.erb': view.map((code) => `<%= ${code} %>\n`).join(''),
    };
    const edit = {
      ...routes('resources :bills, only: %i[index show]'),
      'app/helpers/money_helper.rb': ruby('module MoneyHelper'),
      'app/views/bills/_row.html.erb': null,
    };
    expect(found(files, edit)).toEqual([
      'index.html.erb:1 MoneyHelper#in_euros is gone',
      'index.html.erb:2 app/views/bills/_row.html.erb is gone',
      'index.html.erb:3 edit_bill_path is gone',
      'index.html.erb:5 preview_bill_url is gone',
    ]);
  });

  const dump = (...columns) => ({
    'db/structure.sql': `CREATE TABLE public.users (\n${columns.map((name) => `  ${name} numeric(8,2) DEFAULT 'a,b'`).join(',\n')}\n);\n`,
  });
  test.each([
    ['schema.rb', schema],
    ['structure.sql', dump],
  ])('a column of %s', (_, tables) => {
    const files = {
      ...tables('email', 'nickname'),
      ...user('validates :nickname, presence: true', 'def shout = nickname_changed?', 'def mail = email'),
      ...job('User.where(nickname: 1)', 'User.first.nickname = 1', 'thing.where(nickname: 1)'),
    };
    expect(found(files, tables('email'))).toEqual(
      ['bill_job.rb:3', 'bill_job.rb:4', 'user.rb:2', 'user.rb:3'].map((place) => `${place} users.nickname is gone`),
    );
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

describe('what no longer fits', () => {
  test.each([
    ['(a)', '(a, b)', '(1)', 'now needs 2 arguments'],
    ['(a, b = 1)', '(a)', '(1, 2)', 'now takes 1 argument'],
    ['(a:)', '(a:, b:)', '(a: 1)', 'now needs b:'],
    ['(a:, b: 1)', '(a:)', '(a: 1, b: 2)', 'no longer takes b:'],
    ['(a)', '(a:)', '(1)', 'now takes no arguments'],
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

  test('a method made private', () => {
    const files = { ...tax('def a = total', 'def total = 1'), ...job('Tax.new.total', 'Tax.new.send(:total)') };
    expect(found(files, tax('def a = total', 'def total = 1', 'private :total'))).toEqual([
      'bill_job.rb:3 Tax#total is private now',
    ]);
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
    ['a syntax error', { [TAX]: 'class Tax\n def (\n' }],
  ])('%s may answer', (_, edit) => {
    expect(found({ ...tax('def total = 1'), ...call }, edit)).toEqual([]);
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

  test('a gem supplies what the app stops overriding', () => {
    const files = {
      'Gemfile.lock': 'GEM\n  specs:\n    devise (4.9.0)\n    money (6.0.0)\n',
      'lib/money.rb': ruby('class Money', 'def cents = 1'),
      'app/views/devise/shared/_links.html.erb': '<a>',
      'app/views/pages/home.html.erb': "<%= render 'devise/shared/links' %><%= Money.new %>",
    };
    expect(found(files, { 'lib/money.rb': null, 'app/views/devise/shared/_links.html.erb': null })).toEqual([]);
  });

  test('routes move to where they cannot be read', () => {
    const files = { ...routes('resources :bills'), 'app/views/a/b.html.erb': '<%= bills_path %>' };
    expect(found(files, routes('%i[bills].each { |name| resources name }'))).toEqual([]);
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

test('a method that calls itself is gone, and one that called `super` is not', () => {
  const calling = job('User.new.may_edit(1)');
  expect(found({ ...user('def may_edit(all) = all.map { may_edit(_1) }'), ...calling, ...schema() }, user())).toEqual([
    'bill_job.rb:3 User#may_edit is gone',
  ]);
  expect(found({ ...user('def may_edit(all) = super'), ...calling, ...schema() }, user())).toEqual([]);
});

test('`map(&:rate)` passes no argument, and `inject(&:rate)` some', () => {
  const files = { ...user('def rate = 1'), ...job('User.all.map(&:rate)', 'User.all.inject(&:rate)') };
  expect(found(files, user('def rate(other) = 1'))).toEqual(['bill_job.rb:3 User#rate now needs 1 argument']);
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

test('a callback is given no argument', () => {
  const saving = (parameters) => user('before_save :tidy', `def tidy(${parameters}) = 1`);
  expect(found(saving(''), saving('all'))).toEqual(['user.rb:2 User#tidy now needs 1 argument']);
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
