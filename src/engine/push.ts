// The verdict on one pushed ref.
import { publishedEdits } from '../git/published.js';
import type { PushedRef } from '../git/push.js';
import { verdictOf, type Verdict } from '../impact/verdict.js';
import { withoutAccepted } from './accepted-edits.js';
import { withCallSites } from './call-sites.js';
import { comparisonFor } from './comparison.js';
import { withMissingContent } from './missing-content.js';
import { mergeOverrideFinder, overriddenEdits } from './overrides.js';
import { requireRepository } from './project.js';
import type { Analysis } from './selection.js';
import { verdictRules } from './verdict.js';

/** Edits that were accepted before do not count. Finding them is slow, so it is done only if the hook would print. */
function ratePush(analysis: Analysis, { changeSet: { base }, published }: PushedRef, isBrief: boolean): Verdict {
  const { project } = analysis;
  const repository = requireRepository(project);
  const files = analysis.changes.map(({ file }) => file);
  const all = { changes: analysis.changes, rules: verdictRules(analysis, project.config.prePush, isBrief) };
  const verdictOn = ({ changes, rules }: typeof all) => verdictOf(analysis.graph, changes, rules);
  const isBlocked = ({ changes, rules }: typeof all) =>
    verdictOn({ changes, rules: { ...rules, isBrief: true } }).action === 'block';

  const whole = verdictOn(all);
  if (whole.action === 'pass' && whole.broken.length + whole.appWide.length === 0) return whole;
  const own = withoutAccepted(
    all.changes,
    all.rules,
    base ? publishedEdits(repository, base, published, files) : [],
    comparisonFor(analysis),
  );
  // Each side of a merge may be published, but what they break together is new.
  const unpublished = new Set(own.rules.findings.broken);
  own.rules.findings.broken = all.rules.findings.broken.filter((place) => place.merged || unpublished.has(place));
  const verdict = own.used ? { ...verdictOn(own), narrowedFrom: undefined } : whole;
  if (verdict.action !== 'block') return verdict;

  const rest = withoutAccepted(
    own.changes,
    own.rules,
    overriddenEdits(repository, new Set(files)),
    comparisonFor(analysis),
  );
  const [{ findings }, reasonFor] = [rest.rules, mergeOverrideFinder(repository)];
  const reason = rest.used?.reason ?? findings.broken.map(reasonFor).find(Boolean);
  findings.broken = findings.broken.filter((place) => !reasonFor(place));
  if (reason === undefined || isBlocked(rest)) return verdict;
  return { ...verdict, action: 'overridden', override: { reason, atCommit: true } };
}

export const judgePush = (analysis: Analysis, pushed: PushedRef, isBrief: boolean): Promise<Verdict> =>
  withCallSites(withMissingContent(ratePush(analysis, pushed, isBrief), analysis, isBrief), analysis, isBrief);
