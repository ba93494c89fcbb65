// For sampled methods of a Rails app: do the routes hold each action that the suite runs them from, and does the likely
// tier hold each test file that executes them? See docs/measurements/tests.md.
import { readFileSync } from 'node:fs';
import { benchArguments, percent, shuffled } from './support/command.js';
import { engine } from './support/engine.js';

const usage = 'node bench/traced-methods.js PATH --trace FILE [--samples N] [--seed N]';
const { root, trace, samples, seed } = benchArguments(usage, {
  trace: '',
  samples: '20',
  seed: '1',
});
const { tests, methods } = JSON.parse(readFileSync(trace, 'utf8'));
const project = engine.openProject({ root });
const folded = (name) => name.replaceAll('::', '/').replaceAll('_', '').toLowerCase();

await engine.analyse(project, { kind: 'targets', targets: [] }, 'with tests', (analysis) => {
  const routes = analysis.after.snapshot(false).declared('route');
  const routesTo = (action) =>
    routes
      .filter(({ value }) => folded(`${value.controller}Controller#${value.action}`) === folded(action))
      .map(({ value }) => `${value.verb} /${value.path.replaceAll('\u0001', '*')}`);
  function changesOf(id) {
    const [file, , name] = id.split(':');
    try {
      return engine.asChanges(engine.findTargets([`${file}#${name}`], root, analysis.graph), analysis.after);
    } catch {
      // A method that a macro or a loop defines has no name in the source.
      return undefined;
    }
  }

  const totals = { methods: 0, complete: 0, actions: 0, listed: 0, routes: 0, executing: 0, held: 0, likely: 0 };
  const candidates = Object.keys(methods).filter(
    (id) => /^(app|lib)\//.test(id) && Object.keys(methods[id].actions ?? {}).length > 0,
  );
  for (const id of shuffled(candidates.toSorted(), seed)) {
    const changes = changesOf(id);
    if (!changes) continue;
    const { entryPoints } = engine.rate({ ...analysis, changes }, { ...project.config.prePush, broken: 'off' });
    const listed = new Set(entryPoints.filter(({ kind }) => kind === 'route').map(({ name }) => name));
    const actions = Object.keys(methods[id].actions);
    const unlisted = actions.filter((action) => !routesTo(action).some((route) => listed.has(route)));
    const likely = engine.testsOf({ ...analysis, changes }).tests.filter(({ tier }) => tier === 'likely');
    const executing = Object.keys(tests).filter((test) => tests[test].methods[id]);
    const missed = executing.filter((test) => !likely.some(({ path }) => path === test));
    if (unlisted.length > 0)
      console.log(`${id}: lacks ${unlisted.length} of ${actions.length} actions: ${unlisted.slice(0, 3)}`);
    totals.complete += Number(unlisted.length === 0);
    totals.actions += actions.length;
    totals.listed += actions.length - unlisted.length;
    totals.routes += listed.size;
    totals.executing += executing.length;
    totals.held += executing.length - missed.length;
    totals.likely += likely.length;
    if (++totals.methods === Number(samples)) break;
  }
  const { methods: count, complete, actions, listed, executing, held, likely } = totals;
  const suite = analysis.after.files().filter((file) => analysis.after.node(file).runnable).length;
  console.log(`${complete} of ${count} methods list every action; ${listed} of ${actions} actions are listed`);
  console.log(`${(totals.routes / count).toFixed(0)} of ${routes.length} routes are listed on average`);
  console.log(
    `Likely holds ${held} of ${executing} executing test files, with ${percent(likely, count * suite)} of the suite`,
  );
});
