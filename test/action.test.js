import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ACTION, BOT, mockApi, runCheck } from './support/github.js';
import { succeeds } from './support/hooks.js';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, createRepo, hasProgram, PROJECT, temporaryFolder } from './support/repo.js';

let actionPath;

// The build step runs in a copy of this checkout, whose node_modules stands in for the install step.
beforeAll(() => {
  actionPath = mkdtempSync(join(tmpdir(), 'kaskd-action-'));
  for (const name of ['action', 'scripts', 'src', 'package.json', 'tsconfig.json'])
    cpSync(join(PROJECT, name), join(actionPath, name), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(actionPath, 'node_modules'));
  succeeds(at(actionPath).run('bash', ['-ec', ACTION.runs.steps.find(({ id }) => id === 'build').run]));
  return () => rmSync(actionPath, { recursive: true });
});

const MARKER = '<!-- kaskd: -->';
const RENAMED = hub().replace('call', 'run');
const APP = {
  ...rubyHub(3),
  '.kaskdrc.json': { thresholds: { medium: 1, high: 2, critical: 3 } },
  'app/jobs/sync_job.rb': 'class SyncJob < ApplicationJob\n  def perform\n    Hub.call\n  end\nend\n',
  'spec/hub_spec.rb': 'RSpec.describe Hub do\n  it { Hub.call }\nend\n',
  CODEOWNERS: '*.rb @acme/billing\n',
};

/** A repository on the pull request's branch. */
function pullRequest(base, change) {
  const repo = createRepo(base);
  repo.git('switch', '-qc', 'topic');
  return repo.commit(change);
}

function check(repo, api, options) {
  const [base, head] = repo.git('rev-parse', 'main', 'topic').split('\n');
  const event = { pull_request: { number: 7, base: { sha: base }, head: { sha: head } } };
  return runCheck({ actionPath, workspace: repo, api, event, ...options });
}

/** One commit of one ref, as actions/checkout leaves it. */
function shallowCheckout(repo, branch, ...flags) {
  const clone = at(temporaryFolder());
  repo.git('config', 'uploadpack.allowFilter', 'true');
  clone.git('clone', '-q', '--depth=1', ...flags, '--branch', branch, `file://${repo.dir}`, '.');
  return clone;
}

test('one comment follows the pull request, until there is nothing to report', async () => {
  const [repo, api] = [pullRequest(APP, { [HUB]: hub(2) }), await mockApi()];
  const first = await check(repo, api);
  expect(first).toMatchObject({ status: 0, log: '', summary: '' });
  expect(first.outputs).toEqual({ action: 'block', severity: 'critical', count: '3', broken: '0' });
  expect(Object.keys(first.outputs)).toEqual(Object.keys(ACTION.outputs));
  expect(readdirSync(first.cache)).toHaveLength(1);
  expect(api.comments[0].body).toMatch(
    /3 services affected[^]*Entry points: 1 job[^]*Owners: `@acme\/billing` \(3\)[^]*1 likely test[^]*`spec\/hub_spec\.rb`/,
  );

  expect((await check(repo, api, { inputs: { 'fail-on-block': 'true' } })).status).toBe(1);
  expect(api.writes).toEqual(['POST']);

  await check(repo.commit({ [HUB]: hub() }), api);
  expect(api.comments.map(({ body }) => body)).toEqual([
    `${MARKER}\nkaskd has nothing to report for \`${repo.git('rev-parse', '--short=12', 'HEAD')}\`.\n`,
  ]);
});

test('a call to what the base has since renamed is annotated', async () => {
  const repo = pullRequest(APP, { 'app/services/quote.rb': 'class Quote\n  def total = Hub.call\nend\n' });
  repo.git('switch', '-q', 'main');
  const { log, outputs } = await check(repo.commit({ [HUB]: RENAMED }), await mockApi());
  expect(outputs).toMatchObject({ action: 'pass', count: '0', broken: '1' });
  expect(log).toMatch(/^::error .*file=app\/services\/quote.rb,line=2.*Hub.call is gone.* once merged with the base/m);
});

test('a quiet change gets no comment, annotation or summary', async () => {
  const api = await mockApi();
  const result = await check(pullRequest(APP, { [HUB]: `# The hub.\n${hub()}` }), api);
  expect(result).toMatchObject({ status: 0, log: '', summary: '', outputs: { action: 'pass' } });
  expect(api.writes).toEqual([]);
});

test('a changed file that cannot be parsed is not quiet', async () => {
  const api = await mockApi();
  await check(pullRequest(rubyHub(1), { [HUB]: 'class Hub\n  def (' }), api);
  expect(api.comments[0].body).toContain('1 file not analysed');
});

test.each([BOT, 'ada'])("%s finds its comment on a later page, and leaves other people's alone", async (login) => {
  const others = Array.from({ length: 130 }, (_, id) => ({ id, user: id ? { login: 'bob' } : null, body: MARKER }));
  const comments = [...others, { id: 130, user: { login }, body: `${MARKER}\nold` }];
  const api = await mockApi({ comments, login: login === BOT ? undefined : login });
  await check(pullRequest(APP, { [HUB]: hub(2) }), api);
  expect(api.writes).toEqual(['PATCH']);
  expect(comments.filter(({ body }) => body.includes('3 services')).map(({ id }) => id)).toEqual([130]);
});

test('without write access, as from a fork, the report is in the summary', async () => {
  const result = await check(pullRequest(APP, { [HUB]: hub(2) }), await mockApi({ canWrite: false }));
  expect(result).toMatchObject({ status: 0, log: expect.stringMatching(/^::notice .*403.*pull-requests: write/) });
  expect(result.summary).toContain('3 services affected');
});

test('a project in a subfolder has paths from the top, and a comment of its own', async () => {
  const base = Object.fromEntries(Object.entries(rubyHub(1)).map(([file, text]) => [`shop/${file}`, text]));
  const api = await mockApi({ comments: [{ id: 0, user: { login: BOT }, body: MARKER }] });
  const { log } = await check(pullRequest(base, { [`shop/${HUB}`]: RENAMED }), api, { inputs: { root: 'shop' } });
  expect(log).toMatch(/^::error title=kaskd,file=shop\/app\/services\/user0\.rb,line=3::Hub\.call is gone.*\n$/);
  expect(api.comments.map(({ body }) => body)).toEqual([MARKER, expect.stringContaining('For `shop/` at')]);
});

test.each(['topic', 'main'])('a shallow checkout of %s is judged from the merge base', async (branch) => {
  const repo = pullRequest(APP, { [HUB]: hub(2) }).commit({ 'README.md': 'Later' });
  repo.git('switch', '-q', 'main');
  repo.commit({ 'app/services/user0.rb': null });
  const workspace = shallowCheckout(repo, branch);
  const { outputs } = await check(repo, await mockApi(), { workspace });
  expect([outputs.count, workspace.git('status', '--short')]).toEqual(['3', '']);
});

test("the base's config judges, and the pull request's script is not run", async () => {
  const config = (critical) => `module.exports = { thresholds: { medium: 1, high: 2, critical: ${critical} } };\n`;
  const repo = pullRequest(
    { ...rubyHub(3), 'kaskd.config.cjs': config(3) },
    { [HUB]: hub(2), 'kaskd.config.cjs': `require('fs').writeFileSync('ran', '');\n${config(99)}` },
  );
  const { outputs } = await check(repo, await mockApi());
  expect([outputs.action, existsSync(join(repo.dir, 'ran'))]).toEqual(['block', false]);
});

test('a broken import is reported though the count passes', async () => {
  const api = await mockApi();
  const { log, outputs } = await check(pullRequest(jsHub(1), { [CORE]: core().replace('core', 'heart') }), api);
  expect(log).toMatch(/^::error title=kaskd,file=src\/user0\.ts,line=1::/);
  expect([outputs.action, outputs.broken, api.writes]).toEqual(['pass', '1', ['POST']]);
});

test('names stay text', async () => {
  const file = 'app/services/a,line=9::%0A\n::warning::<b>@bob `x` $(y).rb';
  const api = await mockApi();
  const { log } = await check(pullRequest({ [HUB]: hub(), [file]: 'Hub.call\n' }, { [HUB]: RENAMED }), api);
  const [, written] = /^::error title=kaskd,file=([^,:\n]+),line=1::.*\n$/.exec(log);
  expect(decodeURIComponent(written)).toBe(file);
  expect(api.comments[0].body).toContain('bob');
  expect(api.comments[0].body).not.toMatch(/<b>|@bob|`x`|^::/m);
});

test("an override's reason stays text", () => {
  const repo = createRepo(APP).write({ [HUB]: hub(2) });
  const env = { KASKD_OVERRIDE: ':tada: :+1: GH-1 gh-2 #3 a/b#4 @ada 5716ca5f at 10:30' };
  const { stdout } = repo.kaskd(['check', '--format', 'markdown'], { env });
  const rendered = stdout.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code));
  expect(rendered.replaceAll('\u200b', '')).toContain(env.KASKD_OVERRIDE);
  expect(rendered).not.toMatch(/:tada:|:\+1:|gh-\d|#\d|@ada|5716ca5/i);
});

test('another event only fills the cache, and does not pass', async () => {
  const api = await mockApi();
  const { status, cache, outputs } = await runCheck({ actionPath, workspace: createRepo(APP), api, event: {} });
  expect([status, readdirSync(cache).length, api.writes, outputs]).toEqual([0, 1, [], { action: 'skipped' }]);
});

test('a merge group is checked by its range, and the block is among the ten errors that GitHub keeps', async () => {
  const [repo, api] = [pullRequest({ ...APP, ...rubyHub(12) }, { [HUB]: RENAMED }), await mockApi()];
  const event = { merge_group: { base_sha: repo.git('rev-parse', 'main'), head_sha: repo.git('rev-parse', 'topic') } };
  const workspace = shallowCheckout(repo, 'topic');
  const result = await check(repo, api, { event, workspace, inputs: { 'fail-on-block': 'true' } });
  expect(result).toMatchObject({ status: 1, outputs: { action: 'block', broken: '14' } });
  expect([result.summary, api.writes]).toEqual([expect.stringContaining('12 services affected'), []]);
  expect(result.log).toMatch(
    /^::error .*12 services.*KASKD_OVERRIDE.*\n(::error .*\n){9}::notice .*5 more findings.*\n(\S+:\d+ .*\n){5}$/,
  );
});

test.each([
  ['topic', '--filter=blob:none'],
  ['main', '--filter=tree:0'],
  ['topic', '--filter=blob:none --sparse'],
])('a checkout of %s with %s gets the files that it lacks', async (branch, flags) => {
  const [repo, api] = [pullRequest(APP, { [HUB]: RENAMED }), await mockApi()];
  repo.git('switch', '-q', 'main');
  repo.commit({ 'app/services/quote.rb': 'class Quote\n  def total = Hub.call\nend\n', CODEOWNERS: '* @new' });
  const workspace = shallowCheckout(repo, branch, ...flags.split(' '));
  const { outputs } = await check(repo, api, { workspace });
  expect([outputs.action, outputs.broken, workspace.git('status', '--short')]).toEqual(['block', '6', '']);
  expect(api.comments[0].body).toContain('Owners: `@new`');
});

test("a sparse checkout fetches the project's files and its config, and no others", async () => {
  const base = Object.fromEntries(Object.entries(rubyHub(3)).map(([file, text]) => [`shop/${file}`, text]));
  const others = { '.kaskdrc.json': APP['.kaskdrc.json'], 'media/film': 'Long' };
  const repo = pullRequest({ ...base, ...others }, { [`shop/${HUB}`]: RENAMED, '.kaskdrc.json': {} });
  const workspace = shallowCheckout(repo, 'topic', '--filter=blob:none', '--sparse');
  workspace.git('sparse-checkout', 'set', 'shop');
  const { outputs } = await check(repo, await mockApi(), { workspace, inputs: { root: 'shop' } });
  expect(outputs).toMatchObject({ action: 'block', broken: '3' });
  expect(workspace.git('rev-list', '--objects', '--missing=print', 'HEAD').match(/^\?.*/gm)).toEqual([
    `?${repo.git('rev-parse', 'HEAD:media/film')}`,
  ]);
});

test('a write that meets an outage is tried again', async () => {
  const api = await mockApi({ failures: [[502]] });
  const { log } = await check(pullRequest(APP, { [HUB]: hub(2) }), api);
  expect([log, api.writes]).toEqual(['', ['POST']]);
});

test.each([
  ['502 Bad Gateway. The fault is on its side', [[502], [502]]],
  ['rate limit', [[403, { message: 'You have exceeded a secondary rate limit.' }]]],
  ['"token" is invalid', [[401]]],
])('a comment that fails with "%s" is not blamed on a permission', async (cause, failures) => {
  const { log } = await check(pullRequest(APP, { [HUB]: hub(2) }), await mockApi({ failures }));
  expect(log).toContain(cause);
  expect(log).not.toContain('pull-requests: write');
});

test.each([
  ['.kaskdrc.json', '{ "thresholds": ', APP['.kaskdrc.json'], 'block', "this change's own config"],
  ['.kaskdrc.json', { thresholds: { high: 'many' } }, null, 'pass', 'the default settings'],
  ['kaskd.config.cjs', 'module.exports = {', "require('fs').writeFileSync('ran', '');", 'pass', 'the default settings'],
])('a pull request that repairs %s from %j is checked', async (file, bad, repaired, action, used) => {
  const [repo, api] = [
    pullRequest({ ...rubyHub(3), [file]: bad }, { [HUB]: hub(2), 'package.json': {} }),
    await mockApi(),
  ];
  expect(await check(repo, api)).toMatchObject({ status: 2, log: expect.stringContaining(file) });
  const { status, outputs, log } = await check(repo.commit({ [file]: repaired }), api);
  expect([status, outputs.action, existsSync(join(repo.dir, 'ran'))]).toEqual([0, action, false]);
  expect(log).toContain(`::warning title=kaskd::kaskd used ${used}`);
});

test('a fault fails the step and names its cause', async () => {
  const [repo, api] = [pullRequest(APP, { [HUB]: hub(2) }), await mockApi()];
  const cutOff = shallowCheckout(repo, 'topic');
  cutOff.git('remote', 'set-url', 'origin', temporaryFolder());
  const partial = shallowCheckout(repo, 'topic', '--filter=blob:none', '--depth=9');
  partial.git('remote', 'set-url', 'origin', `file://${temporaryFolder()}`);
  for (const [options, cause] of [
    [{ inputs: { root: 'nowhere' } }, 'nowhere does not exist'],
    [{ inputs: { 'fail-on-block': 'yes' } }, 'must be true or false'],
    [{ workspace: at(temporaryFolder()) }, 'Put actions/checkout before'],
    [{ workspace: cutOff }, 'fetch-depth: 0'],
    [{ workspace: partial }, 'partial clone lacks could not be fetched'],
    [{ event: { merge_group: {} } }, 'does not name its base and head'],
  ])
    expect(await check(repo, api, options)).toMatchObject({ status: 2, log: expect.stringContaining(cause) });
});

test.skipIf(!hasProgram('actionlint'))('the action, its steps and the example workflow pass actionlint', () => {
  const project = at(PROJECT);
  // Actionlint reads a local action's inputs and outputs, and not its steps, so those are also given as a workflow's.
  const inputs = Object.fromEntries(Object.keys(ACTION.inputs).map((name) => [name, { type: 'string' }]));
  const repo = createRepo({
    'action.yml': project.read('action.yml'),
    '.github/workflows/example.yml': project.read('examples/pull-request.yml').replace('OWNER/kaskd@main', './'),
    '.github/workflows/steps.yml': {
      on: { workflow_call: { inputs } },
      jobs: { steps: { 'runs-on': 'ubuntu-latest', steps: ACTION.runs.steps } },
    },
  });
  expect(repo.run('actionlint', [])).toEqual({ status: 0, stdout: '', stderr: '' });
});
