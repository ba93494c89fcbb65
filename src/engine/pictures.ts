// Gathers what a page or a diagram shows.
import { groupBy } from '../graph/collections.js';
import type { BrokenLine } from '../graph/findings.js';
import { walkDependents } from '../graph/walk.js';
import type { Graph } from '../graph/types.js';
import type { BlastDocument } from '../impact/documents.js';
import type { Picture, PictureEdge, Placed } from '../impact/picture.js';
import { isCounted } from '../impact/radius.js';
import { isRated } from '../impact/reach.js';
import type { AffectedFile, Verdict } from '../impact/verdict.js';
import { brokenSummary, bySentence } from '../report/broken.js';
import { entrySummary } from '../report/entry-points.js';
import { count } from '../report/escape.js';
import { styleFor } from '../report/style.js';
import { unanalyzedLines, verdictRemarks, verdictSummary } from '../report/verdict.js';
import { edgesOf, nodeDescriber, sourceFiles } from './documents.js';
import type { Analysis } from './selection.js';
import { testsOf } from './tests.js';

function nodesAndEdges(graph: Graph, files: string[]) {
  const ids = new Map(files.map((file, id) => [file, id]));
  const nodes = files
    .map(nodeDescriber(graph))
    .map(({ name, file, pack, description }) => ({ name, file, pack, description }));
  const edges = files.flatMap((file, from) => {
    const seen = new Set<string>();
    const firstToEach = edgesOf(graph, file).filter(({ to }) => ids.has(to) && seen.size < seen.add(to).size);
    return firstToEach.map(({ to, line, kind }): PictureEdge => [from, ids.get(to)!, line, kind]);
  });
  return { ids, nodes, edges };
}

/** Includes every counted file that depends on the radius too, so that the page can centre on any node. */
function aroundRadius(graph: Graph, centre: string[], affected: AffectedFile[]) {
  const inRadius = [...centre, ...affected.map(({ file }) => file)];
  const files = [...walkDependents(graph, inRadius, ({ from }) => isCounted(graph.nodeOf(from), graph)).keys()];
  const { ids, nodes, edges } = nodesAndEdges(graph, files);
  const radius = [
    ...centre.map((file): Placed => [ids.get(file)!, 0, ids.get(file)!]),
    ...affected.map(({ file, depth, viaFile }): Placed => [ids.get(file)!, depth, ids.get(viaFile)!]),
  ];
  return { ids, nodes, edges, radius };
}

function brokenPart({ broken }: Verdict): Picture['broken'] {
  if (broken.length === 0) return undefined;
  const placeOf = ({ file, line, certainty, source }: BrokenLine): [string, string] => [
    `${file}:${line}${certainty === 'likely' ? ' (likely)' : ''}`,
    source,
  ];
  const groups = bySentence(broken).map(([sentence, places]): [string, [string, string][]] => [
    sentence,
    places.map(placeOf),
  ]);
  return { summary: brokenSummary(broken), groups };
}

export function checkPicture(analysis: Analysis, verdict: Verdict, withTests: boolean): Picture {
  const { graph } = analysis;
  const changed = verdict.changed.flatMap(({ file, from }) => (from === undefined ? file : [file, from]));
  const centre = [...new Set(changed)].filter((file) => isRated(graph, file));
  const { ids, ...around } = aroundRadius(graph, centre, verdict.affected);
  return {
    ...around,
    summary: verdictSummary(verdict, styleFor(false)),
    severity: verdict.severity,
    broken: brokenPart(verdict),
    entryPoints: Array.from(groupBy(verdict.entryPoints, ({ kind }) => kind).values(), (some) => [
      entrySummary(some),
      some,
    ]),
    owners: verdict.owners,
    remarks: verdictRemarks(verdict, false),
    symbols: Object.fromEntries(
      verdict.changed.flatMap(({ file, symbols }) => (symbols && ids.has(file) ? [[ids.get(file), symbols]] : [])),
    ),
    tests: withTests ? testsOf(analysis) : undefined,
  };
}

/** A test stays only where other code is reached through it. */
function withoutTests(entries: AffectedFile[], graph: Graph): AffectedFile[] {
  const viaOf = new Map(entries.map(({ file, viaFile }) => [file, viaFile]));
  const kept = new Set([...viaOf.keys()].filter((file) => graph.nodeOf(file).role !== 'test'));
  for (const file of kept) kept.add(viaOf.get(file) ?? file);
  return entries.filter(({ file }) => kept.has(file));
}

/** With `withTests`, the tests are listed beside the picture and not drawn in it. */
export function blastPicture(
  analysis: Analysis,
  { seeds, entries, scope, severity, unit, unanalyzed }: BlastDocument,
  withTests: boolean,
): Picture {
  const drawn = withTests ? withoutTests(entries, analysis.graph) : entries;
  const leftOut = entries.length - drawn.length;
  const { ids: _, ...around } = aroundRadius(analysis.graph, seeds, drawn);
  return {
    ...around,
    summary: `${scope} · ${severity} · ${count(entries.length, unit)} affected`,
    severity,
    remarks: [
      ...(leftOut > 0 ? [`The count includes ${count(leftOut, 'test file')}, which the picture leaves out.`] : []),
      ...unanalyzedLines(unanalyzed, 2),
    ],
    symbols: {},
    tests: withTests ? testsOf({ ...analysis, changes: seeds.map((file) => ({ file, status: 'named' })) }) : undefined,
  };
}

export function graphPicture(graph: Graph): Picture {
  const { nodes, edges } = nodesAndEdges(
    graph,
    sourceFiles(graph).filter((file) => graph.nodeOf(file).role !== 'test'),
  );
  const summary = `${count(nodes.length, 'source file')} · ${count(edges.length, 'edge')}`;
  return { nodes, edges, summary, remarks: [], symbols: {} };
}
