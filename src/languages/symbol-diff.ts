// Symbol granularity: has each file's language compare its two versions, and follow the marks that result.
import type { Change } from '../graph/change.js';
import { memoize, perObject } from '../graph/collections.js';
import { NO_STEP, WHOLE, type ChangedSymbol, type MarkSet, type SymbolDiff, type Step } from '../graph/marks.js';
import type { Facts, Graph, LanguageName } from '../graph/types.js';
import { ALL_LANGUAGES, dialectOf, languageFor, LANGUAGES } from './index.js';
import type { Comparison, Language, Version } from './language.js';
import type { LinkerSetup } from './linker.js';

export function createSymbolDiff(comparison: Comparison, read: LinkerSetup['read']): SymbolDiff {
  const { before, after, graph, changes } = comparison;
  const propagateIn = memoize((language: LanguageName) => LANGUAGES[language].impact.propagate(comparison));

  /** A file's version in a graph; undefined if the graph has no facts for it. */
  function versionIn(side: Graph, file: string): Version<Facts> | undefined {
    const facts = side.facts(file);
    return facts && { file, oid: side.nodeOf(file).oid, facts, graph: side };
  }

  function compare(old: Version<Facts>, now: Version<Facts>, { parser, diff }: Language<Facts>) {
    const isFullyParsed = ({ facts }: Version<Facts>) => !facts.problem && parser.isParsed(facts);
    return isFullyParsed(old) && isFullyParsed(now) ? diff.compare(old, now, comparison) : undefined;
  }

  function asIfEdited(file: string, symbol: string): ChangedSymbol[] {
    const [diff, now] = [languageFor(after.node(file))?.diff, versionIn(after, file)];
    if (!diff || !now) return [];
    const named = diff.symbolsIn(now.facts).filter(({ spellings }) => spellings[0] === symbol);
    const unknownEdit = { ...comparison, editOf: () => ({ problem: 'there is no edit to look at' }) };
    return named.flatMap(({ altered }) => diff.compare({ ...now, facts: altered() }, now, unknownEdit));
  }

  /** After a merge, a symbol is this change's own only if it differs from the other parents too. */
  function symbolsOf(change: Change): ChangedSymbol[] | undefined {
    const { file, from = file, status, known = [] } = change;
    const language = after.node(file)?.language;
    if (status === 'named') return change.symbols?.flatMap((symbol) => asIfEdited(file, symbol));
    if (!language || after.nodeOf(file).role === 'asset')
      return ALL_LANGUAGES.map((each) => each.diff.compareAsset?.(change, comparison)).find(Boolean);
    const old = before.node(from);
    const now = versionIn(after, file);
    const versions = [
      old?.language && old.role !== 'test' ? versionIn(before, from) : undefined,
      ...known.map((oid) => ({ file, oid, facts: read({ oid, dialect: dialectOf(file, language) }) })),
    ];
    const [first, ...others] = versions
      .map((version) => version && now && compare(version, now, LANGUAGES[language]))
      .filter((symbols) => symbols !== undefined);
    return first?.filter(({ name }) => others.every((symbols) => symbols.some((other) => other.name === name)));
  }

  const changedSymbols = memoize(symbolsOf);
  const moves = new Map(changes.flatMap((change) => (change.from === undefined ? [] : [[change.from, change]])));

  /** Whether a dependent finds a moved file at its new path. If so, the move itself does not affect it. */
  function findsMovedFile(file: string, dependent: string): boolean {
    const move = after.node(file) ? undefined : moves.get(file);
    return !!move && !!changedSymbols(move) && after.edges(dependent).some(({ to }) => to === move.file);
  }

  function propagate(file: string, marks: MarkSet, dependent: string): Step {
    const { language } = graph.nodeOf(dependent);
    if (!language || findsMovedFile(file, dependent)) return NO_STEP;
    // A language understands only its own marks, and those of assets if it compares assets. Others stand for the whole
    // file.
    const from = graph.nodeOf(file).language;
    const isUnderstood = from ? from === language : LANGUAGES[language].diff.compareAsset !== undefined;
    return propagateIn(language)(file, isUnderstood ? marks : WHOLE, dependent);
  }

  // Each cause is walked again on its own, which repeats many steps. So steps are memoized by the content of their
  // marks.
  const stepsOf = memoize((text: string) => {
    const marks = new Set(JSON.parse(text) as string[]);
    return memoize((file: string) => memoize((dependent: string) => propagate(file, marks, dependent)));
  });
  const steps = perObject((marks: MarkSet) => stepsOf(JSON.stringify([...marks])));
  return {
    symbolsOf: changedSymbols,
    propagate: (file, marks, dependent) => steps(marks)(file)(dependent),
  };
}
