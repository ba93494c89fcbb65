// How broken references are shown, and what they do to a commit or a push.
import { expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const tax = (name) => ({ 'app/services/tax.rb': `class Tax\n  def self.${name} = 20\nend\n` });
const FILES = {
  ...tax('base_rate'),
  'app/jobs/bill_job.rb': 'Tax.base_rate\n',
  'lib/quote.rb': '\n\nquoted.base_rate\n',
  'spec/tax_spec.rb': 'describe Tax do\n  it { described_class.base_rate }\nend\n',
  'ci/service-map.json': { path_rules: [{ prefix: 'app/', service: 'app', weight: 1 }], thresholds: { prod: 8 } },
};
const REPORT = `kaskd  this change breaks 2 places

  Tax.base_rate is gone (renamed to .percent?)
    app/jobs/bill_job.rb:1  Tax.base_rate
    lib/quote.rb:3          quoted.base_rate  likely
`;

function staged(config = {}, files = {}) {
  const repo = createRepo({ ...FILES, '.kaskdrc.json': config, ...files });
  repo.addRemote();
  repo.git('push', '-q', 'origin', 'main');
  return repo.hook().stage(tax('percent'));
}
const commit = (repo, env) => repo.run('git', ['commit', '-qm', 'rename'], { env });
const push = (repo) => repo.run('git', ['push', '-q', 'origin', 'main']);

test('by default a commit prints them and goes on, and a push adds the tests', () => {
  const repo = staged();
  expect(repo.json(['check', '--staged']).action).toBe('pass');
  expect(commit(repo)).toMatchObject({ status: 0, stderr: REPORT });
  expect(push(repo)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^kaskd {2}this change breaks 3 places[^]*tax_spec.rb:2 /),
  });
});

test('"block" stops a certain one, and one override serves the commit and the push', () => {
  const repo = staged({ preCommit: { broken: 'block' }, prePush: { broken: 'block' } });
  const blocked = commit(repo);
  expect(blocked.status).toBe(1);
  expect(blocked.stderr).toMatch(
    /^kaskd {2}this change breaks 2 places[^]*Commit anyway KASKD_OVERRIDE=1 git commit\n$/,
  );
  expect(blocked.stderr).not.toContain('blocks at');
  expect(blocked.stderr).toContain('affected · blocked for what it breaks');
  expect(commit(repo, { KASKD_OVERRIDE: '1' }).status).toBe(0);
  expect(push(repo)).toMatchObject({ status: 0, stderr: expect.stringContaining('overridden at commit') });
});

test('"block" stops a push that skipped the commit hook', () => {
  expect(push(staged({ prePush: { broken: 'block' } }).commit()).status).toBe(1);
});

test('the command that a push suggests shows all its places, those in tests too', () => {
  const repo = staged({}, { 'spec/more_spec.rb': 'Tax.base_rate\n'.repeat(30) }).commit();
  const { stderr } = push(repo);
  const all = repo.kaskd(/See all +kaskd (.*)/.exec(stderr)[1].split(' ')).stdout;
  expect([stderr, all].map((text) => /(\d+) places/.exec(text)[1])).toEqual(['33', '33']);
});

test('a likely one never blocks, and "off" is silent', () => {
  const likely = commit(staged({ preCommit: { broken: 'block' } }, { 'app/jobs/bill_job.rb': '1' }));
  expect(likely).toMatchObject({ status: 0, stderr: expect.stringContaining('may break 1 place') });
  expect(commit(staged({ preCommit: { broken: 'off' } }))).toMatchObject({ status: 0, stderr: '' });
});

test('every report has them first', async () => {
  const repo = staged().commit();
  const printed = (command, ...more) => repo.kaskd([command, '--base', 'HEAD~', ...more]).stdout;
  expect(printed('check').startsWith(REPORT)).toBe(true);
  expect(printed('gate', '--env', 'prod').startsWith(REPORT)).toBe(true);
  for (const markdown of [
    printed('check', '--format', 'markdown'),
    printed('gate', '--env', 'prod', '--format', 'markdown'),
  ])
    expect(markdown).toMatch(/^### kaskd: this change breaks 2 places[^]*`app\/jobs\/bill_job.rb:1`/);
  expect(printed('check', '--format', 'html')).toContain('lib/quote.rb:3 (likely)');
  const { check } = await import('../dist/index.js');
  expect((await check({ root: repo.dir, base: 'HEAD~' })).broken).toHaveLength(2);
});

test('a long list fits on a screen, and says how to see the rest', () => {
  const jobs = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`app/jobs/job${n}.rb`, 'Tax.base_rate']));
  const { stderr } = commit(staged({}, jobs));
  expect(stderr.trimEnd().split('\n')).toHaveLength(24);
  expect(stderr).toMatch(/and 17 more places\n\n {2}See all .* check .*--verbose/);
});
