// Symbol granularity: joins each language's way of comparing two versions of a file and of following the difference.
import type { Change } from '../graph/change.js';
import { memoize, perObject } from '../graph/collections.js';
import { NO_STEP, WHOLE, type ChangedSymbol, type MarkSet, type SymbolDiff, type Step } from '../graph/marks.js';
import type { Facts, LanguageName } from '../graph/types.js';
import { ALL_LANGUAGES, dialectOf, languageFor, LANGUAGES } from './index.js';
import type { Comparison, Version } from './language.js';
import type { LinkerSetup } from './linker.js';

export function createSymbolDiff(comparison: Comparison, read: LinkerSetup['read']): SymbolDiff {
  const { before, after, graph, changes } = comparison;
  const propagateIn = memoize((language: LanguageName) => LANGUAGES[language].impact.propagate(comparison));

  function compare(old: Version<Facts>, file: string): ChangedSymbol[] | undefined {
    const language = languageFor(after.node(file))!;
    const now = { file, oid: after.node(file)!.oid, facts: after.facts(file)!, graph: after };
    const isWhole = ({ facts }: Version<Facts>) => !facts.problem && language.parser.isParsed(facts);
    return isWhole(old) && isWhole(now) ? language.diff.compare(old, now, comparison) : undefined;
  }

  function asIfEdited(file: string, symbol: string): ChangedSymbol[] {
    const language = languageFor(after.node(file))!;
    const now = { file, oid: after.node(file)!.oid, facts: after.facts(file)!, graph: after };
    const named = language.diff.symbolsIn(now.facts).filter(({ spellings }) => spellings[0] === symbol);
    const unknownEdit = { ...comparison, editOf: () => ({ problem: 'there is no edit to look at' }) };
    return named.flatMap(({ altered }) => language.diff.compare({ ...now, facts: altered() }, now, unknownEdit));
  }

  /** After a merge, a symbol is this change's own only if it differs from the other parents too. */
  function symbolsOf(change: Change): ChangedSymbol[] | undefined {
    const { file, from = file, status, known = [] } = change;
    const language = after.node(file)?.language;
    if (status === 'named') return change.symbols?.flatMap((symbol) => asIfEdited(file, symbol));
    if (!language || after.node(file)!.role === 'asset')
      return ALL_LANGUAGES.map((each) => each.diff.compareAsset?.(change, comparison)).find(Boolean);
    const old = before.node(from);
    const versions: Version<Facts>[] = [
      ...(old?.language && old.role !== 'test'
        ? [{ file: from, oid: old.oid, facts: before.facts(from)!, graph: before }]
        : []),
      ...known.map((oid) => ({ file, oid, facts: read({ oid, dialect: dialectOf(file, language) }) })),
    ];
    const [first, ...others] = versions.map((version) => compare(version, file)).filter((each) => each !== undefined);
    return first?.filter(({ name }) => others.every((symbols) => symbols.some((other) => other.name === name)));
  }

  const changedSymbols = memoize(symbolsOf);
  const moves = new Map(changes.flatMap((change) => (change.from === undefined ? [] : [[change.from, change]])));

  /** A user that still finds a moved file is reached by what has changed in it, and not by the move. */
  function hasFollowed(file: string, dependent: string): boolean {
    const move = after.node(file) ? undefined : moves.get(file);
    return !!move && !!changedSymbols(move) && after.edges(dependent).some(({ to }) => to === move.file);
  }

  function propagate(file: string, marks: MarkSet, dependent: string): Step {
    if (hasFollowed(file, dependent)) return NO_STEP;
    const language = graph.node(dependent)!.language!;
    // Marks mean something only in their own language, and an asset's only in one that compares assets.
    const from = graph.node(file)!.language;
    const isUnderstood = from ? from === language : LANGUAGES[language].diff.compareAsset !== undefined;
    return propagateIn(language)(file, isUnderstood ? marks : WHOLE, dependent);
  }

  // The walk for each cause takes many of the steps that the walk for the whole change took, with equal marks.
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
