// What fails on the way from the deployed commit to the result of a change.
import { deployedAncestorOf } from '../git/deployed.js';
import { pathsOf } from '../graph/change.js';
import { compareText } from '../graph/collections.js';
import type { Dismissed, FoundHazard, Hazard } from '../graph/findings.js';

import { reasonToIgnore } from '../languages/ignore-comments.js';
import { ALL_LANGUAGES } from '../languages/index.js';
import type { Comparison, HazardCheck } from '../languages/language.js';
import { comparisonFor } from './comparison.js';
import { requireRepository } from './project.js';
import type { Analysis } from './selection.js';
import { baseOf, comparisonFromTo, resultOf, versionAt } from './versions.js';

const runHazardChecks = (checks: HazardCheck[], comparison: Comparison): FoundHazard[] =>
  checks.flatMap(({ id, find }) => find(comparison).map((hazard) => ({ ...hazard, check: id })));

/** On a branch, earlier commits are deployed together with this one. Their own hazards are not this change's. */
function hazardsSinceDeployed(analysis: Analysis): FoundHazard[] {
  const { project, changeSet, before, changes } = analysis;
  const comparison = comparisonFor(analysis);
  if (before.files().length === 0 || changes.some(({ status }) => status === 'named')) return [];
  const checks = ALL_LANGUAGES.flatMap((language) => language.hazardChecks(comparison)).filter(
    ({ id, concerns }) => project.config.checks[id] !== 'off' && concerns(comparison),
  );
  const { base, isOnBranch } = changeSet;
  const deployed =
    checks.length > 0 && isOnBranch && base
      ? deployedAncestorOf(requireRepository(project), base, project.config.baseBranch)
      : undefined;
  if (deployed === undefined || deployed === base) return runHazardChecks(checks, comparison);

  const running = versionAt(analysis, deployed);
  const paths = new Set(changes.flatMap(pathsOf));
  const found = runHazardChecks(checks, comparisonFromTo(analysis, running, resultOf(analysis))).filter(({ file }) =>
    paths.has(file),
  );
  const earlier =
    found.length > 0 ? runHazardChecks(checks, comparisonFromTo(analysis, running, baseOf(analysis))) : [];
  return found.filter(
    ({ check, subject }) => !earlier.some((each) => each.check === check && each.subject === subject),
  );
}

/** A removed file can hold no comment, so one in any changed file counts if its reason names what the hazard is about. */
function reasonToDismiss(
  { file, line, check, subject, isAssured }: FoundHazard,
  { after, changes, textsOf }: Comparison,
) {
  if (isAssured) return 'safety_assured';
  const nodes = changes.flatMap((change) => (after.node(change.file)?.language ? after.nodeOf(change.file) : []));
  const reasons = textsOf(nodes).flatMap((text, at) =>
    text.split('\n').flatMap((each, position) => {
      const reason = reasonToIgnore(each, check);
      const isBeside = nodes[at]?.file === file && [line, line - 1].includes(position + 1);
      return reason && (isBeside || reason.includes(subject)) ? reason : [];
    }),
  );
  return reasons[0];
}

export function hazardsIn(analysis: Analysis): { hazards: Hazard[]; dismissed: Dismissed[] } {
  const [hazards, dismissed]: [Hazard[], Dismissed[]] = [[], []];
  for (const found of hazardsSinceDeployed(analysis).toSorted(
    (a, b) => compareText(a.file, b.file) || a.line - b.line,
  )) {
    const { file, line, check, reason, remedy } = found;
    const excuse = reasonToDismiss(found, comparisonFor(analysis));
    if (excuse === undefined) hazards.push({ file, line, check, reason, remedy });
    else dismissed.push({ file, line, check, reason: excuse });
  }
  return { hazards, dismissed };
}
