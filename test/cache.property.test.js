// Whatever happened before, a cached answer is the uncached one, and kaskd leaves the index and work tree alone.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRepo, temporaryFolder } from './support/repo.js';

const id = fc.nat(4);
const path = fc.constantFrom(
  ...[0, 1, 2, 3, 4].flatMap((n) => [
    `app/services/a${n}.rb`,
    `app/services/a0/a${n}.rb`,
    `spec/a${n}_spec.rb`,
    `src/a${n}.ts`,
    `src/a${n}/index.ts`,
    `src/a${n}.test.ts`,
  ]),
  'tsconfig.json',
);
const step = fc.record({
  action: fc.constantFrom('edit', 'edit', 'edit', 'rename', 'delete', 'stage', 'commit', 'checkout'),
  path,
  other: path,
  a: id,
  b: id,
});

function contentOf(file, { a, b }) {
  if (file === 'tsconfig.json') return { compilerOptions: { paths: { '@': [`./src/a${a}`] } } };
  const name = `A${/(\d)\D*$/.exec(file)[1]}`;
  if (file.endsWith('.ts'))
    return `import { v as w } from '${b % 2 ? '@' : `${file.includes('index') ? '..' : '.'}/a${a}`}'; export const v = () => w(${b});`;
  const body = `class ${name}${b === 0 ? ` < A${a}` : ''}\n def self.call = A${a}.call(${b})\nend`;
  return file.includes('a0/') ? `class A0\n${body}\nend` : body;
}

const ACTIONS = {
  edit: (repo, it) => repo.write({ [it.path]: contentOf(it.path, it) }),
  delete: (repo, it) => existsSync(join(repo.dir, it.path)) && repo.write({ [it.path]: null }),
  rename: (repo, it) =>
    existsSync(join(repo.dir, it.path)) && repo.write({ [it.other]: repo.read(it.path) }).stage({ [it.path]: null }),
  stage: (repo) => repo.stage(),
  commit: (repo) => repo.commit(),
  checkout(repo, { a }) {
    const commits = repo.commit().git('reflog', '--format=%H').split('\n');
    repo.git('checkout', '-q', commits[a % commits.length]);
  },
};

function fingerprint({ dir }) {
  const files = readdirSync(dir, { recursive: true }).filter(
    (name) => !name.startsWith('.git/') || name === '.git/index',
  );
  return files.map((name) => [name, statSync(join(dir, name)).isFile() && readFileSync(join(dir, name), 'hex')]);
}

test.each([1, 2, 3])('cached and uncached results agree through history %i', (seed) => {
  const steps = fc.sample(fc.noBias(step), { seed, numRuns: 46 });
  const repo = createRepo(Object.fromEntries(steps.slice(0, 30).map((it) => [it.path, contentOf(it.path, it)])));
  let reached = 0;
  for (const [position, it] of steps.slice(30).entries()) {
    ACTIONS[it.action](repo, it);
    const before = fingerprint(repo);
    const args = [['check'], ['tests'], ['graph'], ['check', '--staged']][position % 4];
    const [cached, fresh] = [{}, { KASKD_CACHE_DIR: temporaryFolder() }].map((env) => ({
      ...repo.json(args, { env }),
      generatedAt: '',
    }));
    expect(cached).toEqual(fresh);
    expect(fingerprint(repo)).toEqual(before);
    reached += (cached.affected ?? cached.tests ?? cached.edges).length;
  }
  expect(reached).toBeGreaterThan(10);
});

test('a call by name follows its method as that comes to a model and goes', () => {
  const model = (name, body = '') => `class ${name} < ApplicationRecord\n${body}\nend`;
  const repo = createRepo({
    'app/models/fee.rb': model('Fee', 'def net_total = 1'),
    'app/models/invoice.rb': model('Invoice'),
    'app/services/pay.rb': 'class Pay\n def call(invoice) = invoice.net_total\nend',
  });
  const counts = ['', 'def net_total = 2', ''].map((body) => {
    repo.commit({ 'app/models/invoice.rb': model('Invoice', body) });
    return repo.json(['check', 'Invoice']).count;
  });
  expect(counts).toEqual([0, 1, 0]);
});

const service = (name, body = '1') => ({
  [`app/services/${name.toLowerCase()}.rb`]: body && `class ${name}\n def self.call = ${body}\nend`,
});

test.each([
  ['as it was', {}, ['Pay']],
  ['with one more file', service('Levy', 'Pay.call'), ['Pay', 'Levy']],
  ['with its target moved', { ...service('Tax', null), 'app/services/taxes.rb': 'class Tax; end' }, ['Pay']],
  ['with a file edited again', service('Pay', '2'), []],
  ['without one of its edits', service('Pay'), []],
  ['without its removal', service('Fee', 'Tax.call'), ['Fee', 'Pay']],
])('a change that was judged and is then committed %s gives the graph of that commit', (_, afterwards, users) => {
  const repo = createRepo({ ...service('Fee', 'Tax.call'), ...service('Pay'), ...service('Tax') });
  repo.stage({ ...service('Pay', 'Tax.call'), ...service('Fee', null) }).json(['check', '--staged']);
  const { affected } = repo.commit(afterwards).json(['check', 'Tax']);
  expect(affected.map(({ name }) => name)).toEqual(users);
});

const spec = (body) => ({ 'spec/bill_spec.rb': `RSpec.describe('a bill') { it { ${body} } }` });
const lib = (rate) => ({ 'src/lib.ts': `export * from '../test/helper';\nexport const a = 1;\nsetRate(${rate});` });

test.each([
  ['a test that begins to use the code', [{ ...service('Tax', '2'), ...spec('Tax.call') }], ['Pay'], 1],
  ['a second commit that mends a test', [service('Tax', '2'), spec('Pay.call')], ['Pay'], 1],
  ['a second commit that adds a user', [service('Tax', '2'), service('Fee', 'Pay.call')], ['Pay'], 0],
  ['a second commit that takes a user away', [service('Tax', '2'), service('Pay')], [], 0],
  ["a barrel that re-exports a test's helper", [lib(2)], ['src/user.ts'], 0],
])("a push gives what it would without its commits' hooks: %s", (_, commits, users, tests) => {
  const repo = createRepo({
    ...service('Tax'),
    ...service('Pay', 'Tax.call'),
    ...spec('1'),
    ...lib(1),
    'test/helper.ts': 'export const fake = 1;',
    'src/index.ts': "export * from './lib';\nexport const own = 1;",
    'src/user.ts': "import { own } from './index';\nexport const twice = () => 2 * own;",
  });
  const base = repo.git('rev-parse', 'HEAD');
  const counts = commits.map((files) => {
    const { count } = repo.stage(files).json(['pre-commit']);
    repo.commit();
    return count;
  });
  const input = `refs/heads/main ${repo.git('rev-parse', 'HEAD')} refs/heads/main ${base}\n`;
  const [cached, fresh] = [{}, { KASKD_CACHE_DIR: temporaryFolder() }].map(
    (env) => repo.json(['pre-push', 'origin', 'url'], { env, input }).refs[0],
  );
  expect(cached).toEqual(fresh);
  expect(commits.length > 1 || counts[0] === cached.check.count).toBe(true);
  expect(cached.check.affected.map(({ name }) => name)).toEqual(users);
  expect(cached.tests.tests.filter((each) => each.path.endsWith('.rb') && each.tier === 'likely')).toHaveLength(tests);
});

const manifest = (dependencies, more) => ({ 'package.json': { name: 'shop', dependencies, ...more } });
const lockfile = (gem, version) => ({ 'Gemfile.lock': `GEM\n  specs:\n    ${gem} (${version})\n` });

test('links follow a package.json and a Gemfile.lock through edits that matter and edits that do not', () => {
  const repo = createRepo({
    'src/cart.ts': "import { rate } from 'tax';\nimport { fee } from '#fee';\nexport const total = rate + fee;",
    'src/fee.ts': 'export const fee = 1;',
    'libs/tax/package.json': { name: 'tax' },
    'libs/tax/index.ts': 'export const rate = 1;',
    'config/initializers/rounding.rb': 'class Money\n def round = 1\nend',
    ...service('Pay', 'Money.new'),
  });
  const targets = [
    { ...manifest({ tax: '1.0.0' }), ...lockfile('money', 1) },
    { ...manifest({ tax: '2.0.0' }, { scripts: { test: 'vitest' } }), ...lockfile('money', 2) },
    manifest({ tax: 'file:libs/tax' }),
    manifest({ tax: '2.0.0' }, { imports: { '#fee': './src/fee.ts' } }),
    { ...manifest({ tax: '2.0.0' }, { workspaces: ['libs/*'] }), ...lockfile('rack', 2) },
  ].map((files) =>
    repo
      .commit(files)
      .json(['graph'])
      .edges.map(({ to }) => to)
      .toSorted(),
  );
  expect(targets).toEqual([
    [],
    [],
    ['libs/tax/index.ts'],
    ['src/fee.ts'],
    ['config/initializers/rounding.rb', 'libs/tax/index.ts'],
  ]);
});

test("a test's requests follow the routes as those come, move and go", () => {
  const repo = createRepo({
    'app/controllers/posts_controller.rb': 'class PostsController; end',
    'app/controllers/notes_controller.rb': 'class NotesController; end',
    'spec/requests/by_url_spec.rb': 'it { get "/posts/1" }',
    'spec/requests/by_name_spec.rb': 'it { get post_path(1) }',
  });
  const reached = ['', 'resources :posts', 'resources :posts, controller: :notes', 'resources :notes'].map((routes) => {
    repo.commit({ 'config/routes.rb': `Rails.application.routes.draw do\n${routes}\nend` });
    const edges = repo
      .json(['graph'])
      .edges.filter(({ from, to }) => from.startsWith('spec/') && !to.endsWith('routes.rb'));
    return edges.map(({ to }) => /(\w+)_controller/.exec(to)[1]);
  });
  expect(reached).toEqual([[], ['posts', 'posts'], ['notes', 'notes'], []]);
});

test("a test's links follow what another test offers, and the code's do not", () => {
  const repo = createRepo({ ...service('Pay', 'Clock.now'), ...spec('Clock.now') });
  const users = ['', 'module Clock\n def self.now = 1\nend', ''].map((helper) => {
    const { edges } = repo.commit({ 'spec/support/clock.rb': helper }).json(['graph']);
    return edges.filter(({ kind }) => kind === 'constant').map(({ from }) => from);
  });
  expect(users).toEqual([[], ['spec/bill_spec.rb'], []]);
});

test('an import stops looking local once its package is a dependency, and starts again when that goes', () => {
  const repo = createRepo({
    'src/cart.ts': "import { rate } from 'tax';\nexport const total = () => rate();",
    'src/tax.ts': 'export const rate = () => 1;',
  });
  const hints = [{}, { tax: '1.0.0' }, { tax: '2.0.0', other: '1.0.0' }, { other: '1.0.0' }].map((dependencies) => {
    const { stdout, stderr } = repo.commit(manifest(dependencies)).kaskd(['check', 'src/tax.ts']);
    return (stdout + stderr).includes('"aliases"');
  });
  expect(hints).toEqual([true, false, false, true]);
});
