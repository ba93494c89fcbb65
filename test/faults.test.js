import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, BIN, createRepo, ENV, hasProgram, PROJECT, temporaryFolder } from './support/repo.js';
import { commit, hooked, WIDE } from './support/situations.js';

const CHECK = ['check', '--staged', '--format', 'json'];
const start = (repo, args = CHECK) => spawn(process.execPath, [BIN, ...args], { cwd: repo.dir, env: ENV });
const cacheOf = (repo) => join(repo.dir, '.git/kaskd/cache');
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

const withOwnCode = (repo) => at(repo.dir, { sharesCode: false });

/** A staged change, and what kaskd says of it with a cache of its own. */
function staged(users = 30) {
  const repo = withOwnCode(createRepo({ ...rubyHub(users), ...jsHub(users) })).stage({
    [HUB]: hub(2),
    [CORE]: core(2),
  });
  return { repo, clean: repo.kaskd(CHECK, { env: { KASKD_CACHE_DIR: temporaryFolder() } }) };
}

test.each([
  ['truncated', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['emptied', () => ''],
  ['corrupt in one byte', (bytes) => bytes.fill(bytes.at(-9) ^ 1, bytes.length - 9, bytes.length - 8)],
  ['overwritten', (bytes) => bytes.fill(0xff)],
])('a cache that is %s changes nothing', (_, damage) => {
  const { repo, clean } = staged();
  repo.kaskd(CHECK);
  expect(filesIn(cacheOf(repo)).length).toBeGreaterThan(1);
  for (const path of filesIn(cacheOf(repo))) writeFileSync(path, damage(readFileSync(path)));
  expect([repo.kaskd(CHECK), repo.kaskd(CHECK)]).toEqual([clean, clean]);
});

test("other versions' caches are not read, and are pruned", () => {
  const { repo, clean } = staged();
  for (const build of ['0', '1', '2']) {
    repo.write({ [`.git/kaskd/cache/kaskd-${build.repeat(12)}/a.graph`]: 'other' });
    utimesSync(join(cacheOf(repo), `kaskd-${build.repeat(12)}`), 1, 1);
  }
  expect(repo.kaskd(CHECK)).toEqual(clean);
  expect(readdirSync(cacheOf(repo))).toHaveLength(2);
});

test('a cache that cannot be written changes nothing', () => {
  const { repo, clean } = staged();
  const folder = temporaryFolder();
  chmodSync(folder, 0o555);
  for (const KASKD_CACHE_DIR of [folder, join(repo.dir, HUB, 'below-a-file')])
    expect(repo.kaskd(CHECK, { env: { KASKD_CACHE_DIR } })).toEqual(clean);
});

test('a disk that fills in the middle of a write leaves no half file', () => {
  const { repo, clean } = staged();
  expect(repo.run('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, BIN, ...CHECK])).toEqual(clean);
  expect(filesIn(cacheOf(repo))).toEqual([]);
});

test('kill -9 at any moment changes nothing', async () => {
  const { repo, clean } = staged();
  for (let wait = 30; wait < 600; wait *= 1.4) {
    const child = start(repo);
    const exit = once(child, 'exit');
    await Promise.race([delay(wait), exit]);
    child.kill('SIGKILL');
    await exit;
  }
  const [written] = filesIn(cacheOf(repo.kaskd(CHECK) && repo));
  writeFileSync(`${written}.killed.tmp`, 'half');
  expect(repo.kaskd(CHECK)).toEqual(clean);
});

test('eight runs at once agree', async () => {
  const { repo, clean } = staged();
  const outputs = await Promise.all(Array.from({ length: 8 }, () => text(start(repo).stdout)));
  expect([...outputs, repo.kaskd(CHECK).stdout]).toEqual(Array(9).fill(clean.stdout));
});

test('the number of cache files is bounded', () => {
  const repo = withOwnCode(createRepo(jsHub(1)));
  for (let n = 0; n < 24; n++) repo.write({ [CORE]: core(n) }).kaskd(['check']);
  expect(filesIn(cacheOf(repo)).length).toBeLessThanOrEqual(17);
});

test('a closed pipe is no error', async () => {
  const child = start(staged(400).repo, ['graph']);
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test.skipIf(!hasProgram('script'))('Ctrl-C during the spinner leaves the cursor visible', async () => {
  const filler = 'def a(b) = b.map { |c| [c, c + 1] }\n'.repeat(200);
  const repo = createRepo(
    Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`a${n}.rb`, `# ${n}\n${filler}`])),
  );
  const env = { ...ENV, TERM: 'xterm', CI: undefined, NODE: process.execPath, BIN };
  const terminal = spawn('script', ['-qec', 'stty cols 80; exec "$NODE" "$BIN" hot', '/dev/null'], {
    cwd: repo.dir,
    env,
  });
  let screen = '';
  terminal.stdin.on('error', () => {});
  terminal.stdout.on('data', (chunk) => (screen += chunk).includes('Reading files') && terminal.stdin.write('\x03'));
  expect(await once(terminal, 'exit')).toEqual([130, null]);
  expect(screen).toContain('Reading files');
  expect(screen.lastIndexOf('\x1b[?25h')).toBeGreaterThanOrEqual(screen.lastIndexOf('\x1b[?25l'));
});

test('a broken installation lets the commit through, and says why', () => {
  const broken = at(temporaryFolder());
  cpSync(join(PROJECT, 'bin'), join(broken.dir, 'bin'), { recursive: true });
  const repo = hooked().stage(WIDE);
  repo.write({
    '.git/hooks/pre-commit': `#!/bin/sh\nexec '${process.execPath}' '${broken.dir}/bin/kaskd.js' pre-commit\n`,
  });
  expect(commit(repo)).toMatchObject({ status: 0, stderr: expect.stringMatching(/Cannot find module[^]*not checked/) });
});

test.skipIf(!hasProgram('script'))('a terminal of width 0 gets no spinner', () => {
  const filler = 'def a(b) = b.map { |c| [c, c + 1] }\n'.repeat(200);
  const repo = createRepo(Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`a${n}.rb`, `# ${n}\n${filler}`])));
  const env = { TERM: 'xterm', CI: undefined, NODE: process.execPath, BIN };
  const args = ['-qec', 'stty cols 0 rows 0; exec "$NODE" "$BIN" hot', '/dev/null'];
  expect(repo.run('script', args, { env, maxBuffer: 100_000 }).stdout).toBe('No file depends on another.\r\n');
});
