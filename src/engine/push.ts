// The verdict on one pushed ref.
import { publishedEdits } from '../git/published.js';
import type { PushedRef } from '../git/push.js';
import { verdictOf, type Verdict } from '../impact/verdict.js';
import { withoutAccepted } from './accepted-edits.js';
import { overriddenEdits } from './overrides.js';
import { requireRepository } from './project.js';
import type { Analysis } from './selection.js';
import { comparisonFor, verdictRules } from './verdict.js';

/** Edits that were accepted before do not count. Finding them is slow, so it is done only if the hook would print. */
export function judgePush(
  analysis: Analysis,
  { changeSet: { base }, published }: PushedRef,
  isBrief: boolean,
): Verdict {
  const { project } = analysis;
  const repository = requireRepository(project);
  const files = analysis.changes.map(({ file }) => file);
  const all = { changes: analysis.changes, rules: verdictRules(analysis, project.config.prePush, isBrief) };
  const verdictOn = ({ changes, rules }: typeof all) => verdictOf(analysis.graph, changes, rules);
  const isBlocked = ({ changes, rules }: typeof all) =>
    verdictOn({ changes, rules: { ...rules, isBrief: true, entryPointsOf: () => [] } }).action === 'block';

  const whole = verdictOn(all);
  if (whole.action === 'pass' && whole.broken.length + whole.appWide.length === 0) return whole;
  const own = withoutAccepted(
    all.changes,
    all.rules,
    base ? publishedEdits(repository, base, published, files) : [],
    comparisonFor(analysis),
  );
  const verdict = own.used ? { ...verdictOn(own), narrowedFrom: undefined } : whole;
  if (verdict.action !== 'block') return verdict;

  const rest = withoutAccepted(
    own.changes,
    own.rules,
    overriddenEdits(repository, new Set(files)),
    comparisonFor(analysis),
  );
  if (!rest.used || (rest.changes.length > 0 && isBlocked(rest))) return verdict;
  return { ...verdict, action: 'overridden', override: { reason: rest.used.reason, atCommit: true } };
}
