import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, createRepo } from './support/repo.js';

const commit = (repo, args = [], env = {}) => repo.run('git', ['commit', '-q', '-m', 'change', ...args], { env });
const stagedHub = (users, more) =>
  createRepo({ ...rubyHub(users), ...more })
    .hook()
    .stage({ [HUB]: hub(2) });

describe.each([
  ['Ruby', rubyHub, { [HUB]: hub(2) }],
  ['TypeScript', jsHub, { [CORE]: core(2) }],
])('the ladder in %s', (_, project, edit) => {
  test.each([
    [4, 'low', 0, /^$/],
    [5, 'medium', 0, /^$/],
    [19, 'medium', 0, /^$/],
    [20, 'high', 0, /CROSS_CUTTING · high · 20 /],
    [49, 'high', 0, /CROSS_CUTTING · high · 49 /],
    [50, 'critical', 1, /CROSS_CUTTING · critical · 50 [^]*KASKD_OVERRIDE=1 git commit/],
  ])('%i dependents are %s', (count, severity, status, output) => {
    const repo = createRepo(project(count)).hook().stage(edit);
    expect(repo.json(['check', '--staged'])).toMatchObject({ schemaVersion: 1, count, severity });
    expect(commit(repo)).toEqual({ status, stdout: '', stderr: expect.stringMatching(output) });
  });
});

test('a commit of many files is quiet, and leaves compiled code that the next run can use', () => {
  const notes = Array.from({ length: 60 }, (_, n) => [`lib/note${n}.rb`, `class Note${n}; end\n`]);
  const repo = at(createRepo(rubyHub(1)).dir, { sharesCode: false }).stage(Object.fromEntries(notes));
  const cache = join(repo.dir, '.git/kaskd');
  const storedCode = () => {
    expect(repo.kaskd(['pre-commit'])).toEqual({ status: 0, stdout: '', stderr: '' });
    const name = readdirSync(cache, { recursive: true }).find((each) => each.endsWith('.code'));
    return statSync(join(cache, name)).mtimeMs;
  };
  // The second run is the first to read a stored graph, so it has more code to store.
  const [, second, third] = [1, 2, 3].map(storedCode);
  expect(third).toBe(second);
});

describe('variables', () => {
  test.each(['1', 'hotfix for the outage'])('KASKD_OVERRIDE=%s turns a block into a warning', (value) => {
    expect(commit(stagedHub(50), [], { KASKD_OVERRIDE: value })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('overridden'),
    });
  });

  test('an empty, 0 or false KASKD_OVERRIDE does not override', () => {
    const repo = stagedHub(50);
    expect(['', '0', 'false', 'FALSE'].map((value) => commit(repo, [], { KASKD_OVERRIDE: value }).status)).toEqual([
      1, 1, 1, 1,
    ]);
  });

  test('a broken config stops the commit, unless KASKD_SKIP is set', () => {
    const repo = stagedHub(50, { '.kaskdrc.json': '{ nope' });
    expect(commit(repo)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/\.kaskdrc\.json:1[^]*KASKD_SKIP=1/),
    });
    expect(commit(repo, [], { KASKD_SKIP: '1' })).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('flags outrank KASKD_ variables, which outrank CC_BLAST_ ones, which outrank the file', () => {
    const repo = stagedHub(6, { '.kaskdrc.json': { thresholds: { high: 30, critical: 40 } } });
    const critical = (env, ...flags) => repo.json(['check', '--staged', ...flags], { env }).thresholds.critical;
    expect(critical({})).toBe(40);
    expect(critical({ CC_BLAST_BLOCK: '35' })).toBe(35);
    expect(critical({ CC_BLAST_BLOCK: '35', KASKD_BLOCK: '33' })).toBe(33);
    expect(critical({ KASKD_BLOCK: '33' }, '--block', '31')).toBe(31);
    expect(commit(repo, [], { KASKD_BLOCK: '6' }).status).toBe(1);
    expect(commit(repo, [], { KASKD_WARN: '3' })).toMatchObject({ status: 0, stderr: expect.stringContaining('high') });
  });
});

describe('what is judged is what git commits', () => {
  test('git commit -a', () => {
    const repo = createRepo(rubyHub(50))
      .hook()
      .write({ [HUB]: hub(2) });
    expect(commit(repo, ['-a']).stderr).toContain('50 services');
  });

  test('git commit PATH', () => {
    const repo = stagedHub(50, { 'other.rb': '1' }).write({ 'other.rb': '2' });
    expect(commit(repo, ['other.rb'])).toMatchObject({ status: 0, stderr: '' });
    expect(commit(repo, [HUB]).status).toBe(1);
  });

  test('a partly staged file is read from the index', () => {
    const repo = stagedHub(50).write({ [HUB]: hub(1), 'app/services/user0.rb': 'class User0; end' });
    expect(commit(repo).stderr).toContain('50 services');
  });

  test.each([
    ['a deleted file', { [HUB]: null }],
    ['a renamed class', { [HUB]: hub().replace('Hub', 'Centre') }],
    ['a renamed file', { [HUB]: null, 'app/services/centre.rb': hub().replace('Hub', 'Centre') }],
  ])('%s reaches its former users', (_, edit) => {
    expect(commit(createRepo(rubyHub(50)).hook().stage(edit)).stderr).toContain('50 services');
  });

  test('a moved module reaches its former importers', () => {
    const repo = createRepo(jsHub(7)).stage({ [CORE]: null, 'src/moved.ts': core() });
    expect(repo.json(['check', '--staged'])).toMatchObject({
      count: 7,
      changed: [{ file: 'src/moved.ts', status: 'renamed', from: CORE }],
    });
  });

  test('the first commit passes in silence', () => {
    expect(commit(createRepo().hook().stage(rubyHub(60)))).toMatchObject({ status: 0, stderr: '' });
  });
});

test('radii are unioned, without the changed files and without tests', () => {
  const repo = createRepo({
    ...rubyHub(3),
    ...jsHub(3),
    'spec/hub_spec.rb': 'Hub.call',
    'src/core.test.ts': "import './core';",
  });
  repo.stage({ [HUB]: hub(2), [CORE]: core(2), 'app/services/user0.rb': 'class User0; def x = Hub.call; end' });
  const { affected } = repo.json(['check', '--staged']);
  expect(affected.map(({ name }) => name)).toEqual(['User1', 'User2', 'src/user0.ts', 'src/user1.ts', 'src/user2.ts']);
});

test('a changed file that cannot be parsed is named, even when the commit passes', () => {
  const repo = createRepo(rubyHub(1))
    .hook()
    .stage({ [HUB]: 'class Hub\n  def call(\nend\n' });
  expect(commit(repo)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Not analysed: app\/services\/hub.rb \(syntax error at line/),
  });
});

test.each([
  ['allow', 0],
  ['block', 2],
])('with onError "%s", a failure inside kaskd prints its cause and exits %i', (onError, status) => {
  const repo = stagedHub(1, { '.kaskdrc.json': { onError } }).write({ '.git/index': 'damaged' });
  expect(repo.kaskd(['pre-commit'])).toMatchObject({ status, stderr: expect.stringContaining('index') });
});

test('colour appears only when it is asked for', () => {
  const repo = stagedHub(20);
  expect(repo.kaskd(['pre-commit']).stderr).not.toContain('\x1b');
  expect(repo.kaskd(['pre-commit'], { env: { FORCE_COLOR: '1' } }).stderr).toContain('\x1b[33m');
});
