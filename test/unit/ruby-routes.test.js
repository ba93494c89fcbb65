// The routes that kaskd lists, and the `route` check. The expected lists are those of Rails' own router.
import { describe, expect, test } from 'vitest';
import { modelOf } from '../../src/languages/ruby/model/classes.ts';
import { routesIn } from '../../src/languages/ruby/model/routes.ts';
import { routesAt } from '../../src/languages/ruby/model/urls.ts';
import { printedPath } from '../../src/languages/ruby/route-names.ts';
import { linkedGraph } from '../support/in-memory.js';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const routes = (...lines) => ({ 'config/routes.rb': `Rails.application.routes.draw do\n${lines.join('\n')}\nend` });
const snapshotOf = (files) => modelOf(linkedGraph(files)).snapshot;
const listed = (files) =>
  routesIn(snapshotOf(files))
    .filter(({ verb }) => verb)
    .map(({ verb, path, controller, action, names }) =>
      `${verb} ${printedPath(path)} ${controller}#${action} ${names[0] ?? ''}`.trim(),
    );

describe('the list of routes', () => {
  test.each([
    [
      '%w[faq terms].each { |page| get page, to: "pages#show" }',
      'GET /faq pages#show faq',
      'GET /terms pages#show terms',
    ],
    ['{ a: "b" }.each { |key, name| get "p/#{key}", to: "pages##{name}", as: name }', 'GET /p/a pages#b b'],
    ['kinds = %i[cats]\nkinds.each { |kind| resources kind, only: :index }', 'GET /cats cats#index cats'],
    ['with_options(to: "folks#show") { get "/u/:name", as: :folk }', 'GET /u/:name folks#show folk'],
    ['with_options(only: :index) { |list| list.resources :cats }', 'GET /cats cats#index cats'],
    ['scope("(/:locale)") { resources :bots, only: :show }', 'GET (/:locale)/bots/:id bots#show bot'],
    ['scope(only: :show) { resources :dogs }', 'GET /dogs/:id dogs#show dog'],
    ['namespace(:board) { get :stats }', 'GET /board/stats board#stats board_stats'],
    ['namespace(:ops) { get "z" => "/zed#show" }', 'GET /ops/z zed#show ops_z'],
    ['resources :cats, only: :edit, path_names: { edit: "groom" }', 'GET /cats/:id/groom cats#edit edit_cat'],
    ['resources :series, only: :index', 'GET /series series#index series'],
  ])('%s', (source, ...expected) => expect(listed(routes(source))).toEqual(expected));

  const drawn = {
    ...routes('namespace(:ops) { draw :ops }'),
    'config/routes/ops.rb': 'resources :scans, only: :edit\nnamespace(:deep) { draw :deep }',
    'config/routes/deep.rb': '%i[pit].each { |name| resource name, only: :show }',
  };

  test('a drawn file belongs to the scope around its `draw`', () => {
    expect(listed(drawn)).toEqual([
      'GET /ops/deep/pit ops/deep/pits#show ops_deep_pit',
      'GET /ops/scans/:id/edit ops/scans#edit edit_ops_scan',
    ]);
    expect(routesAt('/ops/scans/1/edit', snapshotOf(drawn)).map(({ value }) => value.controller)).toEqual([
      'ops/scans',
    ]);
  });

  test("an engine's routes lie below its mount", () => {
    const engine = { 'depot/config/routes.rb': 'Depot::Engine.routes.draw { resources :crates, only: :index }' };
    expect(listed({ ...routes('scope("v1") { mount Depot::Engine => "/store" }'), ...engine })).toEqual([
      'GET /v1/store/crates crates#index crates',
    ]);
  });
});

const CONTROLLER = 'app/controllers/bills_controller.rb';
const INDEX = 'app/views/bills/index.html.erb';
const SHOW = 'app/views/bills/show.html.erb';
const BILLS = 'resources :bills, only: %i[index show]';
const controller = (...lines) => ({
  [CONTROLLER]: `class BillsController < ApplicationController\n${lines.join('\n')}\nend`,
});
const app = {
  ...lockfile(),
  ...routes(BILLS),
  ...controller('def index; end', 'def show; end'),
  'app/controllers/application_controller.rb': 'class ApplicationController < ActionController::Base\nend',
  [INDEX]: '',
  [SHOW]: '',
};

describe('the action of a route', () => {
  const PAY = routes(BILLS, 'post "pay", to: "bills#pay"');
  const paying = { ...app, ...PAY, ...controller('def pay = head(:ok)') };
  const NO_PAY = 'route routes.rb:3 BillsController has no action or template `pay`';

  test('a new route leads nowhere', () => {
    expect(findingsAfter(app, PAY)).toEqual([NO_PAY]);
    expect(findingsAfter(app, routes(BILLS, 'get "a", to: "bils#show"'))).toEqual([
      'route routes.rb:3 BilsController is not defined',
    ]);
  });

  test('the action is removed, renamed or made private', () => {
    expect(findingsAfter(paying, controller())).toEqual([NO_PAY]);
    expect(findingsAfter(paying, controller('def settle = head(:ok)'))).toEqual([`${NO_PAY} (renamed to #settle?)`]);
    expect(findingsAfter(paying, controller('private', 'def pay = head(:ok)'))).toEqual([NO_PAY]);
  });

  test('the template that stood for the action is removed', () => {
    const view = 'app/views/bills/pay.html.erb';
    expect(findingsAfter({ ...app, ...PAY, [view]: '' }, { [view]: null })).toEqual([NO_PAY]);
  });

  test.each([
    ['a template', { ...PAY, 'app/views/bills/pay.html.erb': '' }],
    ["a superclass's template", { ...PAY, 'app/views/application/pay.html.erb': '' }],
    ['`action_missing`', { ...PAY, ...controller('def action_missing(name) = head(:ok)') }],
    ["a gem's superclass", { ...PAY, [CONTROLLER]: 'class BillsController < Rails::HealthController\nend' }],
    ["a gem's controller", routes(BILLS, 'get "up" => "rails/health#show"')],
    ['a redirect', routes(BILLS, 'get "old", to: redirect("/bills")')],
    ['a `resources` that lists no actions', routes('resources :bills')],
  ])('not reported: %s', (_, edit) => expect(findingsAfter(app, edit)).toEqual([]));
});

describe('a URL helper', () => {
  const using = (code, files = {}, view = SHOW) => findingsAfter({ ...app, ...files }, { [view]: `<%= ${code} %>` });

  test('no route gives it', () => {
    expect(using('edit_bill_path(1)')).toEqual(['route show.html.erb:1 edit_bill_path is the helper of no route']);
    expect(using('blils_url')).toEqual([expect.stringContaining('(did you mean `bills_url`?)')]);
  });

  test('its file is drawn in another scope now', () => {
    const files = {
      ...app,
      ...routes('scope(as: :ops) { draw :ops }'),
      'config/routes/ops.rb': BILLS,
      [SHOW]: '<%= ops_bills_path %>',
    };
    expect(findingsAfter(files, routes('draw :ops'))).toEqual(['route show.html.erb:1 ops_bills_path is gone']);
  });

  test.each([
    ['edit_bill_path(1)', routes(BILLS, 'billing_routes')],
    ['edit_bill_path(1)', routes(BILLS, 'ActiveAdmin.routes(self)')],
    ['edit_bill_path(1)', routes(BILLS, 'Shop.kinds.each { |kind| resources kind }')],
    ['edit_bill_path(1)', routes(BILLS, 'draw :elsewhere')],
    ['edit_bill_path(1)', { 'lib/shop.rb': 'Rails.application.routes.append { resources :bills }' }],
    ['edit_bill_path(1)', { 'app/helpers/a_helper.rb': 'module AHelper\ndef edit_bill_path(id) = id\nend' }],
    ['new_user_session_path', routes(BILLS, 'devise_for :users')],
    ['rails_blob_path(1)', {}],
    ['asset_path("a.png")', {}],
    ['shop.edit_bill_path(1)', {}],
  ])('not reported: %s with %j', (code, files) => expect(using(code, files)).toEqual([]));

  test('it lacks a segment', () => {
    expect(using('bill_path', {}, INDEX)).toEqual([expect.stringContaining('bill_path is not given `:id`')]);
  });

  test('its route gains a segment', () => {
    const files = { ...app, ...routes(BILLS, 'get "all", to: "bills#show", as: :all'), [INDEX]: '<%= all_path %>' };
    expect(findingsAfter(files, routes(BILLS, 'get "all/:year", to: "bills#show", as: :all'))).toEqual([
      expect.stringContaining('all_path is not given `:year`'),
    ]);
  });

  test('the segment comes from the request, a keyword, a hash or a default', () => {
    const yearly = (options = '') => routes(BILLS, `get ":year/:month", to: "bills#show", as: :month${options}`);
    const defaults = { 'config/initializers/urls.rb': 'Rails.application.routes.default_url_options = { year: 1 }' };
    expect(using('bill_path')).toEqual([]);
    expect(using('bill_path(id: 1)', {}, INDEX)).toEqual([]);
    expect(using('month_path(1)', yearly(), INDEX)).toHaveLength(1);
    expect(using('month_path(@filter_params)', yearly(), INDEX)).toEqual([]);
    expect(using('month_path(1)', yearly(', defaults: { month: 1 }'), INDEX)).toEqual([]);
    expect(using('month_path(1)', { ...yearly(), ...defaults }, INDEX)).toEqual([]);
  });
});
