// The `translation` check of Ruby.
import { describe, expect, test } from 'vitest';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const EN = 'config/locales/en.yml';
const TEXTS = `en:
  shared: &shared
    save: Save
  bills:
    due: Due
    sum: "%{amount} for %{number}, 100%%{ignored}"
    lines: { one: "A line of %{bill}", other: "%{count} lines of %{bill}" }
    show:
      <<: *shared
      title: Bill
    create:
      notice: Saved
    row:
      edit: Edit
`;
const APP = { ...lockfile('devise'), [EN]: TEXTS, 'config/locales/de.yml': 'de:\n  bills:\n    extra: Mehr' };
const VIEW = 'app/views/bills/show.html.erb';
const inView = (code, files, view = VIEW) => findingsAfter({ ...APP, ...files }, { [view]: `<%= ${code} %>` });
const controller = (body) => ({
  'app/controllers/bills_controller.rb': `class BillsController < ActionController::Base\n${body}\nend`,
});
const missing = (key, place = 'show.html.erb:1') => `translation ${place} ${key} is not in the default locale`;

describe('a new key', () => {
  test.each([
    ['t("bills.dew")', missing('bills.dew')],
    ['t(".titel")', `${missing('bills.show.titel')} (did you mean \`title\`?)`],
    ['I18n.t(:extra, scope: [:bills])', missing('bills.extra')],
    ['t(paid? ? "bills.due" : "bills.settled")', missing('bills.settled')],
    ['t("bills.sum", amount: 1)', 'translation show.html.erb:1 bills.sum needs a value for `number`'],
    ['t("bills.lines", count: 2)', 'translation show.html.erb:1 bills.lines needs a value for `bill`'],
    ['t("bills.sum")', '? translation show.html.erb:1 bills.sum needs a value for `amount` and `number`'],
  ])('%s is reported', (code, finding) => expect(inView(code)).toEqual([finding]));

  test.each([
    't(".title") + t(".save") + t("bills.show") + t("bills.sum", amount: 1, number: 2)',
    't("bills.none", default: "") + t("bills.none", locale: :de) + t("bills.none", **@options)',
    't("bills.#{@kind}") + t(:none, scope: @scope)',
    't("errors.messages.blank") + t("date.day_names") + t("devise.failure.invalid")',
    't("bills.none") if I18n.exists?("bills.none")',
  ])('%s is not', (code) => expect(inView(code)).toEqual([]));

  test("a partial's lazy key leaves out its underscore", () => {
    expect(inView('t(".edit")', {}, 'app/views/bills/_row.html.erb')).toEqual([]);
    expect(inView('t(".title")', {}, 'app/views/bills/_show/_row.html.erb')).toEqual([
      missing('bills.show.row.title', '_row.html.erb:1'),
    ]);
  });

  test("a lazy key in the block of a layout may be that partial's", () => {
    expect(
      inView('render(layout: "row") { t(".edit") } + render("row") { t(".edit") }', {
        'app/views/bills/_row.html.erb': '',
      }),
    ).toEqual([]);
  });

  test("a controller's lazy key is its action's, and a private method may serve any action", () => {
    const found = (body) => findingsAfter(APP, controller(body));
    expect(found('def create = t(".notice") + t(".due")\nprivate def say = t(".notice")')).toEqual([]);
    expect(found('def update = t(".notice")')).toEqual([missing('bills.update.notice', 'bills_controller.rb:2')]);
    expect(found('private def say = t(".warning")')).toEqual([missing('bills.*.warning', 'bills_controller.rb:2')]);
  });

  test.each([
    [{ 'config/application.rb': 'config.i18n.default_locale = ENV.fetch("LOCALE", :de)' }],
    [{ 'config/locales/views/all.yml': 'de: {}\nen:\n  bills:\n    :extra: More' }],
    [{ 'shop/config/locales/bills.en.yml': 'en: { bills: { extra: More } }' }],
    [{ 'config/locales/en.rb': '{ en: build }' }],
    [{ 'config/locales/more.en.yml': 'en:\n  bills: [extra' }],
    [{ 'app/helpers/text_helper.rb': 'module TextHelper\ndef t(key) = key\nend' }],
  ])('it may come from %j', (files) => expect(inView('t("bills.extra")', files)).toEqual([]));

  test('another backend makes it only likely', () => {
    const files = { 'config/initializers/i18n.rb': 'I18n.backend = chain' };
    expect(inView('t("bills.extra")', files)).toEqual([`? ${missing('bills.extra')}`]);
  });

  test("a module's own t may add its name as a scope", () => {
    const files = { 'lib/bills.rb': 'module Bills\ndef self.t(key) = I18n.t(key, scope: :bills)\nend' };
    expect(inView('Bills.t(:due) + Bills.t(:extra)', files)).toEqual([`? ${missing('bills.extra')}`]);
  });

  test('an old fault is not reported, unless a move changes its lazy key', () => {
    const files = { ...APP, [VIEW]: '<%= t("bills.none") %>\n<%= t(".title") %>' };
    expect(findingsAfter(files, { [VIEW]: `${files[VIEW]}\n<%= t("bills.due") %>` })).toEqual([]);
    expect(findingsAfter(files, { [VIEW]: null, 'app/views/bills/view.html.erb': files[VIEW] })).toEqual([
      missing('bills.view.title', 'view.html.erb:2'),
    ]);
  });
});

describe('a changed locale file', () => {
  const files = { ...APP, [VIEW]: '<%= t(".title") %>\n<%= t("bills.sum", amount: 1, number: 2) %>' };
  const GONE = 'translation show.html.erb:1 bills.show.title is gone from the default locale';

  test('breaks the uses of a key that is gone, or whose parent is', () => {
    expect(findingsAfter(files, { [EN]: TEXTS.replace('title:', 'heading:') })).toEqual([GONE]);
    expect(findingsAfter(files, { [EN]: TEXTS.replace('show:', 'view:') })).toEqual([GONE]);
  });

  test('breaks a call that lacks a new value', () => {
    expect(findingsAfter(files, { [EN]: TEXTS.replace('%{number}', '%{code}') })).toEqual([
      'translation show.html.erb:2 bills.sum needs a value for `code`',
    ]);
  });

  test('breaks nothing if the key moves to another file, or leaves another locale', () => {
    const moved = { [EN]: 'en: {}', 'config/locales/bills.en.yml': TEXTS, 'config/locales/de.yml': null };
    expect(findingsAfter(files, moved)).toEqual([]);
  });
});
