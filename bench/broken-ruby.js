// Renames, removes or re-signs one method of a Rails app at a time: is each file named from which the app's own tests
// then raise? See docs/measurements/broken.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as prism from '@ruby/prism';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, percent, run, scratchFolder, shuffled } from './support/command.js';
import { engine } from './support/engine.js';

const usage = 'node bench/broken-ruby.js PATH --trace FILE [--samples N] [--seed N] [--raised FILE]';
const defaults = { trace: '', samples: '100', seed: '1', raised: join(scratchFolder(), 'raised.json') };
const { root, trace, samples, seed, raised: OUT } = benchArguments(usage, defaults);
const copy = scratchCheckout(root);
const parse = await prism.loadPrism();
const isOfApp = (file) => /^(app|lib)\//.test(file);

function definitionAt(file, line, name) {
  const bytes = readFileSync(join(copy, file));
  const pending = [parse(bytes.toString()).value];
  const lineOf = ({ location }) => bytes.toString('latin1', 0, location.startOffset).split('\n').length;
  for (const node of pending) {
    if (node instanceof prism.DefNode && node.name === name && lineOf(node) === Number(line)) return { bytes, node };
    pending.push(...node.childNodes().filter(Boolean));
  }
  return undefined;
}

const spliced = (bytes, { startOffset, length }, text) =>
  Buffer.concat([bytes.subarray(0, startOffset), Buffer.from(text), bytes.subarray(startOffset + length)]);

const EDITS = {
  rename: ({ bytes, node }) => spliced(bytes, node.nameLoc, `renamed_${node.name}`),
  remove: ({ bytes, node }) => spliced(bytes, node.location, ''),
  argument({ bytes, node: { parameters, lparenLoc, nameLoc, name } }) {
    if (parameters) return spliced(bytes, { ...parameters.location, length: 0 }, 'extra, ');
    return lparenLoc ? spliced(bytes, lparenLoc, '(extra') : spliced(bytes, nameLoc, `${name}(extra)`);
  },
};

const called = Object.entries(JSON.parse(readFileSync(trace, 'utf8')).methods).flatMap(([id, { callers }]) => {
  const [file, line, name] = id.split(':');
  const others = Object.entries(callers)
    .map(([path, test]) => [path.replace(`${root}/`, ''), test])
    .filter(([path]) => isOfApp(path) && path !== file);
  return others.length > 0 && /^(?!initialize$)\w/.test(name) ? { id, file, line, name, others } : [];
});
// Each trace lists the methods in another order.
called.sort((a, b) => (a.id < b.id ? -1 : 1));
const mutations = shuffled(called, seed)
  .flatMap((method) => {
    const definition = definitionAt(method.file, method.line, method.name);
    return definition ? { ...method, definition } : [];
  })
  .slice(0, 3 * Number(samples))
  .map((method, at) => ({ ...method, kind: Object.keys(EDITS)[at % 3] }));

function runTests() {
  const IN = join(scratchFolder(), 'mutations.json');
  const testsOf = ({ others }) => [...new Map(others.map(([, test]) => [String(test), test])).values()];
  writeFileSync(IN, JSON.stringify(mutations.map((each) => ({ id: each.id, kind: each.kind, tests: testsOf(each) }))));
  const script = fileURLToPath(new URL('support/raisers.rb', import.meta.url));
  run('bundle', ['exec', 'ruby', script], { cwd: root, env: { ...process.env, IN, OUT }, stdio: 'inherit' });
}

// What the tests say does not depend on kaskd, so `--raised` keeps it for the next run.
if (!existsSync(OUT)) runTests();
const raised = JSON.parse(readFileSync(OUT, 'utf8'));
const results = [];
for (const [at, { file, name, kind, definition }] of mutations.entries()) {
  const files = raised[at].filter((each) => isOfApp(each) && each !== file);
  if (files.length === 0) continue;
  writeFileSync(join(copy, file), EDITS[kind](definition));
  const project = engine.openProject({ root: copy });
  const { broken } = await engine.analyse(project, { kind: 'uncommitted' }, 'code', (analysis) =>
    engine.verdictRules(analysis, project.config.preCommit, true),
  );
  writeFileSync(join(copy, file), definition.bytes);
  const missed = files.filter((each) => !broken.some((place) => place.file === each));
  if (missed.length > 0)
    console.log(`${kind} ${file} ${name}: missed ${missed.length} of ${files.length}: ${missed.slice(0, 3)}`);
  results.push({ kind, files: files.length, missed: missed.length });
}

for (const kind of [...Object.keys(EDITS), 'all']) {
  const some = results.filter((each) => kind === 'all' || each.kind === kind);
  const sum = (key) => some.reduce((total, each) => total + each[key], 0);
  const share = (test) => percent(some.filter(test).length, some.length);
  console.log(
    `${kind}: ${some.length} mutations raise from another file. Every such file is named in ${share((each) => each.missed === 0)}, ` +
      `some in ${share((each) => each.missed < each.files)}; ${percent(sum('files') - sum('missed'), sum('files'))} of the files`,
  );
}
