// Symbols that name a callback's method, an association, a column, a scope, an enum's value or a Pundit rule.
import { describe, expect, test } from 'vitest';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const model = (name, body = '') => `class ${name} < ApplicationRecord\n${body}\nend`;
const ORDER = 'belongs_to :owner, polymorphic: true\nhas_many :lines\nenum :status, { open: 0, paid: 1 }';
const withGem = (gem) => ({ 'Gemfile.lock': `${lockfile(gem)['Gemfile.lock']}  ${gem}\n` });
const APP = {
  ...lockfile(),
  'db/schema.rb': `ActiveRecord::Schema.define(version: 1) do
    create_table("orders") { |t| t.integer "status" }
    create_table("lines") { |t| t.integer "order_id" }
    create_table("products") { |t| t.string "status" }
  end`,
  'app/models/application_record.rb': 'class ApplicationRecord < ActiveRecord::Base\nself.abstract_class = true\nend',
  'app/models/order.rb': model('Order', ORDER),
  'app/models/line.rb': model('Line', 'belongs_to :order\nbelongs_to :product'),
  'app/models/product.rb': model('Product'),
};
const order = (body) => ({ 'app/models/order.rb': model('Order', body) });
const report = (code) => ({ 'app/services/report.rb': `class Report\ndef call\n${code}\nend\nend` });
const adding = (code, files = {}) => findingsAfter({ ...APP, ...files }, report(code));
const controller = (body) => ({
  'app/controllers/orders_controller.rb': `class OrdersController < ActionController::Base\n${body}\nend`,
});

describe('callbacks', () => {
  test("a model's new callback names no method", () => {
    expect(findingsAfter({ ...APP, ...withGem('devise') }, order(`${ORDER}\nbefore_save :assign_number`))).toEqual([
      'method order.rb:5 Order has no method `assign_number`',
    ]);
  });

  test('a new filter names no method, unless a gem may have it', () => {
    const edit = controller('before_action :require_login');
    expect(findingsAfter({ ...APP, ...controller('') }, edit)).toEqual([
      'method orders_controller.rb:2 OrdersController has no method `require_login`',
    ]);
    expect(findingsAfter({ ...APP, ...withGem('sorcery'), ...controller('') }, edit)).toEqual([]);
  });

  test("a filter's method leaves with the last use of its module", () => {
    const files = {
      ...APP,
      ...controller('around_action :switch_locale\ninclude Localized'),
      'app/controllers/concerns/localized.rb': 'module Localized\ndef switch_locale = yield\nend',
    };
    expect(findingsAfter(files, controller('around_action :switch_locale'))).toEqual([
      'method orders_controller.rb:2 Localized#switch_locale is gone',
    ]);
  });
});

describe('associations in a query', () => {
  test.each([
    ['Order.includes(:owner, :line)', 'Order has no association `line` (did you mean `lines`?)'],
    ['Order.joins(lines: :maker)', 'Line has no association `maker`'],
    ['Line.preload([{ order: [:owner, { lines: :maker }] }])', 'Line has no association `maker`'],
    ['Order.first.lines.eager_load(maker: :city)', 'Line has no association `maker`'],
    ['Order.where.missing(:status)', 'Order has no association `status`'],
  ])('%s', (code, reason) => expect(adding(code)).toEqual([`association report.rb:3 ${reason}`]));

  test.each([
    ['Order.includes(owner: :anything)', {}],
    ['Order.joins("lines")', {}],
    ['Order.includes(logo_attachment: :blob)', order('has_one_attached :logo')],
    ['Order.includes(:tags)', order('acts_as_taggable')],
    ['Order.includes(:open_lines)', order('%w[open].each { |kind| has_many :"#{kind}_lines" }')],
    ['Order.includes(:gifts)', { 'app/models/present.rb': 'class Present < Order\nhas_many :gifts\nend' }],
    [
      'Order.includes(:watchers)',
      { 'lib/watched.rb': 'module Watched\ndef self.apply(base) = base.has_many(:watchers)\nend' },
    ],
  ])('%s may work', (code, files) => expect(adding(code, files)).toEqual([]));

  test("neither a macro's symbol nor another model's concern hides a removal", () => {
    const files = {
      ...APP,
      ...report('Order.joins(:lines)'),
      ...order('has_many :lines\ncache_with :lines\ndef stock = Stocked::LIMIT'),
      'app/models/concerns/stocked.rb': 'module Stocked\nLIMIT = 1\nincluded { has_many :lines }\nend',
    };
    expect(findingsAfter(files, order('cache_with :lines\ndef stock = Stocked::LIMIT'))).toEqual([
      'association report.rb:3 Order#lines is gone',
    ]);
  });

  test('a renamed association is still a nested key', () => {
    const files = { ...APP, ...report('Line.includes(order: { lines: :product })') };
    expect(findingsAfter(files, order('has_many :items, class_name: "Line"'))).toEqual([
      'association report.rb:3 Order#lines is gone',
    ]);
  });
});

describe('query keys and scopes', () => {
  test('a key names no column', () => {
    expect(adding('Order.where(phase: 1)')).toEqual(['column report.rb:3 Order has no column `phase`']);
  });

  test('a missing scope is certain only if no gem may add it', () => {
    const finding = 'method report.rb:3 Order has no class method `latest`';
    expect(adding('Order.paid.latest')).toEqual([finding]);
    expect(adding('Order.paid.latest', withGem('ransack'))).toEqual([`? ${finding}`]);
  });
});

describe('enum values', () => {
  test.each([
    'Order.create!(status: :sent)',
    'Order.where(status: %w[open sent])',
    'Order.first.status = :sent',
    'Order.first.update_attribute(:status, "sent")',
  ])('%s', (code) => expect(adding(code)).toEqual(['enum report.rb:3 Order#status has no value `sent`']));

  test.each([
    ['Product.create!(status: :sent)', {}],
    ['Order.create!(status: "s")', order('enum status: { sent: "s" }')],
    ['Order.create!(status: :sent)', order('enum :status, Rails.configuration.statuses')],
    ['Order.create!(status: :sent)', order(`def status=(value)\nsuper(:paid)\nend\n${ORDER}`)],
  ])('%s may work', (code, files) => expect(adding(code, files)).toEqual([]));

  test('a removed value is still written', () => {
    const files = { ...APP, ...report('Order.first.status = "paid"') };
    expect(findingsAfter(files, order(ORDER.replace('paid', 'settled')))).toEqual([
      'enum report.rb:3 The value paid of Order#status is gone',
    ]);
  });
});

describe('Pundit rules', () => {
  const POLICY = 'app/policies/order_policy.rb';
  const files = { ...APP, ...withGem('pundit'), [POLICY]: 'class OrderPolicy\ndef show? = true\nend' };
  const action = (code, name = 'show', rest = '') => controller(`def ${name}\n${code}\nend\n${rest}`);

  test.each([
    ['authorize Order.first, :refund?', 'show'],
    ['authorize Order', 'refund'],
    ['authorize :order, :refund?', 'show'],
    ['policy(Order.first).refund?', 'show'],
    ['authorize Line.first, :refund?, policy_class: OrderPolicy', 'show'],
  ])('%s in %s', (code, name) => {
    expect(findingsAfter(files, action(code, name))).toEqual([
      'policy orders_controller.rb:3 OrderPolicy has no rule `refund?`',
    ]);
  });

  test.each([
    ['authorize Order.first', 'load_order', 'before_action :load_order'],
    ['authorize [:admin, Order.first], :refund?', 'show', ''],
    ['authorize Order.first, :refund?', 'show', 'def authorize(record, rule) = super([:admin, record], rule)'],
  ])('%s in %s may work', (...parts) => {
    const admin = { 'app/policies/admin/order_policy.rb': 'class Admin::OrderPolicy\ndef refund? = true\nend' };
    expect(findingsAfter({ ...files, ...admin }, action(...parts))).toEqual([]);
  });

  test.each([
    ['class OrderPolicy\nend', 'OrderPolicy#show? is gone'],
    [null, 'OrderPolicy is gone'],
  ])('an action still asks after the policy becomes %j', (policy, reason) => {
    expect(findingsAfter({ ...files, ...action('authorize Order.first') }, { [POLICY]: policy })).toEqual([
      `policy orders_controller.rb:3 ${reason}`,
    ]);
  });
});
