// The `template` check of Ruby, for new code and for strict locals.
import { describe, expect, test } from 'vitest';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const controller = (name, body = '', parent = 'ApplicationController') => ({
  [`app/controllers/${name.toLowerCase()}_controller.rb`]: `class ${name}Controller < ${parent}\n${body}\nend`,
});
const views = (...names) => Object.fromEntries(names.map((name) => [`app/views/${name}`, '']));
const CARD = 'app/views/bills/_card.html.erb';
const SHOW = 'app/views/bills/show.html.erb';
const APP = {
  ...lockfile('kaminari', 'devise'),
  ...controller('Application', '', 'ActionController::Base'),
  ...controller('Base'),
  ...controller('Bills', 'def show; end', 'BaseController'),
  ...views('bills/show.html.erb', 'bills/_summary.html.erb', 'bills/_row.json.jbuilder', 'base/_menu.html.erb'),
  ...views('shops/_logo.html.erb', 'layouts/print.html.erb', 'bills/_frame.html.erb'),
  [CARD]: '<%# locals: (bill:, sizes: [1, 2]) %>',
};
const inView = (code) => findingsAfter(APP, { [SHOW]: `<%= ${code} %>` });
const inAction = (code, ...parent) => findingsAfter(APP, controller('Bills', `def show\n${code}\nend`, ...parent));

describe('in a view', () => {
  test.each([
    ['render "sumary"', 'sumary has no partial (did you mean `summary`?)'],
    ['render "logo"', 'logo has no partial'],
    ['render partial: "bills/show"', 'bills/show has no partial'],
    ['render "card", sizes: []', `${CARD} needs the local \`bill\``],
    ['render partial: "card", locals: { bill: 1, tone: 2 }', `${CARD} takes no local \`tone\``],
    ['render partial: "card", collection: @bills', `${CARD} needs the local \`bill\``],
  ])('%s is reported', (code, reason) => expect(inView(code)).toEqual([`template show.html.erb:1 ${reason}`]));

  test.each([
    'render("summary") + render("menu") + render("shops/logo") + render(template: "bills/show")',
    'render("card", bill: 1) + render(partial: "card", collection: @bills, as: :bill) + render("card", **@all)',
    'render(layout: "frame") { 1 }',
    'render "row", formats: :json',
    'render("kaminari/page") + render("bills/#{@kind}") + @markdown.render("none")',
    'render "none" if lookup_context.exists?("none")',
  ])('%s is not', (code) => expect(inView(code)).toEqual([]));

  test('a partial of another format is likely missing', () => {
    expect(inView('render "row"')).toEqual([
      expect.stringMatching(/^\? template .* row has no partial for every format/),
    ]);
  });

  test('a bare name must be found by each controller that renders the page', () => {
    const files = { ...APP, ...controller('Shops', 'def bill = render("bills/show")') };
    expect(findingsAfter(files, { [SHOW]: '<%= render "summary" %>' })).toEqual([
      expect.stringMatching(/^\? .* summary/),
    ]);
    expect(findingsAfter(files, { [SHOW]: '<%= render "bills/summary" %>' })).toEqual([]);
    const page = { ...APP, [SHOW]: '<%= render "summary" %>' };
    expect(findingsAfter(page, controller('Shops', 'def bill = render("bills/show")'))).toEqual([
      expect.stringMatching(/^\? template show.html.erb:1 summary/),
    ]);
  });

  test('a template that needs another local breaks its renders', () => {
    const files = { ...APP, [SHOW]: '<%= render "card", bill: 1 %>' };
    expect(findingsAfter(files, { [CARD]: '<%# locals: (bill:, tone: 1, **) %>' })).toEqual([]);
    expect(findingsAfter(files, { [CARD]: '<%# locals: (bill:, tone:) %>' })).toEqual([
      `template show.html.erb:1 ${CARD} needs the local \`tone\``,
    ]);
  });
});

describe('in a controller', () => {
  test.each([
    ['render :summary', 'summary has no template'],
    ['render action: "edit", status: 422', 'edit has no template'],
    ['render :show, layout: "prnt"', 'prnt has no template (did you mean `print`?)'],
  ])('%s is reported', (code, reason) => expect(inAction(code)).toEqual([`template bills_controller.rb:3 ${reason}`]));

  test('a template, a partial and a layout that exist are not', () => {
    expect(
      inAction('render :show, layout: "print"; render partial: "summary"; render "_summary"; render json: {}'),
    ).toEqual([]);
  });

  test("a gem's controller may have any template, and so may another view path", () => {
    expect(inAction('render :edit', 'Devise::SessionsController')).toEqual([]);
    const themed = {
      ...APP,
      'themes/dark/bills/edit.html.erb': '',
      'config/application.rb': 'prepend_view_path "themes/dark"',
    };
    expect(findingsAfter(themed, controller('Bills', 'def show = render("bills/edit")'))).toEqual([]);
  });
});

describe('a mailer', () => {
  const mailer = (body) => ({ 'app/mailers/bill_mailer.rb': `class BillMailer < ActionMailer::Base\n${body}\nend` });
  const files = { ...lockfile(), ...mailer('def due = mail(to: 1)'), ...views('bill_mailer/due.text.erb') };

  test('needs a template for each action', () => {
    expect(findingsAfter(files, mailer('def late = mail(to: 1)'))).toEqual([
      'template bill_mailer.rb:2 late has no template',
    ]);
    expect(findingsAfter(files, { 'app/views/bill_mailer/due.text.erb': null })).toEqual([
      'template bill_mailer.rb:2 app/views/bill_mailer/due.text.erb is gone',
    ]);
  });

  test.each([
    'def late = mail(to: 1, body: "")',
    'def late = mail(to: 1, template_name: "due")',
    'def late = mail(to: 1) { |format| format.text { render plain: "" } }',
    'def late = mail(@headers)',
    'def due = deliver\nprivate def deliver = mail(to: 1)',
    'default template_path: "all"\ndef late = mail(to: 1)',
  ])('needs none for %j', (body) => expect(findingsAfter(files, mailer(body))).toEqual([]));
});
