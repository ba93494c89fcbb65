// Lists the recent commits for which this build and another one give different `check` or `tests` JSON.
// See docs/measurements/README.md.
import { benchArguments, BIN, binOf, git, run, scratchFolder } from './support/command.js';
import { differences } from './support/differences.js';
import { CLEAN_ENV } from './support/timing.js';

const usage = 'node bench/compare.js PATH --beside OTHER_KASKD [--commits N] [--only check|tests] [--full]';
const options = benchArguments(usage, { beside: undefined, commits: '100', only: '', full: false });
const commands = ['check', 'tests'].filter((command) => new RegExp(options.only).test(command));
if (!options.beside || commands.length === 0) {
  console.error(`Usage: ${usage}`);
  process.exit(2);
}
const SHOWN = options.full ? Infinity : 5;

/** Asks one build about a commit. Each build has a cache of its own, outside the checkout. */
function askerFor(bin) {
  const env = { ...CLEAN_ENV, KASKD_CACHE_DIR: scratchFolder() };
  return (command, commit) => {
    const args = [bin, command, '--base', `${commit}~`, '--head', commit, '--format', 'json'];
    const { stdout, stderr } = run(process.execPath, args, { cwd: options.root, env });
    return stdout ? JSON.parse(stdout) : { error: stderr.trim() || 'no output' };
  };
}

function entryLines(sign, entries) {
  const lines = entries.slice(0, SHOWN).map((entry) => `    ${sign} ${entry}`);
  return entries.length > SHOWN ? [...lines, `    ${sign} and ${entries.length - SHOWN} more`] : lines;
}

function linesOf({ topic, from = 'none', to = 'none', added, removed, keys }) {
  if (keys) return [`  details of ${keys.join(', ')}`];
  if (!added) return [`  ${topic}: ${from} -> ${to}`];
  return [`  ${topic}: +${added.length} -${removed.length}`, ...entryLines('+', added), ...entryLines('-', removed)];
}

const [askOther, askThis] = [binOf(options.beside), BIN].map(askerFor);
const range = ['--min-parents=1', '--max-parents=1', `-${options.commits}`, 'HEAD'];
const commits = git(options.root, 'rev-list', '--reverse', ...range).split('\n');
const commitsByTopic = new Map();
let differing = 0;

for (const commit of commits) {
  const found = commands.flatMap((command) => differences(askOther(command, commit), askThis(command, commit)));
  if (found.length === 0) continue;
  differing++;
  console.log([git(options.root, 'log', '-1', '--format=%h %s', commit), ...found.flatMap(linesOf)].join('\n'));
  for (const topic of new Set(found.map((each) => each.topic)))
    commitsByTopic.set(topic, (commitsByTopic.get(topic) ?? 0) + 1);
}

console.log(`${differing} of ${commits.length} commits differ. "+" marks what only this build reports.`);
for (const [topic, count] of commitsByTopic) console.log(`  ${topic}: ${count}`);
