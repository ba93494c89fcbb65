// What the benchmarks share: their arguments, and running the built command.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

export const BIN = fileURLToPath(new URL('../../bin/kaskd.js', import.meta.url));

/** The command of another checkout of kaskd, which must be built. */
export function binOf(checkout) {
  if (existsSync(join(checkout, 'dist/cli.cjs'))) return realpathSync(join(checkout, 'bin/kaskd.js'));
  console.error(`${checkout} holds no build of kaskd. Run "npm ci" there.`);
  process.exit(2);
}

/** The checkout to measure, and the options. An option whose default is `false` is a switch. */
export function benchArguments(usage, defaults = {}) {
  const options = Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: value === false ? 'boolean' : 'string' }]),
  );
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length === 0) {
    console.error(`Usage: ${usage}`);
    process.exit(2);
  }
  return { ...defaults, ...values, root: realpathSync(positionals[0]), rest: positionals.slice(1) };
}

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'kaskd-bench-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function run(program, args, options = {}) {
  const result = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
  if (result.error && result.error.code !== 'ETIMEDOUT') throw result.error;
  return result;
}

export function git(root, ...args) {
  const { status, stdout, stderr } = run('git', args, { cwd: root });
  if (status !== 0) throw new Error(`git ${args.join(' ')} failed: ${stderr}`);
  return stdout.trim();
}

const cache = scratchFolder();

/** What a kaskd command prints as JSON. Its cache lies outside the checkout. */
export function kaskd(root, args, input) {
  const env = { ...process.env, KASKD_CACHE_DIR: cache };
  const { stdout, stderr } = run(process.execPath, [BIN, ...args, '--format', 'json'], { cwd: root, env, input });
  if (!stdout) throw new Error(`kaskd ${args.join(' ')} failed: ${stderr}`);
  return JSON.parse(stdout);
}

export const percent = (part, whole, digits = 1) => `${((100 * part) / (whole || 1)).toFixed(digits)}%`;

/** Prints how many items there are and, with `list`, one example of each group. */
export function tally(title, items, list, describe) {
  console.log(`${title}: ${items.length}`);
  if (!list) return;
  const groups = new Map();
  for (const [group, example] of items.map(describe)) groups.set(group, [...(groups.get(group) ?? []), example]);
  for (const [group, examples] of [...groups].toSorted((a, b) => b[1].length - a[1].length))
    console.log(`  ${examples.length} ${group}  ${examples[0]}`);
}

/** Numbers from 0 to 1, the same for one seed. */
export function seededRandom(seed) {
  let state = Number(seed);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function shuffled(items, seed) {
  const random = seededRandom(seed);
  return items
    .map((item) => [random(), item])
    .toSorted(([a], [b]) => a - b)
    .map(([, item]) => item);
}

export const p90Of = (numbers) => numbers.toSorted((a, b) => a - b)[Math.ceil(numbers.length * 0.9) - 1];

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
