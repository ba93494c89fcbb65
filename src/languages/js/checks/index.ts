// The places in JS and TS that worked before a change and do not after it.
import type { BrokenReference } from '../../../graph/findings.js';
import type { Comparison } from '../../language.js';
import { brokenCalls } from './calls.js';
import { brokenExports } from './exports.js';
import { brokenPaths } from './files.js';
import type { Losses } from './losses.js';
import { brokenMembers } from './members.js';
import { createSearch } from './search.js';

export function findBroken(comparison: Comparison, { exporters, members, counts }: Losses): BrokenReference[] {
  const search = createSearch(comparison);
  return [
    ...brokenPaths(search),
    ...brokenExports(exporters, search),
    ...brokenMembers(members, search),
    ...brokenCalls(counts, search),
  ];
}
