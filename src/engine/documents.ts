import type { Change } from '../graph/change.js';
import { compareText, groupBy } from '../graph/collections.js';
import { packFinder } from '../graph/packs.js';
import { BY_CONVENTION } from '../graph/marks.js';
import type { Graph } from '../graph/types.js';
import {
  blastOf,
  blastOfSymbols,
  dependenciesOf,
  depthHistogram,
  hotFiles,
  unitOfBlast,
  type BlastRules,
} from '../impact/blast.js';
import type { BlastDocument, EdgeDetails, GraphDocument, NodeDetails } from '../impact/documents.js';
import { scopeOf, severityOf } from '../impact/severity.js';
import { asUnanalyzed, describeReached } from '../impact/verdict.js';
import { languageFor, parsedBy } from '../languages/index.js';
import { outlineOf } from '../languages/linker.js';
import type { Project } from './project.js';

const HOT_FILES = 20;

const parentOf = (file: string, graph: Graph) => languageFor(graph.node(file))?.explore.parentOf?.(file, graph) ?? null;

export function nodeDescriber(graph: Graph): (file: string) => NodeDetails {
  const packOf = packFinder(graph);
  return (file) => {
    const node = graph.nodeOf(file);
    const { name, role, language } = node;
    return {
      name,
      file,
      language: language ?? 'js',
      kind: role === 'service' || role === 'test' ? role : 'source',
      pack: packOf(file),
      parent: parentOf(file, graph),
      description: (language && outlineOf(node, graph.facts(file)).description) ?? null,
    };
  };
}

/** One edge for each target and kind, at its first line. */
export function edgesOf(graph: Graph, from: string): EdgeDetails[] {
  const language = languageFor(graph.node(from));
  const facts = language && parsedBy(language, graph.facts(from));
  const real = graph.links(from).edges.filter(({ kind }) => !BY_CONVENTION.has(kind));
  const edges = Array.from(groupBy(real, ({ to, kind }) => `${kind} ${to}`).values(), (same): EdgeDetails => {
    const [{ to, kind }] = same;
    const edge = { from, to, kind, line: Math.min(...same.map(({ line }) => line)) };
    return { ...edge, ...(facts && language.explore.namesTaken?.(facts, same)) };
  });
  return edges.toSorted((a, b) => compareText(a.to, b.to) || a.line - b.line || compareText(a.kind, b.kind));
}

const linkedFiles = (graph: Graph) => graph.files().filter((file) => graph.nodeOf(file).language);

export const sourceFiles = (graph: Graph): string[] =>
  linkedFiles(graph).filter((file) => graph.nodeOf(file).role !== 'asset');

export const unresolvedIn = (graph: Graph, files: string[]): GraphDocument['unresolved'] =>
  files.flatMap((file) => graph.links(file).unresolved.map((entry) => ({ file, ...entry })));

export function graphDocument(graph: Graph): GraphDocument {
  const linked = linkedFiles(graph);
  const edges = linked.flatMap((file) => edgesOf(graph, file));
  return {
    generatedAt: new Date().toISOString(),
    nodes: [...new Set([...sourceFiles(graph), ...edges.flatMap(({ from, to }) => [from, to])])]
      .toSorted()
      .map(nodeDescriber(graph)),
    edges,
    unresolved: unresolvedIn(graph, linked),
    unanalyzed: graph.problems().map(asUnanalyzed),
  };
}

export function blastDocument(
  { root, config }: Project,
  graph: Graph,
  targets: Change[],
  rules: BlastRules,
): BlastDocument {
  const seeds = targets.map(({ file }) => file);
  const nameOf = (file: string) => graph.nodeOf(file).name;
  const entries = describeReached(
    graph,
    rules.symbolDiff ? blastOfSymbols(graph, targets, rules, rules.symbolDiff) : blastOf(graph, seeds, rules),
  ).map((entry) => ({
    ...entry,
    dependencies: dependenciesOf(graph, entry.file, !rules.all).map(nameOf).toSorted(),
    parent: parentOf(entry.file, graph),
  }));
  const languages = new Set(seeds.map((file) => graph.nodeOf(file).language ?? 'js'));
  const files = sourceFiles(graph).filter((file) => languages.has(graph.nodeOf(file).language ?? 'js'));
  const severity = severityOf(entries.length, config.thresholds);
  return {
    root,
    fileCount: files.length,
    seeds,
    affected: entries.map(({ file }) => file).toSorted(),
    maxDepth: entries.at(-1)?.depth ?? 0,
    // It takes a pass over all edges, and only the JSON has it.
    get hotFiles() {
      return hotFiles(graph, HOT_FILES, files);
    },
    summary: {
      totalAffected: entries.length,
      seedCount: seeds.length,
      depthHistogram: { 0: seeds.length, ...depthHistogram(entries) },
    },
    unit: unitOfBlast(graph, seeds, rules.all),
    severity,
    scope: scopeOf(severity),
    targets: seeds.map((file) => ({ name: nameOf(file), file })),
    entries,
    unanalyzed: graph.problems().map(asUnanalyzed),
  };
}
