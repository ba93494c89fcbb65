// What a change reaches at the edge of the app, whom to ask about it, and symbols as targets.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { services } from './support/reach.js';
import { createRepo, temporaryFolder } from './support/repo.js';

const ruby = (header, ...lines) => `${header}\n${lines.join('\n')}\nend\n`;
const entriesFor = (files, ...targets) =>
  createRepo(files)
    .json(['check', ...targets])
    .entryPoints.map(({ kind, name }) => `${kind} ${name}`);

describe('Rails', () => {
  const APP = {
    ...services({
      Tax: 'def self.rate = 1\ndef self.guard = 1\ndef self.label = 1\ndef self.idle = 1',
      Bill: 'def call = Tax.rate',
    }),
    'app/models/note.rb': ruby('class Note < ActiveRecord::Base', 'def title = 1'),
    'config/routes.rb': ruby(
      'Rails.application.routes.draw do',
      'namespace(:admin) { resources(:bills, shallow: true) { post :pay, on: :member; resources :notes } }',
    ),
    'app/controllers/admin/bills_controller.rb': ruby(
      'class Admin::BillsController < ActionController::Base',
      'before_action :check, only: %i[pay destroy]',
      'def index = 1',
      'def create = total',
      'def pay = SyncJob.perform_later',
      'def destroy = 1',
      'private def total = Bill.new.call',
      'private def check = Tax.guard',
    ),
    'app/controllers/admin/notes_controller.rb': ruby(
      'class Admin::NotesController < ActionController::Base',
      'def index = 1',
      'def edit = @note.title',
    ),
    'app/views/admin/bills/show.html.erb': "<%= render 'row' %>",
    'app/views/admin/bills/_row.html.erb': '<%= Tax.label %>',
    'app/jobs/sync_job.rb': ruby('class SyncJob < ActiveJob::Base', 'def perform = Bill.new.call'),
    'app/mailers/bill_mailer.rb': ruby('class BillMailer < ActionMailer::Base', 'def due = Tax.rate', 'def paid = 1'),
    'lib/tasks/bills.rake': 'namespace :bills do\n  task(:sync) { Tax.rate }\n  task(:other) { 1 }\nend',
    'app/graphql/bill_type.rb': ruby(
      'class BillType < Gql::Object',
      'field :tax, Integer',
      'field :id, ID',
      'field :pay, mutation: Pay',
      'def tax = Tax.rate',
    ),
    'app/graphql/pay.rb': ruby('class Pay < Gql::Mutation', 'def resolve = Bill.new.call'),
  };

  test.each([
    [
      'Tax.rate',
      [
        'route POST /admin/bills',
        'graphql BillType.pay',
        'graphql BillType.tax',
        'job SyncJob',
        'mailer BillMailer#due',
        'task bills:sync',
      ],
    ],
    ['Tax.guard', ['route DELETE /admin/bills/:id', 'route POST /admin/bills/:id/pay']],
    ['Tax.label', ['route GET /admin/bills/:id']],
    ['Note#title', ['route GET /admin/notes/:id/edit']],
    ['Admin::NotesController', ['route GET /admin/bills/:bill_id/notes', 'route GET /admin/notes/:id/edit']],
    ['Tax.idle', []],
  ])('%s', (target, expected) => expect(entriesFor(APP, target)).toEqual(expected));

  test('check sums them up, Markdown lists them, and a hook leaves them out', () => {
    const repo = createRepo({ ...APP, '.kaskdrc.json': { thresholds: { medium: 1, high: 1 } } });
    repo.stage({ 'app/services/tax.rb': APP['app/services/tax.rb'].replace('rate = 1', 'rate = 2') });
    expect(repo.kaskd(['pre-commit']).stderr).toMatch(/^kaskd {2}CROSS_CUTTING(?![^]*Entry points)/);
    expect(repo.kaskd(['check']).stdout).toContain(
      'Entry points  1 route, 2 GraphQL fields, 1 job, 1 mailer, 1 rake task\n',
    );
    expect(repo.kaskd(['check', '--format', 'markdown']).stdout).toContain('- `bills:sync` in `lib/tasks/bills.rake`');
  });

  test('the same question gets a new answer once the commit, another file or the config is different', () => {
    const repo = createRepo(APP);
    const job = (name) => ({ [`app/jobs/${name}_job.rb`]: ruby(`class ${name}Job`, 'def perform = Tax.idle') });
    const entries = () => repo.json(['check', 'Tax.idle']).entryPoints.map(({ name }) => name);
    expect(entries()).toEqual([]);
    repo.commit(job('A'));
    expect(entries()).toEqual(['AJob']);
    repo.write(job('B'));
    expect(entries()).toEqual(['AJob', 'BJob']);
    expect(entries()).toEqual(['AJob', 'BJob']);
    const config = join(temporaryFolder(), 'kaskd.json');
    writeFileSync(config, JSON.stringify({ uncountedGlobs: ['app/jobs/A*'] }));
    expect(repo.json(['check', 'Tax.idle', '--config', config]).entryPoints).toMatchObject([{ name: 'BJob' }]);
  });

  test("a spec's own GraphQL type is none", () => {
    const spec = ruby('class FakeType < Gql::Object', 'field :fake, mutation: Pay');
    const repo = createRepo({ ...APP, 'spec/pay_spec.rb': spec });
    repo.commit({ 'app/graphql/pay.rb': ruby('class Pay < Gql::Mutation', 'def resolve = 2') });
    const { entryPoints } = repo.json(['check', '--base', 'HEAD~', '--verbose']);
    expect(entryPoints.map(({ name }) => name)).toEqual(['BillType.pay']);
  });
});

test('pages are those of a framework that routes by files', () => {
  const user = (up) => `import { core } from '${up}src/core';\nexport default () => core();`;
  const files = {
    [CORE]: core(),
    'web/package.json': { dependencies: { next: '15' } },
    'web/pages/bills/[id].tsx': user('../../../'),
    'web/pages/about.tsx': 'export default () => 1;',
    'web/app/shop/layout.tsx': user('../../../'),
    'web/app/shop/cart/page.tsx': 'export default () => 1;',
    'spa/pages/home.tsx': user('../../'),
  };
  expect(entriesFor(files, `${CORE}#core`)).toEqual(['page /shop/cart', 'page /bills/:id']);
});

describe('owners', () => {
  const FILES = ['a.ts', 'docs/a.ts', 'docs/deep/a.ts', 'apps/docs/a.ts', 'apps/my app/logs/a.ts'];
  const importer = (file) => [
    file,
    `import { core } from '${'../'.repeat(file.split('/').length - 1) || './'}src/core';\ncore();`,
  ];
  const project = { [CORE]: core(), ...Object.fromEntries(FILES.map(importer)) };

  test.each([
    ['* @a @b\n/docs/ @b # why', '@b 5, @a 3'],
    ['docs/ @a', '@a 3'],
    ['docs/* @a', '@a 1'],
    ['/a.ts a@example.com', 'a@example.com 1'],
    ['**/logs @a\r\n', '@a 1'],
    ['/apps/ @a\n/apps/docs', '@a 1'],
    ['apps/my\\ app/** @a\n!a.ts @b\nDOCS @c', '@a 1'],
  ])('%j', (rules, expected) => {
    const { owners } = createRepo({ ...project, '.github/CODEOWNERS': rules, CODEOWNERS: '* @hidden' }).json([
      'check',
      CORE,
    ]);
    expect(owners.map(({ owner, count }) => `${owner} ${count}`).join(', ')).toBe(expected);
  });

  test("a project in a subfolder has the repository's, and Markdown notifies no one", () => {
    const files = Object.fromEntries(Object.entries(rubyHub(2)).map(([file, text]) => [`api/${file}`, text]));
    const repo = createRepo({ ...files, CODEOWNERS: '/api/app/ @org/billing' }).stage({ [`api/${HUB}`]: hub(2) });
    expect(repo.kaskd(['check', '--root', 'api', '--format', 'markdown']).stdout).toContain(
      'Owners: `@org/billing` (2)',
    );
  });
});

describe('a symbol as a target', () => {
  const files = {
    ...services({
      Tax: 'def self.rate = 1\ndef call = 1',
      Rates: 'def call = Tax.rate',
      Calls: 'def call = Tax.new.call',
    }),
    ...jsHub(1),
    [CORE]: `${core()}export const other = 1;\nexport class Box { open() {} shut() {} }`,
    'src/other.ts': "import { Box, other } from './core';\nexport const a = () => [other, new Box().open()];",
  };

  test.each([
    ['Tax.rate', ['Rates']],
    ['Tax#call', ['Calls']],
    ['Tax.call', ['Calls']],
    ['app/services/tax.rb#rate', ['Rates']],
    [`${CORE}#core`, ['src/user0.ts']],
    [`${CORE}#Box.open`, ['src/other.ts']],
    [`${CORE}#shut`, []],
  ])('%s', (target, expected) => {
    const repo = createRepo(files);
    const lists = [repo.json(['check', target]).affected, repo.json(['blast', target]).entries];
    expect(lists.map((list) => list.map(({ name }) => name))).toEqual([expected, expected]);
  });

  test('one that is not there is an error with suggestions', () => {
    expect(createRepo(files).kaskd(['check', 'Tax.rates'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/defines no Tax\.rates\. Did you mean:\n.*Tax\.rate/),
    });
  });
});
