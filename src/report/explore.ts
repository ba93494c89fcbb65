// The text forms of `blast`, `why`, `hot` and `graph`.
import { groupBy } from '../graph/collections.js';
import type { HotFile } from '../impact/blast.js';
import type { BlastDocument, BlastEntry, GraphDocument } from '../impact/documents.js';
import type { ChainStep, RecordedTie } from '../impact/why.js';
import { count, listed, printable } from './escape.js';
import { paragraphs, type Style } from './style.js';
import { forestOf, treeLines } from './tree.js';
import { labelOf } from './reach.js';
import { unanalyzedLines } from './verdict.js';

const SHOWN_DEPENDENCIES = 4;

export function entryLabel({ name, file, depth, dependencies }: BlastEntry, style: Style): string {
  const rest = dependencies.length - SHOWN_DEPENDENCIES;
  const uses = `uses ${dependencies.slice(0, SHOWN_DEPENDENCIES).join(', ')}${rest > 0 ? ` and ${rest} more` : ''}`;
  const details = [`depth ${depth}`, ...(name === file ? [] : [file]), ...(dependencies.length > 0 ? [uses] : [])];
  return `${printable(name)}  ${style.dim(printable(details.join('  ')))}`;
}

export function renderBlast(
  { targets, entries, maxDepth, scope, severity, unit, unanalyzed }: BlastDocument,
  style: Style,
): string {
  const forest = forestOf(entries);
  const flag = scope === 'CROSS_CUTTING' ? `${style.bold(style.severity[severity](scope))} · ` : '';
  const title = `${style.bold('kaskd')}  ${flag}${count(entries.length, unit)} affected${maxDepth > 0 ? `, to depth ${maxDepth}` : ''}`;
  const trees = targets.map((target) => [
    labelOf(target, style, style.bold),
    ...treeLines(target.file, forest, (entry) => entryLabel(entry, style)),
  ]);
  return paragraphs([title], ...trees, unanalyzedLines(unanalyzed, 2));
}

export function renderChain(
  start: { name: string; file: string },
  steps: ChainStep[],
  recorded: RecordedTie[],
  style: Style,
): string {
  const lines = steps.map(({ name, file, line, kind }, at) => {
    const place = `${printable(file)}:${line}`;
    return `${'    '.repeat(at)}└── ${name === file ? place : `${printable(name)}  ${style.dim(place)}`}  ${style.dim(`(${kind})`)}`;
  });
  const ties = recorded.map(
    ({ test, file, methods }) =>
      `Recorded: ${printable(test)} ${methods.length > 0 ? `executes ${listed(methods, 5)} in` : 'uses'} ${printable(file)}`,
  );
  const chain = [labelOf(start, style, style.bold), ...lines];
  return ties.length === 0 ? paragraphs(chain) : paragraphs(ties, steps.length > 0 ? ['Static:', ...chain] : []);
}

export function renderHot(hot: (HotFile & { name: string })[], style: Style): string {
  if (hot.length === 0) return 'No file depends on another.\n';
  return paragraphs([
    style.bold('Dependents  File'),
    ...hot.map((each) => `${String(each.importers).padStart(10)}  ${labelOf(each, style)}`),
  ]);
}

export function renderGraph({ nodes, edges, unresolved, unanalyzed }: GraphDocument, style: Style): string {
  const names = new Map(nodes.map(({ file, name }) => [file, name]));
  const outgoing = groupBy(edges, ({ from }) => from);
  const lines = nodes.flatMap((node) => [
    labelOf(node, style, style.bold),
    ...(outgoing.get(node.file) ?? []).map(
      ({ to, kind, line }) => `  -> ${printable(names.get(to)!)}  ${style.dim(`${kind}, line ${line}`)}`,
    ),
  ]);
  const failures = unresolved.map(({ file, line, specifier, reason }) =>
    printable(`Unresolved: ${file}:${line} ${specifier} (${reason})`),
  );
  const totals = [count(nodes.length, 'node'), count(edges.length, 'edge'), `${unresolved.length} unresolved`];
  return paragraphs(lines, failures, unanalyzedLines(unanalyzed, Infinity), [
    `${style.bold('kaskd')}  ${totals.join(' · ')}`,
  ]);
}
