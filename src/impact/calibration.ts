// What a repository's own history says about its thresholds.
import { compareText, groupBy } from '../graph/collections.js';
import { SEVERITIES, severityOf, type Severity, type Thresholds } from './severity.js';

export interface ReplayedCommit {
  commit: string;
  count: number;
  /** The changed file that reached furthest. */
  cause: string | null;
  /** It certainly breaks a place that the settings report. */
  breaks?: true;
}

export type Shares = Record<Severity, number>;

export interface Calibration {
  commits: number;
  /** At the thresholds in force, from 0 to 1. */
  shares: Shares;
  thresholds: Thresholds;
  proposed: Thresholds;
  proposedShares: Shares;
  /** Why no thresholds fit this history. `proposed` then holds those in force. */
  misfit?: string;
  /** The files behind the most warnings and blocks. */
  alarms: { file: string; commits: number }[];
  /** Newest first. */
  history: ReplayedCommit[];
}

/** The share of commits that should be at each severity or above. */
const TARGETS = { medium: 0.4, high: 0.15, critical: 0.03 };
/** A history of tiny changes would otherwise propose to block a change that reaches two files. */
const FLOORS: Thresholds = { medium: 2, high: 5, critical: 10 };
/** Each threshold is at least this many times the one below, so that a few more files do not skip a level. */
const SPACING = 2;
const MIN_CLUSTER = 10;
const SHOWN_ALARMS = 5;

function sharesAt(counts: number[], thresholds: Thresholds): Shares {
  const share = (level: Severity) =>
    counts.filter((count) => severityOf(count, thresholds) === level).length / counts.length;
  return Object.fromEntries(SEVERITIES.map((level) => [level, share(level)])) as Shares;
}

function propose(counts: number[]): Thresholds {
  const descending = counts.toSorted((a, b) => b - a);
  // The lowest threshold that no more than the target share reaches.
  const at = (level: keyof Thresholds) =>
    Math.max(FLOORS[level], descending[Math.min(Math.round(TARGETS[level] * counts.length), counts.length - 1)]! + 1);
  const medium = at('medium');
  const high = Math.max(at('high'), medium * SPACING);
  return { medium, high, critical: Math.max(at('critical'), high * SPACING) };
}

/**
 * Describes a cluster of commits near the highest count, if there is one. No threshold can tell those commits apart.
 */
function clusterIn(counts: number[]): string | undefined {
  const widest = Math.max(...counts);
  const near = counts.filter((count) => count >= 0.9 * widest);
  if (widest < FLOORS.critical || near.length < Math.max(MIN_CLUSTER, 2 * TARGETS.high * counts.length))
    return undefined;
  const share = Math.round((100 * near.length) / counts.length);
  const range = [...new Set([Math.min(...near), widest])].join(' to ');
  return `${share}% of the commits reach ${range} files, so the count does not tell them apart`;
}

/** `history` must not be empty. */
export function calibrationOf(history: ReplayedCommit[], thresholds: Thresholds): Calibration {
  const counts = history.map(({ count }) => count);
  const misfit = clusterIn(counts);
  const proposed = misfit ? thresholds : propose(counts);
  const causesOfAlarms = history.flatMap(({ count, cause }) => (count >= thresholds.high && cause ? cause : []));
  const alarms = Array.from(
    groupBy(causesOfAlarms, (file) => file),
    ([file, { length }]) => ({ file, commits: length }),
  );
  return {
    commits: history.length,
    shares: sharesAt(counts, thresholds),
    thresholds,
    proposed,
    proposedShares: sharesAt(counts, proposed),
    misfit,
    alarms: alarms.toSorted((a, b) => b.commits - a.commits || compareText(a.file, b.file)).slice(0, SHOWN_ALARMS),
    history,
  };
}
