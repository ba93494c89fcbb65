// What differs between two builds' `check` or `tests` documents for one commit.
import { isDeepStrictEqual } from 'node:util';

const VALUES = ['severity', 'count'];
const testsIn =
  (wanted) =>
  ({ tests = [] }) =>
    tests.filter(({ tier }) => tier === wanted).map(({ path }) => path);

/** The lists to compare. Each entry is the text that stands for it. */
const LISTS = {
  'affected files': ({ affected = [] }) => affected.map(({ file }) => file),
  'broken places': ({ broken = [] }) =>
    broken.map(({ file, line, symbol, certainty }) => `${file}:${line} ${symbol} (${certainty})`),
  'entry points': ({ entryPoints = [] }) => entryPoints.map(({ kind, name }) => `${kind} ${name}`),
  'likely tests': testsIn('likely'),
  'possible tests': testsIn('possible'),
  'files that call for a whole suite': ({ runAll = [] }) => runAll,
};

function without(entries, others) {
  const known = new Set(others);
  return entries.filter((entry) => !known.has(entry));
}

/**
 * `{ topic, from, to }` for a value, and `{ topic, added, removed }` for a list. Documents that differ only in some other
 * way, such as the order of a list or a new key, give the topic `details` with the `keys` that hold the difference.
 */
export function differences(old, now) {
  if (old.error || now.error) return [{ topic: 'error', from: old.error, to: now.error }];
  const values = VALUES.filter((key) => old[key] !== now[key]).map((key) => ({
    topic: key,
    from: old[key],
    to: now[key],
  }));
  const lists = Object.entries(LISTS)
    .map(([topic, entriesOf]) => [topic, entriesOf(old), entriesOf(now)])
    .map(([topic, before, after]) => ({ topic, added: without(after, before), removed: without(before, after) }))
    .filter(({ added, removed }) => added.length + removed.length > 0);
  if (values.length + lists.length > 0) return [...values, ...lists];
  const keys = Object.keys({ ...old, ...now }).filter((key) => !isDeepStrictEqual(old[key], now[key]));
  return keys.length > 0 ? [{ topic: 'details', keys }] : [];
}
