// Renders what a change reaches: its causes, the files behind them, and the call sites.
import { groupBy } from '../graph/collections.js';
import type { CallSite } from '../graph/findings.js';
import type { Cause } from '../impact/reach.js';
import { BRIEF_CAUSES, type AffectedFile, type ChangedFile, type Verdict } from '../impact/verdict.js';
import { placeLines, type FindingsView } from './broken.js';
import { listed, printable } from './escape.js';
import { capped, type Style } from './style.js';
import { branches, forestOf, treeLines, type Forest } from './tree.js';

export const SHOWN_BRANCHES = 3;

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
export const UNNOTICEABLE = 'nothing that other code can notice';

/** `changed: KINDS (table entry, reaches 48), #round`. */
export function symbolLines(
  change: ChangedFile | undefined,
  cause: Cause | undefined,
  limit: number,
  style: Style,
): string[] {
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
export function briefReach({ causes, affected, changed }: Verdict, style: Style, trees: number): string[] {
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

export function fullReach({ changed, causes, affected, uncounted }: Verdict, style: Style): string[] {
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

/** A short report gives each file a turn before any has a second, and leaves out what it has listed as broken. */
export function callSiteLines({ callSites, broken, action }: Verdict, view: FindingsView, room: number): string[] {
  const isBroken = ({ file, line }: CallSite) => broken.some((place) => place.file === file && place.line === line);
  const sites = view.verbose ? callSites : callSites.filter((site) => action !== 'pass' && !isBroken(site));
  const byTurn = [...groupBy(sites, ({ file }) => file).values()]
    .flatMap((inFile) => inFile.map((site, turn) => ({ site, turn })))
    .toSorted((a, b) => a.turn - b.turn);
  const first = new Set(byTurn.slice(0, room).map(({ site }) => site));
  const shown = view.verbose ? sites : sites.filter((site) => first.has(site));
  const lines = placeLines(shown, ({ tested }) => (tested ? undefined : 'no test'), view);
  return lines.length > 0 ? ['Call sites that this change did not touch', ...lines.map((line) => `  ${line}`)] : [];
}
