// The overrides of one clone, a line of JSON each. docs/hooks.md describes the format, which later releases must read.
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../runtime/errors.js';
import type { Repository } from './repository.js';
import { tryGit } from './run.js';

export interface OverriddenFile {
  /** From the top of the work tree. */
  file: string;
  /** The content that was let through; null for a deletion. */
  blob: string | null;
  /** Absent when the file counted as changed throughout. */
  symbols?: string[];
}

export interface Override {
  time: string;
  hook: 'pre-commit' | 'pre-push';
  reason: string;
  count: number;
  severity: string;
  files: OverriddenFile[];
  /** For a commit: where HEAD was, and the author date in seconds. Together they tell which commit came of it. */
  head?: string;
  authorDate?: number;
}

const VERSION = 1;

const logOf = ({ commonDir }: Repository) => join(commonDir, 'kaskd', 'overrides.jsonl');

const textOf = (path: string) => attempt(() => readFileSync(path, 'utf8')) ?? '';

export function appendOverride(repository: Repository, override: Override): void {
  const path = logOf(repository);
  mkdirSync(dirname(path), { recursive: true });
  // A write that was cut short must not spoil the next entry.
  const lineEnd = /[^\n]$/.test(textOf(path).slice(-1)) ? '\n' : '';
  appendFileSync(path, `${lineEnd}${JSON.stringify({ version: VERSION, ...override })}\n`);
}

/** A line that cannot be read is passed over, and stays in the file. */
export function readOverrides(repository: Repository): Override[] {
  return textOf(logOf(repository))
    .split('\n')
    .flatMap((line) => {
      try {
        const entry = JSON.parse(line.trim()) as Override & { version: unknown };
        return entry.version === VERSION && entry.files.every(({ file }) => file) ? entry : [];
      } catch {
        return [];
      }
    });
}

/** Finds the commit that an overridden hook let through, which a later command in that hook may have altered. */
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
