// `kaskd/blast`: the calls of @stackbilt/blast, with the same arguments and results, on kaskd's parser and resolver.
import { isAbsolute, join, relative, resolve } from 'node:path';
import { toPosix } from '../engine/project.js';
import { hashFile } from '../git/blobs.js';
import { walkDependents } from '../graph/walk.js';
import type { EdgeKind } from '../graph/types.js';
import { depthHistogram, rankHotFiles, type HotFile } from '../impact/blast.js';
import { extractFacts } from '../languages/extract.js';
import { dialectOf } from '../languages/index.js';
import { importerAt, js, resolveSpecifier as resolveInSnapshot } from '../languages/js/index.js';
import { diskSnapshot } from './disk.js';

export type { HotFile };

export interface BuildOptions {
  extensions?: string[];
  /** Folder names to skip, besides the default ones. */
  ignoreDirs?: string[];
  /** Import prefix to path from the root. tsconfig `paths` and workspaces are found without it. */
  aliases?: Record<string, string>;
}

/** Paths are absolute. */
export interface DependencyGraph {
  imports: Map<string, Set<string>>;
  importedBy: Map<string, Set<string>>;
  root: string;
  fileCount: number;
}

export interface BlastOptions {
  maxDepth?: number;
}

/** Paths are relative to the graph's root. */
export interface BlastRadiusResult {
  seeds: string[];
  affected: string[];
  /** The depth that was reached. */
  maxDepth: number;
  hotFiles: HotFile[];
  summary: { totalAffected: number; seedCount: number; depthHistogram: Record<number, number> };
}

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs'];
const IGNORE_DIRS = 'node_modules dist build .git .next .turbo .cache coverage .wrangler .claude'.split(' ');

export function buildGraph(root: string, options: BuildOptions = {}): DependencyGraph {
  const { extensions = EXTENSIONS, ignoreDirs = [], aliases = {} } = options;
  const absolute = (file: string) => resolve(root, file);
  const snapshot = diskSnapshot({
    root: resolve(root),
    extensions,
    ignoreDirs: new Set([...IGNORE_DIRS, ...ignoreDirs]),
  });
  const files = snapshot.under('');
  const emptySets = () => new Map(files.map((file) => [absolute(file), new Set<string>()]));
  const graph = { imports: emptySets(), importedBy: emptySets(), root: resolve(root), fileCount: files.length };

  for (const file of files) {
    const { oid, blob } = hashFile(absolute(file), 'sha1');
    const facts = extractFacts(blob, dialectOf(file, 'js'));
    const node = { file, oid, name: file, role: 'source' } as const;
    for (const { to } of js.linker.link(node, js.parser.isParsed(facts) ? facts : undefined, snapshot, {
      aliases,
      extensions,
    }).edges) {
      graph.imports.get(absolute(file))!.add(absolute(to));
      graph.importedBy.set(absolute(to), (graph.importedBy.get(absolute(to)) ?? new Set<string>()).add(absolute(file)));
    }
  }
  return graph;
}

/** The most imported files, with absolute paths. */
export function topHotFiles(graph: DependencyGraph, limit: number): HotFile[] {
  return rankHotFiles(
    Array.from(graph.importedBy, ([file, { size }]) => ({ file, importers: size })),
    limit,
  );
}

/** Seeds are absolute, or relative to the current folder. */
export function blastRadius(
  graph: DependencyGraph,
  seeds: string[],
  { maxDepth = 3 }: BlastOptions = {},
): BlastRadiusResult {
  const fromRoot = (file: string) => relative(graph.root, file);
  const dependents = (file: string) =>
    Array.from(graph.importedBy.get(file) ?? [], (from) => ({ from, kind: 'import' as const }));
  const starts = seeds.map((seed) => resolve(seed));
  const visits = [...walkDependents({ dependents }, starts, (_, depth) => depth <= maxDepth)];
  const affected = visits.filter(([, { depth }]) => depth > 0).map(([file]) => file);
  return {
    seeds: starts.map(fromRoot),
    affected: affected.toSorted().map(fromRoot),
    maxDepth: visits.at(-1)?.[1].depth ?? 0,
    hotFiles: topHotFiles(graph, 20).map((hot) => ({ ...hot, file: fromRoot(hot.file) })),
    summary: {
      totalAffected: affected.length,
      seedCount: seeds.length,
      depthHistogram: depthHistogram(visits.map(([, visit]) => visit)),
    },
  };
}

const IMPORT_GROUPS: EdgeKind[][] = [['import', 'type'], ['reexport'], ['require'], ['dynamic-import']];

/** The specifiers in a source: its imports first, then re-exports, `require` calls and dynamic imports. */
export function extractImports(source: string): string[] {
  // Only TSX has JSX, and only plain TypeScript has `<T>value`.
  const asTsx = extractFacts(Buffer.from(source), 'tsx');
  const asTs = asTsx.problem ? extractFacts(Buffer.from(source), 'ts') : asTsx;
  const facts = asTs.problem ? asTsx : asTs;
  const imports = js.parser.isParsed(facts) ? facts.imports.filter(({ computed }) => !computed) : [];
  return IMPORT_GROUPS.flatMap((kinds) =>
    imports.filter(({ kind }) => kinds.includes(kind)).map(({ specifier }) => specifier),
  );
}

/** The absolute path of the file that a specifier means, or null when it is external or missing. */
export function resolveSpecifier(
  specifier: string,
  fromFile: string,
  root: string,
  extensions: string[] = EXTENSIONS,
  aliases: Record<string, string> = {},
): string | null {
  const snapshot = diskSnapshot({ root: resolve(root), extensions, ignoreDirs: new Set(IGNORE_DIRS) });
  const file = toPosix(relative(root, fromFile));
  const written = isAbsolute(specifier) ? `./${toPosix(relative(join(fromFile, '..'), specifier))}` : specifier;
  const [found] = resolveInSnapshot(written, importerAt(file, snapshot, { aliases, extensions })) ?? [];
  return found === undefined ? null : resolve(root, found);
}
