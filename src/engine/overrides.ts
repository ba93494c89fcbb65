// KASKD_OVERRIDE, and how a push knows what was overridden when it was committed.
import { isSwitchedOn } from '../config/switches.js';
import { appendOverride, commitFinder, readOverrides, type Override } from '../git/override-log.js';
import type { Repository } from '../git/repository.js';
import { plainDiff } from '../git/trees.js';
import type { BrokenReference } from '../graph/findings.js';
import { lazy } from '../graph/collections.js';
import type { Verdict } from '../impact/verdict.js';
import type { AcceptedEdit } from './accepted-edits.js';
import { requireRepository } from './project.js';
import type { Analysis } from './selection.js';

export function withOverride(verdict: Verdict): Verdict {
  const reason = process.env.KASKD_OVERRIDE;
  if (verdict.action !== 'block' || !reason || !isSwitchedOn(reason)) return verdict;
  return { ...verdict, action: 'overridden', override: { reason, atCommit: false } };
}

/** Does nothing unless `KASKD_OVERRIDE` has just lifted a block. */
export function logOverride({ project, changes }: Analysis, verdict: Verdict, hook: Override['hook']): void {
  const { override, count, severity, changed, broken } = verdict;
  if (!override || override.atCommit) return;
  const repository = requireRepository(project);
  const symbols = new Map(changed.map((each) => [each.file, each.symbols]));
  const files = changes.map(({ file, after }) => ({
    file: repository.prefix + file,
    blob: after ?? null,
    symbols: symbols.get(file),
  }));
  // Git tells the hook the date of the commit that it is about to make: `@1767225600 +0000`.
  const authorDate = hook === 'pre-commit' ? Number(/^@(\d+)/.exec(process.env.GIT_AUTHOR_DATE ?? '')?.[1]) : 0;
  const merged = broken.flatMap((place) =>
    place.merged ? { file: repository.prefix + place.file, symbol: place.symbol } : [],
  );
  const entry = {
    time: new Date().toISOString(),
    hook,
    reason: override.reason,
    count,
    severity,
    files,
    ...(merged.length > 0 && { merged }),
  };
  appendOverride(repository, authorDate ? { ...entry, head: repository.head, authorDate } : entry);
}

/** Makes a function that gives the reason of the override which let a merge break a place, if there was one. */
export function mergeOverrideFinder(repository: Repository): (place: BrokenReference) => string | undefined {
  const overrides = readOverrides(repository).filter(({ hook }) => hook !== 'pre-push');
  return ({ file, symbol }) =>
    overrides.findLast(({ merged }) =>
      merged?.some((place) => place.file === repository.prefix + file && place.symbol === symbol),
    )?.reason;
}

/** The edits to these files that were overridden at commit: as the hook saw them, and as they were then committed. */
export function overriddenEdits(
  repository: Repository,
  files: ReadonlySet<string>,
): (AcceptedEdit & { reason: string })[] {
  const { prefix } = repository;
  const commitOf = lazy(() => commitFinder(repository));
  return readOverrides(repository).flatMap((override) => {
    const { hook, reason, head } = override;
    const seen = override.files
      .filter(({ file }) => file.startsWith(prefix) && files.has(file.slice(prefix.length)))
      .map(({ file, blob, symbols }) => ({ file: file.slice(prefix.length), after: blob ?? undefined, symbols }));
    if (hook === 'pre-push' || seen.length === 0) return [];
    const commit = head && commitOf()(override);
    const committed = (commit && plainDiff(repository, head, commit)) || [];
    const rewritten = committed.filter(({ file, after }) =>
      seen.some((each) => each.file === file && each.after !== after),
    );
    return [...seen, ...rewritten].map((edit) => ({ ...edit, reason }));
  });
}
