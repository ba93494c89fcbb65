import { expect, test } from 'vitest';
import { HUB, hub, rubyHub } from './support/projects.js';
import { createRepo } from './support/repo.js';

/** One commit that reached 25 services when it was made, and nine quiet ones. */
function history(files) {
  const repo = createRepo({ ...rubyHub(25), ...files }).commit({ [HUB]: hub(2) });
  repo.commit({ 'README.md': 'Not source.' }).commit(rubyHub(60)).git('checkout', 'HEAD~', '--', HUB);
  repo.git('commit', '-q', '--amend', '--no-edit');
  for (let n = 0; n < 8; n++) repo.commit({ 'app/services/leaf.rb': `class Leaf; def call = ${n}; end` });
  return repo;
}

test('each commit is rated on its own snapshot', () => {
  const repo = history();
  expect(repo.json(['calibrate'])).toMatchObject({
    commits: 10,
    shares: { low: 0.9, medium: 0, high: 0.1, critical: 0 },
    proposed: { medium: 2, high: 5, critical: 26 },
    alarms: [{ file: HUB, commits: 1 }],
  });
  expect(repo.json(['calibrate', '--commits', '3']).commits).toBe(3);
  expect(repo.kaskd(['calibrate']).stdout).toMatch(/high +20-49 +10% +███\n[^]*hub\.rb[^]*--write/);
  expect(repo.git('status', '--short')).toBe('');
});

test.each([
  ['.kaskdrc.json', undefined, /"critical": 26/],
  ['.kaskdrc.json', '{\r\n\t// Ours.\r\n\t"onError": "block",\r\n}\r\n', /\/\/ Ours\.\r\n\t"onError": "block"/],
  [
    '.kaskdrc.yaml',
    '# Ours.\nthresholds:\n    high: 30 # Agreed.\nonError: block',
    /high: 5 # Agreed\.\nonError: block/,
  ],
  ['.kaskdrc', 'thresholds: { high: 30 }\nonError: block\n', /onError: block/],
  [
    'package.json',
    '{\n  "name": "shop",\n  "kaskd": { "onError": "block" }\n}\n',
    /"name": "shop"[^]*"onError": "block"/,
  ],
])('--write saves the thresholds in %s and keeps the rest', (file, content, kept) => {
  const repo = history(content && { [file]: content });
  expect(repo.kaskd(['calibrate', '--write']).status).toBe(0);
  expect(repo.read(file)).toMatch(kept);
  expect(repo.json(['check']).thresholds).toEqual({ medium: 2, high: 5, critical: 26 });
});

test('--write leaves a JS config alone, and says what to set', () => {
  const repo = history({ 'kaskd.config.cjs': 'module.exports = {};' });
  expect(repo.kaskd(['calibrate', '--write'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"critical":26'),
  });
  expect(repo.git('status', '--short')).toBe('');
});

test('a history with nothing to replay is an error that says so', () => {
  expect(createRepo(rubyHub(1)).kaskd(['calibrate'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No commit after the first'),
  });
});

test('where the counts pile up, it says that no thresholds fit and saves none', () => {
  const repo = createRepo(rubyHub(12));
  for (let n = 2; n < 12; n++) repo.commit({ [HUB]: hub(n) });
  const { status, stdout } = repo.kaskd(['calibrate', '--write']);
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining('No thresholds fit: 100% of the commits reach 12 files'),
  ]);
  expect(repo.git('status', '--short')).toBe('');
});

test('the proposed thresholds lie well apart', () => {
  const repo = createRepo(rubyHub(12));
  for (let n = 2; n < 6; n++) repo.commit({ [HUB]: hub(n) });
  expect(repo.json(['calibrate']).proposed).toEqual({ medium: 13, high: 26, critical: 52 });
});
