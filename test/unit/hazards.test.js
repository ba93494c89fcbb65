// Each hazard, and its safe forms.
import { describe, expect, test } from 'vitest';
import { hazardsIn } from '../../src/engine/hazards.ts';
import { analysis } from '../support/in-memory.js';

/** `queued-job bill_job.rb:1`. */
const hazardsOf = (files, edits, settings) =>
  hazardsIn(analysis(files, edits, settings)).hazards.map(
    ({ check, file, line }) => `${check} ${file.split('/').at(-1)}:${line}`,
  );

describe('a job', () => {
  const JOB = 'app/jobs/bill_job.rb';
  const job = (parameters, header = 'BillJob < ActiveJob::Base') =>
    `class ${header}\n  def perform(${parameters}); end\nend`;
  const app = (call, text = job('id, tone: 1')) => ({
    [JOB]: text,
    'app/services/bill.rb': `class Bill\ndef call = ${call}\nend`,
  });
  const renamed = { [JOB]: null, 'app/jobs/invoice_job.rb': job('id, tone: 1', 'InvoiceJob < ActiveJob::Base') };

  test.each(['BillJob.perform_later(1)', 'BillJob.set(wait: 5).perform_later(1)', 'BillJob.perform_in(5, 1)'])(
    'is renamed while %s is deployed',
    (call) => expect(hazardsOf(app(call), renamed)).toEqual(['queued-job bill_job.rb:1']),
  );

  test('is removed while a schedule names it', () => {
    const files = { ...app('1'), 'config/recurring.yml': 'bills:\n  class: BillJob\n' };
    expect(hazardsOf(files, { [JOB]: null, 'config/recurring.yml': '' })).toEqual(['queued-job bill_job.rb:1']);
  });

  test.each([
    ['it only runs at once', app('BillJob.perform_now(1)'), renamed],
    ['only a test enqueues it', { ...app('1'), 'spec/bill_spec.rb': 'BillJob.perform_later(1)' }, renamed],
    ['its name stays as an alias', app('BillJob.perform_later(1)'), { ...renamed, [JOB]: 'BillJob = InvoiceJob' }],
    ['its file moves', app('BillJob.perform_later(1)'), { [JOB]: null, 'app/workers/bill_job.rb': job('id') }],
  ])('is safe to rename if %s', (_, files, edits) => expect(hazardsOf(files, edits)).toEqual([]));

  test.each([
    ['BillJob.perform_later(1)', 'id, locale', true],
    ['BillJob.perform_later(1, tone: 2)', 'id, pitch: 1', true],
    ['BillJob.perform_async(1)', '', true],
    ['BillJob.perform_later(1)', 'id, locale = nil', false],
    ['BillJob.perform_later(1)', 'id', false],
    ['BillJob.perform_later(1, tone: 2)', 'id, **', false],
  ])('that is enqueued by %s now takes (%s)', (call, parameters, isHazard) => {
    expect(hazardsOf(app(call), { [JOB]: job(parameters) })).toEqual(isHazard ? ['job-arguments bill_job.rb:2'] : []);
  });

  test("fails when the perform that it inherits, or its old name's, takes other arguments", () => {
    const files = { ...app('LateJob.perform_later(1)'), 'app/jobs/late_job.rb': 'class LateJob < BillJob; end' };
    expect(hazardsOf(files, { [JOB]: job('id, locale') })).toEqual(['job-arguments bill_job.rb:2']);
    const kept = {
      [JOB]: 'class BillJob < InvoiceJob; end',
      'app/jobs/invoice_job.rb': job('a, b', 'InvoiceJob < ActiveJob::Base'),
    };
    expect(hazardsOf(app('BillJob.perform_later(1)'), kept)).toEqual(['job-arguments invoice_job.rb:2']);
  });

  test('a comment in another file sets the hazard of a removed one aside, and the config can turn it off', () => {
    const files = app('BillJob.perform_later(1)');
    const noted = {
      ...renamed,
      'app/services/bill.rb': '# kaskd:ignore queued-job BillJob has drained\nclass Bill; end',
    };
    expect(hazardsIn(analysis(files, noted))).toEqual({
      hazards: [],
      dismissed: [{ file: JOB, line: 1, check: 'queued-job', reason: 'BillJob has drained' }],
    });
    expect(hazardsOf(files, renamed, { checks: { 'queued-job': 'off' } })).toEqual([]);
  });
});

const table = (name, ...columns) =>
  `create_table "${name}" do |t|\n${columns.map((each) => `t.string "${each}"\n`).join('')}end\n`;
const schema = (version, ...tables) => ({
  'db/schema.rb': `ActiveRecord::Schema.define(version: ${version}) do\n${tables.join('')}end`,
});
const model = (header, body = '') => ({
  [`app/models/${header.split(' ')[0].toLowerCase()}.rb`]: `class ${header}\n${body}\nend`,
});
const bill = (body) => model('Bill < ActiveRecord::Base', body);
/** Its first statement is on line 3. */
const migration = (code, { method = 'change', folder = 'migrate' } = {}) => ({
  [`db/${folder}/2_alter.rb`]: `class Alter < ActiveRecord::Migration[7.2]\ndef ${method}\n${code}\nend\nend`,
});

describe('a migration', () => {
  // With no schema file, the tables are those that the migrations make.
  const APP = {
    'db/migrate/1_start.rb': `class Start < ActiveRecord::Migration[7.2]\ndef change\n${table('bills', 'memo', 'shop_id')}${table('logs', 'text')}end\nend`,
    'app/services/pay.rb': 'class Pay\ndef call = Bill.first\nend',
    ...bill(),
  };

  test.each([
    ['remove_column :bills, :memo', 'dropped-column 2_alter.rb:3'],
    ['rename_column :bills, :memo, :note', 'dropped-column 2_alter.rb:3'],
    ['remove_reference :bills, :shop', 'dropped-column 2_alter.rb:3'],
    ['change_table :bills do |t|\nt.remove :memo\nend', 'dropped-column 2_alter.rb:4'],
    ['drop_table :bills', 'dropped-column 2_alter.rb:3'],
    ['rename_table :bills, :invoices', 'dropped-column 2_alter.rb:3'],
    ['add_column :bills, :code, :string, null: false', 'not-null 2_alter.rb:3'],
    ['add_reference :bills, :user, null: false', 'not-null 2_alter.rb:3'],
    ['add_timestamps :bills', 'not-null 2_alter.rb:3'],
    ['change_table :bills do |t|\nt.string :code, null: false, default: nil\nend', 'not-null 2_alter.rb:4'],
  ])('with %j is a hazard', (code, hazard) => expect(hazardsOf(APP, migration(code))).toEqual([hazard]));

  test.each([
    'drop_table :logs; remove_column :logs, :text',
    'add_column :bills, :paid, :boolean, null: false, default: false',
    'add_column :bills, :code, :string; remove_column :bills, :code',
    'create_table(:notes) { |t| t.timestamps }; add_column :notes, :text, :string, null: false',
    'reversible { |way| way.down { remove_column :bills, :memo } }',
  ])('with %j is none', (code) => expect(hazardsOf(APP, migration(code))).toEqual([]));

  const REMOVAL = 'remove_column :bills, :memo';
  const IGNORING = bill('self.ignored_columns += %w[memo]');

  test('may remove a column that the deployed code ignores, and any on the way down', () => {
    expect(hazardsOf({ ...APP, ...IGNORING }, migration(REMOVAL))).toEqual([]);
    expect(hazardsOf(APP, migration(REMOVAL, { method: 'down' }))).toEqual([]);
    expect(hazardsOf(APP, { ...IGNORING, ...migration(REMOVAL) })).toEqual(['dropped-column 2_alter.rb:3']);
  });

  test('that runs after the deployment meets the new code', () => {
    const late = migration(REMOVAL, { folder: 'post_migrate' });
    expect(hazardsOf(APP, { ...IGNORING, ...late })).toEqual([]);
    expect(hazardsOf(APP, late)).toEqual(['dropped-column 2_alter.rb:3']);
  });

  test.each([
    [`safety_assured { ${REMOVAL} }`, 'safety_assured'],
    [`${REMOVAL} # kaskd:ignore dropped-column we stop the app`, 'we stop the app'],
  ])('is set aside by %s', (code, reason) => {
    expect(hazardsIn(analysis(APP, migration(code)))).toMatchObject({ hazards: [], dismissed: [{ line: 3, reason }] });
  });

  test('must be reflected in the schema file', () => {
    const files = { ...bill(), ...schema(1, table('bills', 'memo')) };
    const adding = migration('add_column :bills, :code, :string');
    const [right, same] = [table('bills', 'memo', 'code'), table('bills', 'memo')];
    expect(hazardsOf(files, adding)).toEqual(['schema-drift 2_alter.rb:3']);
    expect(hazardsOf(files, { ...adding, ...schema(2, same) })).toEqual(['schema-drift 2_alter.rb:3']);
    expect(hazardsOf(files, { ...adding, ...schema(1, right) })).toEqual(['schema-drift 2_alter.rb:1']);
    expect(hazardsOf(files, { ...adding, ...schema(2, right) })).toEqual([]);
    const undone = migration('add_column :bills, :code, :string\nOLD.each { |name| remove_column :bills, name }');
    expect(hazardsOf(files, { ...undone, ...schema(2, same) })).toEqual([]);
  });

  test('must be reflected in structure.sql', () => {
    const dump = (columns, versions) => ({
      'db/structure.sql': `-- the shop's bills\nCREATE TABLE public.bills (\n${columns}\n);\nINSERT INTO "schema_migrations" (version) VALUES\n${versions};`,
    });
    const adding = migration('add_column :bills, :code, :string');
    expect(hazardsOf(dump('id bigint', "('1')"), adding)).toEqual(['schema-drift 2_alter.rb:3']);
    expect(
      hazardsOf(dump('id bigint', "('1')"), { ...adding, ...dump('id bigint,\ncode text', "('2'),\n('1')") }),
    ).toEqual([]);
  });
});

describe('a stored class name', () => {
  const tables = (...columns) => schema(1, table('bills', ...columns));
  const STI = { ...tables('type'), ...bill(), ...model('Refund < Bill') };
  const renamed = { 'app/models/refund.rb': null, ...model('Credit < Bill') };

  test('of STI must still resolve, or be rewritten', () => {
    expect(hazardsOf(STI, renamed)).toEqual(['stored-class refund.rb:1']);
    expect(hazardsOf(STI, { ...renamed, 'app/models/refund.rb': 'Refund = Credit' })).toEqual([]);
    const rewriting = migration(`execute "UPDATE bills SET type = 'Credit' WHERE type = 'Refund'"`);
    expect(hazardsOf(STI, { ...renamed, ...rewriting, ...schema(2, table('bills', 'type')) })).toEqual([]);
    expect(hazardsOf({ ...STI, ...tables() }, renamed)).toEqual([]);
  });

  test.each([
    ['has_many :notes, as: :subject', ['stored-class bill.rb:1']],
    ['has_one_attached :scan', ['stored-class bill.rb:1']],
    ['has_many :notes', []],
  ])('of a model with %s', (body, hazards) => {
    const edits = {
      'app/models/bill.rb': null,
      ...model('Invoice < ActiveRecord::Base', `self.table_name = "bills"\n${body}`),
    };
    expect(hazardsOf({ ...tables(), ...bill(body) }, edits)).toEqual(hazards);
  });
});

test.each([
  ['enum :state, %i[open paid]', 'enum :state, %i[paid open]', true],
  ['enum state: %i[open paid late]', 'enum state: %i[open late]', true],
  ['enum :state, %i[open paid]', 'enum :state, { open: 1, paid: 2 }', true],
  ['ALL = %i[open paid].freeze; enum :state, ALL', 'ALL = %i[new open paid].freeze; enum :state, ALL', true],
  ['enum :state, %i[open paid]', 'enum :state, { paid: 1, open: 0, new: 2 }', false],
  ['enum :state, %i[open paid]', 'enum :state, %i[open settled late]', false],
  ['enum :state, { open: "o", paid: "p" }', 'enum :state, { paid: "p", open: "o" }', false],
])('%s becomes %s', (old, now, isHazard) => {
  expect(hazardsOf(bill(old), bill(now))).toEqual(isHazard ? ['enum-numbers bill.rb:2'] : []);
});

describe('a package', () => {
  const exports = { '.': './dist/index.js', './extra': './src/extra.ts' };
  const manifest = (more) => ({ 'package.json': { name: 'sums', version: '2.1.0', exports, ...more } });
  const FILES = {
    'src/index.ts': "export * from './sum';",
    'src/sum.ts': 'export const sum = 1;\nexport const mean = 2;',
    'src/extra.ts': 'export const extra = 1;',
    'src/inner.ts': 'export const inner = 1;',
  };
  const LOSS = { 'src/sum.ts': 'export const sum = 1;' };

  test('loses an export behind its entry point, or a subpath', () => {
    expect(hazardsOf({ ...FILES, ...manifest() }, LOSS)).toEqual(['public-export sum.ts:1']);
    expect(hazardsOf({ ...FILES, ...manifest() }, manifest({ exports: exports['.'] }))).toEqual([
      'public-export package.json:1',
    ]);
    expect(
      hazardsOf({ ...FILES, ...manifest() }, { ...LOSS, '.changeset/a.md': '---\n"sums": minor\n---' }),
    ).toHaveLength(1);
  });

  test.each([
    ['it is private', { private: true }, LOSS],
    ['the major version rises', {}, { ...LOSS, ...manifest({ version: '3.0.0' }) }],
    ['the minor version of 0.x rises', { version: '0.4.1' }, { ...LOSS, ...manifest({ version: '0.5.0' }) }],
    ['a changeset says so', {}, { ...LOSS, '.changeset/a.md': "---\n'sums': major\n---\n\nDrop mean." }],
    ['the export only moves', {}, { ...LOSS, 'src/index.ts': "export * from './sum';\nexport const mean = 2;" }],
    ['no entry point had it', {}, { 'src/inner.ts': 'export {};' }],
  ])('may lose one if %s', (_, fields, edits) =>
    expect(hazardsOf({ ...FILES, ...manifest(fields) }, edits)).toEqual([]),
  );
});
