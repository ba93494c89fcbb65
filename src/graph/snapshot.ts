// What linking one file may look up about the others. Each lookup is recorded as a key, so that a later change relinks
// exactly the files whose lookups would give another result. A patched graph therefore equals one built from nothing.
import { lowerBound, memoize } from './collections.js';
import { digest } from './digest.js';
import { requireNode, type Table } from './table.js';
import type { Facts, GraphNode, Role } from './types.js';

/** What a file declares, as JSON data by key. For example, `const:billing::invoice` holds that class's definitions. */
export type Declarations = Map<string, unknown[]>;

export interface Declared<T> {
  file: string;
  value: T;
}

/** The fields that linking reads of a file such as package.json. An edit to any other field relinks nothing. */
export interface LinkedFields extends Facts {
  /** The file's text with only those fields. */
  text: string;
  /** The names of its dependencies. Each is looked up on its own, so a new one relinks only the files that use it. */
  names: ReadonlySet<string>;
}

export interface Snapshot {
  /** Undefined when the snapshot has no such file. */
  roleOf(file: string): Role | undefined;
  /** The files below a folder (`''` is the root), sorted. */
  under(folder: string): string[];
  /** The facts of a settings file, such as a tsconfig, or its `LinkedFields` if it has them. */
  settings(file: string): Facts | undefined;
  /** Whether a settings file lists a dependency. */
  lists(file: string, name: string): boolean;
  /** The files that declare a key, sorted. */
  filesDeclaring(key: string): string[];
  isDeclared(key: string): boolean;
  /** Narrower than `filesDeclaring`: a change to any other file does not relink the caller. */
  isDeclaredIn(file: string, key: string): boolean;
  declared<T>(key: string): Declared<T>[];
  /** Memoizes a result together with the lookups behind it. If `compute` needs its own result, it gets `onCycle`. */
  memo<T>(key: string, compute: () => T, onCycle: T): T;
}

export interface SnapshotSources {
  table: Table;
  factsOf(node: GraphNode): Facts | undefined;
  linkedFieldsOf(node: GraphNode): LinkedFields | undefined;
}

/** One key stands for `a/b`, `a/b.ts` and `a/b.d.ts`, which a resolver tries in turn. */
const stemKey = (file: string): string => `stem:${file.replace(/(?<=[^/])(\.d)?\.[^./]*$/, '')}`;

/** The key that `isDeclared` records. */
export const presenceKey = (key: number): number => ~key >>> 0;

/** The key that `isDeclaredIn` records, from the digests of the file and of the declared key. */
export const pairKey = (file: number, key: number): number => (file ^ key) >>> 0;

export const shortKey = (key: string): number => digest(key) >>> 0;

const settingsKey = (file: string) => `settings:${file}`;
const nameKey = (file: string, name: string) => `listed:${name} ${file}`;

/** The lookups that an edit to a file affects. */
export function keysOfEdit(file: string, old: LinkedFields | undefined, now: LinkedFields | undefined): string[] {
  const names = [...(old?.names ?? []), ...(now?.names ?? [])];
  const keys = names.flatMap((name) => (old?.names.has(name) && now?.names.has(name) ? [] : nameKey(file, name)));
  return old && old.text === now?.text ? keys : [...keys, settingsKey(file)];
}

/** The lookups that adding or removing a file affects. */
export function keysOfPath(file: string): string[] {
  const keys = [settingsKey(file), stemKey(file), 'under:'];
  for (let at = file.indexOf('/'); at !== -1; at = file.indexOf('/', at + 1)) keys.push(`under:${file.slice(0, at)}`);
  return keys;
}

interface Result {
  value: unknown;
  lookups: number[];
}

export interface RecordingSnapshot {
  snapshot: Snapshot;
  /** Runs `work`, and tells which keys it looked up. */
  record<T>(work: () => T): { value: T; lookups: number[] };
}

/**
 * Only tests see what tests declare. So the graph of the code is the same whether or not tests are parsed. Recording
 * takes time, and only linking needs it: without `isRecording`, `record` finds no lookups.
 */
export function createSnapshot(
  { table, factsOf, linkedFieldsOf }: SnapshotSources,
  seesTests: boolean,
  isRecording: boolean,
): RecordingSnapshot {
  // Linking hashes a key at each lookup. Otherwise the results are cached by key already.
  const digestOf = isRecording ? memoize(digest) : digest;
  const results = new Map<string, Result>();
  const outermostResults = new Map<string, Result>();
  const provisional = new Map<string, Result>();
  const pending = new Set<string>();
  /** The keys that the innermost `record` has collected so far. Outside `record`, nothing is collected. */
  let lookups: number[] | undefined;
  let cycles = 0;

  const note = (key: string) => lookups?.push(digestOf(key) >>> 0);
  const visible = (file: string) => seesTests || requireNode(table, file).role !== 'test';
  const findDeclaring = (key: string) => table.filesDeclaring(digestOf(key)).filter(visible).toSorted();
  const filesDeclaring = memoize(findDeclaring);
  const isDeclared = memoize((key: string) => table.filesDeclaring(digestOf(key)).some(visible));

  const declarations = memoize((key: string) =>
    findDeclaring(key).flatMap((file) => {
      const values = JSON.parse(table.declaredIn(file, digestOf(key)) || '[]') as unknown[];
      return values.map((value) => ({ file, value }));
    }),
  );

  function record<T>(work: () => T) {
    if (!isRecording) return { value: work(), lookups: [] };
    const outer = lookups;
    const own: number[] = (lookups = []);
    const value = work();
    lookups = outer;
    return { value, lookups: own.length > 4 ? [...new Set(own)] : own };
  }

  /**
   * A result that ran into a cycle depends on where the cycle was entered. So an inner result is kept only until the
   * outermost `memo` call returns, and the outermost result is reused only for another outermost call.
   */
  function resultOf<T>(key: string, compute: () => T, onCycle: T): Result {
    const isOutermost = pending.size === 0;
    const settled = results.get(key) ?? (isOutermost ? outermostResults.get(key) : undefined);
    if (settled) return settled;
    if (pending.has(key) || provisional.has(key)) {
      cycles++;
      return provisional.get(key) ?? { value: onCycle, lookups: [] };
    }
    const cyclesBefore = cycles;
    pending.add(key);
    const result = record(compute);
    pending.delete(key);
    if (cycles === cyclesBefore) results.set(key, result);
    else (isOutermost ? outermostResults : provisional).set(key, result);
    if (isOutermost && provisional.size > 0) provisional.clear();
    return result;
  }

  const snapshot: Snapshot = {
    roleOf(file) {
      note(stemKey(file));
      return table.node(file)?.role;
    },
    under(folder) {
      note(`under:${folder}`);
      const files = table.files();
      // "0" is the character after "/".
      return folder ? files.slice(lowerBound(files, `${folder}/`), lowerBound(files, `${folder}0`)) : files;
    },
    settings(file) {
      note(settingsKey(file));
      const node = table.node(file);
      return node && (linkedFieldsOf(node) ?? factsOf(node));
    },
    lists(file, name) {
      if (!snapshot.roleOf(file)) return false;
      note(nameKey(file, name));
      return linkedFieldsOf(requireNode(table, file))?.names.has(name) ?? false;
    },
    filesDeclaring(key) {
      note(key);
      return filesDeclaring(key);
    },
    isDeclared(key) {
      lookups?.push(presenceKey(digestOf(key)));
      return isDeclared(key);
    },
    isDeclaredIn(file, key) {
      lookups?.push(pairKey(digestOf(file), digestOf(key)));
      return table.declaredIn(file, digestOf(key)) !== undefined && visible(file);
    },
    declared<T>(key: string) {
      note(key);
      return declarations(key) as Declared<T>[];
    },
    memo<T>(key: string, compute: () => T, onCycle: T) {
      const result = resultOf(key, compute, onCycle);
      if (lookups) for (const each of result.lookups) lookups.push(each);
      return result.value as T;
    },
  };
  return { snapshot, record };
}
