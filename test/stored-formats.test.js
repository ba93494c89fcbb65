// What an earlier release stored must open whole in this one.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnosed, expectBlock, succeeds, writeScripts } from './support/hooks.js';
import { rubyHub } from './support/projects.js';
import { at, BIN, createRepo, fixtureRepo, PROJECT, temporaryFolder } from './support/repo.js';
import { BLOCKED, commit, published, push, WIDE } from './support/situations.js';
import { executedIn } from './support/test-map.js';

const stored = (path) => at(PROJECT).read(`fixtures/stored/${path}`);

test('config 1: every key has its effect', () => {
  const repo = createRepo({
    '.kaskdrc.json': stored('config-1/kaskdrc.json'),
    'app/operations/a.rb': 'class A; end',
    'app/operations/b.rb': 'class B; def call = A.new; end',
    'app/operations/c.rb': 'class C; def call = B.new; end',
    'checks/a.rb': 'A.new',
    'checks/w.js': "import '@/w0';",
    'legacy/old.js': "import '@/w0';",
    'web/w0.js': '',
    ...Object.fromEntries([1, 2, 3, 4].map((n) => [`web/w${n}.es6`, `import '@/w${n - 1}';`])),
    'data/rates.csv': '1',
  });
  repo.stage({ 'app/operations/a.rb': '# a comment\nclass A; end', 'web/w0.js': '// a comment' });
  const verdict = repo.json(['check', '--staged']);
  expect(verdict).toMatchObject({ thresholds: { medium: 51, high: 52, critical: 53 }, blocksAt: null });
  expect(verdict.affected.map(({ name }) => name)).toEqual([
    'B',
    'web/w1.es6',
    'web/w2.es6',
    'web/w3.es6',
    'web/w4.es6',
  ]);
  expect(repo.commit().json(['check', '--base', 'HEAD~']).blocksAt).toBe(52);
  repo.write({ 'data/rates.csv': '2' });
  expect(repo.kaskd(['tests', '--run']).stdout).toBe('ruby tests: checks/a.rb\njs tests: checks/w.js\n');

  repo.commit().git('branch', 'develop', 'HEAD~');
  repo.hook().addRemote();
  expect(push(repo, ['origin', 'main']).stderr).toContain('ruby tests: checks/a.rb');
  expect(repo.write({ '.git/index': 'damaged' }).kaskd(['pre-commit']).status).toBe(2);
});

test.each([
  ['drafted', 'packages/money/src/a.ts', [], { blast_radius_score: 5, impacted_services: ['cart', 'money', 'web'] }],
  ['example', 'services/payments/a.rb', [], { blast_radius_score: 8, decision: 'manual-approval' }],
  ['example', 'services/payments/a.rb', ['--strategy', 'canary'], { decision: 'auto-deploy' }],
])('service map 1: the %s one scores %s %s', (name, file, flags, expected) => {
  const repo = fixtureRepo('ts-monorepo').commit({ 'ci/service-map.json': stored(`service-map-1/${name}.json`) });
  const gate = repo.commit({ [file]: '' }).json(['gate', '--base', 'HEAD~', '--env', 'prod', ...flags]);
  expect(gate).toMatchObject({ ...expected, notices: [] });
});

test('hook scripts 1: they start this build, doctor accepts them, and uninstall removes them', () => {
  const repo = createRepo(rubyHub(50));
  const names = ['pre-commit', 'pre-push', 'kaskd.sh'];
  writeScripts(repo, Object.fromEntries(names.map((name) => [`.git/hooks/${name}`, stored(`hooks-1/${name}`)])));
  repo.git('config', 'kaskd.bin', BIN);
  repo.addRemote();
  succeeds(push(repo, ['-u', 'origin', 'main']));
  expectBlock(repo);
  expect(push(repo.commit())).toMatchObject(BLOCKED);
  expect(diagnosed(repo, 'fail')).toEqual([]);
  expect(repo.json(['doctor']).checks).toContainEqual(
    expect.objectContaining({ name: 'pre-merge-commit', status: 'warn', fix: 'Run: kaskd install' }),
  );
  expect(repo.json(['uninstall']).changes.map(({ file }) => file)).toEqual(names.map((name) => `.git/hooks/${name}`));
});

test('override log 1: its entry excuses the push, and outlives a new one', () => {
  const log = stored('override-log-1/overrides.jsonl');
  const repo = published().commit(WIDE).write({ '.git/kaskd/overrides.jsonl': log });
  expect(succeeds(push(repo)).stderr).toContain('overridden at commit: agreed with billing');
  succeeds(commit(repo.stage(rubyHub(0)), [], { env: { KASKD_OVERRIDE: '1' } }));
  expect(repo.read('.git/kaskd/overrides.jsonl').split(/(?<=\n)/)).toEqual([
    log,
    expect.stringContaining('"reason":"1"'),
  ]);
});

test('a test map of format 2 selects by function, and merges with format 1', () => {
  const repo = createRepo({
    'src/m.js': 'export const a=()=>1\nexport const b=()=>2\n',
    ...Object.fromEntries(
      ['a', 'b'].map((name) => [`${name}.test.js`, `import {${name}} from './src/m.js'; test('x',()=>{${name}()})\n`]),
    ),
    'map.json': stored('test-map-2/map.json'),
    '.kaskdrc.json': { testMap: 'map.json' },
  });
  const likely = () => repo.json(['tests', '--likely']).tests.map(({ path, evidence }) => `${path} ${evidence}`);
  repo.write({ 'src/m.js': repo.read('src/m.js').replace('2', '3') });
  expect(likely()).toEqual(['b.test.js recorded']);
  const recorded = JSON.parse(repo.read('map.json'));
  const old = at(temporaryFolder()).write({
    'old.json': { ...JSON.parse(stored('test-map.json')), commit: recorded.commit },
  });
  const output = join(old.dir, 'both.json');
  expect(repo.json(['record', '--merge', 'map.json', join(old.dir, 'old.json'), '--output', output]).recorded).toBe(6);
  const executed = executedIn(old.read('both.json'), /./, (path) => path);
  expect(executed['src/m.js'].b).toBe('b.test.js');
  expect(executed['app/models/book.rb'].gross).toBe('test/gross_test.rb test/page_test.rb');
});
