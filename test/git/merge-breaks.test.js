// One branch renames a name and another starts to use it. Neither is broken until they meet.
import { describe, expect, test } from 'vitest';
import { succeeds } from '../support/hooks.js';
import { createRepo } from '../support/repo.js';
import { branch, commit, hooked, leaf, push, SILENT, WIDE } from '../support/situations.js';

const TAX = 'app/services/tax.rb';
const QUOTE = 'app/services/quote.rb';
// Under a gem's superclass, only the old version of `Tax` tells that `base_rate` was the app's own.
const tax = (name, superclass = '') => ({ [TAX]: `class Tax${superclass}\n  def self.${name} = 20\nend\n` });
const caller = (name, method = 'base_rate') => ({
  [`app/services/${name.toLowerCase()}.rb`]: `class ${name}\n  def call = Tax.${method}\nend\n`,
});
const RUBY = {
  start: tax('base_rate', ' < Gemmy::Base'),
  renames: tax('percent', ' < Gemmy::Base'),
  calls: caller('Quote'),
};
const JS = {
  start: { 'src/tax.js': 'export const baseRate = () => 20;\n' },
  renames: { 'src/tax.js': 'export const percent = () => 20;\n' },
  calls: { 'src/quote.js': "\nimport { baseRate } from './tax.js';\nexport const quote = baseRate();\n" },
};
const PLAIN = { start: tax('base_rate'), renames: tax('percent'), calls: caller('Quote') };
const BLOCKS = { '.kaskdrc.json': { preCommit: { broken: 'block' }, prePush: { broken: 'block' } } };

/** `main` renames, and `quotes` calls. Their common commit is published. */
function diverged({ start, renames, calls }) {
  const repo = createRepo(start).hook();
  repo.addRemote();
  repo.git('push', '-qu', '--no-verify', 'origin', 'main');
  return branch(repo, 'quotes', calls).commit(renames);
}
const publish = (repo, ...refs) => repo.git('push', '-q', '--no-verify', 'origin', ...refs);
const merge = (repo, args, options) => repo.run('git', ['merge', '-q', '--no-edit', ...args], options);
const placesIn = ({ stderr }) => stderr.match(/[\w/]+\.(rb|js):\d+/g) ?? [];
const checked = (repo, ...args) => repo.json(['check', ...args]).broken.map(({ file, line }) => `${file}:${line}`);

describe.each([
  ['Ruby', RUBY, `${QUOTE}:2`],
  ['JS', JS, 'src/quote.js:2'],
])('%s', (_, sides, place) => {
  test('a clean merge names the caller, and so do a check of the range and the push', () => {
    const repo = diverged(sides);
    publish(repo, 'main');
    const merged = succeeds(merge(repo, ['quotes']));
    expect(placesIn(merged)).toEqual([place]);
    expect(merged.stderr).toContain('is gone');
    expect(checked(repo, '--base', 'HEAD~')).toEqual([place]);
    expect(placesIn(push(repo, ['--dry-run']))).toEqual([place]);
    publish(repo, 'quotes');
    expect(placesIn(push(repo))).toEqual([place]);
  });

  test('the push of a rebased branch names the caller, though its old commits were published', () => {
    const repo = diverged(sides);
    publish(repo, 'main', 'quotes');
    repo.git('rebase', 'main', 'quotes');
    expect(placesIn(push(repo, ['-f', 'origin', 'HEAD']))).toEqual([place]);
    expect(placesIn(push(repo.commit(leaf(1)), ['origin', 'HEAD']))).toEqual([]);
  });

  test('a branch is checked against what its base has become, and nothing is written to git', () => {
    const repo = diverged(sides);
    const objects = repo.git('count-objects');
    expect(checked(repo, '--base', 'main', '--head', 'quotes')).toEqual([place]);
    expect(checked(repo, '--base', 'quotes', '--head', 'main')).toEqual([place]);
    expect(repo.git('count-objects')).toBe(objects);
  });
});

test.each([
  ['merge', ['merge', 'quotes']],
  ['squashed merge', ['merge', '--squash', 'quotes']],
  ['cherry-pick', ['cherry-pick', 'quotes']],
  ['rebase', ['rebase', 'main', 'quotes']],
])('the commit after a conflict in a %s names the new caller, and no fault that either side had', (_, args) => {
  const repo = diverged({
    start: { ...RUBY.start, ...leaf(0), ...caller('Stale') },
    renames: { ...RUBY.renames, ...leaf(1) },
    calls: { ...RUBY.calls, ...leaf(2), ...caller('Typo', 'base_rat') },
  });
  expect(repo.run('git', args).status).toBe(1);
  expect(placesIn(commit(repo.stage(leaf(3))))).toEqual([`${QUOTE}:2`]);
});

test('a second caller in a file is named, and the first, which the renaming branch left, is not', () => {
  const quote = (...methods) => ({
    [QUOTE]: `class Quote\n${methods.map((name) => `  def ${name} = Tax.base_rate\n`).join('')}end\n`,
  });
  const repo = diverged({ ...PLAIN, start: { ...PLAIN.start, ...quote('old') }, calls: quote('added', 'old') });
  repo.git('switch', '-q', 'quotes');
  expect(placesIn(merge(repo, ['main']))).toEqual([`${QUOTE}:2`]);
});

test('a fault that one side had stays silent when the other side moves its file', () => {
  const [old] = Object.values(caller('Stale'));
  const moves = { 'app/services/stale.rb': null, 'lib/stale.rb': old };
  const repo = diverged({ ...PLAIN, start: { ...PLAIN.start, ...caller('Stale') }, calls: moves });
  expect(merge(repo, ['quotes'])).toMatchObject(SILENT);
});

test('an octopus merge is judged against all its parents', () => {
  const repo = createRepo({ ...RUBY.start, ...caller('Stale') }).hook();
  branch(branch(repo, 'renames', RUBY.renames), 'quotes', RUBY.calls).commit(leaf(1));
  expect(placesIn(merge(repo, ['renames', 'quotes']))).toEqual([`${QUOTE}:2`]);
});

test('a wide change that a merge brings in does not block it', () => {
  expect(merge(branch(hooked(), 'wide', WIDE).commit(leaf(1)), ['wide'])).toMatchObject(SILENT);
});

test('a blocked merge says what to do, and an override of it covers the push', () => {
  const repo = diverged({ ...PLAIN, start: { ...PLAIN.start, ...BLOCKS } });
  publish(repo, 'main', 'quotes');
  const blocked = merge(repo, ['quotes']);
  expect(blocked.status).toBe(1);
  for (const step of ['git add FILE && git commit', 'git merge --abort', 'KASKD_OVERRIDE=1 git commit'])
    expect(blocked.stderr).toContain(step);
  expect(commit(repo).status).toBe(1);

  succeeds(commit(repo, ['--no-verify']));
  expect(push(repo).status).toBe(1);
  repo.git('reset', '-q', '--hard', 'HEAD~');
  succeeds(merge(repo, ['quotes'], { env: { KASKD_OVERRIDE: 'fixed next' } }));
  expect(succeeds(push(repo)).stderr).toContain('overridden at commit: fixed next');
});

test('against a newer base, a file that both sides edit is merged, and the line is that of the branch', () => {
  const both = (top, name, bottom) => ({
    [TAX]: `${top}class Tax\n  def self.${name} = 20\n\n  def self.a = 1\n\n  def self.b = 2\n${bottom}end\n`,
  });
  const sides = { start: both('', 'base_rate', ''), renames: both('# A\n# B\n', 'percent', '') };
  const repo = diverged({ ...sides, calls: both('', 'base_rate', '  def self.double = base_rate * 2\n') });
  expect(repo.json(['check', '--base', 'main', '--head', 'quotes']).broken).toMatchObject([
    { file: TAX, line: 7, merged: true, reason: expect.stringContaining('once merged with the base') },
  ]);
  // What a conflict will be resolved to is unknown.
  repo.commit(both('', 'percent', '  def self.c = 3\n'));
  expect(checked(repo, '--base', 'main', '--head', 'quotes')).toEqual([]);
});
