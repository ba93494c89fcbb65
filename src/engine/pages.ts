// Gathers what the HTML report shows. Each part is what a command answers, so the page works out nothing of its own.
import { groupBy, memoize } from '../graph/collections.js';
import type { BrokenLine, Hazard } from '../graph/findings.js';
import { EDGE_KINDS, type Graph } from '../graph/types.js';
import { walkDependents } from '../graph/walk.js';
import type { BlastDocument } from '../impact/documents.js';
import type { Page, PageGraph, PageStep, PageVerdict } from '../impact/picture.js';
import { asUnanalyzed, type AffectedFile, type Verdict } from '../impact/verdict.js';
import { edgeBetween } from '../impact/why.js';
import { sourceLine } from '../languages/ignore-comments.js';
import { brokenSummary, bySentence } from '../report/broken.js';
import { entrySummary } from '../report/entry-points.js';
import { count } from '../report/escape.js';
import { hazardSummary } from '../report/hazards.js';
import { symbolLines } from '../report/reach.js';
import { styleFor } from '../report/style.js';
import { commandLine, selectionRemarks } from '../report/tests.js';
import { forestOf } from '../report/tree.js';
import { unanalyzedLines, verdictRemarks, verdictSummary } from '../report/verdict.js';
import { commandsFor } from '../runners/commands.js';
import { comparisonFor } from './comparison.js';
import { sourceFiles } from './documents.js';
import { centreOf, graphPicture, idFinder, pictureNodes, placedAround } from './pictures.js';
import type { Analysis } from './selection.js';
import { withSource } from './source-lines.js';
import { testsOf } from './tests.js';
import { chainsTo } from './why.js';

const PLAIN = styleFor(false);

/** These files and all that depends on them, so that the radius of each node is whole. */
function pageGraph(graph: Graph, some: string[]) {
  const known = some.filter((file) => graph.node(file));
  const files = [...walkDependents(graph, known, () => true).keys()];
  const idOf = idFinder(files);
  const edgesTo = memoize((file: string) => groupBy(graph.links(file).edges, ({ to }) => to));
  const data: PageGraph = {
    nodes: pictureNodes(graph, files).map((node) => {
      const { role, language } = graph.nodeOf(node.file);
      return { ...node, role, language };
    }),
    dependents: files.map((file) =>
      graph.dependents(file).map(({ from, kind }) => {
        const edge = edgeBetween(
          edgesTo(from)
            .get(file)
            ?.filter((each) => each.kind === kind) ?? [],
        );
        return [idOf(from), EDGE_KINDS.indexOf(kind), edge?.line ?? 1];
      }),
    ),
    kinds: EDGE_KINDS,
    hasServices: graph.hasServices(),
    units: { ruby: graph.unitOf('ruby'), js: graph.unitOf('js') },
  };
  return { data, idOf };
}

/** A hazard about a name that a file has lost has no line there, and stands at line 1. The lost line is shown instead. */
function withRemovedLine<Place extends Hazard & { source: string }>(hazard: Place, analysis: Analysis): Place {
  const [old, now] = [analysis.before.node(hazard.file), analysis.after.node(hazard.file)];
  if (hazard.check !== 'public-export' || !old) return hazard;
  const [before = [], after = []] = comparisonFor(analysis)
    .textsOf(now ? [old, now] : [old])
    .map((text) => text.split('\n'));
  const words = new Set(hazard.reason.match(/[\w$]+/g));
  const namesIn = (lines: string[]) => new Set(lines.flatMap((line) => line.match(/[\w$]+/g) ?? []));
  const kept = namesIn(after);
  const removed = before.filter((line) => !after.includes(line));
  const line =
    removed.find((each) => [...namesIn([each])].some((name) => words.has(name) && !kept.has(name))) ?? removed[0];
  return { ...hazard, source: line === undefined ? '' : `- ${sourceLine(line)}` };
}

/** A file that counts only because it is broken has its broken line for a chain. */
function chainsFor(
  reached: AffectedFile[],
  analysis: Analysis,
  broken: BrokenLine[] = [],
): Pick<Page, 'chains' | 'steps'> {
  const files = reached.map(({ file }) => file);
  const found = chainsTo(
    files.map((file) => [file]),
    analysis,
  );
  const steps = new Map<string, { at: number; step: Omit<PageStep, 'source'> }>();
  const chains = files.map((file, position): Page['chains'][number] => {
    const place = broken.find((each) => each.file === file);
    const chain = found[position]?.length
      ? found[position]
      : place && [{ ...place, kind: place.check, uses: place.cause }];
    const positions = (chain ?? []).map(({ file: user, line, kind, uses }) => {
      const key = JSON.stringify([user, line, uses]);
      const known = steps.get(key) ?? { at: steps.size, step: { file: user, line, kind, uses } };
      steps.set(key, known);
      return known.at;
    });
    return [file, positions];
  });
  return {
    chains,
    steps: withSource(
      Array.from(steps.values(), ({ step }) => step),
      analysis,
    ),
  };
}

/** `runAll` is kaskd's own command for all the tests. */
function testsPart(analysis: Analysis, runAll: string): Page['tests'] {
  const selection = testsOf(analysis);
  const { tests } = selection;
  const likely = tests.flatMap(({ path, tier }) => (tier === 'likely' ? path : []));
  const byRunners = commandsFor(likely, analysis.after, analysis.project.config.testCommands);
  const lines = byRunners.map((each) => commandLine(each, each.folder));
  const commands: [string, string][] = [
    ['The likely tests', likely.length > 0 ? `${runAll} --likely` : ''],
    [
      `${lines.includes('') ? 'Those with a known runner' : 'The same'}, without kaskd`,
      lines.filter(Boolean).join('\n'),
    ],
    [`All ${tests.length}`, tests.length > likely.length ? runAll : ''],
  ];
  return { tests, remarks: selectionRemarks(selection), commands: commands.filter(([, command]) => command) };
}

function verdictPart(verdict: Verdict, analysis: Analysis): PageVerdict {
  const { causes, changed, hazards } = verdict;
  const isInOtherTest = ({ file }: BrokenLine) =>
    analysis.graph.node(file)?.role === 'test' && !changed.some((change) => change.file === file);
  const [inTests, broken] = [
    verdict.broken.filter(isInOtherTest),
    verdict.broken.filter((each) => !isInOtherTest(each)),
  ];
  const forest = forestOf(verdict.affected);
  const changeOf = (file: string) => changed.find((change) => change.file === file || change.from === file);
  return {
    broken: broken.length > 0 ? { summary: brokenSummary(broken), groups: bySentence(broken) } : undefined,
    brokenInTests:
      inTests.length > 0
        ? { summary: `${count(inTests.length, 'place')} in tests that it does not touch`, groups: bySentence(inTests) }
        : undefined,
    hazards:
      hazards.length > 0
        ? {
            summary: hazardSummary(hazards),
            places: withSource(hazards, analysis).map((each) => withRemovedLine(each, analysis)),
          }
        : undefined,
    causes: causes.map((cause) => ({
      ...cause,
      changed: symbolLines(changeOf(cause.file), cause, Infinity, PLAIN).join(),
      branches: forest
        .childrenOf(cause.file)
        .map(({ file }): [string, number] => [file, forest.sizeOf(file)])
        .toSorted(([, a], [, b]) => b - a),
    })),
    changed: changed.map((change) => ({ ...change, changed: symbolLines(change, undefined, Infinity, PLAIN).join() })),
    callSites: verdict.callSites,
    uncounted: verdict.uncounted,
    entryPoints: Array.from(groupBy(verdict.entryPoints, ({ kind }) => kind).values(), (some) => [
      entrySummary(some),
      some,
    ]),
    owners: verdict.owners,
  };
}

export function checkPage(analysis: Analysis, verdict: Verdict, runAll: string): Page {
  const { changed, broken, affected, uncounted, callSites, severity, unit } = verdict;
  const centre = centreOf(analysis.graph, verdict);
  const listed = [...changed, ...broken, ...affected, ...uncounted, ...callSites].map(({ file }) => file);
  const { data, idOf } = pageGraph(analysis.graph, [...centre, ...listed]);
  return {
    summary: verdictSummary(verdict, PLAIN),
    severity,
    graph: data,
    radius: { placed: placedAround(centre, affected, idOf), unit },
    ...chainsFor([...affected, ...uncounted], analysis, broken),
    verdict: verdictPart(verdict, analysis),
    remarks: verdictRemarks(verdict, true),
    tests: testsPart(analysis, runAll),
  };
}

/** The analysis has the targets as its changes. */
export function blastPage(analysis: Analysis, document: BlastDocument, runAll: string): Page {
  const { seeds, entries, scope, severity, unit, unanalyzed } = document;
  const { data, idOf } = pageGraph(analysis.graph, seeds);
  return {
    summary: `${scope} · ${severity} · ${count(entries.length, unit)} affected`,
    severity,
    graph: data,
    radius: { placed: placedAround(seeds, entries, idOf), unit },
    ...chainsFor(entries, analysis),
    remarks: unanalyzedLines(unanalyzed, Infinity),
    tests: testsPart(analysis, runAll),
  };
}

export function graphPage(graph: Graph): Page {
  const { nodes, edges } = graphPicture(graph);
  return {
    summary: `${count(nodes.length, 'source file')} · ${count(edges.length, 'edge')}`,
    graph: pageGraph(graph, sourceFiles(graph)).data,
    chains: [],
    steps: [],
    remarks: unanalyzedLines(graph.problems().map(asUnanalyzed), Infinity),
  };
}
