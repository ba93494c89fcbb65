// Every broken reference that a push of each recent commit would report, to be read. See docs/measurements/broken.md.
import { benchArguments } from './support/command.js';
import { eachCommit, engine } from './support/engine.js';

const { root, commits } = benchArguments('node bench/broken-history.js PATH [--commits N]', { commits: '300' });

const commitsWith = { certain: new Set(), likely: new Set() };
const total = await eachCommit(root, Number(commits), 'with tests', (analysis, commit) => {
  const { broken } = engine.verdictRules(analysis, analysis.project.config.prePush, true);
  for (const { file, line, symbol, reason, certainty } of broken) {
    commitsWith[certainty].add(commit);
    console.log(`${commit.slice(0, 10)} ${certainty} ${file}:${line} ${symbol} ${reason}`);
  }
});
console.log(
  `${total} commits: ${commitsWith.certain.size} with a certain finding, ${commitsWith.likely.size} with a likely one`,
);
