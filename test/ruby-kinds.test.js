// How far each kind of change to Ruby reaches.
import { describe, expect, test } from 'vitest';
import { services } from './support/reach.js';
import { createRepo } from './support/repo.js';

const ruby = (header, body) => `${header}\n${body}\nend\n`;
const verdictOf = (files, edit) => createRepo(files).stage(edit).json(['check', '--staged']);
const namesIn = ({ affected }) => affected.map(({ name }) => name).toSorted();

describe("a model's macros", () => {
  const order = (body) => ({
    'app/models/order.rb': ruby('class Order < ActiveRecord::Base', `${body}\ndef total = 1\ndef settle = save!`),
  });
  const concern = (name, body) => ({
    [`app/models/concerns/${name.toLowerCase()}.rb`]: ruby(
      `module ${name}`,
      `extend ActiveSupport::Concern\nincluded { ${body} }\ndef extra = 1`,
    ),
  });
  const concerns = {
    ...concern('Checked', 'validates :memo, presence: true'),
    ...concern('Scoped', 'default_scope { live }'),
  };
  const users = services({
    Read: 'def call = [Order.find(1).total, fee.save!]',
    Place: 'def call = Order.create!',
    Edit: 'def call(order) = order.update!(memo: 1)',
    Settle: 'def call = Order.first.settle',
    Purge: 'def call = Order.find(1).destroy',
    Notes: 'def call(order) = order.notes',
    Paid: 'def call = Order.paid',
    Far: 'def call = [Read.new.call, Place.new.call]',
  });
  const WRITERS = ['Edit', 'Place', 'Settle'];
  const ALL = ['Far', 'Paid', 'Place', 'Purge', 'Read', 'Settle'];

  test.each([
    ['', 'has_many :tags', []],
    ['', 'attribute :draft, :boolean', []],
    ['has_many :notes', 'has_many :notes, -> { live }', ['Notes']],
    ['', 'has_many :tags, dependent: :destroy', ['Purge']],
    ['', 'validates :memo, presence: true', WRITERS],
    ['', 'belongs_to :shop', WRITERS],
    ['has_many :notes', 'has_many :notes, dependent: :destroy', ['Purge']],
    ['', 'include Checked', WRITERS],
    ['before_save :tidy\ndef tidy = 1', 'before_save :tidy\ndef tidy = 2', WRITERS],
    ['before_save :a\nbefore_save :b', 'before_save :b\nbefore_save :a', WRITERS],
    ['', 'searchkick', ['Edit', 'Place', 'Purge', 'Settle']],
    ['', 'include AASM', []],
    ['aasm { state :open }', 'aasm { state :open; state :paid; event(:pay) { transitions to: :paid } }', ['Paid']],
    ['enum :state, %i[open]', 'enum :state, %i[open paid]', ['Paid']],
    ['S = %i[open].freeze\nenum state: S', 'S = %i[open paid].freeze\nenum state: S', ['Paid']],
  ])('%j to %j', (old, now, reached) => {
    expect(namesIn(verdictOf({ ...users, ...concerns, ...order(old) }, order(now)))).toEqual(reached);
  });

  test.each([
    'default_scope { live }',
    'after_initialize :set_up',
    'acts_as_paranoid',
    'include Scoped',
    'include Gem::Model',
    'event :paid',
    'aasm { state :open, initial: true }',
  ])('%s is the whole class', (macro) => {
    expect(namesIn(verdictOf({ ...users, ...concerns, ...order('') }, order(macro)))).toEqual(
      expect.arrayContaining(ALL),
    );
  });

  test('a concern that comes with its `include` reaches what its members do', () => {
    const reached = (name) =>
      namesIn(verdictOf({ ...users, ...order('') }, { ...concerns, ...order(`include ${name}`) }));
    expect(reached('Checked')).toEqual(WRITERS);
    expect(reached('Scoped')).toEqual(expect.arrayContaining(ALL));
  });

  test('a new `require` reaches nothing, and a lost one the whole file', () => {
    const requiring = { 'app/models/order.rb': `require 'csv'\n${order('')['app/models/order.rb']}` };
    expect(verdictOf({ ...users, ...order('') }, requiring).count).toBe(0);
    expect(namesIn(verdictOf({ ...users, ...requiring }, order('')))).toEqual(expect.arrayContaining(ALL));
  });
});

describe('a new method', () => {
  test('that a parent gains in the same change overrides nothing', () => {
    const stores = (body) => ({
      'lib/store.rb': ruby('class Store', body),
      'lib/disk_store.rb': ruby('class DiskStore < Store', body),
    });
    const files = { ...stores(''), ...services({ Keep: 'def call = register(DiskStore)' }) };
    expect(verdictOf(files, stores('def sweep = 1')).count).toBe(0);
    expect(
      namesIn(
        verdictOf({ ...files, 'lib/store.rb': stores('def sweep = 1')['lib/store.rb'] }, stores('def sweep = 1')),
      ),
    ).toEqual(['Keep']);
  });

  test('that only a new branch calls reaches no heir', () => {
    const errors = (branch, method) => ({
      'app/controllers/concerns/errors.rb': ruby(
        'module Errors',
        `def explain(error)\ncase error\nwhen Gone then 1\n${branch}\nend\nend\n${method}`,
      ),
    });
    const heir = {
      'app/controllers/bills_controller.rb': ruby(
        'class BillsController',
        'include Errors\ndef show = explain(@error)',
      ),
    };
    const files = { ...errors('', ''), ...heir, ...services({ Other: 'def call = 1' }) };
    expect(verdictOf(files, errors('when Locked then locked', 'def locked = 2')).count).toBe(0);
    expect(namesIn(verdictOf(files, errors('else locked', 'def locked = 2')))).toEqual(['BillsController']);
  });
});

describe('an edit inside a member', () => {
  const users = services({
    Plain: "def call = Tax.rate('sale')",
    Naming: "def call = Tax.rate('refund')",
    Passing: "def call = Tax.rate('sale', free: true)",
    Asking: 'def call(kind) = Tax.rate(kind)',
    Far: 'def call = [Plain.new.call, Naming.new.call, Asking.new.call(1)]',
  });
  const ALL = ['Asking', 'Far', 'Naming', 'Passing', 'Plain'];
  const rate = (body, more = '') => `def self.rate(kind${more})\n${body}\nend`;
  const table = (entries) => `RATES = { ${entries} }.freeze\n${rate('RATES[kind]')}`;
  const cases = (more) => rate(`case kind\nwhen 'sale' then 1\n${more}\nelse 0\nend`);

  test.each([
    ['table entry', table("'sale' => 1"), table("'sale' => 1, 'refund' => 2"), ['Asking', 'Naming']],
    ['table entry', rate('%w[sale].include?(kind)'), rate('%w[sale refund].include?(kind)'), ['Asking', 'Naming']],
    ['branch', cases(''), cases("when 'refund' then 2"), ['Naming']],
    ['branch', rate('1'), rate("return 2 if kind == 'refund'\n1"), ['Naming']],
    [
      'branch',
      rate('if kind then 1 else 0 end'),
      rate("if kind then 1 elsif kind == 'refund' then 2 else 0 end"),
      ['Naming'],
    ],
    ['optional parameter', rate('1'), rate('return 0 if free\n1', ', free: false'), ['Passing']],
    ['optional parameter', rate('kind'), rate('free.present? ? 0 : kind', ', free: nil'), ['Passing']],
    ['optional parameter', rate('kind'), rate('free || kind', ', free: nil'), ['Passing']],
    ['edit', table("'sale' => 1"), table("'sale' => 2, 'refund' => 2"), ALL],
    ['edit', table("'sale' => 1, 'gift' => 2"), table("'sale' => 1"), ALL],
    ['edit', rate('{ a: 1 }'), rate('{ a: 1, b: 2 }'), ALL],
    ['edit', cases(''), cases('when nil then 2'), ALL],
    ['edit', rate("kind == 'sale'"), rate("return 2 if kind == 'sale'\nkind == 'sale'"), ALL],
    ['edit', rate('1'), rate('return 0 if free\n1', ', free: true'), ALL],
    ['edit', rate('1'), rate('log(free)\n1', ', free: false'), ALL],
    ['edit', rate('1'), rate('check!\n1'), ALL],
  ])('%s: %j to %j', (kind, old, now, reached) => {
    const verdict = verdictOf({ ...users, ...services({ Tax: old }) }, services({ Tax: now }));
    expect([namesIn(verdict), verdict.causes[0].kind]).toEqual([reached, kind]);
  });

  const instance = (options, body) =>
    `def self.rate(...) = new(...).call\ndef initialize(${options}\nend\ndef call\n${body}\nend`;
  test.each([
    ['a renamed local', rate('a = kind\na.map { |b| b }'), rate('c = kind\nc.map { |d| d }')],
    [
      'a renamed private method',
      instance('kind)', 'one\nend\nprivate def one\n1'),
      instance('kind)', 'two\nend\nprivate def two\n1'),
    ],
    [
      'an option that initialize keeps',
      instance('kind)', '1'),
      instance('kind, dry: false)\n@dry = dry', 'return if @dry\n1'),
    ],
  ])('%s reaches nothing', (_, old, now) => {
    expect(namesIn(verdictOf({ ...users, ...services({ Tax: old }) }, services({ Tax: now })))).toEqual([]);
  });

  test('swapping two locals is an edit', () => {
    const version = (result) => services({ Tax: rate(`a = 1\nb = 2\n${result}`) });
    expect(namesIn(verdictOf({ ...users, ...version('a - b') }, version('b - a')))).toEqual(ALL);
  });

  test('the report names the kind', () => {
    const repo = createRepo({ ...users, ...services({ Tax: cases('') }) }).stage(
      services({ Tax: cases("when 'refund' then 2") }),
    );
    expect(repo.kaskd(['check']).stdout).toContain('changed: .rate (branch)\n');
  });
});

test('a computed send counts its callers, and ends there', () => {
  const tax = (value) =>
    services({ Tax: `def self.run(step) = send(step)\ndef self.rate = ${value}\ndef self.other = 1` });
  const users = services({
    Runs: 'def call = Tax.run(1)',
    Other: 'def call = Tax.other',
    Far: 'def call = Runs.new.call',
  });
  expect(namesIn(verdictOf({ ...users, ...tax(1) }, tax(2)))).toEqual(['Runs']);
});

test('an injected object is tied by a name that one class defines, and the change ends there', () => {
  const tracker = (value) => services({ Tracker: `def track_signup = ${value}\ndef send_note = ${value}` });
  const users = services({
    Signup: 'def call = @injected.track_signup',
    Note: 'def call = @injected.send_note',
    Mail: 'def send_note = 1',
    Far: 'def call = Signup.new.call',
  });
  expect(namesIn(verdictOf({ ...users, ...tracker(1) }, tracker(2)))).toEqual(['Signup']);
});

describe('a base controller, job or mailer', () => {
  const base = (body) => ({
    'app/controllers/base_controller.rb': ruby(
      'class BaseController < ActionController::Base',
      `include Guarded\n${body}`,
    ),
  });
  const guarded = (value) => ({
    'app/controllers/concerns/guarded.rb': ruby(
      'module Guarded',
      `included { before_action :guard }\ndef guard = ${value}`,
    ),
  });
  const files = {
    ...services({ Leaf: '' }),
    ...guarded(1),
    'app/controllers/a_controller.rb': ruby('class AController < BaseController', 'def index = page_size'),
    'app/controllers/b_controller.rb': ruby('class BController < BaseController', 'def index = 1'),
  };
  const BOTH = ['AController', 'BController'];

  test.each([
    ['', 'before_action :check', BOTH],
    ['def default_url_options = 1', 'def default_url_options = 2', BOTH],
    ['private def page_size = 1', 'private def page_size = 2', ['AController']],
    ['private def seldom = 1', 'private def seldom = 2', []],
  ])('%j to %j', (old, now, reached) => {
    expect(namesIn(verdictOf({ ...files, ...base(old) }, base(now)))).toEqual(reached);
  });

  test("a concern's filter, and a job's callback", () => {
    const job = (body) => ({ 'app/jobs/base_job.rb': ruby('class BaseJob < ActiveJob::Base', body) });
    const all = {
      ...files,
      ...base(''),
      ...job(''),
      'app/jobs/a_job.rb': ruby('class AJob < BaseJob', 'def perform = 1'),
    };
    const verdict = verdictOf(all, { ...guarded(2), ...job('around_perform :trace') });
    expect([namesIn(verdict), verdict.unit]).toEqual([
      ['AController', 'AJob', 'BController', 'BaseController'],
      'file',
    ]);
  });
});
