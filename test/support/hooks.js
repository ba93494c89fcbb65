// Real commits and pushes in a repository whose hooks are installed.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { HUB, hub } from './projects.js';
import { branch } from './situations.js';

let edits = 1;

/** Changes `Hub.call` and tries to commit it. */
export function commitHub(repo, { folder = '', ...options } = {}) {
  repo.stage({ [folder + HUB]: hub(++edits) });
  return repo.run('git', ['commit', '-qm', 'change the hub'], options);
}

/** For a hub with 50 users. */
export function expectBlock(repo, options) {
  const { status, stderr } = commitHub(repo, options);
  expect(stderr.match(/critical · 50 services/g), stderr).toHaveLength(1);
  expect(status).toBe(1);
}

/** Merges a branch that calls a method which `main` renames, and expects one report of the caller. */
export function expectMergeChecked(repo, options) {
  const tax = (name) => ({ 'lib/tax.rb': `class Tax\n  def self.${name} = 1\nend\n` });
  branch(repo.commit(tax('rate')), 'quotes', { 'lib/quote.rb': 'Tax.rate\n' }).commit(tax('percent'));
  const { stdout, stderr } = succeeds(repo.run('git', ['merge', '-q', '--no-edit', 'quotes'], options));
  expect((stdout + stderr).match(/lib\/quote.rb:1/g), stdout + stderr).toHaveLength(1);
}

export function writeScripts(repo, files) {
  repo.write(files);
  for (const file of Object.keys(files)) chmodSync(join(repo.dir, file), 0o755);
  return repo;
}

/** Asserts that a command succeeded, showing its output if not. */
export function succeeds(result) {
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result;
}

/** The names of doctor's checks that have a status. */
export function diagnosed(repo, status, options) {
  const { checks } = repo.json(['doctor'], options);
  return checks.filter((check) => check.status === status).map(({ name }) => name);
}
