// Renders the verdict as text.
import { groupBy } from '../graph/collections.js';
import { isCertain, type CallSite } from '../graph/findings.js';
import type { Cause } from '../impact/reach.js';
import {
  BRIEF_CAUSES,
  isAboutServices,
  type AffectedFile,
  type ChangedFile,
  type Unanalyzed,
  type Verdict,
} from '../impact/verdict.js';
import { dismissedLines, IGNORE_STEP, isCut, placeLines, renderBroken } from './broken.js';
import { entrySummary, ownerLabels } from './entry-points.js';
import { count, listed, printable } from './escape.js';
import { hidesHazards, renderHazards } from './hazards.js';
import { capped, nextSteps, paragraphs, type Style } from './style.js';
import { branches, forestOf, treeLines, type Forest } from './tree.js';

export interface VerdictView {
  style: Style;
  verbose?: boolean;
  /** The command that shows everything. */
  seeAll?: string;
  /** The git command that was stopped. */
  stopped?: 'commit' | 'commit -a' | 'merge' | 'push';
}

const SHOWN_BRANCHES = 3;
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

/** A Ruby file's class name and path, or the path alone for other files. */
export function labelOf(
  { name, file }: { name: string; file: string },
  style: Style,
  paint = (text: string) => text,
): string {
  return paint(printable(name)) + (name === file ? '' : `  ${style.dim(printable(file))}`);
}

function widestBranches(file: string, forest: Forest<AffectedFile>, style: Style): string[] {
  const children = forest
    .childrenOf(file)
    .map((child) => ({ name: printable(child.name), behind: forest.sizeOf(child.file) }))
    .toSorted((a, b) => b.behind - a.behind);
  const width = Math.max(...children.slice(0, SHOWN_BRANCHES + 1).map(({ name }) => name.length));
  const lines = children.map(({ name, behind }) =>
    behind > 0 ? `${name.padEnd(width)}  ${style.dim(`and ${behind} behind it`)}` : name,
  );
  return branches(capped(lines, SHOWN_BRANCHES, (rest) => `${rest} more`));
}

function causeLine(cause: Cause, style: Style): string {
  return `${labelOf(cause, style, style.bold)}  reaches ${cause.count}`;
}

const SHOWN_SYMBOLS = 3;
/** Formatting, comments, the order of methods, or the name of a local variable. */
const UNNOTICEABLE = 'nothing that other code can notice';

/** `changed: KINDS (table entry, reaches 48), #round`. */
function symbolLines(change: ChangedFile | undefined, cause: Cause | undefined, limit: number, style: Style): string[] {
  if (!change?.symbols) return cause && change ? [`${style.dim('changed:')} the whole file (${change.status})`] : [];
  const widest = cause?.symbol;
  const remarks = [
    ...(cause && cause.kind !== 'edit' ? [cause.kind] : []),
    ...(widest && change.symbols.length > 1 ? [`reaches ${widest.count}`] : []),
  ];
  const others = change.symbols.filter((name) => name !== widest?.name);
  const names = widest ? [widest.name + (remarks.length > 0 ? ` (${remarks.join(', ')})` : ''), ...others] : others;
  const fallback = cause?.symbol?.isWholeFile ? style.dim(', which counts as the whole file') : '';
  return [`${style.dim('changed:')} ${listed(names, limit) || UNNOTICEABLE}${fallback}`];
}

/** Only the first `trees` causes get their branches. */
function briefReach({ causes, affected, changed }: Verdict, style: Style, trees: number): string[] {
  const forest = forestOf(affected);
  return causes.slice(0, BRIEF_CAUSES).flatMap((cause, at) => [
    causeLine(cause, style),
    ...symbolLines(
      changed.find(({ file }) => file === cause.file),
      cause,
      SHOWN_SYMBOLS,
      style,
    ),
    ...(at < trees ? widestBranches(cause.file, forest, style) : []),
  ]);
}

function fullReach({ changed, causes, affected, uncounted }: Verdict, style: Style): string[] {
  const forest = forestOf(affected);
  const trees = changed.flatMap((change) => {
    const cause = causes.find(({ file }) => file === change.file || file === change.from);
    const roots = [change.file, change.from].filter((file) => file !== undefined);
    return [
      cause ? causeLine(cause, style) : `${labelOf(change, style, style.bold)}  ${change.status}`,
      ...symbolLines(change, cause, Infinity, style),
      ...roots.flatMap((root) => treeLines(root, forest, (entry) => labelOf(entry, style))),
    ];
  });
  const others = branches(uncounted.map((entry) => labelOf(entry, style)));
  return others.length > 0
    ? [...trees, '', 'Direct dependents that are not services, and are not counted', ...others]
    : trees;
}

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

/** A short report gives each file a turn before any has a second, and leaves out what it has listed as broken. */
function callSiteLines({ callSites, broken, action }: Verdict, view: VerdictView, room: number): string[] {
  const isBroken = ({ file, line }: CallSite) => broken.some((place) => place.file === file && place.line === line);
  const sites = view.verbose ? callSites : callSites.filter((site) => action !== 'pass' && !isBroken(site));
  const byTurn = [...groupBy(sites, ({ file }) => file).values()]
    .flatMap((inFile) => inFile.map((site, turn) => ({ site, turn })))
    .toSorted((a, b) => a.turn - b.turn);
  const first = new Set(byTurn.slice(0, room).map(({ site }) => site));
  const shown = view.verbose ? sites : sites.filter((site) => first.has(site));
  const lines = placeLines(shown, ({ tested }) => (tested ? undefined : 'no test'), view);
  return lines.length > 0 ? ['Call sites that this change did not touch', ...indented(lines)] : [];
}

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
