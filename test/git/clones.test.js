import { expect, test } from 'vitest';
import { HUB, rubyHub } from '../support/projects.js';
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
