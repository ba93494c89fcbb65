// What a check is, and the loop that runs a language's checks.
import { pathsOf } from '../graph/change.js';
import type { BrokenReference, CheckId } from '../graph/findings.js';
import type { Comparison } from './language.js';

/** What a check says of one use. */
export type Finding = Pick<BrokenReference, 'symbol' | 'reason' | 'certainty' | 'cause'>;

/** A use that does not resolve in the snapshot of its own file. */
export interface Unresolved extends Omit<Finding, 'cause'> {
  line: number;
  /**
   * What is wrong, without saying where: the same fault must have the same key on another line or in a moved file.
   * By default it is the symbol.
   */
  key?: string;
}

/**
 * One kind of name, such as a method or a template. `Context` is the language's model on both sides of the change, and
 * `Source` is one file with its call sites. A check works from two sides, and may leave out either.
 */
export interface Check<Context, Source, Use extends { line: number } = { line: number }> {
  id: CheckId;

  // For the names that a change removes or alters.
  /**
   * Looks at the declarations that the change removes or alters, and gives the files that may use them. Each file
   * costs a parse, so a change that takes no such name away must give none.
   */
  candidates?(context: Context): Iterable<string>;
  /** Where a file uses such a name. */
  uses?(source: Source, context: Context): Use[];
  /** Asks the model what a use means before and after the change. Undefined unless the change breaks it. */
  judge?(use: Use, source: Source, context: Context): Finding | undefined;

  // For new code, and for `audit`.
  /**
   * The uses in a file that do not resolve. It is asked about each changed file. If it finds any, it is asked about
   * their old versions too, so that a fault which was there before is not reported.
   */
  unresolved?(source: Source, context: Context): Unresolved[];
  /** Says from the ordinary facts alone whether a changed file is worth parsing for `unresolved`. By default it is. */
  mayHaveUnresolved?(file: string, context: Context): boolean;
}

/** Parses files of one snapshot, and leaves out those that are in another language or cannot be read. */
export type SourceReader<Source> = (files: string[], side: 'before' | 'after') => Iterable<Source>;

/** Each file is read once for all checks. */
export function runChecks<Context, Source extends { file: string }>(
  checks: readonly Check<Context, Source>[],
  context: Context,
  { changes, isAudit, onlyIn }: Comparison,
  read: SourceReader<Source>,
): BrokenReference[] {
  const changed = changes.map(({ file }) => file);
  const isNew = (check: Check<Context, Source>) => (file: string) =>
    check.unresolved && (check.mayHaveUnresolved?.(file, context) ?? true);
  const newCode = new Map(checks.map((check) => [check, new Set(changed.filter(isNew(check)))]));
  const candidates = new Map(checks.map((check) => [check, new Set(isAudit ? [] : check.candidates?.(context))]));
  const files = new Set([...candidates.values(), ...newCode.values()].flatMap((each) => [...each]));
  const broken: BrokenReference[] = [];
  const unresolved: { check: Check<Context, Source>; file: string; fault: Unresolved }[] = [];

  for (const source of read(
    [...files].filter((file) => onlyIn?.has(file) ?? true),
    'after',
  )) {
    const { file } = source;
    for (const check of checks) {
      for (const use of candidates.get(check)?.has(file) ? (check.uses?.(source, context) ?? []) : []) {
        const finding = check.judge?.(use, source, context);
        if (finding) broken.push({ file, line: use.line, ...finding, check: check.id });
      }
      for (const fault of newCode.get(check)?.has(file) ? (check.unresolved?.(source, context) ?? []) : [])
        unresolved.push({ check, file, fault });
    }
  }

  // A fault may have moved from any of the changed files.
  const keyOf = ({ id }: Check<Context, Source>, { key, symbol }: Unresolved) => `${id} ${key ?? symbol}`;
  const oldFaults = new Set<string>();
  const checksWithFaults = new Set(isAudit ? [] : unresolved.map(({ check }) => check));
  for (const source of checksWithFaults.size > 0 ? read(changes.flatMap(pathsOf), 'before') : [])
    for (const check of checksWithFaults)
      for (const fault of check.unresolved?.(source, context) ?? []) oldFaults.add(keyOf(check, fault));

  // What the first side has found says more, since it knows what the name used to mean.
  const places = new Set(broken.map(({ file, line }) => `${line} ${file}`));
  for (const { check, file, fault } of unresolved) {
    const { line, symbol, reason, certainty } = fault;
    if (oldFaults.has(keyOf(check, fault)) || places.has(`${line} ${file}`)) continue;
    broken.push({ file, line, symbol, reason, certainty, cause: file, check: check.id });
  }
  return broken;
}
