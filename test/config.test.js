import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HUB, rubyHub } from './support/projects.js';
import { createRepo, PROJECT } from './support/repo.js';

const settings = { thresholds: { medium: 1, high: 2, critical: 3 } };
const json = JSON.stringify(settings);
const withFiles = (files) => createRepo({ ...rubyHub(3), ...files });

test.each([
  ['.kaskdrc', json],
  ['.kaskdrc', 'thresholds:\n  critical: 3\n'],
  ['.kaskdrc.json', `// ours\n${json.slice(0, -1)},}`],
  ['.kaskdrc.yaml', 'thresholds: { critical: 3 }'],
  ['.config/kaskdrc.json', json],
  ['kaskd.config.js', `module.exports = ${json}`],
  ['kaskd.config.mjs', `export default ${json}`],
  ['package.json', { kaskd: settings }],
])('%s is read', (file, content) => {
  expect(withFiles({ [file]: content }).json(['check', HUB]).severity).toBe('critical');
});

test.each([
  [{ treshold: 1 }, 'unknown key "treshold". Did you mean "thresholds"?'],
  [{ preCommit: { blokAt: 'high' } }, 'unknown key "preCommit.blokAt". Did you mean "blockAt"?'],
  [{ thresholds: { high: 'ten' } }, '"thresholds.high" must be a whole number of 1 or more, not "ten"'],
  [{ prePush: { blockAt: 'critcal' } }, 'Did you mean "critical"?'],
  [{ serviceGlobs: 'app/**' }, '"serviceGlobs" must be a list of strings'],
  [{ thresholds: { high: 60, critical: 50 } }, '"thresholds.high" (60) is above "thresholds.critical" (50)'],
  [{ thresholds: { high: 60 } }, '"thresholds.high" (60) is above "thresholds.critical" (50, the default)'],
])('%j is refused with the file, the key and the fix', (content, message) => {
  const { status, stderr } = withFiles({ '.kaskdrc.json': content }).kaskd(['check']);
  expect(status).toBe(2);
  expect(stderr).toContain('.kaskdrc.json: ');
  expect(stderr).toContain(message);
});

test('a config as people type it reads as the clean one', () => {
  const typed = 'thresholds: { high: " 2", critical: "3" }\npreCommit: { blockAt: High }\ngranularity: FILE\nignore:\n';
  const clean = { thresholds: { high: 2, critical: 3 }, preCommit: { blockAt: 'high' }, granularity: 'file' };
  expect(withFiles({ '.kaskdrc.yml': typed }).json(['check', HUB])).toEqual(
    withFiles({ '.kaskdrc.json': clean }).json(['check', HUB]),
  );
});

const expanding = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]\n`).join('');

test.each([
  ['aliases that expand', '.kaskdrc.yml', `a0: &a0 x\n${expanding}granularity: *a12`, /expands to more than/],
  ['an alias to itself', '.kaskdrc.yml', 'ignore: &a [*a]', /contains itself/],
  ['an object that holds itself', 'kaskd.config.js', 'exports.ignore = [exports];', /contains itself/],
  ['an import of itself', '.kaskdrc.json', '{ "$import": ".kaskdrc.json" }', /could not be loaded: Self-import/],
  ['a huge file', '.kaskdrc', '#'.repeat(17 * 2 ** 20), /larger than 16 MiB/],
])('a config with %s stops the hook', (_, file, content, cause) => {
  const { status, stderr } = createRepo()
    .write({ [file]: content })
    .kaskd(['pre-commit']);
  expect([status, stderr.includes(file), stderr]).toEqual([2, true, expect.stringMatching(cause)]);
});

test('a variable that is no number is refused by name', () => {
  expect(withFiles({}).kaskd(['check'], { env: { KASKD_WARN: 'ten' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('KASKD_WARN'),
  });
});

test('--config names a file, and the example config states the defaults', () => {
  const repo = withFiles({ 'strict.json': settings });
  expect(repo.json(['check', HUB, '--config', 'strict.json']).action).toBe('block');
  expect(repo.json(['check', HUB, '--config', join(PROJECT, '.kaskdrc.example.json')])).toEqual(
    repo.json(['check', HUB]),
  );
});

test('the JSON Schema has every key of the example, and allows no others', () => {
  const read = (file) => JSON.parse(readFileSync(join(PROJECT, file), 'utf8'));
  const schema = read('dist/schema.json');
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(read('.kaskdrc.example.json'))));
  expect(schema.additionalProperties).toBe(false);
});

test('ignore, serviceGlobs and maxDepth shape the count', () => {
  const chain = {
    'app/services/outer.rb': 'class Outer; def x = User0.call; end',
    'lib/tool.rb': 'class Tool; def x = Hub.call; end',
  };
  const countWith = (config) => withFiles({ ...chain, '.kaskdrc.json': config }).json(['check', HUB]).count;
  expect(countWith({})).toBe(4);
  expect(countWith({ maxDepth: { ruby: 1 } })).toBe(3);
  expect(countWith({ ignore: ['**/user1.rb'] })).toBe(3);
  expect(countWith({ serviceGlobs: ['lib/**'] })).toBe(1);
});
