// The test map stores what each test file executed. Later releases must read this format: see docs/recording.md.
import { memoize } from '../graph/collections.js';
import type { Recording } from '../impact/recorded-tests.js';

const VERSION = 1;

export interface RecordedFile {
  blob: string;
  /** Each method that ran, with the position in `sets` of the tests that ran it. The empty name is the file itself. */
  symbols?: [name: string, set: number][];
  /** The methods that ran at load time, or once for all tests. */
  once?: string[];
}

export interface TestMap {
  version: typeof VERSION;
  commit: string;
  recordedAt: string;
  tests: { path: string; seconds: number }[];
  /** Each is base64, with one bit for each of `tests`, the lowest first. */
  sets: string[];
  files: Record<string, RecordedFile>;
}

/** A test map before it is encoded. */
export interface Draft extends Pick<TestMap, 'commit' | 'recordedAt'> {
  seconds: Map<string, number>;
  files: Map<string, { blob: string; symbols: Map<string, Set<string>>; once: Set<string> }>;
}

const sortedByKey = <T>(map: Map<string, T>) => [...map].toSorted(([a], [b]) => (a < b ? -1 : 1));

export function encode({ commit, recordedAt, seconds, files }: Draft): TestMap {
  const paths = [...seconds.keys()].toSorted();
  const positions = new Map(paths.map((path, at) => [path, at]));
  const sets = new Map<string, number>();
  function setOf(tests: Set<string>): number {
    const bits = Buffer.alloc(Math.ceil(paths.length / 8));
    for (const at of Array.from(tests, (test) => positions.get(test)))
      if (at !== undefined) bits[at >> 3]! |= 1 << (at & 7);
    const text = bits.toString('base64');
    return sets.get(text) ?? sets.set(text, sets.size).size - 1;
  }
  const entries = sortedByKey(files).map(([file, { blob, symbols, once }]): [string, RecordedFile] => {
    return [
      file,
      {
        blob,
        symbols: symbols.size > 0 ? sortedByKey(symbols).map(([name, tests]) => [name, setOf(tests)]) : undefined,
        once: once.size > 0 ? [...once].toSorted() : undefined,
      },
    ];
  });
  const tests = sortedByKey(seconds).map(([path, time]) => ({ path, seconds: Math.round(time * 1000) / 1000 }));
  return { version: VERSION, commit, recordedAt, tests, sets: [...sets.keys()], files: Object.fromEntries(entries) };
}

const isText = (value: unknown): value is string => typeof value === 'string';

/** Why a parsed map is invalid, or undefined. It uses no schema library, which would slow down every push. */
export function validationError(value: unknown): string | undefined {
  const { version, commit, recordedAt, tests, sets, files } = (value ?? {}) as Partial<TestMap>;
  if (typeof version === 'number' && version > VERSION) return `it has format ${version}, which needs a newer kaskd`;
  if (version !== VERSION || !isText(commit) || !recordedAt || Number.isNaN(Date.parse(recordedAt)))
    return 'it is no test map';
  if (!Array.isArray(tests) || !tests.every((test) => isText(test?.path) && test.seconds >= 0))
    return '"tests" is damaged';
  const length = Math.ceil(Math.ceil(tests.length / 8) / 3) * 4;
  if (!Array.isArray(sets) || !sets.every((set) => isText(set) && set.length === length)) return '"sets" is damaged';
  const isWhole = (file: RecordedFile | undefined) =>
    isText(file?.blob) &&
    /^[\da-f]{40,64}$/.test(file.blob) &&
    Array.isArray(file.once ?? []) &&
    Array.isArray(file.symbols ?? []) &&
    (file.symbols ?? []).every((symbol) => isText(symbol?.[0]) && Number.isInteger(symbol[1]) && symbol[1] in sets);
  return files && typeof files === 'object' && Object.values(files).every(isWhole) ? undefined : '"files" is damaged';
}

export function openMap({ commit, recordedAt, tests, sets, files }: TestMap): Recording {
  const fileAt = (file: string) => (Object.hasOwn(files, file) ? files[file] : undefined);
  const testsIn = memoize((set: number) => {
    const bits = Buffer.from(sets[set]!, 'base64');
    return tests.filter((_, at) => bits[at >> 3]! & (1 << (at & 7))).map(({ path }) => path);
  });
  return {
    commit,
    recordedAt,
    seconds: new Map(tests.map(({ path, seconds }) => [path, seconds])),
    blobOf: (file) => fileAt(file)?.blob,
    symbolsOf: (file) => fileAt(file)?.symbols?.map(([name]) => name) ?? [],
    ranOnce: (file, name) => fileAt(file)?.once?.includes(name) ?? false,
    testsOf: (file, name) => fileAt(file)?.symbols?.flatMap(([each, set]) => (each === name ? testsIn(set) : [])) ?? [],
  };
}

/** Merges maps of the same commit. A test that is in several maps gets the union of what they recorded. */
export function merge(maps: TestMap[]): TestMap {
  const [oldest] = maps.map(({ recordedAt }) => recordedAt).toSorted();
  const draft: Draft = { commit: maps[0]!.commit, recordedAt: oldest!, seconds: new Map(), files: new Map() };
  for (const map of maps) {
    const { seconds, symbolsOf, testsOf } = openMap(map);
    for (const [path, time] of seconds) draft.seconds.set(path, time);
    for (const [file, { blob, once = [] }] of Object.entries(map.files)) {
      const entry = draft.files.get(file) ?? { blob, symbols: new Map<string, Set<string>>(), once: new Set<string>() };
      draft.files.set(file, entry);
      for (const name of once) entry.once.add(name);
      for (const name of symbolsOf(file))
        entry.symbols.set(name, new Set([...(entry.symbols.get(name) ?? []), ...testsOf(file, name)]));
    }
  }
  return encode(draft);
}
