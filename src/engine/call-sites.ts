// The direct uses of what a change alters, on the lines that it did not touch: what a reader should look at.
import { pathsOf, type Change } from '../graph/change.js';
import { compareText, memoize } from '../graph/collections.js';
import type { CallSite } from '../graph/findings.js';
import { lastNameOf, marksOfSymbols, NO_STEP, WHOLE_FILE, type ChangedSymbol, type Propagate } from '../graph/marks.js';
import { isRated } from '../impact/reach.js';
import { isProduct } from '../impact/unseen.js';
import type { Verdict } from '../impact/verdict.js';
import { sourceLine } from '../languages/ignore-comments.js';
import { languageFor } from '../languages/index.js';
import { uncountedMatcher } from '../languages/roles.js';
import { comparisonFor, symbolDiffFor } from './comparison.js';
import type { Analysis } from './selection.js';
import { howTested, TESTED } from './tested.js';
import { directUsers, linesOfEdges, namedUses, namesReached } from './users.js';

/** Exact lines cost a parse of each file. Past this many files, the lines of their edges are given instead. */
const MAX_PARSED = 200;

/** A hook shows a few call sites, and so reads only this many files. */
const BRIEF_FILES = 5;

/** A file that uses one changed file. */
interface User {
  file: string;
  /** The file that it takes the names from. */
  source: string;
  /** Empty if all of `source` counts as changed. */
  names: string[];
  /** The changed symbol behind one of `names`. Without a name, the one that reaches furthest. */
  symbolBehind(name?: string): string;
}

function usersOfChange(change: Change, { changed, causes }: Verdict, analysis: Analysis): User[] {
  const { graph, after, project } = analysis;
  const symbolDiff = symbolDiffFor(analysis);
  const listed = changed.find(({ file }) => file === change.file)?.symbols;
  const symbols = listed && symbolDiff.symbolsOf(change)?.filter(({ name }) => listed.includes(name));
  const node = graph.nodeOf(change.file);
  const namesMarked = languageFor(node)?.explore.namesMarked ?? (() => []);
  const namesOf = memoize(({ marks }: ChangedSymbol) => new Set(namesMarked(marks)));
  const widest = causes.find(({ file }) => file === change.file)?.symbol?.name;

  const symbolBehind = memoize((name?: string) => {
    const leading = symbols?.filter((each) => name !== undefined && namesOf(each).has(name)) ?? [];
    const candidates = leading.length > 0 ? leading : (symbols ?? []).filter(({ marks }) => marks.size > 0);
    const symbol =
      candidates.find((each) => lastNameOf(each.name) === name) ??
      candidates.find((each) => each.name === widest) ??
      candidates[0];
    if (!symbol || symbol.marks.has(WHOLE_FILE)) return node.name;
    return /^[#.]/.test(symbol.name) && node.name !== node.file ? node.name + symbol.name : symbol.name;
  });

  const paths = pathsOf(change).filter((file) => isRated(graph, file));
  const seeds = paths.map((file) => ({ file, marks: marksOfSymbols(file === change.file ? symbols : undefined) }));
  const isUncounted = uncountedMatcher(project.config.uncountedGlobs);
  const isWanted = (file: string) =>
    !paths.includes(file) && after.node(file) && isProduct(graph, file) && !isUncounted(file);
  const propagate: Propagate = (file, marks, user) =>
    graph.nodeOf(user).role === 'test' ? NO_STEP : symbolDiff.propagate(file, marks, user);
  return [...directUsers(graph, seeds, propagate, true)].flatMap(([file, { file: source, marks }]) => {
    const names = namesReached(marks, file, source, graph);
    return isWanted(file) ? { file, source, names, symbolBehind } : [];
  });
}

const linesOf = (text = '') => text.split('\n');

function placesIn(users: User[], analysis: Analysis): Omit<CallSite, 'tested'>[] {
  const { after, changes } = analysis;
  const comparison = comparisonFor(analysis);
  const uses = namedUses(users.slice(0, MAX_PARSED), comparison);
  const texts = comparison.textsOf(users.map(({ file }) => after.nodeOf(file)));
  const edits = new Map(changes.flatMap((change) => (change.status === 'named' ? [] : [[change.file, change]])));

  return users.flatMap(({ file, source, symbolBehind }, at) => {
    const named = uses[at] ?? [];
    const found =
      named.length > 0 ? named : linesOfEdges(after, file, source).map((line) => ({ line, name: undefined }));
    const [lines, edit] = [linesOf(texts[at]), edits.get(file)];
    const oldLines =
      edit && new Set(edit.before ? linesOf(comparison.textsOf([{ oid: edit.before }])[0]).map(sourceLine) : []);
    return found
      .map(({ line, name }) => ({ file, line, symbol: symbolBehind(name), source: sourceLine(lines[line - 1]) }))
      .filter((place) => oldLines?.has(place.source) ?? true)
      .toSorted((a, b) => a.line - b.line);
  });
}

/**
 * The least tested files come first, and among equals those that the change leaves alone. With `isBrief` it finds only
 * what a hook prints: nothing for a change that passes, and otherwise the first few uses of the causes.
 */
export async function withCallSites(verdict: Verdict, analysis: Analysis, isBrief: boolean): Promise<Verdict> {
  const { changeSet, changes } = analysis;
  const shown = new Set((isBrief ? verdict.causes : verdict.changed).map(({ file }) => file));
  const users = changes
    .filter((change) => pathsOf(change).some((file) => shown.has(file)) && isRated(analysis.graph, change.file))
    .flatMap((change) => usersOfChange(change, verdict, analysis));
  if (users.length === 0) return verdict;

  const tested = await howTested([...new Set(users.map(({ file }) => file))], analysis);
  const rankOf = ({ file }: User) => TESTED.indexOf(tested.get(file) ?? 'not at all');
  const isChanged = (file: string) => changeSet.edits.has(file);
  const ordered = users.toSorted(
    (a, b) =>
      rankOf(a) - rankOf(b) || Number(isChanged(a.file)) - Number(isChanged(b.file)) || compareText(a.file, b.file),
  );
  // A changed file may have no untouched use, so it does not take up one of a hook's few files.
  const last = isBrief ? ordered.filter(({ file }) => !isChanged(file))[BRIEF_FILES - 1] : undefined;
  const places = placesIn(last ? ordered.slice(0, ordered.indexOf(last) + 1) : ordered, analysis);
  const callSites = new Map<string, CallSite>();
  for (const { file, line, symbol, source } of places) {
    const key = `${line} ${file}`;
    if (!callSites.has(key))
      callSites.set(key, { file, line, symbol, tested: tested.get(file) !== 'not at all', source });
  }
  return { ...verdict, callSites: [...callSites.values()] };
}
