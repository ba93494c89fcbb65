// Breaks one thing of a Rails app at a time: does the likely tier, with a test map, hold each test file that then fails?
// See docs/measurements/tests.md.
import { spawn } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { benchArguments, git, percent, scratchFolder, shuffled } from './support/command.js';
import { engine } from './support/engine.js';
import { railsMutants, withEdits } from './support/rails-mutants.js';

const usage = 'node bench/recorded-mutations.js PATH MAP... --trace FILE [--samples N] [--seed N] [--select-only]';
const options = benchArguments(usage, { trace: '', samples: '16', seed: '1', 'select-only': false });
const maps = options.rest;
const trace = JSON.parse(readFileSync(options.trace, 'utf8'));
const suite = Object.keys(trace.tests).filter((test) => !trace.tests[test].failed);
if (git(options.root, 'status', '--short')) throw new Error('Uncommitted work would be a part of every mutant.');
// The app needs its ignored files too, such as the database.
const root = scratchFolder();
cpSync(options.root, root, { recursive: true });

const KINDS = ['method', 'view', 'constant', 'macro', 'memoised'];
const candidates = shuffled(railsMutants(root, git(root, 'ls-files', 'app', 'lib').split('\n'), trace), options.seed);
const mutants = KINDS.flatMap((kind) => candidates.filter((each) => each.kind === kind).slice(0, options.samples));
const originals = new Map(mutants.map(({ file }) => [file, readFileSync(join(root, file))]));
const labelOf = ({ kind, file, line }) => `${kind} ${file}:${line}`;

function apply(some) {
  for (const [file, bytes] of originals) {
    const edits = some.filter((each) => each.file === file);
    writeFileSync(join(root, file), withEdits(bytes, edits));
  }
}

for (const mutant of mutants) {
  apply([mutant]);
  const project = engine.openProject({ root });
  mutant.likely = await engine.analyse(project, { kind: 'uncommitted' }, 'with tests', (analysis) =>
    maps.map((testMap) => {
      const { tests } = engine.testsOf({
        ...analysis,
        project: { ...project, config: { ...project.config, testMap } },
      });
      return tests.flatMap(({ path, tier }) => (tier === 'likely' && suite.includes(path) ? path : []));
    }),
  );
  console.log(`${labelOf(mutant)}: ${mutant.likely.map(({ length }) => length).join(', ')} likely`);
}
const sum = (some, count) => some.reduce((total, each) => total + count(each), 0);
for (const kind of KINDS) {
  const some = mutants.filter((each) => each.kind === kind);
  const shareWith = (_, at) =>
    percent(
      sum(some, ({ likely }) => likely[at].length),
      some.length * suite.length,
    );
  console.log(`${kind}: likely is ${maps.map(shareWith).join(', ')} of ${suite.length} test files`);
}
if (options['select-only']) process.exit(0);

const script = fileURLToPath(new URL('support/forks.rb', import.meta.url));
const runner = spawn('bundle', ['exec', 'ruby', script], { cwd: root, stdio: ['pipe', 'pipe', 'ignore'] });
const answers = createInterface({ input: runner.stdout })[Symbol.asyncIterator]();

async function failing(some, tests, seconds) {
  apply(some);
  runner.stdin.write(`${JSON.stringify({ tests, seconds })}\n`);
  return JSON.parse((await answers.next()).value);
}

/** For mutants that together make a test file fail. */
async function culpritsAmong(some, test) {
  if (some.length === 1) return some;
  const found = [];
  for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)])
    if ((await failing(half, [test])).length > 0) found.push(...(await culpritsAmong(half, test)));
  return found;
}

// Each test file runs once, with all the mutants at once for which some map leaves it out.
const missed = maps.map(() => 0);
for (const test of suite) {
  const leaving = mutants.filter(({ likely }) => likely.some((tests) => !tests.includes(test)));
  if ((await failing(leaving, [test])).length === 0) continue;
  const failsUnbroken = (await failing([], [test])).length > 0;
  if (failsUnbroken) console.log(`${test} fails alone, and is left out`);
  for (const mutant of failsUnbroken ? [] : await culpritsAmong(leaving, test)) {
    const lacking = maps.filter((_, at) => !mutant.likely[at].includes(test) && ++missed[at]);
    console.log(`${labelOf(mutant)}: misses ${test} with ${lacking.join(' and ')}`);
  }
}
console.log(`Failing test files outside the likely tier: ${missed.join(', ')}`);

// To run all of every likely tier would take hours, so this gives a lower limit.
const SECONDS = 2;
const held = [];
for (const mutant of mutants) {
  const tests = mutant.likely[0].filter((test) => mutant.likely.every((each) => each.includes(test)));
  held.push((await failing([mutant], tests, SECONDS)).length);
}
console.log(
  `Inside it: at least ${sum(held, Number)}, for ${held.filter(Boolean).length} of ${mutants.length} mutants`,
);
runner.stdin.end();
