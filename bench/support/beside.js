// Times the pre-commit hook of this build and of another one, in turns, on the same replayed commits.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, median, p90Of } from './command.js';
import { recentCommits, REPLAYS, stageOnParent, warmHook } from './replay.js';
import { hookedCheckout, timed } from './timing.js';

const MEASURES = { wall: ({ ms }) => ms, CPU: ({ cpuMs }) => cpuMs };
const STATISTICS = { median, p90: p90Of };

/** For each of the copies, what each commit cost. */
function replay(name, copies, commits) {
  const costs = new Map(copies.map((root) => [root, []]));
  for (const root of copies) rmSync(join(root, '.git/kaskd'), { recursive: true, force: true });
  commits.forEach((commit, position) => {
    for (const root of copies) stageOnParent(root, commit, REPLAYS[name] || position === 0 ? warmHook : undefined);
    // The build that goes second finds git's objects in memory, so they take turns to go first.
    for (const root of position % 2 === 0 ? copies : copies.toReversed())
      costs.get(root).push(timed(name, ['sh', '.git/hooks/pre-commit'], { cwd: root }));
  });
  return [...costs.values()];
}

const row = (title, ...cells) => title.padEnd(16) + cells.map((cell) => cell.padStart(10)).join('');

export function compareSpeed(otherBin, { root, commits: limit, only }) {
  const names = Object.keys(REPLAYS).filter((name) => new RegExp(only).test(name));
  if (names.length === 0) throw new Error(`With --beside, --only must match: ${Object.keys(REPLAYS).join('; ')}`);
  const copies = [BIN, otherBin].map((bin) => hookedCheckout(root, bin));
  const commits = recentCommits(root, limit);
  for (const name of names) {
    const costs = replay(name, copies, commits);
    console.log(`${name}, ${commits.length} commits\n${row('', 'this ms', 'other ms', 'ratio')}`);
    for (const [measure, valueOf] of Object.entries(MEASURES)) {
      for (const [statistic, summarise] of Object.entries(STATISTICS)) {
        const [ours, theirs] = costs.map((runs) => summarise(runs.map(valueOf)));
        console.log(row(`  ${measure}, ${statistic}`, ours.toFixed(0), theirs.toFixed(0), (ours / theirs).toFixed(2)));
      }
    }
  }
}
