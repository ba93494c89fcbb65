// Each hazard really fails with Active Job and SQLite, and its safe form really works.
import { describe, expect, test } from 'vitest';
import { at, createRepo, PROJECT, temporaryFolder } from './support/repo.js';

const hasRails =
  at(PROJECT).run('sh', ['-c', `ruby -e 'gem "activejob"; gem "activerecord"; gem "sqlite3"'`]).status === 0;

const model = (header, body = '') => ({
  [`app/models/${header.split(' ')[0].toLowerCase()}.rb`]: `class ${header}\n${body}\nend\n`,
});
const bill = (body) => model('Bill < ActiveRecord::Base', body);
const job = (header, body) => ({
  [`app/jobs/${header.split('Job')[0].toLowerCase()}_job.rb`]: `class ${header}\n${body}\nend\n`,
});
const migration = (code, version = 2) => ({
  [`db/migrate/${version}_step${version}.rb`]: `class Step${version} < ActiveRecord::Migration[6.1]\ndef change\n${code}\nend\nend\n`,
});

const BASE = {
  ...migration(
    'create_table(:bills) { |t| t.string :type; t.string :memo; t.integer :state }\n' +
      'create_table(:notes) { |t| t.references :subject, polymorphic: true }',
    1,
  ),
  ...bill('enum state: %i[open paid]\nhas_many :notes, as: :subject'),
  ...model('Note < ActiveRecord::Base', 'belongs_to :subject, polymorphic: true'),
  ...model('Refund < Bill'),
  ...job('SendJob < ActiveJob::Base', 'def perform(id) = id'),
  'app/services/pay.rb': 'class Pay\ndef call = SendJob.perform_later(Bill.create!.id)\nend\n',
};
const NO_CALLER = { 'app/services/pay.rb': null };

/** A release as a process: it loads its own files, and shares only the database and the queue with the other. */
const release = (code) => `
  require 'active_job'; require 'active_record'; require 'json'
  ActiveRecord::Base.establish_connection(adapter: 'sqlite3', database: "#{ENV['STATE']}/db.sqlite3")
  ActiveRecord::Migration.verbose = false
  ActiveJob::Base.logger = Logger.new(nil)
  def migrate(root) = ActiveRecord::MigrationContext.new("#{root}/db/migrate", ActiveRecord::SchemaMigration).migrate
  Dir['app/*/*.rb'].each { |file| Object.autoload(File.basename(file, '.rb').camelize, "./#{file}") }
  QUEUE = "#{ENV['STATE']}/queue.json"
  ${code}`;

const OLD_WRITES = `migrate('.'); Bill.create!(state: :paid).notes.create!; Refund.create!
  File.write(QUEUE, SendJob.new(1).serialize.to_json)`;
function deploy(base, edits, { inOld = '', inNew = '' }) {
  const [old, next] = [at(temporaryFolder()).write(base), createRepo(base).stage(edits)];
  const env = { STATE: temporaryFolder(), NEW: next.dir };
  const run = (folder, code) => folder.run('ruby', ['-W0', '-e', release(code)], { env });
  expect(run(old, OLD_WRITES)).toMatchObject({ status: 0, stderr: '' });
  const { status, stderr } = inOld ? run(old, inOld) : run(next, `migrate('.'); ${inNew}`);
  return {
    hazards: next.json(['check', '--staged']).hazards.map(({ check }) => check),
    error: status === 0 ? '' : stderr,
  };
}

const WORK = { inNew: 'ActiveJob::Base.execute(JSON.parse(File.read(QUEUE)))' };
/** The old process has read the columns, and goes on working after the migration. Rails 7 writes every column. */
const INSERT = { inOld: "Bill.partial_writes = false; Bill.first; migrate(ENV['NEW']); Bill.create!" };
const MAIL_JOB = job('MailJob < ActiveJob::Base', 'def perform(id) = id');
const CREDIT = model('Credit < Bill');
const INVOICE = {
  ...model('Invoice < ActiveRecord::Base', 'self.table_name = "bills"'),
  ...model('Refund < Invoice'),
  ...NO_CALLER,
};
const REMOVAL = migration('remove_column :bills, :memo');

describe.skipIf(!hasRails)('in a real deployment', () => {
  test.each([
    [
      'queued-job',
      WORK,
      /uninitialized constant SendJob/,
      { ...MAIL_JOB, ...NO_CALLER, 'app/jobs/send_job.rb': null },
      { ...MAIL_JOB, ...NO_CALLER, ...job('SendJob < MailJob', '') },
    ],
    [
      'job-arguments',
      WORK,
      /wrong number of arguments/,
      job('SendJob < ActiveJob::Base', 'def perform(id, locale) = id'),
      job('SendJob < ActiveJob::Base', 'def perform(id, locale = nil) = id'),
    ],
    [
      'not-null',
      INSERT,
      /NOT NULL/,
      migration('add_column :bills, :code, :string, null: false'),
      migration('add_column :bills, :code, :string, null: false, default: "a"'),
    ],
    [
      'stored-class',
      { inNew: 'Bill.all.to_a' },
      /SubclassNotFound/,
      { ...CREDIT, 'app/models/refund.rb': null },
      {
        ...CREDIT,
        'app/models/refund.rb': null,
        ...migration(`execute "UPDATE bills SET type = 'Credit' WHERE type = 'Refund'"`),
      },
    ],
    [
      'stored-class',
      { inNew: 'Note.first.subject or raise' },
      /uninitialized constant Bill/,
      { ...INVOICE, 'app/models/bill.rb': null },
      { ...INVOICE, 'app/models/bill.rb': 'Bill = Invoice\n' },
    ],
    [
      'enum-numbers',
      { inNew: 'Bill.first.paid? or raise "read as #{Bill.first.state}"' },
      /read as sent/,
      bill('enum state: %i[open sent paid]'),
      bill('enum state: { open: 0, sent: 2, paid: 1 }'),
    ],
  ])('%s fails, and its safe form works', (check, steps, error, unsafe, safe) => {
    expect(deploy(BASE, unsafe, steps)).toEqual({ hazards: [check], error: expect.stringMatching(error) });
    expect(deploy(BASE, safe, steps)).toEqual({ hazards: [], error: '' });
  });

  test('dropped-column fails, and works once the deployed code ignores the column', () => {
    expect(deploy(BASE, REMOVAL, INSERT)).toEqual({
      hazards: ['dropped-column'],
      error: expect.stringMatching(/no column named memo/),
    });
    const ignoring = {
      ...BASE,
      ...bill('self.ignored_columns += %w[memo]\nenum state: %i[open paid]\nhas_many :notes, as: :subject'),
    };
    expect(deploy(ignoring, REMOVAL, INSERT)).toEqual({ hazards: [], error: '' });
  });
});
