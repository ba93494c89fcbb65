// The library's functions for services: `analyze` reads the work tree once, and the others query its result.
import { blastDocument, nodeDescriber } from '../engine/documents.js';
import { analyse, type Analysis as Internals } from '../engine/selection.js';
import { resolveTargets } from '../engine/targets.js';
import { testsOf } from '../engine/tests.js';
import { KaskdError } from '../runtime/errors.js';
import { groupBy } from '../graph/collections.js';
import { dependenciesOf } from '../impact/blast.js';
import type { BlastEntry } from '../impact/documents.js';
import { printable } from '../report/escape.js';
import { entryLabel } from '../report/explore.js';
import { styleFor } from '../report/style.js';
import { forestOf, treeLines } from '../report/tree.js';
import { projectFrom, type Options } from './options.js';

export interface Service {
  name: string;
  file: string;
  pack: string;
  parent: string | null;
  description: string | null;
  /** The services that it uses directly. */
  dependencies: string[];
}

export interface Analysis {
  /** By class name. */
  services: Record<string, Service>;
  total: number;
  generatedAt: string;
}

export interface RadiusOptions {
  /** `null` is unlimited. The default is the config's: 8 for Ruby. */
  maxDepth?: number | null;
}

export interface BlastRadius {
  target: string;
  file: string;
  maxDepth: number | null;
  maxDepthReached: number;
  byDepth: Record<number, BlastEntry[]>;
  /** Sorted by depth, then by name. */
  affected: BlastEntry[];
}

export interface RelatedTest {
  path: string;
  /** The class that the test is related through. */
  className: string;
  tier: 'likely' | 'possible';
}

const internals = new WeakMap<Analysis, Internals>();

export async function analyze(options: Options = {}): Promise<Analysis> {
  return analyse(projectFrom(options), { kind: 'targets', targets: [] }, 'with tests', (inner) => {
    const { after } = inner;
    const files = after.files().filter((file) => after.node(file)!.role === 'service');
    const services = files
      .map(nodeDescriber(after))
      .map(({ name, file, pack, parent, description }): [string, Service] => {
        const dependencies = dependenciesOf(after, file, true).map((to) => after.node(to)!.name);
        return [name, { name, file, pack, parent, description, dependencies: dependencies.toSorted() }];
      });
    const analysis = {
      services: Object.fromEntries(services),
      total: new Map(services).size,
      generatedAt: new Date().toISOString(),
    };
    internals.set(analysis, inner);
    return analysis;
  });
}

function locate(analysis: Analysis, target: string): Internals & { seeds: string[] } {
  const inner = internals.get(analysis);
  if (!inner) throw new KaskdError('The first argument must be the object that analyze() resolved to.');
  return { ...inner, seeds: resolveTargets([target], inner.project.root, inner.graph) };
}

/** `target` is a class name or a file. */
export function blastRadius(analysis: Analysis, target: string, { maxDepth: given }: RadiusOptions = {}): BlastRadius {
  const { project, graph, seeds } = locate(analysis, target);
  if (given !== undefined && given !== null && !(given >= 0))
    throw new KaskdError(`maxDepth must be a number of 0 or more, or null, not ${given}.`);
  const { name, file, language } = graph.node(seeds[0]!)!;
  const maxDepth = given === undefined ? project.config.maxDepth[language ?? 'js'] : given;
  const { entries, maxDepth: maxDepthReached } = blastDocument(
    project,
    graph,
    seeds.map((seed) => ({ file: seed, status: 'named' })),
    {
      maxDepth: { ruby: maxDepth, js: maxDepth },
      all: false,
    },
  );
  const byDepth = Object.fromEntries(groupBy(entries, ({ depth }) => depth));
  return { target: name, file, maxDepth, maxDepthReached, byDepth, affected: entries };
}

export function renderTree({ target, affected }: BlastRadius): string {
  const roots = new Set(affected.filter(({ depth }) => depth === 1).map(({ viaFile }) => viaFile));
  const lines = [...roots].flatMap((root) =>
    treeLines(root, forestOf(affected), (entry) => entryLabel(entry, styleFor(false))),
  );
  return [printable(target), ...lines].join('\n');
}

/** Nearest first. */
export function relatedTests(analysis: Analysis, target: string): RelatedTest[] {
  const inner = locate(analysis, target);
  const { tests } = testsOf({ ...inner, changes: inner.seeds.map((seed) => ({ file: seed, status: 'named' })) });
  return tests.map(({ path, tier, via }) => ({ path, className: inner.graph.node(via)!.name, tier }));
}
