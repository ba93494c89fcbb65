// For each file that a Rails app's suite executes: are all the test files that execute it selected?
// See docs/measurements/tests.md.
import { readFileSync } from 'node:fs';
import { benchArguments, percent } from './support/command.js';
import { engine } from './support/engine.js';

const { root, trace } = benchArguments('node bench/executed-files.js PATH --trace FILE', { trace: '' });
const runners = new Map();
const suite = Object.entries(JSON.parse(readFileSync(trace, 'utf8')).tests);
for (const [test, { methods, views }] of suite)
  for (const file of new Set([...Object.keys(views), ...Object.keys(methods).map((id) => id.split(':')[0])]))
    runners.set(file, [...(runners.get(file) ?? []), test]);

await engine.analyse(engine.openProject({ root }), { kind: 'targets', targets: [] }, 'with tests', (analysis) => {
  const totals = { files: 0, missing: 0, none: 0, likely: 0, both: 0 };
  for (const [file, tests] of runners) {
    if (!analysis.graph.node(file)) continue;
    const selected = engine.testsOf({ ...analysis, changes: [{ file, status: 'named' }] }).tests;
    const missed = tests.filter((test) => !selected.some(({ path }) => path === test));
    if (missed.length > 0) console.log(`${file}: misses ${missed.length} of ${tests.length}: ${missed.slice(0, 2)}`);
    totals.files++;
    totals.missing += Number(missed.length > 0);
    totals.none += Number(missed.length === tests.length);
    totals.likely += selected.filter(({ tier }) => tier === 'likely').length;
    totals.both += selected.length;
  }
  const { files, missing, none, likely, both } = totals;
  const size = analysis.after.files().filter((file) => analysis.after.node(file).runnable).length;
  console.log(
    `${files} executed files: ${missing} (${percent(missing, files)}) miss a test that runs them, ${none} miss all`,
  );
  console.log(`Share of the suite: likely ${percent(likely, files * size)}, both tiers ${percent(both, files * size)}`);
});
