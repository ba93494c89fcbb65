// A forgotten `git add`: the file in the work tree that would mend a broken place of the staged change.
import { listUnstaged, registerFile } from '../git/work-tree.js';
import type { Change } from '../graph/change.js';
import { groupBy, memoize } from '../graph/collections.js';
import type { BrokenReference } from '../graph/findings.js';
import { PROSE } from '../impact/unseen.js';
import { languageFor, parsedBy } from '../languages/index.js';
import { withoutFaultsOf } from './merges.js';
import { requireRepository } from './project.js';
import type { Graphs } from './graphs.js';
import { baseOf, brokenFromTo, resultOf, versionWith, type Breakage, type Version } from './versions.js';

/** However many files the work tree has, only this many are read, and the change is judged again only this often. */
const MAX_FILES = 64;
const MAX_ATTEMPTS = 20;

const plain = (word: string) => word.replace(/[_-]/g, '').toLowerCase();
const wordsIn = (text: string) => (text.match(/[\p{L}\d_-]+/gu) ?? []).map(plain);

/** `loyaltydiscount` for `app/loyalty_discount.rb`, and `cart` for `src/cart/index.ts`. */
function nameOf(file: string): string {
  const [name = '', folder = ''] = file.split('/').toReversed();
  const [stem = ''] = name.split('.');
  return plain(stem === 'index' ? folder : stem);
}

/** The staged version, with these files as the work tree has them. */
function withFiles(graphs: Graphs, files: [file: string, oid: string | undefined][]): Version {
  const changes = new Map(resultOf(graphs).changes.map((change) => [change.file, change]));
  for (const [file, after] of files) {
    const before = graphs.before.node(file)?.oid;
    const change: Change = changes.get(file) ?? { file, before, status: before ? 'modified' : 'added' };
    changes.set(file, { ...change, after });
  }
  return versionWith(graphs, [...changes.values()]);
}

/** Reads the first files. One that does not parse is left out, since it would only hide the faults in it. */
function read(graphs: Graphs, files: string[]): [file: string, oid: string | undefined][] {
  const { project } = graphs;
  const { top, prefix, hashName } = requireRepository(project);
  const all = files
    .slice(0, MAX_FILES)
    .map((file): [string, string | undefined] => [
      file,
      registerFile(project.blobs, `${top}/${prefix}${file}`, hashName),
    ]);
  if (all.length === 0) return [];
  const graph = withFiles(graphs, all).graph();
  return all.filter(([file]) => !graph.node(file)?.problem);
}

/** The likeliest come first: those that a finding names, then edits, then new source files. */
function ranked({ after, project }: Graphs, files: string[], places: BrokenReference[]): string[] {
  const words = new Set(places.flatMap(({ symbol, reason }) => wordsIn(`${symbol} ${reason}`)));
  const involved = new Set(places.flatMap(({ file, cause }) => [file, cause]));
  const rankOf = memoize((file: string) => {
    if (involved.has(file)) return 0;
    if (words.has(nameOf(file))) return 1;
    if (after.node(file)) return 2;
    return ['source', 'service'].includes(project.classify(file).role) ? 3 : 4;
  });
  return files.filter((file) => !PROSE.test(file)).toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** Bisects the list of files: the last of the shortest start that mends a place is needed to mend it. */
function mendingFiles(graphs: Graphs, found: Breakage[], files: string[]): Map<BrokenReference, string> {
  const places = found.map(({ place }) => place);
  const candidates = read(graphs, ranked(graphs, files, places));
  const mending = new Map<BrokenReference, string>();
  let attempts = 0;

  /** Those of the places that the first `count` files mend. */
  function mendedWith(count: number, some: Breakage[]): Breakage[] {
    if (++attempts > MAX_ATTEMPTS) return [];
    const version = withFiles(graphs, candidates.slice(0, count));
    // A place that is broken in the staged version and not in that one is like a fault that a parent did not have.
    const mended = [...groupBy(found, ({ since }) => since)].flatMap(([since, all]) =>
      withoutFaultsOf(graphs, version, { since, result: resultOf(graphs), places: all.map(({ place }) => place) }),
    );
    return some.filter(({ place }) => mended.includes(place));
  }

  /** The first `high` files mend these places, and the first `low` do not. */
  function search(low: number, high: number, some: Breakage[]): void {
    const [file] = candidates[low] ?? [];
    if (some.length === 0 || file === undefined || attempts > MAX_ATTEMPTS) return;
    if (high === low + 1) return some.forEach(({ place }) => mending.set(place, file));
    // The first file is tried alone, as it is usually the one.
    const middle = low === 0 ? 1 : (low + high) >> 1;
    const mended = mendedWith(middle, some);
    search(low, middle, mended);
    const rest = some.filter((each) => !mended.includes(each));
    search(middle, high, rest);
  }

  if (candidates.length > 0) search(0, candidates.length, mendedWith(candidates.length, found));
  return mending;
}

/** The words of the names that the change starts to use, and that no file of the commit defines. */
function unknownWords({ changeSet, before, after }: Graphs): Set<string> {
  const names = changeSet.changes.flatMap(({ file, from }) => {
    const language = languageFor(after.node(file));
    const facts = language && parsedBy(language, after.facts(file));
    if (!facts) return [];
    return language.linker.newUndefinedNames(file, facts, parsedBy(language, before.facts(from ?? file)), after);
  });
  return new Set(names.flatMap(wordsIn));
}

/**
 * A name that the commit lacks may be a gem's, or a generated file's. If an untracked file defines it, the commit is
 * judged as if it had deleted that file. Such a finding never blocks, so a verdict depends on git's content alone.
 */
function usesOfUntracked(graphs: Graphs, untracked: string[]): Breakage[] {
  const files = new Set(untracked);
  const result = resultOf(graphs);
  const since = withFiles(graphs, read(graphs, untracked));
  const changed = graphs.changeSet.changes.map(({ file }) => file);
  const places = brokenFromTo(graphs, since, result, changed).filter(({ cause }) => files.has(cause));
  return withoutFaultsOf(graphs, baseOf(graphs), { since, result, places }).map((place) => ({
    since,
    place: { ...place, reason: 'is not in this commit', certainty: 'likely', cause: place.file, mendedBy: place.cause },
  }));
}

/** Looks at the work tree only if the change breaks something, or starts to use a name that the commit lacks. */
export function withUnstaged(graphs: Graphs, found: Breakage[]): BrokenReference[] {
  const words = unknownWords(graphs);
  if (found.length + words.size === 0) return [];
  const { project, after } = graphs;
  const files = listUnstaged(requireRepository(project), found.length > 0 ? 'and edits' : 'untracked');
  const mending = found.length > 0 ? mendingFiles(graphs, found, files) : undefined;
  const places = found.map(({ place }) => (mending?.has(place) ? { ...place, mendedBy: mending.get(place) } : place));

  const named = files.filter((file) => words.has(nameOf(file)) && !after.node(file));
  const isNew = ({ file, line }: BrokenReference) => !places.some((each) => each.file === file && each.line === line);
  const uses = named.length > 0 ? usesOfUntracked(graphs, named) : [];
  return [...places, ...uses.map(({ place }) => place).filter(isNew)];
}
