import { openMap } from '../../src/recording/test-map.js';

/** What a stored map says of some files: `{ file: { symbol: 'a b' } }`, with each test as `nameOf` gives it. */
export function executedIn(text, pattern, nameOf) {
  const map = JSON.parse(text);
  const { symbolsOf, testsOf } = openMap(map);
  const files = Object.keys(map.files).filter((file) => pattern.test(file) && symbolsOf(file).length > 0);
  const entriesOf = (file) => symbolsOf(file).map((name) => [name, testsOf(file, name).map(nameOf).join(' ')]);
  return Object.fromEntries(files.map((file) => [file, Object.fromEntries(entriesOf(file))]));
}
