// A clone's log of overrides, one JSON line each. Later releases must read this format: see docs/hooks.md.
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../runtime/errors.js';
import type { Repository } from './repository.js';
import { tryGit } from './run.js';

export interface OverriddenFile {
  /** Relative to the top of the work tree. */
  file: string;
  /** The content that was let through; null for a deletion. */
  blob: string | null;
  /** Absent when the whole file counted as changed. */
  symbols?: string[];
}

export interface Override {
  time: string;
  hook: 'pre-commit' | 'pre-merge-commit' | 'pre-push';
  reason: string;
  count: number;
  severity: string;
  files: OverriddenFile[];
  /** The places that a merge broke. Their files need not be among `files`, which has only the merge's own edits. */
  merged?: { file: string; symbol: string }[];
  /** For a commit: HEAD at the time, and the author date in seconds. Together they identify the resulting commit. */
  head?: string;
  authorDate?: number;
}

const VERSION = 1;

const logOf = ({ commonDir }: Repository) => join(commonDir, 'kaskd', 'overrides.jsonl');

const textOf = (path: string) => attempt(() => readFileSync(path, 'utf8')) ?? '';

export function appendOverride(repository: Repository, override: Override): void {
  const path = logOf(repository);
  mkdirSync(dirname(path), { recursive: true });
  // If the last write was interrupted, start a new line so that this entry stays readable.
  const lineEnd = /[^\n]$/.test(textOf(path).slice(-1)) ? '\n' : '';
  appendFileSync(path, `${lineEnd}${JSON.stringify({ version: VERSION, ...override })}\n`);
}

function parseEntry(line: string): Override | undefined {
  const entry = JSON.parse(line.trim()) as Override & { version: unknown };
  return entry.version === VERSION && entry.files.every(({ file }) => file) ? entry : undefined;
}

/** Unreadable lines are skipped, and stay in the file. */
export function readOverrides(repository: Repository): Override[] {
  return textOf(logOf(repository))
    .split('\n')
    .flatMap((line) => attempt(() => parseEntry(line)) ?? []);
}

/** Finds the commit that an override let through. Its content may differ, if a later command in the hook edited it. */
export function commitFinder(repository: Repository): (override: Override) => string | undefined {
  const args = ['rev-list', '--walk-reflogs', '--max-count=2000', '--encoding=UTF-8', '--format=%H %at', 'HEAD', '--'];
  const moves = Array.from((tryGit(repository, args) ?? '').matchAll(/^(\w{40,}) (\d+)$/gm), ([, commit, date]) => ({
    commit,
    date: Number(date),
  }));
  return ({ head, authorDate }) =>
    moves.findLast(({ commit, date }, at) => date === authorDate && commit !== head && moves[at + 1]?.commit === head)
      ?.commit;
}
