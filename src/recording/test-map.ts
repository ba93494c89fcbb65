// The test map stores what each test file executed. Later releases must read this format: see docs/recording.md.
import { append, memoize } from '../graph/collections.js';
import type { Recording } from '../impact/recorded-tests.js';
import { decodeSet, encodeSet, isValidSet } from './test-sets.js';

const VERSION = 2;

export interface RecordedFile {
  blob: string;
  /** Each function that ran, with the position in `sets` of the tests that ran it. The empty name is the file itself. */
  symbols?: [name: string, set: number][];
  /** The functions that ran at load time, or once for all tests. */
  once?: string[];
}

export interface RecordedTest {
  path: string;
  seconds: number;
  /** It also ran code that the recorder could not follow. */
  partial?: true;
}

export interface TestMap {
  version: 1 | typeof VERSION;
  commit: string;
  recordedAt: string;
  tests: RecordedTest[];
  /** See test-sets.ts. */
  sets: string[];
  files: Record<string, RecordedFile>;
}

export interface DraftFile {
  blob: string;
  /** Positions in `Draft.paths`, in any order and maybe repeated. Symbols may share a list. */
  symbols: Map<string, number[]>;
  once: Set<string>;
}

/** A test map before it is encoded. */
export interface Draft extends Pick<TestMap, 'commit' | 'recordedAt'> {
  /** The tests that the sets may name. One that is not in `tests` is left out of the map. */
  paths: string[];
  tests: Map<string, RecordedTest>;
  files: Map<string, DraftFile>;
}

const sortedByKey = <T>(map: Map<string, T>) => [...map].toSorted(([a], [b]) => (a < b ? -1 : 1));

export function encode({ commit, recordedAt, paths, ...draft }: Draft): TestMap {
  const tests = sortedByKey(draft.tests).map(([, test]) => ({
    ...test,
    seconds: Math.round(test.seconds * 1e3) / 1e3,
  }));
  const byPath = new Map(tests.map(({ path }, at) => [path, at]));
  const positions = paths.map((path) => byPath.get(path) ?? -1);
  const sets = new Map<string, number>();
  const setOf = memoize((members: number[]) => {
    const sorted = Int32Array.from(members.map((member) => positions[member]!)).toSorted();
    const text = encodeSet(sorted.subarray(sorted.lastIndexOf(-1) + 1));
    return sets.get(text) ?? sets.set(text, sets.size).size - 1;
  });
  const entries = sortedByKey(draft.files).map(([file, { blob, symbols, once }]): [string, RecordedFile] => [
    file,
    {
      blob,
      symbols: symbols.size > 0 ? sortedByKey(symbols).map(([name, members]) => [name, setOf(members)]) : undefined,
      once: once.size > 0 ? [...once].toSorted() : undefined,
    },
  ]);
  return { version: VERSION, commit, recordedAt, tests, sets: [...sets.keys()], files: Object.fromEntries(entries) };
}

const isText = (value: unknown): value is string => typeof value === 'string';

/** Why a parsed map is invalid, or undefined. It uses no schema library, which would slow down every push. */
export function validationError(value: unknown): string | undefined {
  const { version, commit, recordedAt, tests, sets, files } = (value ?? {}) as Partial<TestMap>;
  if (typeof version === 'number' && version > VERSION) return `it has format ${version}, which needs a newer kaskd`;
  if ((version !== 1 && version !== VERSION) || !isText(commit) || !recordedAt || Number.isNaN(Date.parse(recordedAt)))
    return 'it is no test map';
  if (!Array.isArray(tests) || !tests.every((test) => isText(test?.path) && test.seconds >= 0))
    return '"tests" is damaged';
  if (!Array.isArray(sets) || !sets.every((set) => isValidSet(set, version, tests.length))) return '"sets" is damaged';
  const isWhole = (file: RecordedFile | undefined) =>
    isText(file?.blob) &&
    /^[\da-f]{40,64}$/.test(file.blob) &&
    Array.isArray(file.once ?? []) &&
    Array.isArray(file.symbols ?? []) &&
    (file.symbols ?? []).every((symbol) => isText(symbol?.[0]) && Number.isInteger(symbol[1]) && symbol[1] in sets);
  return files && typeof files === 'object' && Object.values(files).every(isWhole) ? undefined : '"files" is damaged';
}

export function openMap({ version, commit, recordedAt, tests, sets, files }: TestMap): Recording {
  const fileAt = (file: string) => (Object.hasOwn(files, file) ? files[file] : undefined);
  const testsIn = memoize((set: number) => decodeSet(sets[set]!, version).map((at) => tests[at]!.path));
  const setsOf = memoize((file: string) => new Map(fileAt(file)?.symbols));
  return {
    commit,
    recordedAt,
    seconds: new Map(tests.map(({ path, seconds }) => [path, seconds])),
    partial: new Set(tests.flatMap(({ path, partial }) => (partial ? path : []))),
    blobOf: (file) => fileAt(file)?.blob,
    symbolsOf: (file) => [...setsOf(file).keys()],
    ranOnce: (file, name) => fileAt(file)?.once?.includes(name) ?? false,
    testsOf(file, name) {
      const set = setsOf(file).get(name);
      return set === undefined ? [] : testsIn(set);
    },
  };
}

/** A test that is in several maps gets the union of what they recorded. The first map gives the commit and the blobs. */
export function merge(maps: TestMap[]): TestMap {
  const [recordedAt = ''] = maps.map((map) => map.recordedAt).toSorted();
  const paths = maps.flatMap(({ tests }) => tests.map(({ path }) => path));
  const draft: Draft = { commit: maps[0]!.commit, recordedAt, paths, tests: new Map(), files: new Map() };
  const parts = new Map<DraftFile, Map<string, number[][]>>();
  let before = 0;
  for (const { version, tests, sets, files } of maps) {
    const offset = before;
    before += tests.length;
    const members = sets.map((set) => decodeSet(set, version).map((at) => offset + at));
    for (const test of tests) draft.tests.set(test.path, { ...draft.tests.get(test.path), ...test });
    for (const [file, { blob, symbols = [], once = [] }] of Object.entries(files)) {
      const entry: DraftFile = draft.files.get(file) ?? { blob, symbols: new Map(), once: new Set() };
      const lists = parts.get(entry) ?? new Map<string, number[][]>();
      draft.files.set(file, entry);
      parts.set(entry, lists);
      for (const name of once) entry.once.add(name);
      for (const [name, set] of symbols) append(lists, name, members[set]!);
    }
  }
  for (const [{ symbols }, lists] of parts)
    for (const [name, [first = [], ...rest]] of lists)
      symbols.set(name, rest.length > 0 ? first.concat(...rest) : first);
  return encode(draft);
}

/** The part of a map that is about some of its tests and files. */
export function partOf(map: TestMap, isKept: (file: string) => boolean): TestMap {
  const { version, tests, sets, files } = map;
  const members = sets.map((set) => decodeSet(set, version));
  const asDraft = ({ blob, symbols = [], once }: RecordedFile): DraftFile => ({
    blob,
    symbols: new Map(symbols.map(([name, set]) => [name, members[set]!])),
    once: new Set(once),
  });
  return encode({
    ...map,
    paths: tests.map(({ path }) => path),
    tests: new Map(tests.flatMap((test) => (isKept(test.path) ? [[test.path, test]] : []))),
    files: new Map(Object.entries(files).flatMap(([file, entry]) => (isKept(file) ? [[file, asDraft(entry)]] : []))),
  });
}
