// Leaves out of a push the edits that were accepted before: they are on a remote already, or their commit was
// overridden.
import { pathsOf, type Change } from '../graph/change.js';
import { groupBy, memoize } from '../graph/collections.js';
import type { BrokenLine, BrokenReference } from '../graph/findings.js';
import { lastNameOf, type ChangedSymbol, type SymbolDiff } from '../graph/marks.js';
import type { VerdictRules } from '../impact/verdict.js';
import { sourceLine } from '../languages/ignore-comments.js';
import type { Comparison } from '../languages/language.js';

/** An earlier edit of a file, from one blob to another. */
export interface AcceptedEdit extends Pick<Change, 'file' | 'before' | 'after'> {
  /** What it changed, where `before` is not known. */
  symbols?: string[];
}

/** The symbols that an earlier edit changed, and that have not changed again since. */
function acceptedSymbols(change: Change, { before, after, symbols }: AcceptedEdit, symbolDiff: SymbolDiff): string[] {
  const differingFrom = (blob: string | undefined) =>
    symbolDiff
      .symbolsOf(blob ? { ...change, known: [...(change.known ?? []), blob] } : change)
      ?.map(({ name }) => name) ?? [];
  const since = after === change.after ? [] : differingFrom(after);
  return (symbols ?? differingFrom(before)).filter((name) => !since.includes(name));
}

export interface Remainder<E> {
  changes: Change[];
  /** The same rules, without the accepted symbols and what those break. */
  rules: VerdictRules;
  /** The last edit that applied; undefined when none did. */
  used: E | undefined;
}

export function withoutAccepted<E extends AcceptedEdit>(
  changes: Change[],
  rules: VerdictRules,
  edits: E[],
  { textsOf }: Comparison,
): Remainder<E> {
  const { symbolDiff } = rules;
  const byFile = groupBy(edits, ({ file }) => file);
  const remaining = new Map<Change, ChangedSymbol[] | undefined>();
  const acceptedNames = new Set<string>();
  let used: E | undefined;

  for (const change of changes) {
    let symbols = symbolDiff?.symbolsOf(change);
    let isAccepted = false;
    for (const edit of byFile.get(change.file) ?? []) {
      // An override covers only the symbols that it lists. Others in the same blob came from a commit that skipped the
      // hook.
      const isPartial = symbols && edit.symbols && change.from === undefined;
      const isWhole =
        edit.after === change.after && !isPartial && (!symbols || !edit.before || edit.before === change.before);
      const names = symbolDiff && symbols && edit.after ? acceptedSymbols(change, edit, symbolDiff) : [];
      for (const name of names) acceptedNames.add(`${change.file} ${lastNameOf(name)}`);
      if (isWhole || symbols?.some(({ name }) => names.includes(name))) used = edit;
      isAccepted ||= isWhole;
      symbols = symbols?.filter(({ name }) => !names.includes(name));
    }
    for (const { name } of symbols ?? []) acceptedNames.delete(`${change.file} ${lastNameOf(name)}`);
    if (!isAccepted) remaining.set(change, symbols);
  }
  const rest = symbolDiff && {
    ...symbolDiff,
    symbolsOf: (change: Change) => (remaining.has(change) ? remaining.get(change) : symbolDiff.symbolsOf(change)),
  };
  const isLeft = (change: Change) => remaining.has(change) && remaining.get(change)?.length !== 0;
  const acceptedFiles = new Set(
    changes.filter((change) => byFile.has(change.file) && !isLeft(change)).flatMap(pathsOf),
  );
  const isLeftByName = ({ cause, symbol }: BrokenReference) =>
    !acceptedFiles.has(cause) && !acceptedNames.has(`${cause} ${lastNameOf(symbol)}`);

  const linesOf = memoize((oid: string) => new Set(textsOf([{ oid }]).join('').split('\n').map(sourceLine)));
  function isReported(finding: BrokenLine): boolean {
    const isIn = (oid: string | undefined) => oid !== undefined && linesOf(oid).has(finding.source);
    const change = changes.find(({ file }) => file === finding.file && file === finding.cause && byFile.has(file));
    if (!change || isIn(change.before)) return isLeftByName(finding);
    // The symbol of a fault in new code is not one that the change declares. It was accepted if its line was.
    const edit = byFile.get(change.file)?.findLast(({ after }) => after !== change.after && isIn(after));
    used = edit ?? used;
    return !edit && !acceptedFiles.has(change.file);
  }

  const hazards = rules.findings.hazards.filter(({ file }) => !acceptedFiles.has(file));
  const findings = { ...rules.findings, broken: rules.findings.broken.filter(isReported), hazards };
  const broken = rules.broken.filter(isLeftByName);
  return { changes: [...remaining.keys()], rules: { ...rules, symbolDiff: rest, broken, findings }, used };
}
