import { describe, expect, test } from 'vitest';
import { graphOf } from './support/graph.js';
import { services } from './support/reach.js';
import { createRepo } from './support/repo.js';

const paths = ({ tests }) => tests.map(({ path }) => path);
/** The sorted tests that are tied to a file, without those that stand in for users that cannot be seen. */
function selectedBy(files, file) {
  const { tests, unseen } = createRepo(files).json(['tests', file]);
  return paths({ tests: tests.filter(({ tier }) => tier === 'likely' || unseen.length === 0) }).toSorted();
}

describe('Ruby', () => {
  const APP = {
    'config/routes.rb':
      'Rails.application.routes.draw do\nresources :posts\nnamespace(:admin) { resources :users }\nend',
    'app/controllers/posts_controller.rb': 'class PostsController; def show; end; end',
    'app/controllers/admin/users_controller.rb': 'class Admin::UsersController; end',
    'app/views/posts/show.html.erb': '<%= render "byline" %>',
    'app/views/posts/_byline.html.erb': 'By',
    'app/models/user.rb': 'class User; end',
    'app/models/team.rb': 'class Team; end',
    'app/mailers/user_mailer.rb': 'class UserMailer; end',
    'app/services/admin/create.rb': 'class Admin::Create; end',
    'app/services/billing/create.rb': 'class Billing::Create; end',
    'spec/services/admin/create_spec.rb': 'describe("it") {}',
    'spec/services/billing/create_spec.rb': 'describe("it") {}',
    'spec/mailers/user_mailer_spec.rb': 'describe(UserMailer) {}',
    'spec/factories/users.rb': 'FactoryBot.define { factory(:user) { team } }',
    'spec/factories/teams.rb': 'FactoryBot.define { factory(:team) {} }',
    'spec/support/auditable.rb': 'shared_examples("auditable") {}',
    'spec/support/clock.rb': 'module Clock; def freeze_clock; end; end',
    'spec/fixtures/files/logo.png': 'png',
    'spec/lib/made_spec.rb': 'it { create(:user); file_fixture("logo.png") }',
    'spec/lib/shared_spec.rb': 'describe("it") { it_behaves_like "auditable"; it { freeze_clock } }',
    'spec/requests/reading_spec.rb': 'it { get "/posts/#{1}?page=2" }',
    'spec/requests/managing_spec.rb': 'it { get admin_users_path }',
    'spec/system/tour_spec.rb': 'it { visit posts_path; click_on "Users" }',
  };
  const [reading, managing, tour] = ['requests/reading', 'requests/managing', 'system/tour'];
  test.each([
    ['app/services/admin/create.rb', ['services/admin/create']],
    ['app/models/user.rb', ['lib/made']],
    ['app/models/team.rb', ['lib/made']],
    ['spec/fixtures/files/logo.png', ['lib/made']],
    ['spec/support/auditable.rb', ['lib/shared']],
    ['spec/support/clock.rb', ['lib/shared']],
    ['app/views/posts/_byline.html.erb', [reading, tour]],
    ['app/controllers/admin/users_controller.rb', [managing, tour]],
    ['config/routes.rb', [managing, reading, tour]],
  ])('%s', (file, expected) => {
    expect(selectedBy(APP, file)).toEqual(expected.map((name) => `spec/${name}_spec.rb`));
  });

  test.each([
    ['get "users/:id/followers", to: "fans#index"', '/users/1/followers.json', '/users/new_followers'],
    ['get "@:name/:id", to: "fans#index"', '/@ada/1', '/@ada'],
    ['get "(:locale)/fans(/top(/:count)/all)", to: "fans#index"', '/fans', '/superfans'],
    ['get ":name/:id", to: "fans#index"', '/ada#{rest}', '/ada'],
  ])('%s serves %s, and not %s', (route, served, other) => {
    const files = {
      'config/routes.rb': `Rails.application.routes.draw do\n${route}\nend`,
      'app/controllers/fans_controller.rb': 'class FansController; end',
      'spec/requests/served_spec.rb': `it { get "${served}" }`,
      'spec/requests/other_spec.rb': `it { get "${other}" }`,
    };
    const { edges } = graphOf(files);
    const requests = edges.filter(({ to, kind }) => kind === 'request' && to.startsWith('app/'));
    expect(requests.map(({ from }) => from)).toEqual(['spec/requests/served_spec.rb']);
  });

  test('Minitest in a pack, with fixtures', () => {
    const files = {
      'packs/crm/app/models/lead.rb': 'class Lead; end',
      'packs/crm/test/models/lead_test.rb': 'class LeadTest; end',
      'test/fixtures/leads.yml': 'one: {}',
      'test/call_test.rb': 'class CallTest; def test_it = leads(:one); end',
      'test/other_test.rb': 'class OtherTest; end',
    };
    expect(selectedBy(files, 'Lead')).toEqual(['packs/crm/test/models/lead_test.rb', 'test/call_test.rb']);
    expect(selectedBy(files, 'test/fixtures/leads.yml')).toEqual(['test/call_test.rb']);
  });
});

describe('JS', () => {
  const APP = {
    'vitest.config.ts': "export default { test: { setupFiles: ['./tools/boot.ts'] } };",
    'tools/boot.ts': "import '../src/clock';",
    'src/clock.ts': '',
    'src/types.ts': 'export type T = 1;',
    'src/api.ts': "import type { T } from './types';",
    'src/__mocks__/api.ts': '',
    'src/api.test.ts': "import './api';",
    'src/api.test-d.ts': "import './api';",
    'src/page.test.ts': "vi.mock('./api');",
    'src/__snapshots__/page.test.ts.snap': '',
    'test/data/sample.csv': '',
    'test/read.js': "import test from 'node:test'; test('it', () => {});",
  };
  const ALL = ['src/api.test-d.ts', 'src/api.test.ts', 'src/page.test.ts', 'test/read.js'];
  test.each([
    ['src/types.ts', ['src/api.test-d.ts']],
    ['src/__mocks__/api.ts', ['src/page.test.ts']],
    ['src/__snapshots__/page.test.ts.snap', ['src/page.test.ts']],
    ['test/data/sample.csv', ['test/read.js']],
    ['src/clock.ts', ALL],
  ])('%s', (file, expected) => {
    expect(selectedBy(APP, file)).toEqual(expected);
  });
});

const chain = Object.fromEntries(
  Array.from({ length: 12 }, (_, n) => [
    [`m${n}.js`, n === 0 ? 'export const a = 1;' : `import './m${n - 1}.js';`],
    [`m${n}.test.js`, `import './m${n}.js';`],
  ]).flat(),
);

test('near tests are likely, all others possible, and narrowing drops none', () => {
  const repo = createRepo(chain).stage({ 'm0.js': 'export const a = 1, unused = 2;' });
  const { tests } = repo.json(['tests', '--staged']);
  expect(tests.map(({ path, via }) => [path, via])).toEqual(
    Array.from({ length: 12 }, (_, n) => [`m${n}.test.js`, `m${n}.js`]),
  );
  expect([tests[0].tier, tests[1].tier, tests[11].tier]).toEqual(['likely', 'likely', 'possible']);
  expect(repo.json(['tests', '--staged', '--likely']).tests).toEqual(tests.filter(({ tier }) => tier === 'likely'));
});

test('shards take each test once, and -z suits xargs', () => {
  const repo = createRepo(chain);
  const shards = [1, 2, 3, 4, 5].map((n) => repo.kaskd(['tests', 'm0.js', '--shard', `${n}/5`, '-z']).stdout);
  expect(shards.map((shard) => shard.split('\0').length - 1)).toEqual([3, 3, 2, 2, 2]);
  expect(shards.join('').split('\0').slice(0, -1).toSorted()).toEqual(paths(repo.json(['tests', 'm0.js'])).toSorted());
  expect(repo.kaskd(['tests', '--shard', '0/2'])).toMatchObject({ status: 2, stderr: expect.stringContaining('I/N') });
});

test('a deleted source selects its former tests, and a deleted test is not listed', () => {
  const repo = createRepo(chain).stage({ 'm10.js': null, 'm11.test.js': null });
  expect(paths(repo.json(['tests', '--staged']))).toEqual(['m10.test.js']);
});

describe('whole suites', () => {
  const BOTH = { 'a.test.js': '', 'spec/a_spec.rb': '', 'spec/rails_helper.rb': '' };
  test.each([
    ['Gemfile.lock', {}, ['spec/a_spec.rb']],
    ['db/schema.rb', {}, ['spec/a_spec.rb']],
    ['spec/rails_helper.rb', {}, ['spec/a_spec.rb']],
    ['pnpm-lock.yaml', {}, ['a.test.js']],
    ['jest.config.js', {}, ['a.test.js']],
    ['.env.test', { runAllTestsOn: ['.env.*'] }, ['a.test.js', 'spec/a_spec.rb']],
  ])('%s', (file, config, expected) => {
    const repo = createRepo({ ...BOTH, '.kaskdrc.json': config }).stage({ [file]: 'a = 1' });
    const selection = repo.json(['tests', '--staged']);
    expect([selection.runAll, paths(selection)]).toEqual([[file], expected]);
    expect(repo.kaskd(['tests', '--staged']).stderr).toContain(`because of ${file}`);
    expect(repo.json(['check', '--staged']).count).toBe(0);
  });

  test('a built-in pattern can be taken out', () => {
    const repo = createRepo({ ...BOTH, '.kaskdrc.json': { runAllTestsOn: ['!db/schema.rb'] } });
    expect(repo.stage({ 'db/schema.rb': '1' }).json(['tests', '--staged'])).toMatchObject({ runAll: [], tests: [] });
  });
});

test('changed code with no test is named, and a test that cannot be parsed is always listed', () => {
  const repo = createRepo({ 'a.js': '', 'broken.test.js': 'const = ;' }).stage({ 'a.js': 'export {};' });
  expect(repo.kaskd(['tests', '--staged'])).toMatchObject({
    stdout: 'broken.test.js\n',
    stderr: expect.stringMatching(/No test reaches a\.js[^]*Not analysed: broken/),
  });
});

test('a submodule that moves may affect any test, and is named', () => {
  const repo = createRepo({ 'src/a.test.js': "import '../lib/index.js';" });
  repo.git('update-index', '--add', '--cacheinfo', `160000,${repo.git('rev-parse', 'HEAD')},lib`);
  expect(repo.json(['tests', '--staged'])).toMatchObject({
    tests: [{ path: 'src/a.test.js', tier: 'possible' }],
    unanalyzed: [{ file: 'lib' }],
  });
});

test("a test's tier does not depend on whether a change has its class's users linked anew", () => {
  // The spec is as far from Tax as a likely test can be.
  const calls = { A: 'Tax', B: 'Tax', C: 'Tax', D: 'Tax', E: 'D', F: 'E', G: 'F', H: 'G' };
  const repo = createRepo({
    ...services(
      Object.fromEntries(Object.entries(calls).map(([name, used]) => [name, `def self.call = ${used}.call`])),
    ),
    ...services({ Tax: 'def self.call = 1' }),
    'spec/far_spec.rb': 'it { H.call }',
  });
  const tiers = ['', 'include Comparable'].map(
    (line) => repo.stage(services({ Tax: `${line}\ndef self.call = 2` })).json(['tests']).tests[0].tier,
  );
  expect(tiers).toEqual(['likely', 'likely']);
});
