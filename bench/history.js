// What a push of each recent commit would report: its blocks and broken references, to be read, and their shares.
// See docs/measurements/severity.md and broken.md.
import { benchArguments, percent } from './support/command.js';
import { eachCommit, engine } from './support/engine.js';

const usage = 'node bench/history.js PATH [--commits N] [--from COMMIT]';
const { root, commits, from } = benchArguments(usage, { commits: '300', from: 'HEAD' });

const commitsWith = { high: [], critical: [], 'critical by whole files': [], certain: [], likely: [] };
const total = await eachCommit(root, { limit: Number(commits), from }, 'with tests', (analysis, commit) => {
  const { graph, changes, project } = analysis;
  const rules = engine.verdictRules(analysis, project.config.prePush, true);
  const { severity, count, causes, broken } = engine.verdictOf(graph, changes, rules);
  const print = (line) => console.log(`${commit.slice(0, 10)} ${line}`);

  commitsWith[severity]?.push(commit);
  if (severity === 'critical')
    print(`critical ${count} ${causes[0].file} ${causes[0].symbol?.name ?? ''} (${causes[0].kind})`);
  const byFile = { ...rules, symbolDiff: undefined, actions: { warnAt: 'never', blockAt: 'never' } };
  if (engine.verdictOf(graph, changes, byFile).severity === 'critical')
    commitsWith['critical by whole files'].push(commit);
  for (const { file, line, symbol, reason, certainty } of broken) {
    commitsWith[certainty].push(commit);
    print(`${certainty} ${file}:${line} ${symbol} ${reason}`);
  }
});
const shares = Object.entries(commitsWith).map(([name, all]) => `${name} ${percent(new Set(all).size, total)}`);
console.log(`${total} commits: ${shares.join(', ')}`);
