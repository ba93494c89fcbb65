import type { ReachRules } from '../impact/reach.js';
import type { Actions } from '../impact/severity.js';
import { verdictOf, type Verdict, type VerdictRules } from '../impact/verdict.js';
import { brokenBy } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import { createNarrowing } from '../languages/narrowing.js';
import { withOverride } from './overrides.js';
import type { Analysis, Selection } from './selection.js';

const comparisonFor = (analysis: Analysis) => comparisonOf(analysis, analysis.changes, analysis.project.facts.getAll);

export function reachRules(analysis: Analysis): ReachRules {
  const { config, facts } = analysis.project;
  const narrowing = config.granularity === 'symbol' ? createNarrowing(comparisonFor(analysis), facts.get) : undefined;
  return { maxDepth: config.maxDepth, narrowing };
}

export const verdictRules = (analysis: Analysis, actions: Actions, isBrief: boolean): VerdictRules => ({
  ...reachRules(analysis),
  thresholds: analysis.project.config.thresholds,
  actions,
  isBrief,
  broken: actions.broken === 'off' ? [] : brokenBy(comparisonFor(analysis)),
});

export const judge = (analysis: Analysis, actions: Actions, isBrief = false): Verdict =>
  verdictOf(analysis.graph, analysis.changes, verdictRules(analysis, actions, isBrief));

/** A range of commits is judged as a push would be, and anything else as a commit. */
export function checkSelection(analysis: Analysis, selection: Selection): Verdict {
  const { prePush, preCommit } = analysis.project.config;
  return withOverride(judge(analysis, selection.kind === 'range' ? prePush : preCommit));
}
