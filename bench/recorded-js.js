// Records a Vitest or Jest suite, then seeds faults: is each test file that meets one in its likely tier?
// See docs/measurements/tests.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, BIN, kaskd, percent, scratchFolder, shuffled } from './support/command.js';
import { mutantsOf } from './support/mutants.js';
import { relatedTests } from './support/related.js';
import { timed } from './support/timing.js';

const usage = 'node bench/recorded-js.js PATH [--samples N] [--seed N] [--sources REGEXP] -- vitest|jest [FLAG...]';
const options = benchArguments(usage, { samples: '60', seed: '1', sources: '^src/' });
const [runner, ...flags] = options.rest;
if (runner !== 'vitest' && runner !== 'jest') throw new Error(`Usage: ${usage}`);
const root = scratchCheckout(options.root);
const suite = [
  join(root, 'node_modules/.bin', runner),
  ...(runner === 'vitest' ? ['run', '--no-coverage'] : []),
  ...flags,
];

// Both timed runs find Jest's cache and kaskd's filled.
if (runner === 'jest') timed('the first run', suite, { cwd: root });
timed('the graph', [process.execPath, BIN, 'tests', '.'], { cwd: root });
const recording = timed('record', [process.execPath, BIN, 'record', '--', ...suite], { cwd: root });
const passing = new Set(JSON.parse(readFileSync(join(root, '.git/kaskd/test-map.json'))).tests.map(({ path }) => path));

const files = kaskd(root, ['graph'])
  .nodes.filter(({ kind, file }) => kind !== 'test' && new RegExp(options.sources).test(file))
  .map(({ file }) => file);
const faults = shuffled(await mutantsOf(root, files), options.seed).slice(0, Number(options.samples));
const related = relatedTests(
  root,
  runner,
  flags,
  faults.map(({ file }) => file),
);
const likely = faults.map(({ file, text }) => {
  const unbroken = readFileSync(join(root, file));
  writeFileSync(join(root, file), text());
  const { tests } = kaskd(root, ['tests', '--likely']);
  writeFileSync(join(root, file), unbroken);
  return tests.map(({ path }) => path);
});

// A fault can fail only a test file that reaches it. So all are seeded at once, and each notes who reaches it.
const log = join(scratchFolder(), 'reached');
writeFileSync(log, '');
const probe = (id) =>
  `{const g=globalThis,t=g.__vitest_worker__?.filepath??g.expect?.getState().testPath;if(g.$fault${id}!==t){g.$fault${id}=t;` +
  `g.process?.getBuiltinModule?.('fs')?.appendFileSync(${JSON.stringify(log)},'${id}\\t'+t+'\\n')}}`;
for (const [id, { file, start }] of [...faults.entries()].toSorted(([, a], [, b]) => b.start - a.start)) {
  const text = readFileSync(join(root, file), 'utf8');
  writeFileSync(join(root, file), text.slice(0, start) + probe(id) + text.slice(start));
}
const plain = timed('the suite', suite, { cwd: root });

const reached = [...new Set(readFileSync(log, 'utf8').split('\n').filter(Boolean))]
  .map((line) => line.split('\t'))
  .map(([id, test]) => [Number(id), relative(root, test)])
  .filter(([, test]) => passing.has(test));
for (const [id, test] of reached)
  if (!likely[id].includes(test)) console.log(`MISSED ${faults[id].file}:${faults[id].line} in ${test}`);
const met = new Set(reached.map(([id]) => id));
console.log(
  `${passing.size} test files pass. They reach ${met.size} of ${faults.length} faults, in ${reached.length} pairs`,
);
for (const [name, lists] of Object.entries({ likely, [`${runner}'s own`]: related })) {
  const held = reached.filter(([id, test]) => lists[id].includes(test)).length;
  const size = lists.flat().filter((test) => passing.has(test)).length;
  console.log(`${name}: holds ${held}, selects ${percent(size, passing.size * faults.length)} of the suite`);
}
for (const [name, { ms, cpuMs }] of Object.entries({ recording, plain }))
  console.log(`${name}: ${Math.round(cpuMs / 1000)} s of CPU, ${Math.round(ms / 1000)} s in all`);
