// The checks that read a Rails app's set-up: its autoloader, gems, migrations, routes and views.
import { describe, expect, test } from 'vitest';
import { modelOf } from '../../src/languages/ruby/model/classes.ts';
import { linkedGraph } from '../support/in-memory.js';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

describe('autoloading', () => {
  const app = (settings = '') => ({ ...lockfile(), 'config/application.rb': settings });
  const adding = (file, name, files = app()) => findingsAfter(files, { [file]: `# Exports.\nclass ${name}\nend` });
  const ACRONYM = 'ActiveSupport::Inflector.inflections { |inflect| inflect.acronym "CSV" }';

  test('a file defines another constant than its path says', () => {
    expect(adding('app/services/csv_export.rb', 'CSVExport')).toEqual([
      'autoload csv_export.rb:2 CsvExport is not defined in this file, where Zeitwerk expects it (the file defines `CSVExport`)',
    ]);
  });

  test.each([
    ['app/models/billing/export.rb', 'Export', app()],
    ['app/services/csv_export.rb', 'CsvExport', app(ACRONYM)],
    ['lib/export.rb', 'Report', { ...app('config.autoload_lib(ignore: %w[tasks])'), 'lib/a.rb': 'A = 1' }],
    ['packs/shop/app/models/export.rb', 'Report', { ...app(), 'packs/shop/package.yml': '' }],
    ['shop/app/models/export.rb', 'Report', { ...app(), 'shop/lib/shop/engine.rb': '' }],
  ])('%s must not define %s', (file, name, files) => {
    expect(adding(file, name, files)).toEqual([expect.stringMatching(/^autoload /)]);
  });

  test.each([
    ['app/services/csv_export.rb', 'CSVExport', app(ACRONYM)],
    ['app/services/csv_export.rb', 'CSVExport', app('loader.inflector.inflect("csv_export" => "CSVExport")')],
    ['app/services/csv_export.rb', 'CSVExport', app('loader.inflector = inflector')],
    ['app/models/concerns/export.rb', 'Export', app()],
    ['app/models/kinds/export.rb', 'Export', app('loader.collapse("#{Rails.root}/app/models/*")')],
    ['app/models/kinds/export.rb', 'Export', app('config.autoload_paths += %W[#{root}/app/models/kinds]')],
    ['app/models/old/export.rb', 'Report', app('loader.ignore(Rails.root.join("app/models/old"))')],
    ['app/models/export.rb', 'Shop::Export', { ...app(), 'app/models/a.rb': 'Shop::A = 1' }],
    ['app/admin/export.rb', 'Report', app()],
    ['lib/export.rb', 'Report', app()],
    ['app/models/export.rb', 'Report', { 'config/application.rb': '', Gemfile: 'gem "rails", "~> 5.2"' }],
  ])('%s may define %s', (file, name, files) => {
    expect(adding(file, name, files)).toEqual([]);
  });

  test('a new acronym breaks the files that spell it otherwise', () => {
    const files = { ...app(), 'app/services/csv_export.rb': 'class CsvExport\nend' };
    expect(findingsAfter(files, app(ACRONYM))).toEqual([
      expect.stringMatching(/^autoload csv_export.rb:1 CSVExport is not defined/),
    ]);
  });
});

describe('a removed gem', () => {
  const removing = (gem, code, ...others) => findingsAfter({ ...lockfile(gem), 'lib/a.rb': code }, lockfile(...others));

  test.each([
    ['faraday', 'Faraday'],
    ['httparty', 'HTTParty'],
    ['rack-attack', 'Rack::Attack'],
    ['ruby-vips', 'Vips'],
  ])('%s takes %s with it', (gem, name) => {
    expect(removing(gem, `${name}::Error`)).toEqual([`? gem a.rb:1 ${name} is gone with the gem ${gem}`]);
  });

  test.each([
    ['paperclip', 'Paperclip', 'kt-paperclip'],
    ['csv', 'CSV', 'pg'],
    ['faraday-retry', 'Faraday', 'pg'],
    ['faraday', 'Faraday if defined?(Faraday)', 'pg'],
  ])('%s does not break %s', (gem, code, other) => {
    expect(removing(gem, code, other)).toEqual([]);
  });
});

describe('tables', () => {
  const migration = (version, up, down = '') => ({
    [`db/migrate/${version}_step.rb`]: `class Step${version} < ActiveRecord::Migration[7.1]\ndef up\n${up}\nend\ndef down\n${down}\nend\nend`,
  });
  const NOTES = migration(1, 'create_table(:notes) { |t| t.string :topic }', 'drop_table :notes');
  const tableAfter = (code, files = NOTES, name = 'notes') =>
    modelOf(linkedGraph({ ...files, ...migration(10, code) }))
      .schema()
      .get(name);

  test.each([
    ['add_reference :notes, :owner, polymorphic: true', 'id topic owner_id owner_type'],
    ['rename_column :notes, :topic, :title', 'id title'],
    ['change_table(:notes) { |t| t.remove :topic; t.timestamps; t.index :id }', 'id created_at updated_at'],
    ['reversible { |way| way.down { remove_column :notes, :topic } }', 'id topic'],
    ['add_missing_columns', 'id topic'],
    ['names.each { |name| add_column name, :rank, :integer }', 'id topic rank'],
  ])('%s', (code, columns) => {
    expect(tableAfter(code)).toMatchObject({ columns: columns.split(' '), isComplete: true });
  });

  test.each([
    'execute "ALTER TABLE notes ADD COLUMN body text"',
    'add_column :notes, name, :text',
    'add_attachment :notes, :scan',
    'change_table(:notes) { |t| t.monetize :price }',
  ])('%s leaves the columns incomplete', (code) => {
    expect(tableAfter(code).isComplete).toBe(false);
  });

  test('a renamed table keeps its columns, and a gem’s table is incomplete', () => {
    expect(tableAfter('rename_table :notes, :memos', NOTES, 'memos').columns).toEqual(['id', 'topic']);
    expect(tableAfter('add_column :notes, :body, :text', {}).isComplete).toBe(false);
  });

  test('only a migration that is newer than the schema file adds to it', () => {
    const schema = (version) => ({
      'db/schema.rb': `ActiveRecord::Schema.define(version: ${version}) do\ncreate_table("notes") { }\nend`,
    });
    expect(tableAfter('add_column :notes, :body, :text', schema(9)).columns).toEqual(['id', 'body']);
    expect(tableAfter('add_column :notes, :body, :text', schema('1_0')).columns).toEqual(['id']);
  });

  test('a new migration breaks the users of a column that it renames', () => {
    const files = { ...NOTES, 'app/models/note.rb': 'class Note < ActiveRecord::Base\ndef title = topic\nend' };
    expect(findingsAfter(files, migration(2, 'rename_column :notes, :topic, :subject'))).toEqual([
      'column note.rb:2 notes.topic is gone',
    ]);
  });

  test('a file that names the column only by a key is broken too', () => {
    const files = {
      ...NOTES,
      'app/models/note.rb': 'class Note < ActiveRecord::Base\nend',
      'lib/tasks/a.rake': 'Note.find_each { |note| note.update_columns(topic: 1) }',
    };
    expect(findingsAfter(files, migration(2, 'remove_column :notes, :topic'))).toEqual([
      'column a.rake:1 notes.topic is gone',
    ]);
  });

  test.each([
    ['', 'def self.table_name_prefix = "old_"', 'old_notes'],
    ['', 'self.table_name_suffix = "_v2"', 'notes_v2'],
    ['def self.table_name_prefix = "s_"', '', 's_notes'],
    ['class Engine < Rails::Engine; isolate_namespace Shop; end', '', 'shop_notes'],
    ['', '', 'notes'],
    ['def self.table_name_prefix = prefix', '', undefined],
  ])('with `%s` in the namespace and `%s` in the model, the table is %s', (outer, inner, table) => {
    const text = `module Shop\n${outer}\nclass Note < ActiveRecord::Base\n${inner}\nend\nend`;
    const model = modelOf(linkedGraph({ 'app/models/shop/note.rb': text }));
    expect(model.classNamed('Shop::Note').tableNames()[0]).toBe(table);
  });
});

describe('routes and views', () => {
  const routes = (text) => ({ 'config/routes.rb': `Rails.application.routes.draw do\n${text}\nend` });
  const page = (code) => ({ 'app/views/maps/index.html.erb': `<%= ${code} %>` });

  test.each(['get page, to: "maps#index"', 'get "/#{page}", to: "maps#index", as: :"#{page}"'])(
    'a route may move into a loop of %s',
    (route) => {
      const loop = (pages) => `%w[${pages}].each { |page| ${route} }`;
      const files = { ...page('faq_path'), ...routes(`get "faq", to: "maps#index"\n${loop('terms')}`) };
      expect(findingsAfter(files, routes(loop('terms faq')))).toEqual([]);
    },
  );

  test('a mount has a URL helper', () => {
    expect(
      findingsAfter({ ...page('sidekiq_web_path'), ...routes('mount Sidekiq::Web => "/jobs"') }, routes('')),
    ).toEqual(['route index.html.erb:1 sidekiq_web_path is gone']);
  });

  test('a file that is drawn inside a namespace has its prefix', () => {
    const drawn = (text) => ({ 'config/routes/ops.rb': text });
    const files = { ...page('edit_ops_scan_path'), ...routes('namespace(:ops) { draw :ops }') };
    expect(findingsAfter({ ...files, ...drawn('resources :scans') }, drawn(''))).toEqual([
      'route index.html.erb:1 edit_ops_scan_path is gone',
    ]);
    const inline = routes('namespace(:ops) { draw :ops; resources :scans }');
    expect(findingsAfter({ ...files, ...inline, ...drawn('') }, { ...files, ...drawn('resources :scans') })).toEqual(
      [],
    );
  });

  test('a page needs its partial as HTML', () => {
    const HTML = 'app/views/pins/_list.html.erb';
    const deleting = (other) =>
      findingsAfter({ ...page('render "pins/list"'), [HTML]: 'a', [other]: '' }, { [HTML]: null });
    expect(deleting('app/views/pins/_list.json.jbuilder')).toEqual([`? template index.html.erb:1 ${HTML} is gone`]);
    expect(deleting('app/views/pins/_list.html.haml')).toEqual([]);
  });
});
