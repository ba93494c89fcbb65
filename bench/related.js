// Compares kaskd's list for an edit to one function with the runner's own list. No test is run.
// See docs/measurements/tests.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, kaskd, percent, run, shuffled } from './support/command.js';
import { mutantsOf } from './support/mutants.js';

const usage = 'node bench/related.js PATH [--samples N] [--seed N] [--sources REGEXP] -- vitest|jest [FLAG...]';
const options = benchArguments(usage, { samples: '60', seed: '1', sources: '(^|/)src/' });
const [program, ...flags] = options.rest;
if (program !== 'vitest' && program !== 'jest') throw new Error(`Usage: ${usage}`);
const root = scratchCheckout(options.root);

const VITEST = `import { createVitest, parseCLI } from 'vitest/node';
const { options } = parseCLI(['vitest', ...process.argv.slice(2)]);
const vitest = await createVitest('test', { ...options, watch: false });
const lists = [];
for (const file of JSON.parse(process.argv[1])) {
  vitest.config.related = file ? [file] : undefined;
  lists.push((await vitest.getRelevantTestSpecifications()).map((each) => each.moduleId));
}
process.stdout.write('\\n' + JSON.stringify(lists), () => process.exit());`;

const lastLineOf = (args) => JSON.parse(run(process.execPath, args, { cwd: root }).stdout.trim().split('\n').at(-1));

/** The runner's tests for each file, and all its tests for ''. */
function listsFor(files) {
  const paths = files.map((file) => file && join(root, file));
  const jest = [join(root, 'node_modules/jest/bin/jest.js'), ...flags, '--listTests', '--json'];
  const lists =
    program === 'vitest'
      ? lastLineOf(['--input-type=module', '-e', VITEST, '--', JSON.stringify(paths), ...flags])
      : paths.map((path) => lastLineOf(path ? [...jest, '--findRelatedTests', path] : jest));
  return new Map(files.map((file, at) => [file, new Set(lists[at].map((path) => relative(root, path)))]));
}

const sources = kaskd(root, ['graph'])
  .nodes.filter(({ kind, file }) => kind !== 'test' && new RegExp(options.sources).test(file))
  .map(({ file }) => file);
const chosen = shuffled(await mutantsOf(root, sources), options.seed).slice(0, Number(options.samples));
const related = listsFor(['', ...new Set(chosen.map(({ file }) => file))]);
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
