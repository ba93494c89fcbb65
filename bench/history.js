// What the commit hook would say of each recent commit: its blocks and findings, to be read, and their shares.
// See docs/measurements/severity.md and broken.md.
import { benchArguments, percent } from './support/command.js';
import { eachCommit, engine } from './support/engine.js';

const usage = 'node bench/history.js PATH [--commits N] [--from COMMIT] [--blind]';
const { root, commits, from, blind } = benchArguments(usage, { commits: '300', from: 'HEAD', blind: false });

const NAMES = [
  'high',
  'critical',
  'critical by whole files',
  'certain',
  'likely',
  'prints',
  'prints for another reason',
];
const commitsWith = Object.fromEntries(NAMES.map((name) => [name, new Set()]));

const total = await eachCommit(root, { limit: Number(commits), from }, 'code', (analysis, commit) => {
  const { graph, changes, project } = analysis;
  const rules = engine.verdictRules(analysis, project.config.preCommit, true);
  const verdict = engine.verdictOf(graph, changes, rules);
  const { action, severity, count, causes, broken, hazards, appWide } = verdict;
  const print = (line) => console.log(`${commit.slice(0, 10)} ${line}`);

  commitsWith[severity]?.add(commit);
  if (severity === 'critical') {
    // Whoever labels a block must not know which rule decided it.
    const [{ file, symbol, kind }] = causes;
    print(blind ? 'critical' : `critical ${count} ${file} ${symbol?.name ?? ''} (${kind})`);
  }
  const byFile = { ...rules, symbolDiff: undefined, actions: { warnAt: 'never', blockAt: 'never' } };
  if (engine.verdictOf(graph, changes, byFile).severity === 'critical')
    commitsWith['critical by whole files'].add(commit);
  for (const { file, line, symbol, reason, certainty } of broken) {
    commitsWith[certainty].add(commit);
    print(`${certainty} ${file}:${line} ${symbol} ${reason}`);
  }

  const report = engine.hookReport(verdict, graph, { style: engine.styleFor(false) });
  if (report) commitsWith.prints.add(commit);
  if (
    report &&
    action === 'pass' &&
    broken.length + hazards.length + appWide.length === 0 &&
    !report.includes('Not analysed')
  ) {
    commitsWith['prints for another reason'].add(commit);
    print(report.trimEnd());
  }
});
const shares = Object.entries(commitsWith).map(([name, all]) => `${name} ${percent(all.size, total)}`);
console.log(`${total} commits: ${shares.join(', ')}`);
