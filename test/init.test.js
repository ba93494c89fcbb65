import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { succeeds } from './support/hooks.js';
import { HUB, hub, rubyHub } from './support/projects.js';
import { at, createRepo, temporaryFolder } from './support/repo.js';

const DEFAULTS = { medium: 5, high: 20, critical: 50 };
const TAX = { 'lib/tax.rb': 'class Tax\n  def self.rate = 1\nend\n', 'lib/quote.rb': 'Tax.rate\n' };

/** 50 commits after the first. One reaches 25 services, and the others none. */
function withHistory(files) {
  const repo = createRepo({ ...rubyHub(25), ...files }).commit({ [HUB]: hub(2) });
  const commits = Array.from({ length: 49 }, (_, n) => [
    'commit refs/heads/main\ncommitter Test <test@example.com> 1700000000 +0000\ndata 0',
    ...(n === 0 ? ['from refs/heads/main^0'] : []),
    `M 644 inline app/services/leaf.rb\ndata <<END\nclass Leaf; def call = ${n}; end\nEND\n`,
  ]);
  succeeds(repo.run('git', ['fast-import', '--quiet'], { input: commits.flat().join('\n') }));
  repo.git('reset', '-q', '--hard');
  return repo;
}

test('init fits the thresholds, audits, names what to commit, and changes nothing the second time', () => {
  const repo = withHistory({ ...TAX, 'lib/old.rb': 'Tax.gone\n', 'package.json': { devDependencies: { kaskd: '1' } } });
  const indexTime = () => statSync(join(repo.dir, '.git/index')).mtimeMs;
  const before = indexTime();
  const { stdout } = succeeds(repo.kaskd(['init'], { cwd: 'app' }));
  expect(indexTime()).toBe(before);
  const thresholds = { medium: 2, high: 5, critical: 10 };
  expect(JSON.parse(repo.read('.kaskdrc.json'))).toEqual({ thresholds, prePush: { broken: 'block' } });
  expect(stdout).toContain('2% of the last 50 commits would have been stopped');
  expect(stdout).toMatch(/1 certain[^]*lib\/old.rb:1/);
  expect(stdout).toContain('git add ../.husky ../.kaskdrc.json ../package.json\n');
  expect(stdout.split('\n').length).toBeLessThan(25);

  repo.commit();
  expect(repo.json(['init'])).toMatchObject({ changes: [], toCommit: [], thresholds, thresholdsFrom: 'config' });
  expect(repo.git('status', '--porcelain')).toBe('');

  repo.addRemote();
  repo.git('push', '-qu', '--no-verify', 'origin', 'main');
  repo.commit({ 'lib/tax.rb': 'class Tax\nend\n' });
  expect(repo.run('git', ['push', '-q'])).toMatchObject({ status: 1, stderr: expect.stringContaining('quote.rb:1') });
});

test('a JS config is left alone, and the share is for the thresholds in force', () => {
  const repo = withHistory({ 'kaskd.config.cjs': 'module.exports = {};' });
  expect(repo.json(['init'])).toMatchObject({
    thresholds: DEFAULTS,
    blocksBrokenPush: false,
    history: { commits: 50, blocked: 0, warned: 0.02, broken: 0 },
    notes: expect.arrayContaining([expect.stringMatching(/yourself: thresholds: .*10.*, prePush: {"broken":"block"}/)]),
  });
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('an empty, shallow or partial clone keeps the default thresholds, and is told why', () => {
  const origin = createRepo(TAX).commit({ 'lib/quote.rb': 'Tax.rate + 1\n' });
  origin.git('config', 'uploadpack.allowFilter', 'true');
  const cloned = (flag) => {
    const clone = at(temporaryFolder());
    clone.git('clone', '-q', flag, pathToFileURL(origin.dir).href, '.');
    return clone;
  };
  for (const [repo, reason] of [
    [createRepo(), 'there are 0'],
    [cloned('--depth=1'), 'git fetch --unshallow'],
    [cloned('--filter=blob:none'), 'partial clone'],
  ]) {
    const setup = repo.json(['init']);
    expect(setup).toMatchObject({ thresholdsFrom: 'defaults', history: null, toCommit: ['.kaskdrc.json'] });
    expect(setup.notes[0]).toContain(reason);
    expect(JSON.parse(repo.read('.kaskdrc.json'))).toEqual({ prePush: { broken: 'block' } });
  }
});

test.each([
  ['.kaskdrc.json', '{ "thresholds": { "high": 30 }, "prePush": { "broken": "warn" } }', undefined],
  [
    '.kaskdrc.yml',
    '# Ours.\nprePush: { tests: run } # Slow.\n',
    '# Ours.\nprePush: # Slow.\n  broken: block\n  tests: run\n',
  ],
  ['.kaskdrc.yml', 'prePush:\n  broken: # Unset.\n', 'prePush:\n  broken: block # Unset.\n'],
])('the values in %s are kept', (file, text, edited = text) => {
  const repo = createRepo({ [file]: text });
  expect(repo.json(['init']).config).toBe(file);
  expect(repo.read(file)).toBe(edited);
});

test('a config in package.json gets its setting beside the prepare step', () => {
  const repo = createRepo({ 'package.json': { kaskd: { onError: 'block' } } });
  succeeds(repo.kaskd(['init']));
  expect(JSON.parse(repo.read('package.json'))).toEqual({
    kaskd: { onError: 'block', prePush: { broken: 'block' } },
    scripts: { prepare: '(kaskd install --prepare || exit 0)' },
  });
});

test('a project in a subfolder gets its config there', () => {
  const repo = createRepo({ 'api/Gemfile': '', 'api/lib/a.rb': '' });
  expect(repo.json(['init'], { cwd: 'api/lib' })).toMatchObject({ root: 'api', toCommit: ['api/.kaskdrc.json'] });
});

test.each([
  [{}, ['--agent', 'claude,nobody', '--agent', 'codex'], 'not "nobody"'],
  [{ '.kaskdrc.json': { treshold: 1 } }, [], 'treshold'],
])('bad input is refused before anything changes: %j %j', (files, args, cause) => {
  const repo = createRepo(files);
  expect(repo.kaskd(['init', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(existsSync(join(repo.dir, '.git/hooks/pre-commit'))).toBe(false);
  expect(repo.git('status', '--porcelain')).toBe('');
});

test("--agent writes the agent's settings with a command that works in any clone, and lists them", () => {
  const repo = createRepo({ 'package.json': { devDependencies: { kaskd: '1' } }, '.gitignore': '.claude\n' });
  const { toCommit, notes } = repo.json(['init', '--agent', 'claude']);
  expect(toCommit).toContain('.mcp.json');
  expect(JSON.parse(repo.read('.mcp.json')).mcpServers.kaskd.command).toBe('npx');
  expect(notes.at(-1)).toContain('Git ignores .claude/settings.json');
  expect(repo.json(['init', '--agent', 'claude']).changes).toEqual([]);
});
