// Renders the verdict as text.
import { isCertain } from '../graph/findings.js';
import { BRIEF_CAUSES, isAboutServices, type Unanalyzed, type Verdict } from '../impact/verdict.js';
import { dismissedLines, IGNORE_STEP, isCut, renderBroken } from './broken.js';
import { entrySummary, ownerLabels } from './entry-points.js';
import { count, listed, printable } from './escape.js';
import { hidesHazards, renderHazards } from './hazards.js';
import { briefReach, callSiteLines, fullReach, SHOWN_BRANCHES, UNNOTICEABLE } from './reach.js';
import { capped, nextSteps, paragraphs, type Style } from './style.js';
import { branches } from './tree.js';

export interface VerdictView {
  style: Style;
  verbose?: boolean;
  /** The command that shows everything. */
  seeAll?: string;
  /** The git command that was stopped. */
  stopped?: 'commit' | 'commit -a' | 'merge' | 'push';
}

const SCREEN_HEIGHT = 24;
/** The findings get this many lines however long the rest of the report is. */
const MIN_ROOM = 8;

const isOverThreshold = ({ count: reached, blocksAt }: Verdict) => reached >= (blocksAt ?? Infinity);

/** `2 certain breaks`, if an override for a wide change lets those through too. */
function breaksBesideCount(verdict: Verdict): string | undefined {
  const { length } = verdict.broken.filter(isCertain);
  return length > 0 && isOverThreshold(verdict) ? count(length, 'certain break') : undefined;
}

function overrideLabel({ reason, atCommit }: NonNullable<Verdict['override']>): string {
  const label = atCommit ? 'overridden at commit' : 'overridden by KASKD_OVERRIDE';
  return /^(1|true|yes)$/i.test(reason) ? label : `${label}: ${printable(reason)}`;
}

export function verdictSummary(verdict: Verdict, style: Style): string {
  const { scope, severity, action, blocksAt, unit, unanalyzed } = verdict;
  const isForCount = action === 'warn' || (action !== 'pass' && isOverThreshold(verdict));
  const breaks = breaksBesideCount(verdict);
  const limit = blocksAt !== null && isForCount ? ` (blocks at ${blocksAt})` : '';
  const parts = [
    style.bold(style.severity[severity](scope)),
    style.severity[severity](severity),
    `${count(verdict.count, unit)} affected${limit}`,
    ...(action === 'block' && !isForCount
      ? [verdict.broken.some(isCertain) ? 'blocked for what it breaks' : 'blocked for a hazard']
      : []),
    ...(verdict.override ? [overrideLabel(verdict.override)] : []),
    ...(verdict.override && breaks ? [style.severity.critical(`the override also lets ${breaks} through`)] : []),
    ...(unanalyzed.length > 0 ? [`${count(unanalyzed.length, 'file')} not analysed`] : []),
  ];
  return parts.join(' · ');
}

const headline = (verdict: Verdict, style: Style) => `${style.bold('kaskd')}  ${verdictSummary(verdict, style)}`;

export const unanalyzedLines = (files: Unanalyzed[], limit: number): string[] =>
  capped(
    files.map(({ file, reason }) => `Not analysed: ${printable(file)} (${printable(reason)})`),
    limit,
    (rest) => `Not analysed: ${rest} more`,
  );

function uncountedLines({ uncounted, thresholds }: Verdict): string[] {
  if (uncounted.length < thresholds.high) return [];
  const [source, another] = new Set(uncounted.map(({ via }) => via));
  return [
    `${uncounted.length} files that are not services also use ${source !== undefined && another === undefined ? printable(source) : 'the changed code'} directly (not counted)`,
  ];
}

/** `the change to #log reaches 2 that kaskd can see; BaseService itself reaches 900 services`. */
function narrowingLines({ narrowedFrom, changed, count: reached, unit, broken }: Verdict): string[] {
  if (!narrowedFrom || broken.length > 0) return [];
  const { widest } = narrowedFrom;
  const symbols = changed.find(({ file }) => file === widest.file)?.symbols;
  const isUnnoticeable = reached === 0 && changed.every((change) => !change.symbols?.length) && symbols !== undefined;
  const subject = changed.length === 1 && symbols ? `the change to ${listed(symbols, 2)}` : 'this change';
  const what = isUnnoticeable
    ? `this changes ${UNNOTICEABLE}`
    : `${subject} reaches ${reached || 'nothing'} that kaskd can see`;
  return [`${what}; ${printable(widest.name)} itself reaches ${count(widest.count, unit)}`];
}

const appWideLines = ({ appWide }: Verdict, limit: number): string[] =>
  capped(
    appWide.map(({ file, reason }) => `App-wide: ${printable(file)} (${reason})`),
    limit,
    (rest) => `App-wide: ${rest} more`,
  );

export const verdictRemarks = (verdict: Verdict, verbose: boolean): string[] => [
  ...appWideLines(verdict, verbose ? Infinity : 2),
  ...(verbose ? narrowingLines(verdict) : uncountedLines(verdict)),
  ...dismissedLines(verdict.dismissed, verbose ? Infinity : 2),
  ...unanalyzedLines(verdict.unanalyzed, verbose ? Infinity : 2),
  ...verdict.notes.map(printable),
];

const indented = (lines: string[]) => lines.map((line) => line && `  ${line}`);

function entryPointAndOwnerLines({ entryPoints, owners }: Verdict, { style, verbose }: VerdictView): string[] {
  const listing = entryPoints.map(({ name, file }) => `${printable(name)}  ${style.dim(printable(file))}`);
  return [
    ...(entryPoints.length > 0
      ? [`Entry points  ${entrySummary(entryPoints)}`, ...(verbose ? branches(listing) : [])]
      : []),
    ...(owners.length > 0 ? [`Owners        ${listed(ownerLabels(owners), verbose ? Infinity : SHOWN_BRANCHES)}`] : []),
  ];
}

/** Git leaves a blocked merge in the index, and a commit concludes it. */
const MERGE_STEPS: [string, string][] = [
  ['Fix it, then', 'git add FILE && git commit'],
  ['Undo the merge', 'git merge --abort'],
  ['Merge anyway', 'KASKD_OVERRIDE=1 git commit'],
];

function stepLines(verdict: Verdict, { style, verbose, seeAll, stopped }: VerdictView, hasMore: boolean): string[] {
  const steps: [string, string][] = [];
  if (seeAll && !verbose && hasMore) steps.push(['See all', seeAll]);
  if (verdict.action !== 'block' || !stopped) return nextSteps(steps, style);
  const [first] = [...verdict.broken, ...verdict.hazards];
  const [label, advice] = IGNORE_STEP;
  if (first && !isOverThreshold(verdict)) steps.push([label, advice.replace('CHECK', first.check)]);
  if (stopped === 'merge') steps.push(...MERGE_STEPS);
  else steps.push([stopped === 'push' ? 'Push anyway' : 'Commit anyway', `KASKD_OVERRIDE=1 git ${stopped}`]);
  const breaks = breaksBesideCount(verdict);
  const warning = breaks ? [`  ${style.severity.critical(`An override would also let ${breaks} through.`)}`] : [];
  return [...warning, ...nextSteps(steps, style)];
}

const sections = (...texts: string[]) => texts.filter(Boolean).join('\n');

/** Puts the findings above the rest of a report, as many as fit on the screen with it. */
function withFindings({ broken, hazards }: Verdict, view: VerdictView, report: (hasMore: boolean) => string): string {
  const rest = (hasMore: boolean) => sections(renderHazards(hazards, view), report(hasMore || hidesHazards(hazards)));
  // The findings have a headline, and an empty line above and below them.
  const roomAbove = (text: string) => Math.max(MIN_ROOM, SCREEN_HEIGHT - text.split('\n').length - 2);
  const below = rest(!view.verbose && isCut(broken, roomAbove(rest(false))));
  return sections(renderBroken(broken, { ...view, room: view.verbose ? Infinity : roomAbove(below) }), below);
}

/** How many causes are shown with their branches, and how many call sites. */
interface Layout {
  trees: number;
  callSites: number;
}

const SHORTEST: Layout = { trees: 0, callSites: 2 };

/** A short report takes the first of these that fits on the screen. */
const LAYOUTS: Layout[] = [
  { trees: BRIEF_CAUSES, callSites: 5 },
  { trees: 1, callSites: 5 },
  { trees: 0, callSites: 5 },
  { trees: 0, callSites: 3 },
];

export function renderVerdict(verdict: Verdict, view: VerdictView): string {
  const { style, verbose } = view;
  if (verdict.override?.atCommit) return withFindings(verdict, view, () => `${headline(verdict, style)}\n`);
  if (verdict.changed.length + verdict.broken.length === 0)
    return `${headline(verdict, style)}\n\n  Nothing has changed.\n`;
  const hasMoreReach = verdict.count + verdict.uncounted.length > SHOWN_BRANCHES || verdict.entryPoints.length > 0;
  const reportIn = ({ trees, callSites }: Layout, hasMore: boolean) =>
    paragraphs(
      [headline(verdict, style)],
      indented(verbose ? fullReach(verdict, style) : briefReach(verdict, style, trees)),
      indented(callSiteLines(verdict, view, callSites)),
      indented(entryPointAndOwnerLines(verdict, view)),
      indented(verdictRemarks(verdict, verbose === true)),
      stepLines(verdict, view, hasMore || hasMoreReach),
    );
  const findings = sections(
    renderBroken(verdict.broken, { ...view, room: MIN_ROOM }),
    renderHazards(verdict.hazards, view),
  );
  const fits = (each: Layout) => sections(findings, reportIn(each, true)).split('\n').length <= SCREEN_HEIGHT;
  const layout = LAYOUTS.find((each) => verbose || fits(each)) ?? SHORTEST;
  return withFindings(verdict, view, (hasMore) => reportIn(layout, hasMore));
}

/** A hook's output for a change that passes. It is empty unless there is something to do. */
export function renderPass(
  verdict: Verdict,
  view: VerdictView,
  isWorthMentioning: (file: Unanalyzed) => boolean,
  more: string[],
): string {
  const { unanalyzed } = verdict;
  const lines = [
    ...appWideLines(verdict, 2),

    ...unanalyzedLines(unanalyzed.filter(isWorthMentioning), 2),
    ...verdict.notes.filter((note) => !isAboutServices(note)).map(printable),
    ...more,
  ];
  const remarks = lines.map((line) => `${view.style.bold('kaskd')}  ${line}`);
  return withFindings(verdict, view, (hasMore) => paragraphs(stepLines(verdict, view, hasMore), remarks));
}
