// What a check is, and the loop that runs a language's checks.
import type { BrokenReference, CheckId } from '../graph/findings.js';

/** What a check says of one use. */
export type Finding = Pick<BrokenReference, 'symbol' | 'reason' | 'certainty' | 'cause'>;

/**
 * One kind of name, such as a method or a template. `Context` is the language's model on both sides of the change, and
 * `Source` is one file with its call sites.
 */
export interface Check<Context, Source, Use extends { line: number } = { line: number }> {
  id: CheckId;
  /**
   * Looks at the declarations that the change removes or alters, and gives the files that may use them. Each file
   * costs a parse, so a change that takes no such name away must give none.
   */
  candidates(context: Context): Iterable<string>;
  /** Where a file uses such a name. */
  uses(source: Source, context: Context): Use[];
  /** Asks the model what a use means before and after the change. Undefined unless the change breaks it. */
  judge(use: Use, source: Source, context: Context): Finding | undefined;
}

/**
 * `read` parses files of the new snapshot, and leaves out those that it cannot. Each file is read once for all checks.
 */
export function runChecks<Context, Source extends { file: string }>(
  checks: readonly Check<Context, Source>[],
  context: Context,
  read: (files: string[]) => Iterable<Source>,
): BrokenReference[] {
  const active = checks.map((check) => ({ check, files: new Set(check.candidates(context)) }));
  const broken: BrokenReference[] = [];
  for (const source of read([...new Set(active.flatMap(({ files }) => [...files]))])) {
    for (const { check } of active.filter(({ files }) => files.has(source.file))) {
      for (const use of check.uses(source, context)) {
        const finding = check.judge(use, source, context);
        if (finding) broken.push({ file: source.file, line: use.line, ...finding, check: check.id });
      }
    }
  }
  return broken;
}
