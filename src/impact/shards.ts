import { secondsFor, type Recording } from './recorded-tests.js';

/**
 * The tests of shard `index` (from 1). Every shard sees the same list, so together they take each test once. With a
 * recording, the longest test that is left goes to the shard that has the least so far.
 */
export function shardOf(tests: string[], index: number, total: number, recording?: Recording): Set<string> {
  const paths = tests.toSorted();
  if (!recording) return new Set(paths.filter((_, position) => position % total === index - 1));
  const seconds = secondsFor(paths, recording);
  const loads = Array.from({ length: Math.min(total, paths.length) }, () => 0);
  const own = new Set<string>();
  for (const at of [...paths.keys()].toSorted((a, b) => seconds[b]! - seconds[a]!)) {
    const lightest = loads.indexOf(Math.min(...loads));
    // A file costs something to load, however quick its tests are.
    loads[lightest]! += seconds[at]! + 0.001;
    if (lightest === index - 1) own.add(paths[at]!);
  }
  return own;
}
