import type { Calibration, Shares } from '../impact/calibration.js';
import { SEVERITIES, type Thresholds } from '../impact/severity.js';
import { count, printable } from './escape.js';
import { paragraphs, type Style } from './style.js';

export const FEW_COMMITS = 50;
const BAR_WIDTH = 30;
const percent = (share: number) => `${Math.round(100 * share)}%`;

function histogram(shares: Shares, { medium, high, critical }: Thresholds, style: Style): string[] {
  const range = (from: number, below: number) => (from < below ? `${from}-${below - 1}` : 'none');
  const ranges = {
    low: range(0, medium),
    medium: range(medium, high),
    high: range(high, critical),
    critical: `${critical}+`,
  };
  return SEVERITIES.map((level) => {
    const bar = style.severity[level]('█'.repeat(Math.ceil(shares[level] * BAR_WIDTH)));
    return `  ${level.padEnd(8)} ${ranges[level].padStart(8)} ${percent(shares[level]).padStart(5)}  ${bar}`.trimEnd();
  });
}

/** `outcome` says where the proposal was saved, or how to save it. */
export function renderCalibration(calibration: Calibration, outcome: string[], style: Style): string {
  const { commits, shares, thresholds, proposed, proposedShares, alarms, misfit } = calibration;
  const culprits = alarms.map(({ file, commits: times }) => `  ${String(times).padStart(4)}  ${printable(file)}`);
  return paragraphs(
    [`${style.bold('kaskd')}  the last ${count(commits, 'commit')} to touch source, by how far each reached`],
    histogram(shares, thresholds, style),
    alarms.length > 0 ? ['  Behind the most warnings and blocks', ...culprits] : [],
    misfit
      ? [`  No thresholds fit: ${misfit}.`, '  Try a lower maxDepth, or serviceGlobs for the code that matters most.']
      : [
          `  Proposed: medium ${proposed.medium}, high ${proposed.high}, critical ${proposed.critical}`,
          ...histogram(proposedShares, proposed, style),
        ],
    commits < FEW_COMMITS ? [`  Fewer than ${FEW_COMMITS} commits make a rough guide.`] : [],
    misfit ? [] : outcome,
  );
}
