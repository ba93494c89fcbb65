// What Rails and its common gems wire by convention, and what is done about the rest.
import { describe, expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const CONTROLLER = 'app/controllers/books_controller.rb';
const VIEW = 'app/views/books/index.html.erb';
const action = (code) => [CONTROLLER, `class BooksController\n  def index\n    ${code}\n  end\nend`];
const view = (code, file = VIEW) => [file, code];
const model = (code, header = 'Book < ActiveRecord::Base') => ['app/models/book.rb', `class ${header}\n${code}\nend`];
const classes = (...pairs) => Object.fromEntries(pairs.map(([file, name]) => [file, `class ${name}; def a = 1; end`]));

const TARGETS = {
  ...classes(
    ['app/policies/book_policy.rb', 'BookPolicy'],
    ['app/policies/admin/note_policy.rb', 'Admin::NotePolicy'],
    ['app/models/ability.rb', 'Ability'],
    ['app/decorators/note_decorator.rb', 'NoteDecorator'],
    ['app/serializers/note_serializer.rb', 'NoteSerializer'],
    ['app/components/ui/card.rb', 'UI::Card'],
    ['app/services/billing/charge.rb', 'Billing::Charge'],
    ['app/jobs/sweep_job.rb', 'SweepJob'],
    ['lib/pricing.rb', 'Pricing'],
  ),
  'app/views/notes/_note.html.erb': '',
  'app/views/books/_book.html.erb': '',
  'app/views/shelves/_form.html.erb': '',
  'app/views/layouts/wide.html.erb': '',
  'app/views/book/hello.text.liquid': '',
  'app/views/devise/sessions/new.html.erb': '',
  'app/javascript/controllers/admin/user_menu_controller.js': '',
  'app/components/badge_component.yml': '',
  'lib/data/rates.yml': '',
  'lib/tasks/prices.rake': 'namespace(:prices) { task(:sync) { 1 } }',
};

// Each row is a file, its source, and the end of the one path that it then depends on.
const ROWS = [
  [...action('authorize @old_book'), 'book_policy.rb'],
  [...action('authorize!'), 'ability.rb book_policy.rb'],
  [...action('authorize [:admin, note], :show?'), 'note_policy.rb'],
  [...view('<% if policy(@shelf.books.first).edit? %><% end %>'), 'book_policy.rb'],
  [...view('<%= can?(:edit, thing) %>'), 'ability.rb'],
  [...action('@user.notes.decorate'), 'note_decorator.rb'],
  [...action('render json: @notes.limit(1)'), 'note_serializer.rb'],
  [...view('<%= render @user.notes.order(:id) %>'), '_note.html.erb'],
  [...view("<%= render(wide ? 'notes/note' : 'book') =%>"), '_book.html.erb _note.html.erb'],
  [...view('<%= render form %>', 'app/views/shelves/new.html.erb'), '_form.html.erb'],
  [...view('<%= turbo_stream.replace @note %>'), '_note.html.erb'],
  ['lib/tabs.rb', "TABS = [{ :partial => 'notes/note' }]", '_note.html.erb'],
  [...model('broadcasts_to :shelf'), '_book.html.erb'],
  [...model('def hello = mail', 'Book < ActionMailer::Base'), 'hello.text.liquid'],
  [...action("render layout: (wide ? 'wide' : false)"), 'wide.html.erb'],
  ['config/routes.rb', 'Rails.application.routes.draw { devise_for :users }', 'new.html.erb'],
  ['config/recurring.yml', 'production:\n  sweep:\n    class: SweepJob # hourly\n', 'sweep_job.rb'],
  ['config/sidekiq.yml', ':schedule:\n  SweepJob:\n    every: 1h\n', 'sweep_job.rb'],
  ['app/graphql/a.rb', "class A; field :cards, ['UI::Card']; end", 'card.rb'],
  ['app/views/a.rb', 'class A; include UI; def view_template = Card(); end', 'card.rb'],
  ['app/services/a.rb', "class A; include Deps[pay: 'billing.charge']; end", 'charge.rb'],
  ['app/components/badge_component.rb', 'class BadgeComponent; end', 'badge_component.yml'],
  ['lib/a.rb', "YAML.load_file(File.join(__dir__, 'data', 'rates.yml'))", 'rates.yml'],
  ['lib/a.rb', 'Dir["#{Rails.root}/lib/data/*.yml"]', 'rates.yml'],
  ['lib/a.rb', "Rake::Task['prices:sync'].invoke", 'prices.rake'],
  [...view('<nav data-controller="admin--user-menu other">'), 'user_menu_controller.js'],
  [...view("<%= tag.nav data: { controller: 'admin--user-menu' } %>"), 'user_menu_controller.js'],
  [...view('sheet.add_row Pricing.all', 'app/views/books/index.xlsx.axlsx'), 'pricing.rb'],
  [...view('%p.a{ title: "}",\n  lang: Pricing.rate }= 1', 'app/views/a/b.html.haml'), 'pricing.rb'],
  [...view('%a(rel="b" href=Pricing.url) text', 'app/views/a/b.html.haml'), 'pricing.rb'],
  [...view('ul\n  li: a.b href=url(1, Pricing.rate) Text', 'app/views/a/b.html.slim'), 'pricing.rb'],
  [...view('a[hidden title=Pricing.rate] = 1', 'app/views/a/b.html.slim'), 'pricing.rb'],
];

test.each(ROWS)('%s: %j', (file, source, targets) => {
  const { edges, unanalyzed } = createRepo({ ...TARGETS, [file]: source }).json(['graph']);
  const used = edges.filter(({ from }) => from === file).map(({ to }) => to.split('/').at(-1));
  expect([[...new Set(used)].toSorted().join(' '), unanalyzed]).toEqual([targets, []]);
});

test('Ruby after attributes of several lines keeps its line', () => {
  const haml = '%p{ a: 1,\n  b: 2 }\n= link_to 1,\n  2\n= Pricing.rate\n';
  const { edges } = createRepo({ ...TARGETS, 'app/views/a/b.html.haml': haml }).json(['graph']);
  expect(edges.find(({ to }) => to === 'lib/pricing.rb').line).toBe(5);
});

const selected = (files, ...changed) => createRepo(files).json(['tests', ...changed]);
const tiers = ({ tests }) => Object.fromEntries(tests.map(({ path, tier }) => [path, tier]));

test.each([
  'ActiveRecord::Base.include Stamp',
  'ActiveSupport.on_load(:active_record) { include Stamp }',
  'class ActiveRecord::Base; include Stamp; end',
])('%s reaches every model', (patch) => {
  const files = {
    'lib/stamp.rb': 'module Stamp; def stamp = 1; end',
    'lib/ext.rb': patch,
    'app/models/book.rb': 'class Book < ActiveRecord::Base; end',
    'test/models/book_test.rb': '',
  };
  expect(tiers(selected(files, 'lib/stamp.rb'))).toEqual({ 'test/models/book_test.rb': 'likely' });
});

test('a load hook that adds to another class is no part of the models', () => {
  const files = {
    'lib/ext.rb': 'ActiveSupport.on_load(:active_record) { ActiveRecord::Migration.include(Stamp) }',
    'app/models/book.rb': 'class Book < ActiveRecord::Base; end',
  };
  expect(createRepo(files).json(['check', 'lib/ext.rb']).count).toBe(0);
});

test('view specs and task specs are tied by their names', () => {
  const specs = { 'spec/views/notes/_note_spec.rb': '', 'spec/lib/tasks/prices_rake_spec.rb': '' };
  const selection = selected({ ...TARGETS, ...specs }, 'app/views/notes/_note.html.erb', 'lib/tasks/prices.rake');
  expect(Object.values(tiers(selection))).toEqual(['likely', 'likely']);
});

describe('a file that no code is known to use', () => {
  const REQUEST = 'spec/requests/books_spec.rb';
  const files = {
    [CONTROLLER]: 'class BooksController; end',
    [VIEW]: "<%= render 'row' %>",
    'app/views/books/_row.html.erb': '',
    'app/views/books/_odd.html.erb': "<%= render 'odder' %>",
    'app/views/books/_odder.html.erb': '',
    'app/guards/base_guard.rb': 'class BaseGuard; end',
    'app/guards/book_guard.rb': 'class BookGuard < BaseGuard; end',
    'app/data/rates.csv': '1',
    'spec/guards/book_guard_spec.rb': '',
    [REQUEST]: '',
    'README.md': '',
    '.github/workflows/ci.yml': '',
    'db/migrate/1_a.rb': '',
  };

  test.each(['app/views/books/_odder.html.erb', 'app/guards/book_guard.rb', 'app/data/rates.csv'])('%s', (file) => {
    const selection = selected(files, file);
    expect([selection.unseen, tiers(selection)[REQUEST]]).toEqual([[file], 'possible']);
  });

  test('its own spec stays likely, and the command says what it did', () => {
    const { stdout, stderr } = createRepo(files).kaskd(['tests', '--likely', 'app/guards/book_guard.rb']);
    expect(stdout).toBe('spec/guards/book_guard_spec.rb\n');
    expect(stderr).toContain('No code is known to use app/guards/book_guard.rb');
  });

  test('prose, tooling, a migration and a rendered partial are none', () => {
    const known = ['README.md', '.github/workflows/ci.yml', 'db/migrate/1_a.rb', 'app/views/books/_row.html.erb'];
    const selection = selected(files, ...known);
    expect([selection.unseen, tiers(selection)]).toEqual([[], { [REQUEST]: 'likely' }]);
  });
});
