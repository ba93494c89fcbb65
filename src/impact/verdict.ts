// A change set's radius and severity, as the `check` document.
import type { Change } from '../graph/change.js';
import { compareText } from '../graph/collections.js';
import type { AppWide, BrokenReference, EntryPoint, LooseImport } from '../graph/findings.js';
import type { Seed } from '../graph/marks.js';
import type { Graph, Unit } from '../graph/types.js';
import type { Visit } from '../graph/walk.js';
import { looseImportNotes } from './loose-imports.js';
import type { Owner } from './owners.js';
import { reachOf, type Cause, type Reach, type ReachRules } from './reach.js';
import { actionOf, countFor, scopeOf, severityOf } from './severity.js';
import type { Action, Actions, Scope, Severity, Thresholds } from './severity.js';

export interface ChangedFile {
  file: string;
  status: Change['status'];
  name: string;
  /** The old path of a renamed file. */
  from?: string;
  /** What changed in it. Empty for comments or layout alone; absent when the file counts as changed throughout. */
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
  /** The places that worked before the change and do not after it. */
  broken: BrokenReference[];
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
  /** Set when whole files would have been CROSS_CUTTING and the changed symbols are not: what those files reach. */
  narrowedFrom?: { count: number; widest: Cause };
  affected: AffectedFile[];
  uncounted: AffectedFile[];
  /** What the changed symbols reach at the edge of the app. */
  entryPoints: EntryPoint[];
  /** The CODEOWNERS of the affected files, most first. */
  owners: Owner[];
  unanalyzed: Unanalyzed[];
  notes: string[];
}

export interface VerdictRules extends ReachRules {
  thresholds: Thresholds;
  actions: Actions;
  broken: BrokenReference[];
  appWide: AppWide[];
  looseImportsOf(files: string[]): LooseImport[];
  entryPointsOf(seeds: Seed[]): EntryPoint[];
  ownersOf(files: string[]): Owner[];
  /** Works out only what a hook shows, since each cause, and the entry points, take a walk of their own. */
  isBrief?: boolean;
}

const MAX_CAUSES = 5;
export const BRIEF_CAUSES = 3;
const NO_SERVICES = 'No file matches serviceGlobs, so every Ruby source file counts.';
const FEW_SERVICES = 'Few files match serviceGlobs, so every Ruby source file counts.';

export const SPECIAL_REASONS = {
  symlink: 'a symbolic link, which is not followed',
  submodule: 'a submodule, whose content is not read',
};

function unanalyzedIn(graph: Graph, changes: Change[]): Unanalyzed[] {
  const skipped = changes.flatMap(({ file, special }): Unanalyzed[] => {
    if (special) return [{ file, reason: SPECIAL_REASONS[special] }];
    const isGenerated = graph.node(file)?.role === 'generated';
    return isGenerated
      ? [{ file, reason: 'taken for build output or vendored code; "ignore": ["!its/folder/**"] takes it in' }]
      : [];
  });
  const broken = graph.problems().filter(({ role }) => role !== 'test');
  return [...skipped, ...broken.map(({ file, problem }) => ({ file, reason: problem! }))].toSorted((a, b) =>
    compareText(a.file, b.file),
  );
}

export function describeReached(graph: Graph, reached: Visit[]): AffectedFile[] {
  const nameOf = (file: string) => graph.node(file)!.name;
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

const hasAnyService = (graph: Graph) => graph.files().some((file) => graph.node(file)!.role === 'service');

function unitOf(graph: Graph, units: Set<Unit>, affected: Visit[]): Verdict['unit'] {
  if (units.size !== 1) return 'file';
  if (units.has('module')) return 'module';
  return graph.hasServices() && affected.every(({ file }) => graph.node(file)!.role === 'service') ? 'service' : 'file';
}

/** What the whole files reach, if that is CROSS_CUTTING. */
function unnarrowed(
  graph: Graph,
  changes: Change[],
  { thresholds, maxDepth, isUncounted }: VerdictRules,
): Verdict['narrowedFrom'] {
  const { affected, causes } = reachOf(graph, changes, { maxDepth, isUncounted });
  return affected.length >= thresholds.high ? { count: affected.length, widest: causes(1)[0]! } : undefined;
}

export function verdictOf(graph: Graph, changes: Change[], rules: VerdictRules): Verdict {
  const { thresholds, actions, broken } = rules;
  const reach = reachOf(graph, changes, rules);
  const { seeds, affected, uncounted } = reach;
  // A file whose changes all come from a merge's other side is not this change's doing.
  const isOwn = ({ file, known }: Change) => !known || reach.symbols.get(file)?.length !== 0;
  const isNarrowed = rules.symbolDiff && affected.length < thresholds.high;

  const languageOf = ({ file }: { file: string }) => graph.node(file)!.language;
  const involved =
    affected.length > 0
      ? affected
      : seeds.filter((seed) => languageOf(seed) && graph.node(seed.file)!.role !== 'asset');
  const units = new Set(involved.map((each) => graph.unitOf(languageOf(each)!)));
  const severity = severityOf(affected.length, thresholds);
  const action = seeds.length > 0 ? actionOf(severity, actions) : 'pass';
  const isJudged = (path: string) => changes.some(({ file }) => file === path) && reach.symbols.get(path)?.length !== 0;
  const isStoppedByBreakage = actions.broken === 'block' && broken.some(({ certainty }) => certainty === 'certain');
  const isSilent = rules.isBrief && action === 'pass';
  const counted = new Set([...seeds, ...affected].map(({ file }) => file));
  const loose = rules
    .looseImportsOf(seeds.flatMap(({ file, marks }) => (marks.size > 0 ? file : [])))
    .filter(
      ({ importer }) =>
        !counted.has(importer) && graph.node(importer)!.role !== 'test' && !rules.isUncounted?.(importer),
    );
  return {
    severity,
    scope: scopeOf(severity),
    action: isStoppedByBreakage ? 'block' : action,
    broken,
    appWide: rules.appWide.filter(({ file }) => isJudged(file)),
    count: affected.length,
    unit: unitOf(graph, units, affected),
    thresholds,
    blocksAt: countFor(actions.blockAt, thresholds) ?? null,
    changed: describeChanges(graph, changes, reach),
    causes: reach.causes(isSilent ? 0 : rules.isBrief ? BRIEF_CAUSES : MAX_CAUSES),
    narrowedFrom: isNarrowed ? unnarrowed(graph, changes.filter(isOwn), rules) : undefined,
    affected: describeReached(graph, affected),
    uncounted: describeReached(graph, uncounted),
    entryPoints: isSilent ? [] : rules.entryPointsOf(seeds),
    owners: isSilent ? [] : rules.ownersOf(affected.map(({ file }) => file)),
    unanalyzed: unanalyzedIn(graph, changes),
    notes: [
      ...(units.has('service') && !graph.hasServices() ? [hasAnyService(graph) ? FEW_SERVICES : NO_SERVICES] : []),
      ...looseImportNotes(loose),
    ],
  };
}
