// A change set's radius and severity, as the `check` document.
import type { Change } from '../graph/change.js';
import { compareText } from '../graph/collections.js';
import type { AppWide, BrokenLine, CallSite, Dismissed, EntryPoint, Hazard, LooseImport } from '../graph/findings.js';
import type { Seed } from '../graph/marks.js';
import type { Graph, ProblemNode, Unit } from '../graph/types.js';
import type { Visit } from '../graph/walk.js';
import { looseImportNotes } from './loose-imports.js';
import type { Owner } from './owners.js';
import { reachOf, type Cause, type Reach, type ReachRules } from './reach.js';
import { actionFor, actionOf, countFor, scopeOf, severityOf } from './severity.js';
import type { Action, Actions, CheckActions, Scope, Severity, Thresholds } from './severity.js';

export interface ChangedFile {
  file: string;
  status: Change['status'];
  name: string;
  /** The old path of a renamed file. */
  from?: string;
  /** What changed in it. Empty if no other code can notice the edit; absent when the file counts as changed throughout. */
  symbols?: string[];
}

export interface AffectedFile {
  name: string;
  file: string;
  depth: number;
  /** The name of the changed or affected file one step nearer to the change. */
  via: string;
  /** That file's path. */
  viaFile: string;
}

export interface Unanalyzed {
  file: string;
  reason: string;
}

export interface Verdict {
  severity: Severity;
  scope: Scope;
  action: Action;
  /** Set when the action is `overridden`. `atCommit`: a push is let through by the overrides of its commits. */
  override?: { reason: string; atCommit: boolean };
  /** The places that do not work after the change, and either worked before it or were not there. */
  broken: BrokenLine[];
  /** What works once it is deployed, and fails on the way there. */
  hazards: Hazard[];
  dismissed: Dismissed[];
  appWide: AppWide[];
  count: number;
  /** What the count is of. */
  unit: 'service' | 'module' | 'file';
  thresholds: Thresholds;
  /** The count from which a change is blocked; null when none is. */
  blocksAt: number | null;
  changed: ChangedFile[];
  /** The changed files that reach furthest, at most five. */
  causes: Cause[];
  /** What the whole files reach. Set only when that is CROSS_CUTTING and the radius of the changed symbols is not. */
  narrowedFrom?: { count: number; widest: Cause };
  /** The untested first. `verdictOf` leaves it empty, since it takes the tests' graph: see `withCallSites`. */
  callSites: CallSite[];
  affected: AffectedFile[];
  uncounted: AffectedFile[];
  /** The routes, jobs, pages and other entry points that the changed symbols reach. */
  entryPoints: EntryPoint[];
  /** The CODEOWNERS of the affected files, most first. */
  owners: Owner[];
  unanalyzed: Unanalyzed[];
  notes: string[];
}

export interface VerdictRules extends ReachRules {
  thresholds: Thresholds;
  actions: Actions;
  checks: CheckActions;
  /** What the settings and comments leave of `broken`, and the hazards. */
  findings: Pick<Verdict, 'broken' | 'hazards' | 'dismissed' | 'notes'>;
  appWide: AppWide[];
  looseImportsOf(files: string[]): LooseImport[];
  entryPointsOf(seeds: Seed[]): EntryPoint[];
  ownersOf(files: string[]): Owner[];
  /** Works out only what a hook prints. Each cause takes a walk of its own, as do the entry points and `narrowedFrom`. */
  isBrief?: boolean;
}

const MAX_CAUSES = 5;
export const BRIEF_CAUSES = 3;
const NO_SERVICES = 'No file matches serviceGlobs, so every Ruby source file counts.';
const FEW_SERVICES = 'Few files match serviceGlobs, so every Ruby source file counts.';

/** Such a note would be the same for every commit, so a hook that passes leaves it out. */
export const isAboutServices = (note: string): boolean => note === NO_SERVICES || note === FEW_SERVICES;

export const SPECIAL_REASONS = {
  symlink: 'a symbolic link, which is not followed',
  submodule: 'a submodule, whose content is not read',
};

export const asUnanalyzed = ({ file, problem }: ProblemNode): Unanalyzed => ({ file, reason: problem });

function unanalyzedIn(graph: Graph, changes: Change[]): Unanalyzed[] {
  const skipped = changes.flatMap(({ file, special }): Unanalyzed[] => {
    if (special) return [{ file, reason: SPECIAL_REASONS[special] }];
    const isGenerated = graph.node(file)?.role === 'generated';
    return isGenerated
      ? [{ file, reason: 'taken for build output or vendored code; "ignore": ["!its/folder/**"] takes it in' }]
      : [];
  });
  const unread = graph.problems().filter(({ role }) => role !== 'test');
  return [...skipped, ...unread.map(asUnanalyzed)].toSorted((a, b) => compareText(a.file, b.file));
}

export function describeReached(graph: Graph, reached: Visit[]): AffectedFile[] {
  const nameOf = (file: string) => graph.nodeOf(file).name;
  return reached
    .map(({ file, depth, via }) => ({ name: nameOf(file), file, depth, via: nameOf(via), viaFile: via }))
    .toSorted((a, b) => a.depth - b.depth || compareText(a.name, b.name) || compareText(a.file, b.file));
}

function describeChanges(graph: Graph, changes: Change[], { symbols }: Reach): ChangedFile[] {
  return changes
    .map(({ file, status, from }) => {
      const name = graph.node(file)?.name ?? file;
      return { file, status, name, from, symbols: symbols.get(file)?.map((symbol) => symbol.name) };
    })
    .toSorted((a, b) => compareText(a.file, b.file));
}

const hasAnyService = (graph: Graph) => graph.files().some((file) => graph.nodeOf(file).role === 'service');

function unitOf(graph: Graph, units: Set<Unit>, affected: Visit[]): Verdict['unit'] {
  if (units.size !== 1) return 'file';
  if (units.has('module')) return 'module';
  return graph.hasServices() && affected.every(({ file }) => graph.nodeOf(file).role === 'service')
    ? 'service'
    : 'file';
}

/** What the change would reach at file granularity, if that is CROSS_CUTTING. */
function wholeFileReach(graph: Graph, changes: Change[], rules: VerdictRules): Verdict['narrowedFrom'] {
  const { affected, causes } = reachOf(graph, changes, { ...rules, symbolDiff: undefined });
  const [widest] = affected.length >= rules.thresholds.high ? causes(1) : [];
  return widest && { count: affected.length, widest };
}

export function verdictOf(graph: Graph, changes: Change[], rules: VerdictRules): Verdict {
  const { thresholds, actions } = rules;
  const { broken, hazards, dismissed, notes } = rules.findings;
  const reach = reachOf(graph, changes, rules);
  const { seeds, affected, uncounted } = reach;
  // Leaves out a file whose changed symbols all came from the other side of a merge.
  const isOwn = ({ file, known }: Change) => !known || reach.symbols.get(file)?.length !== 0;
  const isLocalBySymbol = rules.symbolDiff && affected.length < thresholds.high;

  const involved = (affected.length > 0 ? affected : seeds).map(({ file }) => graph.nodeOf(file));
  const units = new Set(
    involved.flatMap(({ language, role }) => (language && role !== 'asset' ? graph.unitOf(language) : [])),
  );
  const severity = severityOf(affected.length, thresholds);
  const action = seeds.length > 0 ? actionOf(severity, actions) : 'pass';
  const isJudged = (path: string) => changes.some(({ file }) => file === path) && reach.symbols.get(path)?.length !== 0;
  const isStoppedByBreakage = broken.some(
    ({ certainty, check }) => certainty === 'certain' && actionFor(check, rules.checks, actions.broken) === 'block',
  );
  const isStoppedByHazard = hazards.some(({ check }) => rules.checks[check] === 'block');
  const isSilent = rules.isBrief && action === 'pass';
  const counted = new Set([...seeds, ...affected].map(({ file }) => file));
  const loose = rules
    .looseImportsOf(seeds.flatMap(({ file, marks }) => (marks.size > 0 ? file : [])))
    .filter(
      ({ importer }) =>
        !counted.has(importer) && graph.nodeOf(importer).role !== 'test' && !rules.isUncounted?.(importer),
    );
  return {
    severity,
    scope: scopeOf(severity),
    action: isStoppedByBreakage || isStoppedByHazard ? 'block' : action,
    broken,
    hazards,
    dismissed,
    appWide: rules.appWide.filter(({ file }) => isJudged(file)),
    count: affected.length,
    unit: unitOf(graph, units, affected),
    thresholds,
    blocksAt: countFor(actions.blockAt, thresholds) ?? null,
    changed: describeChanges(graph, changes, reach),
    causes: reach.causes(isSilent ? 0 : rules.isBrief ? BRIEF_CAUSES : MAX_CAUSES),
    narrowedFrom: isLocalBySymbol && !rules.isBrief ? wholeFileReach(graph, changes.filter(isOwn), rules) : undefined,
    callSites: [],
    affected: describeReached(graph, affected),
    uncounted: describeReached(graph, uncounted),
    entryPoints: rules.isBrief ? [] : rules.entryPointsOf(seeds),
    owners: isSilent ? [] : rules.ownersOf(affected.map(({ file }) => file)),
    unanalyzed: unanalyzedIn(graph, changes),
    notes: [
      ...notes,
      ...(units.has('service') && !graph.hasServices() ? [hasAnyService(graph) ? FEW_SERVICES : NO_SERVICES] : []),
      ...looseImportNotes(loose),
    ],
  };
}
