import { expect, test } from 'vitest';
import { HUB, hub, rubyHub } from '../support/projects.js';
import { at, createRepo, temporaryFolder } from '../support/repo.js';
import { BLOCKED, commit, hooked, leaf, push, WIDE } from '../support/situations.js';

function cloneOf(origin, ...flags) {
  origin.git('config', 'uploadpack.allowFilter', 'true');
  const clone = at(temporaryFolder());
  clone.git('clone', '-q', ...flags, `file://${origin.dir}`, '.');
  return clone.hook();
}

test('a shallow clone commits and pushes', () => {
  const clone = cloneOf(hooked().commit(leaf(1)), '--depth=1');
  expect(commit(clone.stage(WIDE))).toMatchObject(BLOCKED);
  expect(push(clone.commit(), ['origin', 'HEAD:topic'])).toMatchObject(BLOCKED);
});

test('a blobless clone has all that a hook needs', () => {
  expect(commit(cloneOf(hooked().commit(leaf(1)), '--filter=blob:none').stage(WIDE))).toMatchObject(BLOCKED);
});

test('blobs that a partial clone lacks are named, not fetched, and read once they are there', () => {
  const users = Object.entries(rubyHub(50)).map(([file, text]) => [file === HUB ? file : `packs/a/${file}`, text]);
  const clone = cloneOf(createRepo(Object.fromEntries(users)), '--filter=blob:none', '--sparse');
  clone.git('sparse-checkout', 'set', 'app');
  clone.stage(WIDE);
  const objects = clone.git('count-objects', '-v');
  expect(clone.json(['check', '--staged']).unanalyzed).toHaveLength(50);
  expect(clone.kaskd(['pre-commit']).stderr).toContain('50 files could not be read');
  expect(clone.git('count-objects', '-v')).toBe(objects);
  clone.git('sparse-checkout', 'disable');
  expect(commit(clone)).toMatchObject(BLOCKED);
});

test('a clone without trees gets no answer, and advice that works', () => {
  const clone = cloneOf(hooked().commit(WIDE), '--filter=tree:0');
  const check = () => clone.kaskd(['check', '--base', 'HEAD^']);
  const { status, stderr } = check();
  expect(status).toBe(2);
  expect(clone.kaskd(['gate', '--base', 'HEAD^', '--env', 'prod']).stderr).toContain('partial clone');
  clone.git(.../partial clone.* run: git (.*)/.exec(stderr)[1].split(' '));
  expect(check().status).toBe(1);
});

test('a change whose old version a partial clone lacks does not pass', () => {
  const map = { path_rules: [{ prefix: 'app/', service: 'app', weight: 1 }], thresholds: { prod: 5 } };
  const origin = createRepo({
    ...rubyHub(1),
    'ci/service-map.json': map,
    'strict.json': { ...map, review_hazards: true },
  });
  origin.git('switch', '-qc', 'topic');
  const clone = cloneOf(origin.commit({ [HUB]: hub().replace('call', 'run') }), '--filter=blob:none');
  const objects = clone.git('count-objects', '-v');
  const base = ['--base', 'origin/main'];
  const gate = (...flags) => clone.kaskd(['gate', ...base, '--env', 'prod', ...flags]);
  const refused = { status: 2, stderr: expect.stringContaining('partial clone') };
  expect(clone.json(['check', ...base])).toMatchObject({ action: 'warn', unanalyzed: [{ file: HUB }] });
  expect(clone.json(['tests', ...base]).unanalyzed).toMatchObject([{ file: HUB }]);
  expect(clone.kaskd(['calibrate'])).toMatchObject(refused);
  expect(gate().stdout).toContain('1 file not analysed');
  expect(gate('--map', 'strict.json')).toMatchObject(refused);

  clone.git('update-ref', '-d', 'refs/remotes/origin/topic');
  const input = `refs/heads/topic ${clone.git('rev-parse', 'HEAD')} refs/heads/new ${'0'.repeat(40)}\n`;
  expect(clone.kaskd(['pre-push'], { input }).stderr).toContain('what it breaks is not known');
  expect(clone.write({ '.kaskdrc.json': { prePush: { broken: 'block' } } }).kaskd(['check', ...base])).toMatchObject(
    refused,
  );
  expect(clone.git('count-objects', '-v')).toBe(objects);
});

test('a newer base that a partial clone lacks is not taken to merge well', () => {
  const origin = createRepo(rubyHub(1));
  origin.git('switch', '-qc', 'topic');
  origin.commit({ 'app/services/quote.rb': 'class Quote\n  def total = Hub.call\nend\n' }).git('switch', '-q', 'main');
  origin.commit({ [HUB]: hub().replace('call', 'run') });
  const clone = cloneOf(origin, '--filter=blob:none', '--branch=topic');
  const { action, notes } = clone.json(['check', '--base', 'origin/main']);
  expect([action, notes[0]]).toEqual(['warn', expect.stringContaining('what it breaks is not known')]);
});
