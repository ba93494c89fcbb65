// A file that strains a parser is named, and every other file is still read correctly.
import { expect, test } from 'vitest';
import { HUB, hub, rubyHub } from './support/projects.js';
import { createRepo } from './support/repo.js';

const nested = (open, close, levels) => `${open.repeat(levels)}Hub.call${close.repeat(levels)}`;
const SHAPES = [
  ['g(', ')'],
  ['{ a: ', '}'],
  ['a { ', '}'],
  ['"#{', '}"'],
  ['if a\n', '\nend'],
];

test('Ruby is read to 300 levels, and deeper files spoil no other', () => {
  const files = [150, 300, 1500, 20_000].flatMap((levels) =>
    SHAPES.map((shape, at) => [`app/services/a${levels}_${at}.rb`, nested(...shape, levels)]),
  );
  const repo = createRepo({ ...rubyHub(3), ...Object.fromEntries(files) }).stage({ [HUB]: hub(2) });
  const { count, unanalyzed } = repo.json(['check', '--staged']);
  expect(count).toBe(3 + 2 * SHAPES.length);
  expect(unanalyzed).toEqual(
    files.slice(2 * SHAPES.length).map(([file]) => ({ file, reason: 'nested more than 1000 levels deep' })),
  );
});

test('JS that is too deep for a worker thread is skipped', () => {
  const source = (n) => (n % 100 ? `export const a = ${n};` : nested('[', ']', 2600 + 4 * n));
  const repo = createRepo().stage(Object.fromEntries(Array.from({ length: 700 }, (_, n) => [`a${n}.js`, source(n)])));
  expect(repo.json(['check', '--staged']).unanalyzed.map(({ reason }) => reason)).toEqual(
    Array(7).fill('nested more than 1000 levels deep'),
  );
});

test('a parser fault is not stored', () => {
  const repo = createRepo({
    'a.js': `import './b.js'; x = [${'a ? b : c, if_else, '.repeat(2100)}];`,
    'b.js': '',
    'crash.cjs': "if (process.execArgv.includes('-e')) process.kill(process.pid, 'SIGKILL');",
  });
  const env = { NODE_OPTIONS: '--require ./crash.cjs' };
  expect(repo.json(['check', 'b.js'], { env }).unanalyzed).toEqual([
    { file: 'a.js', reason: 'the parser failed on it' },
  ]);
  expect(repo.json(['check', 'b.js'])).toMatchObject({ count: 1, unanalyzed: [] });
});

test.runIf(process.platform === 'linux')('Ruby is read under a limit on the address space', () => {
  const repo = createRepo(rubyHub(50))
    .hook()
    .stage({ [HUB]: hub(2) });
  expect(repo.run('sh', ['-c', 'ulimit -v 6000000; git commit -qm change'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('50 services'),
  });
});
