// Edits to Ruby that reach less than the whole method, class or file, and the like edits that still do.
import { describe, expect, test } from 'vitest';
import { rate } from '../../src/engine/verdict.ts';
import { analysis } from '../support/in-memory.js';

function judged(files, edits) {
  const change = analysis(files, edits);
  return rate(change, change.project.config.preCommit);
}
const reached = (files, edits) =>
  judged(files, edits)
    .affected.map(({ name }) => name)
    .toSorted();

const inFolder = (folder) => (classes) =>
  Object.fromEntries(
    Object.entries(classes).map(([header, body]) => [
      `app/${folder}/${header.split(' ')[0].toLowerCase()}.rb`,
      `class ${header}\n${body}\nend\n`,
    ]),
  );
const [services, models] = [inFolder('services'), inFolder('models')];
const concern = (name, body, folder = 'models') => ({
  [`app/${folder}/concerns/${name.toLowerCase()}.rb`]: `module ${name}\nextend ActiveSupport::Concern\n${body}\nend`,
});

describe('a template', () => {
  const isReached = (handler, old, now) => {
    const partial = `app/views/parts/_box.${handler}`;
    const page = { 'app/views/pages/show.html.erb': '<%= render "parts/box" %>' };
    return reached({ ...page, [partial]: old }, { [partial]: now }).length > 0;
  };

  test.each([
    ['html.erb', '<div class="a"><%= title %></div>', '<div class="b" style="top: 0"><%= title %></div>'],
    ['html.erb', '<p>Hi <%= name %></p>', '<section>\n  <b>Hello</b> <%= name %>\n</section>'],
    ['html.erb', '<p class="a <%= tone %>"></p>', '<p class="b <%= tone %>"></p>'],
    ['html.erb', '<%= link_to name, url, class: "a" %>', '<%= link_to name, url %>'],
    ['html.haml', '.a\n  %p= title', '.b\n  .c\n    %h1.d= title'],
    ['html.haml', "%a{ href: url, class: 'a' } Hi", "%a{ href: url, class: 'b' } Hello"],
    ['html.slim', 'div.a\n  a href=url class="a" Hi', 'div.b\n  a.c href=url Hello'],
  ])('in %s, %j to %j is only markup', (handler, old, now) => expect(isReached(handler, old, now)).toBe(false));

  test.each([
    ['html.erb', '<%= title %>', '<%= subtitle %>'],
    ['html.erb', '<p class="<%= a %>"></p>', '<p class="<%= b %>"></p>'],
    ['html.erb', '<input name="a">', '<input name="b">'],
    ['html.erb', '<% if a %><button></button><% end %>', '<% if a %><% end %><button></button>'],
    ['html.erb', '<script>run(1)</script>', '<script>run(2)</script>'],
    ['js.erb', 'run(1)', 'run(2)'],
    ['html.haml', '- if a\n  = title', '- if a\n= title'],
    ['html.haml', "%a{ href: '/a' }", "%a{ href: '/b' }"],
    ['html.haml', ':javascript\n  run(1)', ':javascript\n  run(2)'],
    ['html.slim', 'p Hi #{a}', 'p Hi #{b}'],
  ])('in %s, %j to %j is more than markup', (handler, old, now) => expect(isReached(handler, old, now)).toBe(true));

  test('whose markup changes still has its routes', () => {
    const view = 'app/views/pages/show.html.erb';
    const files = {
      'config/routes.rb': "Rails.application.routes.draw { get 'about', to: 'pages#show' }",
      'app/controllers/pages_controller.rb': 'class PagesController; def show; end; end',
      [view]: '<p>a</p>',
    };
    expect(judged(files, { [view]: '<p>b</p>' })).toMatchObject({ count: 0, entryPoints: [{ name: 'GET /about' }] });
  });
});

describe("a model's body", () => {
  const order = (body) => models({ 'Order < ActiveRecord::Base': `${body}\ndef total = 1` });
  const others = {
    ...services({
      Read: 'def call = Order.find(1).total',
      Save: 'def call = Order.create!',
      Memo: 'def call = Order.find(1).memo',
      Drop: 'def call = Order.find(1).discard!',
      Pay: 'def call = Order.find(1).pay!',
      Ship: 'def call = Order.find(1).ship',
    }),
    ...concern('Noted', 'def memo = 1'),
    ...concern(
      'Flags',
      'class_methods do\ndef flag(n) = define_method(n) { 1 }\ndef only(n) = default_scope { n }\nend',
    ),
  };
  const machine = (more) => `aasm do\nevent(:pay) { }\nevent(:ship) { }\n${more}\nend`;
  const store = (more) => `typed_store :settings do |s|\ns.string :theme\n${more}\nend`;

  test.each([
    ['', 'after_discard :notify', ['Drop']],
    ['after_discard :bye\ndef bye = 1', 'after_discard :bye\ndef bye = 2', ['Drop']],
    ['def pay! = run_callbacks(:settle)', 'def pay! = run_callbacks(:settle)\nafter_settle :a', ['Pay']],
    [machine(''), machine('after_all_transitions :log'), ['Pay', 'Ship']],
    [machine(''), machine('after_transition on: :pay, do: :log'), ['Pay']],
    [machine(''), machine('state :paid, after_enter: :log'), ['Pay', 'Ship']],
    ['', 'self.ignored_columns += %w[memo]', ['Memo']],
    ['self.ignored_columns = %w[a memo]', 'self.ignored_columns = %w[a]', ['Memo']],
    ['', 'encrypts :memo', ['Drop', 'Memo', 'Save']],
    [store(''), store('s.integer :memo'), ['Drop', 'Memo', 'Save']],
    ['preference :a', 'preference :a\npreference :memo', ['Drop', 'Memo', 'Save']],
    ['include Flags', 'include Flags\nflag :memo', ['Drop', 'Memo', 'Save']],
    ['include Noted', '', ['Memo']],
    ['def memo = 1', 'include Noted', []],
    ['def memo = 2', 'include Noted', ['Memo']],
  ])('%j to %j', (old, now, expected) => expect(reached({ ...others, ...order(old) }, order(now))).toEqual(expected));

  test.each([
    ['', 'after_find :check'],
    ['', 'acts_as_tenant :shop'],
    ['include Flags', 'include Flags\nonly :memo'],
    ['', 'encrypts :memo\nacts_as_paranoid'],
  ])('%j to %j is the whole class', (old, now) => {
    expect(reached({ ...others, ...order(old) }, order(now))).toContain('Read');
  });

  test('an attribute of Current leaves the others as they were', () => {
    const current = (names) => models({ 'Current < ActiveSupport::CurrentAttributes': `attribute ${names}` });
    const files = { ...current(':user, :shop'), ...services({ Who: 'def call = Current.user' }) };
    expect(reached(files, current(':zone, :user, :shop'))).toEqual([]);
    expect(reached(files, current(':shop'))).toEqual(['Who']);
  });
});

describe('a method', () => {
  const users = services({
    Bill: 'def call = Tax.new.total(:net)',
    Careful: 'def call\nTax.new.total(:net)\nrescue Declined\nend',
  });
  const tax = (body) => services({ Tax: body });
  const total = (code, more = '') => `def total(n)\n${code}\nend\n${more}`;
  const ALL = ['Bill', 'Careful'];

  test.each([
    [total('n * 2 + 1'), total('twice(n) + 1', 'def twice(m) = m * 2'), []],
    [total('check(n)\nlog(n)\nn'), total('prepare(m: n)\nn', 'def prepare(m:)\ncheck(m)\nlog(m)\nend'), []],
    [total('n * 2'), total('n * RATE', 'RATE = 2'), []],
    [total('n * 2 + 1'), total('twice(n) + 1', 'def twice(m) = m * 3'), ALL],
    [total('n * 2'), total('twice(1)', 'def twice(m) = m * 2'), ALL],
    [total('return 0 if n\n1'), total('check(n)\n1', 'def check(n)\nreturn 0 if n\nend'), ALL],
    [total('n.map { |a| a }.map { |a| a }'), total('n.map { |a| a }.map { |b| b }'), []],
    [total('t = { net: 1 }\nt[n]'), total('t = { net: 1, gross: 2 }\nt[n]'), []],
    [total('t = { net: 1 }\nt[n] + t.size'), total('t = { net: 1, gross: 2 }\nt[n] + t.size'), ALL],
    [total("raise Declined, 'a' if n"), total("raise Declined, 'b' if n"), ['Careful']],
    [total('charge(n)'), total('charge(n)\nrescue Declined\nnil'), ['Careful']],
    [total('charge(n)'), total('charge(n)\nrescue\nnil'), ALL],
    [total('charge(n)'), total('raise Declined if n\ncharge(n)'), ALL],
  ])('%j to %j', (old, now, expected) => expect(reached({ ...users, ...tax(old) }, tax(now))).toEqual(expected));

  test('is not guessed to be the target of a `send` with other arguments', () => {
    const body = (n) => `def total(step) = send(step)\ndef rate(zone) = ${n}`;
    expect(reached({ ...users, ...tax(body(1)) }, tax(body(2)))).toEqual([]);
  });
});

describe('a rename', () => {
  const files = services({ Chip: 'def draw = 1', Bar: 'def self.call = Chip.new.draw', Page: 'def call = Bar.call' });
  const renamed = (body) => ({
    'app/services/chip.rb': null,
    ...services({ Tag: body, Bar: 'def self.call = Tag.new.draw' }),
  });

  test('of a class and its uses reaches nothing', () => expect(reached(files, renamed('def draw = 1'))).toEqual([]));

  test('with an edit is an edit', () => expect(reached(files, renamed('def draw = 2'))).toEqual(['Page']));

  test('of a method and its calls reaches nothing', () => {
    expect(reached(files, services({ Chip: 'def paint = 1', Bar: 'def self.call = Chip.new.paint' }))).toEqual([]);
  });
});

describe('a plugin', () => {
  const registry = (table) => services({ Gateways: `ALL = { ${table} }\ndef self.find(name) = ALL[name]` });
  const files = {
    ...services({ Card: 'def charge = 1', Bank: 'def charge = 1', Cash: 'def charge = 1' }),
    ...registry('card: Card, bank: Bank, cash: Cash'),
    ...services({ Pay: 'def call(name) = Gateways.find(name)', Checkout: 'def call = Pay.new.call(1)' }),
  };

  test("reaches the registry's users, and stops there", () => {
    expect(reached(files, services({ Card: 'def charge = 2' }))).toEqual(['Gateways', 'Pay']);
  });

  test('that is new reaches what its table entry does', () => {
    const edits = { ...services({ Gift: '' }), ...registry('card: Card, bank: Bank, cash: Cash, gift: Gift') };
    expect(reached(files, edits)).toEqual(['Pay']);
  });
});

describe('in a large app without services', () => {
  const pages = Array.from({ length: 160 }, (_, n) => [`Page${n} < Base`, 'def index = 1']);
  const app = (base) => inFolder('controllers')({ ...Object.fromEntries(pages), Base: base });
  const gate = (body) => concern('Gate', body, 'controllers');
  const filter = (n) => `included { before_action :check }\ndef check = allowed?\ndef allowed? = ${n}`;

  test.each([
    ['include Gate', filter],
    ['include Outer', filter],
    ['include Gate\nbefore_action :check\ndef check = allowed?', (n) => `def allowed? = ${n}`],
  ])("a concern's filter reaches every controller below %j", (base, body) => {
    const files = { ...app(base), ...concern('Outer', 'include Gate', 'controllers'), ...gate(body(1)) };
    expect(judged(files, gate(body(2))).count).toBeGreaterThan(160);
  });

  test.each([
    ['Declined', 0],
    ['StandardError', 160],
  ])('a handler for %s reaches %i', (error, count) => {
    const edit = inFolder('controllers')({ Base: `rescue_from(${error}) { head 500 }` });
    expect(judged(app(''), edit).count).toBe(count);
  });
});

test('the routes that get a class from a setting are among its entry points', () => {
  const files = {
    'config/routes.rb': "Rails.application.routes.draw { post 'pay', to: 'bills#pay'; get 'all', to: 'bills#index' }",
    'app/controllers/bills_controller.rb':
      'class BillsController; def pay = Shop.tax_service.call; def index; end; end',
    'lib/shop.rb': "module Shop; DEFAULTS = { tax_service: 'Tax' }.freeze; end",
    ...services({ Tax: 'def self.call = 1' }),
  };
  expect(judged(files, services({ Tax: 'def self.call = 2' })).entryPoints).toMatchObject([{ name: 'POST /pay' }]);
});

test('the views that call a changed helper count in an app that has services', () => {
  const helper = (value) => ({
    'app/helpers/money_helper.rb': `module MoneyHelper\ndef price_tag = ${value}\ndef other = 1\nend`,
  });
  const files = {
    ...services({ Tax: 'def call = 1' }),
    ...helper(1),
    'app/views/bills/show.html.erb': '<%= price_tag %>',
    'app/views/bills/index.html.erb': '<%= other %>',
  };
  expect(judged(files, helper(2))).toMatchObject({
    unit: 'file',
    affected: [{ file: 'app/views/bills/show.html.erb' }],
  });
});

describe("CanCanCan's rules", () => {
  const ability = (rules) => ({
    'app/models/ability.rb': `class Ability\ninclude CanCan::Ability\ndef initialize(user)\n${rules}\nend\nend`,
  });
  const controller = (name) => ({
    [`app/controllers/${name.toLowerCase()}_controller.rb`]: `class ${name}Controller < ApplicationController\nauthorize_resource\nend`,
  });
  const OLD = 'can :read, [Note, :search]\nreturn unless user\ncan :create, Bill';
  const files = {
    ...ability(OLD),
    ...controller('Notes'),
    ...controller('Bills'),
    ...controller('Searches'),
    'app/views/home/show.html.erb': '<%= can?(:update, @note) %>',
  };

  test.each([
    [OLD.replace(':create', ':manage'), ['bills_controller']],
    [`${OLD}\nif user.admin?\ncan :update, Note\nend`, ['notes_controller', 'show']],
    [`${OLD}\ncannot :read, :search`, ['searches_controller']],
    ['can :read, [Note, :search]\ncan :create, Bill\nreturn unless user', ['bills_controller']],
    [`${OLD}\ncan :manage, :all`, ['bills_controller', 'notes_controller', 'searches_controller', 'show']],
    [OLD.replace('unless', 'if'), ['bills_controller', 'notes_controller', 'searches_controller', 'show']],
  ])('%j', (rules, names) => {
    const { affected } = judged(files, ability(rules));
    expect(affected.map(({ file }) => /(\w+)\./.exec(file)[1]).toSorted()).toEqual(names);
  });
});
