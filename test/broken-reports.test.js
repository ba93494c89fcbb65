// How broken references are shown, and what they do to a commit or a push.
import { describe, expect, test } from 'vitest';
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
  const all = repo.kaskd(/See all +node .*kaskd\.js (.*)/.exec(stderr)[1].split(' ')).stdout;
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
  expect(printed('check', '--format', 'html')).toMatch(/"file":"lib\/quote.rb","line":3,[^}]*"likely"/);
  const { check } = await import('../dist/index.js');
  expect((await check({ root: repo.dir, base: 'HEAD~' })).broken).toHaveLength(2);
});

test('a long list fits on a screen, and says how to see the rest', () => {
  const jobs = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`app/jobs/job${n}.rb`, 'Tax.base_rate']));
  const { stderr } = commit(staged({}, jobs));
  expect(stderr.trimEnd().split('\n')).toHaveLength(24);
  expect(stderr).toMatch(/and 15 more places\n\n {2}See all .* check .*--verbose/);
});

test('an override for a wide change says that it lets a certain break through', () => {
  const repo = staged({ thresholds: { critical: 1 } }, { 'app/services/bill.rb': 'class Bill\n Tax.base_rate\nend\n' });
  expect(commit(repo).stderr).toContain('An override would also let 2 certain breaks through.');
  expect(commit(repo, { KASKD_OVERRIDE: '1' }).stderr).toContain('the override also lets 2 certain breaks through');
  expect(push(repo).stderr).toContain('overridden at commit · the override also lets 3 certain breaks through');
});

test('a comment keeps a finding from blocking, and the pull-request comment shows it', () => {
  const job = { 'app/jobs/bill_job.rb': 'Tax.base_rate # kaskd:ignore method added by <b>@bob\n', 'lib/quote.rb': '' };
  const repo = staged({ checks: { method: 'block' } }, job);
  expect(commit(repo)).toMatchObject({ status: 0, stderr: '' });
  expect(repo.kaskd(['check', '--base', 'HEAD~', '--format', 'markdown']).stdout).toContain(
    '- Set aside: `app/jobs/bill_job.rb:1` (method): added by &#60;b&#62;@&#8203;bob',
  );
});

test('a source line stays text', () => {
  const repo = staged({}, { 'app/jobs/bill_job.rb': '::Tax.base_rate # \x1b[2J ##[error] </script><b> | `x`\n' });
  const printed = (format) => repo.kaskd(['check', '--staged', '--format', format]).stdout;
  expect(printed('text')).toContain(':1  ::Tax.base_rate # \\x1b[2J \\x23#[error] </script><b> | `x`\n');
  expect(printed('markdown')).not.toMatch(/<b>| \| `x`/);
  expect(printed('html')).not.toContain('</script><b>');
});

describe('a fault in new code', () => {
  const bill = (...lines) => ({ 'src/bill.js': `${lines.join('\n')}\n` });
  const SLIP = "import { rat } from './rate.js';";
  function blocking() {
    const files = { 'src/rate.js': 'export const rate = 1;', ...bill('export const a = 1;') };
    const repo = createRepo({ ...files, '.kaskdrc.json': { checks: { export: 'block' } } });
    repo.addRemote();
    repo.git('push', '-q', 'origin', 'main');
    return repo.hook();
  }

  test('stays overridden on the push though its file is edited again, and a second one does not', () => {
    const repo = blocking().stage(bill(SLIP, 'export const a = 1;'));
    expect(commit(repo).stderr).toContain('add the comment: kaskd:ignore export REASON');
    expect(commit(repo, { KASKD_OVERRIDE: '1' }).status).toBe(0);
    repo.commit(bill(SLIP, 'export const a = 2;', "export { rte } from './rate.js';"));
    expect(push(repo).status).toBe(1);
    repo.commit(bill(SLIP, 'export const a = 2;'));
    expect(push(repo)).toMatchObject({ status: 0, stderr: expect.stringContaining('overridden at commit') });
  });

  test('is found at commit in a changed test, which may use what other test files define', () => {
    const repo = blocking().commit({
      'Gemfile.lock': 'GEM\n  specs:\n    rspec (3.13.0)\n\nDEPENDENCIES\n  rspec\n',
      'spec/support/clock.rb': 'module FrozenClock\nend\n',
      'lib/frozen_clocks.rb': 'module FrozenClocks\nend\n',
    });
    repo.stage({ 'spec/a_spec.rb': 'describe FrozenClock do\nend\n' });
    expect(commit(repo)).toMatchObject({ status: 0, stderr: '' });
    repo.stage({ 'spec/b_spec.rb': 'describe FrozenClok do\nend\n' });
    expect(commit(repo).stderr).toContain('FrozenClok is not defined (did you mean `FrozenClock`?)');
    repo.stage({ 'src/rate.test.js': SLIP });
    expect(commit(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining(`src/rate.test.js:1  ${SLIP}`) });
  });
});
