// The hazards of each recent commit, to be read, as if each were deployed on its own. See docs/measurements/broken.md.
import { benchArguments } from './support/command.js';
import { eachCommit, engine } from './support/engine.js';

const usage = 'node bench/hazards.js PATH [--commits N] [--from COMMIT]';
const { root, commits, from } = benchArguments(usage, { commits: '500', from: 'HEAD' });

let [withHazard, withDismissed] = [0, 0];
const total = await eachCommit(root, { limit: Number(commits), from }, 'code', (analysis, commit) => {
  const { hazards, dismissed } = engine.hazardsIn(analysis);
  withHazard += Number(hazards.length > 0);
  withDismissed += Number(dismissed.length > 0);
  for (const { file, line, check, reason } of hazards)
    console.log(`${commit.slice(0, 10)} ${check} ${file}:${line} ${reason}`);
});
console.log(`${total} commits: ${withHazard} with a hazard, ${withDismissed} with one that is set aside`);
