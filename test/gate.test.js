import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { builtInRuling, decide } from '../src/gate/policy.ts';
import { at, BIN, createRepo, hasProgram, PROJECT, temporaryFolder } from './support/repo.js';

const MAP = 'ci/service-map.json';
const example = JSON.parse(at(PROJECT).read('examples/service-map.json'));
const POLICY = ['--policy', join(PROJECT, 'examples/policy.rego')];
const hasOpa = hasProgram('opa', 'version');
const PAYMENTS = { 'services/payments/a.txt': 'new' };

/** `main` has the base files, and the branch that is checked out adds a commit. */
function change(files, base = {}) {
  const repo = createRepo({ [MAP]: example, ...base });
  repo.git('switch', '-qc', 'topic');
  return repo.commit(files);
}
const args = (more = []) => ['gate', '--base', 'main', '--env', 'prod', ...more];
const gate = (repo, more) => repo.json(args(more));
const refusal = (text) => ({ status: 2, stdout: '', stderr: expect.stringMatching(text) });

for (const [policy, flags] of [
  ['the built-in policy', []],
  ['OPA', POLICY],
]) {
  test.skipIf(flags.length > 0 && !hasOpa).each([
    ['services/payments/a', 8, 1, /score 8/],
    ['services/checkout/a', 6, 0, /^$/],
    ['services/edge/a', 7, 0, /^$/],
    ['infra/a', 7, 1, /shared-infra .* review/],
  ])(`under ${policy}, %s scores %i`, (file, score, exit, reasons) => {
    const { status, stdout } = change({ [file]: 'new' }).kaskd(args([...flags, '--format', 'json']));
    const result = JSON.parse(stdout);
    expect([status, result.blast_radius_score, result.decision]).toEqual([
      exit,
      score,
      exit ? 'manual-approval' : 'auto-deploy',
    ]);
    expect(result.deny_reasons.join()).toMatch(reasons);
  });
}

test('the payload has both sides of a rename, from the merge base', () => {
  const repo = change(
    { 'services/edge/a.txt': null, 'services/checkout/a.txt': 'text', 'notes.md': '' },
    { 'services/edge/a.txt': 'text' },
  );
  repo.git('switch', '-q', 'main');
  repo.commit(PAYMENTS);
  expect(gate(repo, ['--head', 'topic'])).toMatchObject({
    schemaVersion: 1,
    base_sha: repo.git('rev-parse', 'main'),
    head_sha: repo.git('rev-parse', 'topic'),
    target_env: 'prod',
    changed_files: ['notes.md', 'services/checkout/a.txt', 'services/edge/a.txt'],
    direct_services: ['checkout', 'edge'],
    impacted_services: ['checkout', 'edge', 'shared-infra'],
    matches: [
      { service: 'checkout', tier: 'high', weight: 4, files: ['services/checkout/a.txt'] },
      { service: 'edge' },
    ],
    thresholds: example.thresholds,
    blast_radius_score: 11,
    unowned_files: ['notes.md'],
    code: { severity: 'low' },
  });
});

test('other environments pass with a notice, and a strategy has its own thresholds', () => {
  const repo = change(PAYMENTS, { [MAP]: { ...example, thresholds: { prod: 8, dev: 1 } } });
  expect(gate(repo, ['--env', 'dev'])).toMatchObject({
    decision: 'auto-deploy',
    notices: [expect.stringContaining('threshold of 1')],
  });
  expect(gate(repo, ['--strategy', 'canary'])).toMatchObject({ decision: 'auto-deploy', thresholds: { prod: 10 } });
});

test.each([
  ['2999-01-01', ['payments'], 'auto-deploy'],
  ['2001-01-01', ['payments'], 'manual-approval'],
  ['2999-01-01', ['edge'], 'manual-approval'],
])('an exception until %s for %s gives %s', (expires, services, decision) => {
  const map = { ...example, exceptions: [{ services, reason: 'migration', expires }] };
  expect(gate(change(PAYMENTS, { [MAP]: map })).decision).toBe(decision);
});

test('edges that the code has and the map lacks are reported', () => {
  const code = {
    'services/edge/a.ts': "import '../payments/a';",
    'services/payments/a.ts': "import '../checkout/a';",
    'services/checkout/a.ts': '',
  };
  expect(gate(change({}, code)).missing_edges).toEqual([
    { from: 'payments', to: 'checkout', example: { from: 'services/payments/a.ts', to: 'services/checkout/a.ts' } },
  ]);
});

describe('a change cannot approve itself', () => {
  test('by the map', () => {
    const lenient = { ...example, gated_envs: [], thresholds: { prod: 99 } };
    expect(gate(change({ ...PAYMENTS, [MAP]: lenient })).deny_reasons).toEqual([
      expect.stringContaining('threshold of 8'),
      expect.stringContaining(MAP),
    ]);
    expect(gate(change({ [MAP]: null })).decision).toBe('manual-approval');
  });

  test('by bringing the first map', () => {
    const repo = change({ 'new.json': { ...example, gated_envs: [] } });
    expect(gate(repo, ['--map', 'new.json']).decision).toBe('manual-approval');
  });

  test('by a link to a map', () => {
    const repo = change({ 'mine/map.json': example });
    symlinkSync('mine', join(repo.dir, 'maps'));
    expect(gate(repo.commit(), ['--map', 'maps/map.json']).decision).toBe('manual-approval');
  });

  test('by a config, which is not even run', () => {
    expect(gate(change({ 'kaskd.config.cjs': 'process.exit(0)' })).edited_gate_files).toEqual(['kaskd.config.cjs']);
    const base = { 'kaskd.config.cjs': 'module.exports = { thresholds: { medium: 1 } };' };
    expect(gate(change({ 'kaskd.config.cjs': 'process.exit(0)' }, base)).code.thresholds.medium).toBe(1);
  });

  test("by package.json's kaskd key, though its other keys are free", () => {
    const base = { 'package.json': { kaskd: { ignore: [] } } };
    expect(gate(change({ 'package.json': { kaskd: { ignore: ['**'] } } }, base)).decision).toBe('manual-approval');
    expect(gate(change({ 'package.json': { name: 'a', kaskd: { ignore: [] } } }, base)).decision).toBe('auto-deploy');
  });

  test.skipIf(!hasOpa)('by the policy', () => {
    const policy = (allow) => ({ 'p.rego': `package cicd\nallow := ${allow}` });
    expect(gate(change(policy(true), policy(false)), ['--policy', 'p.rego']).deny_reasons).toHaveLength(2);
    expect(gate(change(policy(true)), ['--policy', 'p.rego']).decision).toBe('manual-approval');
  });
});

describe('the gate fails closed', () => {
  test.each([
    [['--base', 'nope'], {}, /Unknown ref "nope"/],
    [['--env', 'prd'], {}, /Unknown environment "prd".*prod/],
    [['--env', 'constructor'], {}, /Unknown environment/],
    [['--strategy', 'blue'], {}, /Unknown strategy/],
    [['--map', 'none.json'], {}, /none\.json does not exist/],
    [[], { [MAP]: '{ "path_rules": ' }, /not valid JSON/],
    [[], { [MAP]: '' }, /"path_rules" is missing/],
    [[], { [MAP]: { ...example, thresholds: { prod: 'eight' } } }, /"thresholds.prod" must be a number/],
    [
      [],
      { [MAP]: { ...example, exceptions: [{ services: [], reason: 'a', expires: '2030-02-30' }] } },
      /must be a date/,
    ],
  ])('%j %j', (more, base, cause) => {
    expect(change(PAYMENTS, base).kaskd(args([...more, '--exit-zero']))).toEqual(refusal(cause));
  });

  test('in a shallow clone', () => {
    const clone = at(temporaryFolder());
    clone.git('clone', '-q', '--depth=1', '--no-single-branch', `file://${change(PAYMENTS).dir}`, '.');
    expect(clone.kaskd(args(['--base', 'origin/main']))).toEqual(refusal(/fetch the full history/));
  });

  test('without opa', () => {
    const repo = change(PAYMENTS);
    const PATH = temporaryFolder();
    symlinkSync(repo.run('sh', ['-c', 'command -v git']).stdout.trim(), join(PATH, 'git'));
    expect(repo.kaskd(args(POLICY), { env: { PATH } })).toEqual(refusal(/needs opa/));
  });

  test.skipIf(!hasOpa).each([
    ['package cicd\nallow if false', /allow is undefined/],
    ['package other\nallow := true', /allow is undefined/],
    ['package cicd\nallow := "yes"', /not true or false/],
    ['package cicd\nallow := := 1', /p\.rego.*:2: /],
  ])('with the policy %j', (policy, cause) => {
    expect(change(PAYMENTS, { 'p.rego': policy }).kaskd(args(['--policy', 'p.rego']))).toEqual(refusal(cause));
  });
});

test.skipIf(!hasOpa)('a policy in the syntax from before OPA 1.0 works', () => {
  const policy =
    'package cicd\ndefault allow = false\nallow { count(deny_reason) == 0 }\ndeny_reason[m] { input.blast_radius_score >= input.thresholds[input.target_env]; m := "wide" }';
  expect(gate(change(PAYMENTS, { 'p.rego': policy }), ['--policy', 'p.rego']).deny_reasons).toEqual(['wide']);
});

test.skipIf(!hasOpa)('the example policy agrees with the built-in one', () => {
  const names = ['a', 'b', 'c', 'shared-infra'];
  const some = fc.subarray(names);
  const exception = fc.record({
    services: some,
    reason: fc.constant('why'),
    expires: fc.constantFrom('2001-01-01', '2999-01-01'),
  });
  const cases = fc.record({
    weights: fc.array(fc.nat(6), { minLength: 4, maxLength: 4 }),
    changed: some,
    rest: fc.record(
      {
        dependency_edges: fc.dictionary(fc.constantFrom(...names), some),
        thresholds: fc.record({ prod: fc.nat(16) }),
        gated_envs: fc.constantFrom(['prod'], ['prod'], ['prod'], []),
        require_review: some,
        exceptions: fc.array(exception, { maxLength: 2 }),
      },
      { requiredKeys: ['thresholds'] },
    ),
  });
  const repo = change({});
  const maps = at(temporaryFolder());
  const decisions = fc
    .sample(fc.noBias(cases), { seed: 3, numRuns: 30 })
    .map(({ weights, changed, rest }, position) => {
      const base = repo.git('rev-parse', 'HEAD');
      repo.commit(Object.fromEntries(changed.map((name) => [`${name}/file`, String(position)])));
      maps.write({
        'map.json': {
          path_rules: names.map((service, n) => ({ prefix: `${service}/`, service, weight: weights[n] })),
          ...rest,
        },
      });
      const payload = gate(repo, ['--base', base, '--map', join(maps.dir, 'map.json'), ...POLICY]);
      const { decision, deny_reasons, notices, ...input } = payload;
      const builtIn = decide(input, builtInRuling(input));
      expect([decision, deny_reasons.toSorted()]).toEqual([builtIn.decision, builtIn.deny_reasons.toSorted()]);
      return decision;
    });
  expect(new Set(decisions).size).toBe(2);
});

test('on GitHub Actions, file names cannot inject into the outputs, the summary or the log', () => {
  const names = ['a\ndecision=auto-deploy', '`<img src=x>|[a](b)', '::error::x', '##[error]x'];
  const repo = change({ ...PAYMENTS, ...Object.fromEntries(names.map((name) => [name, ''])) });
  const runner = at(temporaryFolder()).write({ output: 'earlier=1\n' });
  const env = { GITHUB_OUTPUT: join(runner.dir, 'output'), GITHUB_STEP_SUMMARY: join(runner.dir, 'summary') };
  const { status, stdout } = repo.kaskd(args(['--exit-zero']), { env });
  expect([status, runner.read('output')]).toEqual([0, 'earlier=1\ndecision=manual-approval\nscore=8\n']);
  expect(runner.read('summary').trim()).toBe(repo.kaskd(args(['--format', 'markdown'])).stdout.trim());
  expect(runner.read('summary')).toMatch(/manual-approval[^]*4 changed files/);
  expect(runner.read('summary')).not.toMatch(/<img|\]\(|^decision/m);
  expect(stdout + repo.kaskd(['check', '--base', 'main', '-v']).stdout).not.toMatch(/^\s*::|##\[/m);
});

test('--init drafts a map that has no drift, and never overwrites one', () => {
  const repo = createRepo({
    'packs/billing/package.yml': '',
    'packs/billing/app/invoice.rb': 'class Invoice; end',
    'app/home.rb': 'class Home; Invoice; end',
    'web/package.json': {},
    'web/a.ts': '',
    'infra/main.tf': '',
  });
  expect(repo.kaskd(['gate', '--init']).status).toBe(0);
  const map = JSON.parse(repo.read(MAP));
  expect(map.path_rules.map(({ prefix, service }) => `${prefix} ${service}`)).toEqual([
    'app/ app',
    'packs/billing/ billing',
    'web/ web',
    'infra/ shared-infra',
  ]);
  expect(map.dependency_edges).toEqual({ app: ['billing'], billing: [], web: [] });
  expect(gate(repo.commit()).missing_edges).toEqual([]);
  expect(repo.kaskd(['gate', '--init'])).toEqual(refusal(/exists already/));
});

test('check has a Markdown form too', () => {
  const repo = change(
    { 'a.ts': 'export const a = 2;' },
    { 'a.ts': 'export const a = 1;', 'b.ts': "import { a } from './a'; a;" },
  );
  expect(repo.kaskd(['check', '--base', 'main', '--format', 'markdown']).stdout).toMatch(
    /^### kaskd: LOCAL[^]*\| `a.ts` \| `a` \| 1 \|[^]*- `b.ts`/,
  );
});

test.skipIf(!hasProgram('actionlint'))('the example workflow passes actionlint', () => {
  expect(at(PROJECT).run('actionlint', ['examples/deploy.yml'])).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('a head behind the base is a rollback, scored by what it undoes', () => {
  const repo = change({ 'services/checkout/a': '' });
  expect(repo.json(['gate', '--base', 'topic', '--head', 'main', '--env', 'prod'])).toMatchObject({
    decision: 'manual-approval',
    deny_reasons: [expect.stringContaining('rollback')],
    undone_commits: 1,
    blast_radius_score: 6,
  });
});

test('with --exact, so is a head that has diverged from it', () => {
  const repo = change({ 'notes.md': '' });
  repo.git('switch', '-q', 'main');
  repo.commit(PAYMENTS).git('switch', '-q', 'topic');
  expect(gate(repo)).toMatchObject({ decision: 'auto-deploy', notices: [expect.stringContaining('--exact')] });
  expect(gate(repo, ['--exact'])).toMatchObject({ decision: 'manual-approval', direct_services: ['payments'] });
});

test.skipIf(!hasOpa)("a built-in's error in a policy is no answer", () => {
  const policy = 'package cicd\ndefault allow := false\nallow if not risky\nrisky if to_number(input.target_env) > 1\n';
  expect(change(PAYMENTS, { 'p.rego': policy }).kaskd(args(['--policy', 'p.rego']))).toEqual(
    refusal(/p.rego.*to_number/),
  );
});

test('a map in YAML may leave its dates unquoted, and quote its numbers', () => {
  const map = `path_rules: [{ prefix: services/, service: all, weight: "9" }]
thresholds: { prod: "8" }
exceptions: [{ services: [all], reason: agreed, expires: 2999-01-31 }]`;
  expect(gate(change(PAYMENTS, { 'map.yml': map }), ['--map', 'map.yml'])).toMatchObject({
    blast_radius_score: 9,
    notices: ['Approved exception, until 2999-01-31: agreed'],
  });
});

test("Markdown fits in a GitHub comment, however many and long the map's names", () => {
  const names = Array.from({ length: 400 }, (_, n) => `${n}${'<'.repeat(500)}`);
  const path_rules = names.slice(0, 100).map((service) => ({ prefix: 'services/', service, weight: 1 }));
  const dependency_edges = Object.fromEntries(names.map((name) => [name, [names[0]]]));
  const repo = change(PAYMENTS, { [MAP]: { path_rules, dependency_edges, thresholds: { prod: 8 } } });
  const { stdout } = repo.kaskd(args(['--format', 'markdown']));
  expect(stdout.length).toBeLessThan(65_536);
  expect(stdout).toMatch(/Also impacted \(\+300\).*more\n[^]*\*\*Code:/);
});

test("the example workflow's steps make a first run, which needs approval and runs every test", () => {
  const { env, jobs } = load(at(PROJECT).read('examples/deploy.yml'));
  const tests = { 'a.test.js': '', '.kaskdrc.json': { testCommands: { js: 'echo ran' } } };
  const repo = createRepo({ [MAP]: example, ...tests });
  const step = (job, id) => {
    const script = jobs[job].steps.find((each) => each.id === id).run.replace('npx --no -- kaskd', '"$NODE" "$BIN"');
    const variables = { ...env, NODE: process.execPath, BIN, SHARD: '1', GITHUB_OUTPUT: '.git/output' };
    const { status, stdout } = repo.write({ '.git/output': '' }).run('sh', ['-ec', script], { env: variables });
    return [status, stdout + repo.read('.git/output')];
  };
  expect(step('gate', 'gate')).toEqual([0, 'decision=manual-approval\n']);
  expect(step('test', 'tests')).toEqual([0, 'ran a.test.js\n']);
  repo.git('tag', 'deployed');
  expect(step('gate', 'gate')).toEqual([0, expect.stringContaining('decision=auto-deploy')]);
});
