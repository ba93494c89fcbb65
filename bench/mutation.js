// Breaks one function at a time and runs the real suite: was each failing test file selected?
// See docs/measurements/tests.md.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, kaskd, percent, run, scratchFolder, shuffled } from './support/command.js';
import { mutantsOf } from './support/mutants.js';
import { relatedTests } from './support/related.js';

const usage = `node bench/mutation.js PATH [--samples N] [--seed N] [--sources REGEXP] -- vitest [FLAG...]
       node bench/mutation.js PATH [...] -- PROGRAM [ARGUMENT...]   (run once for each test file, whose path is added)`;
const {
  root: original,
  rest,
  samples,
  seed,
  sources,
} = benchArguments(usage, { samples: '60', seed: '1', sources: '^(src|lib|app)/' });
const [program, ...args] = rest;
if (!program) throw new Error(`Usage: ${usage}`);
const root = scratchCheckout(original);
const TIMEOUT_MS = 240_000;
const suite = kaskd(root, ['tests', '.']).tests.map(({ path }) => path);

/** The test files that ran, and those that failed. */
function runVitest(only = []) {
  const report = join(scratchFolder(), 'report.json');
  const flags = ['run', '--reporter=json', `--outputFile=${report}`, '--coverage.enabled=false', ...args, ...only];
  run(join(root, 'node_modules/.bin/vitest'), flags, { cwd: root, timeout: TIMEOUT_MS });
  const results = JSON.parse(readFileSync(report, 'utf8')).testResults;
  rmSync(report);
  const paths = (some) => [...new Set(some.map(({ name }) => relative(root, name)))];
  return { ran: paths(results), failed: paths(results.filter(({ status }) => status === 'failed')) };
}

function runEach(files) {
  const fails = (file) => run(program, [...args, file], { cwd: root, timeout: TIMEOUT_MS / 8 }).status !== 0;
  return { ran: files, failed: files.filter(fails) };
}

const isVitest = program === 'vitest';
const baseline = isVitest ? runVitest() : runEach(suite);
const sound = baseline.ran.filter((file) => !baseline.failed.includes(file));
console.log(`${sound.length} test files pass; ${baseline.failed.length} fail unbroken, and are left out`);

const { nodes } = kaskd(root, ['graph']);
const files = nodes
  .filter(({ kind, file }) => kind !== 'test' && new RegExp(sources).test(file))
  .map(({ file }) => file);
const chosen = shuffled(await mutantsOf(root, files), seed).slice(0, Number(samples));
const totals = {};
let failures = 0;
for (const { file, line, text } of chosen) {
  const path = join(root, file);
  const unbroken = readFileSync(path);
  writeFileSync(path, text());
  const { tests } = kaskd(root, ['tests', file]);
  const selections = {
    'both tiers': tests.map((test) => test.path),
    likely: tests.filter(({ tier }) => tier === 'likely').map((test) => test.path),
    ...(isVitest && { 'vitest related': relatedTests(root, program, args, [file])[0] }),
  };
  // Without isolation a file can fail for what another left behind, so one that was not selected is tried alone.
  const isReal = (test) =>
    !isVitest || selections['both tiers'].includes(test) || runVitest([test]).failed.includes(test);
  const failed = (isVitest ? runVitest() : runEach(sound)).failed.filter(
    (test) => sound.includes(test) && isReal(test),
  );
  writeFileSync(path, unbroken);
  failures += failed.length;
  for (const [name, selected] of Object.entries(selections)) {
    totals[name] ??= { caught: 0, size: 0 };
    totals[name].caught += failed.filter((test) => selected.includes(test)).length;
    totals[name].size += sound.filter((test) => selected.includes(test)).length;
  }
  const missed = failed.filter((test) => !selections['both tiers'].includes(test));
  console.log(`${file}:${line}: ${failed.length} failed ${missed.map((test) => `MISSED ${test}`).join(' ')}`);
}
console.log(`${chosen.length} broken functions, ${failures} failing test files`);
for (const [name, { caught, size }] of Object.entries(totals))
  console.log(
    `${name}: holds ${caught} (${percent(caught, failures)}), selects ${percent(size, sound.length * chosen.length)} of the suite`,
  );
