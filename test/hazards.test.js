// Which commit counts as deployed, and where hazards are shown. test/unit/hazards.test.js has the checks' rules.
import { describe, expect, test } from 'vitest';
import { createRepo, hasProgram, PROJECT } from './support/repo.js';
import { commit, published, push } from './support/situations.js';

const JOB = 'app/jobs/bill_job.rb';
const caller = (code) => ({ 'app/services/bill.rb': `class Bill\n  def call = ${code}\nend\n` });
const WITH_JOB = {
  [JOB]: 'class BillJob < ActiveJob::Base\n  def perform; end\nend\n',
  ...caller('BillJob.perform_later'),
};
const WITHOUT_JOB = { [JOB]: null, ...caller('1') };
const REPORT =
  /1 hazard for the deployment\n\n {2}app\/jobs\/bill_job\.rb:1 {2}\[queued-job\]\n {4}BillJob is gone.*\n {4}Keep BillJob/;

const checksIn = (repo, ...args) => repo.json(['check', ...args]).hazards.map(({ check }) => check);
const onBranch = (repo) => (repo.git('switch', '-qc', 'topic'), repo);

describe('what is deployed', () => {
  test('a job that an unpushed commit added was never enqueued', () => {
    expect(
      checksIn(
        onBranch(createRepo(caller('1')))
          .commit(WITH_JOB)
          .stage(WITHOUT_JOB),
        '--staged',
      ),
    ).toEqual([]);
    expect(checksIn(published(caller('1')).commit(WITH_JOB).write(WITHOUT_JOB))).toEqual([]);
  });

  test('two safe steps on one branch are one deployment', () => {
    const repo = onBranch(createRepo(WITH_JOB))
      .commit(caller('1'))
      .stage({ [JOB]: null });
    expect(checksIn(repo, '--staged')).toEqual(['queued-job']);
    repo.commit();
    expect(checksIn(repo, '--base', 'main')).toEqual(['queued-job']);
    expect(checksIn(repo, '--base', 'HEAD~')).toEqual([]);
  });

  test('they stay one when the first step has been pushed to the branch, and not once it is on main', () => {
    const repo = onBranch(published(WITH_JOB)).commit(caller('1'));
    push(repo, ['origin', 'topic']);
    expect(push(repo.commit({ [JOB]: null }), ['origin', 'topic'])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(REPORT),
    });
    push(repo, ['origin', 'HEAD~:refs/heads/main']);
    repo.git('reset', '-q', '--soft', 'HEAD~');
    expect(checksIn(repo, '--staged')).toEqual([]);
  });

  test("an earlier commit's hazard is not repeated", () => {
    const other = { 'app/jobs/other_job.rb': 'class OtherJob; end' };
    const repo = onBranch(createRepo({ ...WITH_JOB, ...other })).commit(WITHOUT_JOB);
    expect(checksIn(repo.stage({ 'app/jobs/other_job.rb': null }), '--staged')).toEqual([]);
  });
});

test('a hazard prints and passes, unless the config blocks it', () => {
  expect(commit(published(WITH_JOB).stage(WITHOUT_JOB))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(REPORT),
  });
  const repo = published({ ...WITH_JOB, '.kaskdrc.json': { checks: { 'queued-job': 'block' } } }).stage(WITHOUT_JOB);
  expect(commit(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining('blocked for a hazard') });
  expect(commit(repo, [], { env: { KASKD_OVERRIDE: 'the queue is empty' } }).status).toBe(0);
  expect(push(repo).status).toBe(0);
});

test('the JSON, Markdown and SARIF have it', () => {
  const repo = createRepo(WITH_JOB).stage(WITHOUT_JOB);
  const as = (format) => repo.kaskd(['check', '--format', format]).stdout;
  expect(JSON.parse(as('json')).hazards.map(Object.keys)).toEqual([['file', 'line', 'check', 'reason', 'remedy']]);
  expect(as('markdown')).toMatch(/1 hazard for the deployment[^]*`app\/jobs\/bill_job.rb:1` \| BillJob is gone/);
  const [{ tool, results }] = JSON.parse(as('sarif')).runs;
  expect(results.map(({ ruleId, ruleIndex }) => [ruleId, tool.driver.rules[ruleIndex].id])).toEqual([
    ['queued-job', 'queued-job'],
  ]);
});

describe('the gate', () => {
  const map = (more) => ({ 'ci/service-map.json': { path_rules: [], thresholds: { prod: 8 }, ...more } });
  const args = ['gate', '--base', 'main', '--env', 'prod'];
  const removing = (more) => onBranch(createRepo({ ...WITH_JOB, ...map(more) })).commit(WITHOUT_JOB);
  const ASKS = { decision: 'manual-approval', deny_reasons: [`${JOB} has the hazard queued-job`] };

  test('shows it, and asks for approval only where the map opts in', () => {
    const repo = removing();
    expect(repo.json(args)).toMatchObject({ decision: 'auto-deploy', code: { hazards: [{ file: JOB }] } });
    expect(repo.kaskd(args).stdout).toMatch(REPORT);
    expect(removing({ review_hazards: true }).json(args)).toMatchObject(ASKS);
  });

  test.skipIf(!hasProgram('opa', 'version'))('asks for it under the example policy', () => {
    expect(removing().json([...args, '--policy', `${PROJECT}/examples/policy.rego`])).toMatchObject(ASKS);
  });
});
