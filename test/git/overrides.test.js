import { expect, test } from 'vitest';
import { HUB, hub } from '../support/projects.js';
import { BLOCKED, commit, leaf, published, push, WIDE } from '../support/situations.js';

const LOG = '.git/kaskd/overrides.jsonl';
const override = (repo, files, reason = '1') => commit(repo.stage(files), [], { env: { KASKD_OVERRIDE: reason } });
const LIFTED = { status: 0, stderr: expect.stringContaining('overridden at commit') };

test('an override is logged, and does not block the push again', () => {
  const repo = published();
  expect(override(repo, WIDE, 'agreed\n"today"').stderr).toContain('agreed\\x0a"today"');
  override(repo, leaf(1));
  const [entry, ...rest] = repo
    .read(LOG)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([entry, rest]).toMatchObject([{ version: 1, hook: 'pre-commit', reason: 'agreed\n"today"', count: 50 }, []]);
  expect(Date.now() - Date.parse(entry.time)).toBeGreaterThanOrEqual(0);
  expect(push(repo)).toMatchObject(LIFTED);
});

test.each([
  ['a deletion', { [HUB]: null }, {}],
  ['file granularity', WIDE, { granularity: 'file' }],
])('so it is with %s', (_, files, config) => {
  const repo = published({ '.kaskdrc.json': config });
  override(repo, files);
  expect(push(repo)).toMatchObject(LIFTED);
});

test('it survives a quiet edit of the same file, and a reworded commit', () => {
  const repo = published();
  override(repo, WIDE);
  repo
    .commit({ [HUB]: hub(2).replace(/end\n$/, 'def self.more = 1\nend\n') })
    .git('commit', '-q', '--amend', '-m', 'other words');
  expect(push(repo)).toMatchObject(LIFTED);
});

test('a change that skipped the commit hook still blocks', () => {
  const repo = published();
  override(repo, WIDE);
  expect(push(repo.commit({ [HUB]: hub(3) }))).toMatchObject(BLOCKED);
  expect(push(repo, [], { env: { KASKD_OVERRIDE: 'late' } }).status).toBe(0);
  expect(JSON.parse(repo.read(LOG).split('\n')[1])).toMatchObject({ hook: 'pre-push', reason: 'late' });
});

test('a format 1 log is read, past lines that are damaged', () => {
  const repo = published().commit(WIDE);
  const files = [{ file: HUB, blob: repo.git('rev-parse', `HEAD:${HUB}`), symbols: ['.call'] }];
  const entry = {
    version: 1,
    time: '2026-01-01T00:00:00.000Z',
    hook: 'pre-commit',
    reason: '1',
    count: 50,
    severity: 'critical',
    files,
  };
  repo.write({ [LOG]: `null\n${JSON.stringify(entry)}\r\n{"version":1,"ti` });
  expect(push(repo)).toMatchObject(LIFTED);
  override(repo, { [HUB]: hub(3) });
  expect(push(repo)).toMatchObject(LIFTED);
});

test('it holds when a fixer later in the hook rewrites the code, and not for a later amendment', () => {
  const repo = published();
  const fixer = `sed -i.bak 's/return //' ${HUB}; rm ${HUB}.bak; git add ${HUB}`;
  repo.write({ '.git/hooks/pre-commit': `${repo.read('.git/hooks/pre-commit').replace('exec ', '')}${fixer}\n` });
  override(repo, { [HUB]: hub('return 2') });
  expect(repo.git('show', `HEAD:${HUB}`)).not.toContain('return');
  expect(push(repo, ['--dry-run'])).toMatchObject(LIFTED);
  repo.stage({ [HUB]: hub(3) }).git('commit', '-q', '--amend', '--no-verify', '--no-edit');
  expect(push(repo)).toMatchObject(BLOCKED);
});
