// Compares kaskd's list for an edit to one function with the runner's own list. No test is run.
// See docs/measurements/tests.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, kaskd, percent, shuffled } from './support/command.js';
import { mutantsOf } from './support/mutants.js';
import { relatedTests } from './support/related.js';

const usage = 'node bench/related.js PATH [--samples N] [--seed N] [--sources REGEXP] -- vitest|jest [FLAG...]';
const options = benchArguments(usage, { samples: '60', seed: '1', sources: '(^|/)src/' });
const [program, ...flags] = options.rest;
if (program !== 'vitest' && program !== 'jest') throw new Error(`Usage: ${usage}`);
const root = scratchCheckout(options.root);

const sources = kaskd(root, ['graph'])
  .nodes.filter(({ kind, file }) => kind !== 'test' && new RegExp(options.sources).test(file))
  .map(({ file }) => file);
const chosen = shuffled(await mutantsOf(root, sources), options.seed).slice(0, Number(options.samples));
const asked = ['', ...new Set(chosen.map(({ file }) => file))];
const related = new Map(relatedTests(root, program, flags, asked).map((list, at) => [asked[at], new Set(list)]));
const suite = related.get('');

const totals = { 'both tiers': 0, likely: 0, [program]: 0 };
for (const { file, line, text } of chosen) {
  const path = join(root, file);
  const unbroken = readFileSync(path);
  writeFileSync(path, text());
  const tests = kaskd(root, ['tests']).tests.filter((test) => suite.has(test.path));
  writeFileSync(path, unbroken);
  const own = related.get(file);
  totals['both tiers'] += tests.length;
  totals.likely += tests.filter(({ tier }) => tier === 'likely').length;
  totals[program] += own.size;
  const extra = tests.filter((test) => !own.has(test.path)).map((test) => `+${test.path} via ${test.via}`);
  const lacking = [...own].filter((each) => !tests.some((test) => test.path === each)).map((each) => `-${each}`);
  for (const some of [extra, lacking])
    if (some.length > 0) console.log(`${file}:${line}: ${some.length} such as ${some[0]}`);
}
console.log(`${chosen.length} edited functions, ${suite.size} test files`);
for (const [name, size] of Object.entries(totals))
  console.log(`${name}: ${size} files, ${percent(size, suite.size * chosen.length)} of the suite`);
