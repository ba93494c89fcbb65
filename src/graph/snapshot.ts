// All that linking one file may know of the others. Every question is noted as a key, so that a later change
// relinks exactly the files whose answers it alters. A patched graph therefore equals one built from nothing.
import { lowerBound, memoize } from './collections.js';
import { digest } from './digest.js';
import type { Table } from './table.js';
import type { Facts, GraphNode, Role } from './types.js';

/** What a file tells the others, by key: `const:billing::invoice` and its definitions, say. Plain JSON data. */
export type Declarations = Map<string, unknown[]>;

export interface Declared<T> {
  file: string;
  value: T;
}

/** All that linking may know of a settings file that is often edited, such as a package.json. */
export interface LinkedFields extends Facts {
  /** It stands in for the file's own. */
  text: string;
  /** Its dependencies, which are asked for one by one. */
  names: ReadonlySet<string>;
}

export interface Snapshot {
  /** Undefined when the snapshot has no such file. */
  roleOf(file: string): Role | undefined;
  /** The files below a folder (`''` is the root), sorted. */
  under(folder: string): string[];
  /** The facts of a settings file, such as a tsconfig, or its gist if it has one. */
  settings(file: string): Facts | undefined;
  /** Whether a name is in a file's gist. */
  lists(file: string, name: string): boolean;
  /** The files that offer a key, sorted. */
  filesDeclaring(key: string): string[];
  isDeclared(key: string): boolean;
  /** Unlike that of `filesDeclaring`, this answer outlasts a change to any other file. */
  isDeclaredIn(file: string, key: string): boolean;
  declared<T>(key: string): Declared<T>[];
  /** Remembers an answer, with the questions behind it. A computation that needs its own answer gets `onCycle`. */
  memo<T>(key: string, compute: () => T, onCycle: T): T;
}

export interface SnapshotSources {
  table: Table;
  factsOf(node: GraphNode): Facts | undefined;
  linkedFieldsOf(node: GraphNode): LinkedFields | undefined;
}

/** One key stands for `a/b`, `a/b.ts` and `a/b.d.ts`, which a resolver tries in turn. */
const stemKey = (file: string): string => `stem:${file.replace(/(?<=[^/])(\.d)?\.[^./]*$/, '')}`;

/** The key for the question whether anything declarations another key. */
export const presenceKey = (key: number): number => ~key >>> 0;

/** The key for the question whether one file declarations another key. Both are digests. */
export const pairKey = (file: number, key: number): number => (file ^ key) >>> 0;

export const shortKey = (key: string): number => digest(key) >>> 0;

const settingsKey = (file: string) => `settings:${file}`;
const nameKey = (file: string, name: string) => `listed:${name} ${file}`;

/** The keys whose answers change with a file's content. */
export function keysOfEdit(file: string, old: LinkedFields | undefined, now: LinkedFields | undefined): string[] {
  const names = [...(old?.names ?? []), ...(now?.names ?? [])];
  const keys = names.flatMap((name) => (old?.names.has(name) && now?.names.has(name) ? [] : nameKey(file, name)));
  return old && old.text === now?.text ? keys : [...keys, settingsKey(file)];
}

/** The keys whose answers change when a file comes or goes. */
export function keysOfPath(file: string): string[] {
  const keys = [settingsKey(file), stemKey(file), 'under:'];
  for (let at = file.indexOf('/'); at !== -1; at = file.indexOf('/', at + 1)) keys.push(`under:${file.slice(0, at)}`);
  return keys;
}

interface Answer {
  value: unknown;
  reads: number[];
}

export interface RecordingSnapshot {
  snapshot: Snapshot;
  /** Runs `work`, and tells which keys it looked up. */
  record<T>(work: () => T): { value: T; reads: number[] };
}

/** Only tests see what tests offer. That keeps the graph of the code the same whether or not tests are parsed. */
export function createSnapshot(
  { table, factsOf, linkedFieldsOf }: SnapshotSources,
  seesTests: boolean,
): RecordingSnapshot {
  const digestOf = memoize(digest);
  const answers = new Map<string, Answer>();
  const outermostAnswers = new Map<string, Answer>();
  const provisional = new Map<string, Answer>();
  const pending = new Set<string>();
  /** The keys that the work in hand has looked up. A question from outside any work is not noted. */
  let reads: number[] | undefined;
  let cycles = 0;

  const note = (key: string) => reads?.push(digestOf(key) >>> 0);
  const visible = (file: string) => seesTests || table.node(file)!.role !== 'test';
  const filesDeclaring = memoize((key: string) => table.filesDeclaring(digestOf(key)).filter(visible).toSorted());
  const isDeclared = memoize((key: string) => table.filesDeclaring(digestOf(key)).some(visible));

  const declarations = memoize((key: string) =>
    filesDeclaring(key).flatMap((file) => {
      const values = JSON.parse(table.declaredIn(file, digestOf(key)) || '[]') as unknown[];
      return values.map((value) => ({ file, value }));
    }),
  );

  function record<T>(work: () => T) {
    const outer = reads;
    const own: number[] = (reads = []);
    const value = work();
    reads = outer;
    return { value, reads: own.length > 4 ? [...new Set(own)] : own };
  }

  /**
   * An answer that met a cycle depends on where the cycle was entered. So it serves only until the outermost question
   * is answered, and the outermost answer serves only as an outermost one.
   */
  function answerTo<T>(key: string, compute: () => T, onCycle: T): Answer {
    const isOutermost = pending.size === 0;
    const settled = answers.get(key) ?? (isOutermost ? outermostAnswers.get(key) : undefined);
    if (settled) return settled;
    if (pending.has(key) || provisional.has(key)) {
      cycles++;
      return provisional.get(key) ?? { value: onCycle, reads: [] };
    }
    const cyclesBefore = cycles;
    pending.add(key);
    const answer = record(compute);
    pending.delete(key);
    if (cycles === cyclesBefore) answers.set(key, answer);
    else (isOutermost ? outermostAnswers : provisional).set(key, answer);
    if (isOutermost && provisional.size > 0) provisional.clear();
    return answer;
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
      return linkedFieldsOf(table.node(file)!)?.names.has(name) ?? false;
    },
    filesDeclaring(key) {
      note(key);
      return filesDeclaring(key);
    },
    isDeclared(key) {
      reads?.push(presenceKey(digestOf(key)));
      return isDeclared(key);
    },
    isDeclaredIn(file, key) {
      reads?.push(pairKey(digestOf(file), digestOf(key)));
      return table.declaredIn(file, digestOf(key)) !== undefined && visible(file);
    },
    declared<T>(key: string) {
      note(key);
      return declarations(key) as Declared<T>[];
    },
    memo<T>(key: string, compute: () => T, onCycle: T) {
      const answer = answerTo(key, compute, onCycle);
      if (reads) for (const read of answer.reads) reads.push(read);
      return answer.value as T;
    },
  };
  return { snapshot, record };
}
