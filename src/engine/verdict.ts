import type { Change } from '../graph/change.js';
import { perObject } from '../graph/collections.js';
import type { ReachRules } from '../impact/reach.js';
import type { Actions } from '../impact/severity.js';
import { verdictOf, type Verdict, type VerdictRules } from '../impact/verdict.js';
import { appWideAmong } from '../languages/app-wide.js';

import type { Matcher } from '../languages/globs.js';
import { looseImportsAmong } from '../languages/loose-imports.js';
import { entryPointsOf } from '../languages/entry-points.js';

import { uncountedMatcher } from '../languages/roles.js';
import { brokenIn } from './broken.js';
import { withCallSites } from './call-sites.js';
import { comparisonFor, symbolDiffFor } from './comparison.js';
import { reportedFindings } from './findings.js';
import { hazardsIn } from './hazards.js';
import { lackOfContent, missingContentOf, withMissingContent } from './missing-content.js';
import { withOverride } from './overrides.js';
import { ownersFor } from './owners.js';
import type { Analysis, Selection } from './selection.js';

const faultsOf = perObject((analysis: Analysis) => [
  ...brokenIn(analysis, comparisonFor(analysis)),
  ...(analysis.faultsInTests ?? []),
]);

/** What is broken, risky to deploy or set aside. It needs no walk. */
export function findingsIn(analysis: Analysis, fallback: Actions['broken']): VerdictRules['findings'] {
  const findings = reportedFindings(faultsOf(analysis), comparisonFor(analysis), analysis.project.config, fallback);
  const { hazards, dismissed } = hazardsIn(analysis);
  return { ...findings, hazards, dismissed: [...findings.dismissed, ...dismissed] };
}

export function reachRules(analysis: Analysis): ReachRules & { isUncounted: Matcher } {
  const { config } = analysis.project;
  const isBySymbol = config.granularity === 'symbol' || analysis.changes.some(({ symbols }) => symbols);
  const symbolDiff = isBySymbol ? symbolDiffFor(analysis) : undefined;
  // In a large app without services nearly every file is two steps from every other, so the walk is kept shorter.
  const isFlat = !analysis.graph.hasServices() && analysis.graph.isLarge();
  const maxDepth = isFlat ? { ...config.maxDepth, ruby: config.fileDepth } : config.maxDepth;
  return { maxDepth, isUncounted: uncountedMatcher(config.uncountedGlobs), symbolDiff, broken: faultsOf(analysis) };
}

export function verdictRules(analysis: Analysis, actions: Actions, isBrief: boolean): VerdictRules {
  const { changes, project } = analysis;
  const rules = reachRules(analysis);
  const isOfApp = ({ file }: Change) => !/test|ignored/.test(project.classify(file).role) && !rules.isUncounted(file);
  return {
    ...rules,
    thresholds: project.config.thresholds,
    actions,
    checks: project.config.checks,
    findings: findingsIn(analysis, actions.broken),
    isBrief,
    entryPointsOf: (seeds) => entryPointsOf(seeds, comparisonFor(analysis), rules.isUncounted),
    ownersOf: (files) => ownersFor(files, analysis),
    appWide: appWideAmong(changes.filter(isOfApp), analysis),
    looseImportsOf: (files) => looseImportsAmong(files, analysis),
  };
}

/** The verdict without its call sites, which may take a second graph. */
export const rate = (analysis: Analysis, actions: Actions, isBrief = false): Verdict =>
  verdictOf(analysis.graph, analysis.changes, verdictRules(analysis, actions, isBrief));

export const judge = (analysis: Analysis, actions: Actions, isBrief = false): Promise<Verdict> =>
  withCallSites(withMissingContent(rate(analysis, actions, isBrief), analysis, isBrief), analysis, isBrief);

/** A range of commits is judged as a push would be, and anything else as a commit. */
export async function checkSelection(analysis: Analysis, selection: Selection): Promise<Verdict> {
  const { prePush, preCommit, checks } = analysis.project.config;
  const actions = selection.kind === 'range' ? prePush : preCommit;
  const verdict = await judge(analysis, actions);
  const findingsBlock = [actions.broken, ...Object.values(checks)].includes('block');
  if (findingsBlock && verdict.action !== 'block' && missingContentOf(analysis)?.isOfChange) throw lackOfContent();
  return withOverride(verdict);
}
