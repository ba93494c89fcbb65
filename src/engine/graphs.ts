// The graphs of a change set's two snapshots, from the cache where it can help.
import { join } from 'node:path';
import { keepChange, resumeChange, rowsOfChange } from '../cache/last-change.js';
import { readGraph, writeGraph } from '../cache/stored-graph.js';
import { diffOfCommits, listLinks, listTree } from '../git/trees.js';
import { bothSides, type Sides } from '../graph/both-sides.js';
import { editsOf, type ChangeSet, type Edits } from '../graph/change.js';
import { lazy } from '../graph/collections.js';
import { digest } from '../graph/digest.js';
import { patchGraph, type LinkedGraph } from '../graph/link.js';
import { EMPTY_TABLE, overlay, type Rows, type Table } from '../graph/table.js';
import { hasTemporaryProblem } from '../languages/extract.js';
import { languageResolvedBy } from '../languages/index.js';
import type { ParseRequest } from '../languages/language.js';
import { createLinker, type ProjectLinker } from '../languages/linker.js';
import { requireRepository, type Project } from './project.js';

/** With `'code'`, tests are not parsed and have no edges. */
export type Extent = 'code' | 'with tests';

/** A change set and its graphs. */
export interface Graphs extends Sides {
  project: Project;
  changeSet: ChangeSet;
  extent: Extent;
  /** The graph that results from further edits. It is not stored. */
  patch(graph: LinkedGraph, edits: Edits): LinkedGraph;
}

const MAX_EXPECTED_FILES = 200;

function linkerFor({ config, classify, facts }: Project, extent: Extent): ProjectLinker {
  const { aliases, extensions } = config;
  return createLinker({ aliases, extensions, classify, withTests: extent === 'with tests', read: facts.get });
}

function requestsFor(
  edits: Iterable<[string, string | undefined]>,
  linker: ProjectLinker,
  table = EMPTY_TABLE,
): ParseRequest[] {
  return [...edits].flatMap(([file, oid]) => {
    const dialect = oid && linker.dialectToParse(file);
    return dialect ? { oid, dialect, previousOid: table.node(file)?.oid } : [];
  });
}

async function patch(
  project: Project,
  table: Table,
  edits: Edits,
  linker: ProjectLinker,
  linked?: Rows,
): Promise<LinkedGraph> {
  await project.facts.prepare(requestsFor(edits, linker, table), project.progress);
  return patchGraph(table, edits, linker, linked);
}

function storedGraphPath({ cacheFolder, config, repository }: Project, extent: Extent): string | undefined {
  const { serviceGlobs, testGlobs, ignore, aliases, extensions } = config;
  // Linked work trees are usually on different branches, so each has its own.
  const identity = [
    repository?.gitDir,
    repository?.prefix,
    extent,
    serviceGlobs,
    testGlobs,
    ignore,
    aliases,
    extensions,
  ];
  return cacheFolder && join(cacheFolder, `${digest(JSON.stringify(identity)).toString(36)}.graph`);
}

/** The files that could not be read last time, to be tried again. */
function unreadIn(table: Table): [file: string, oid: string][] {
  const nodes = table.filesWithProblems().flatMap((file) => table.node(file) ?? []);
  return nodes.filter(hasTemporaryProblem).map(({ file, oid }) => [file, oid]);
}

async function commitGraph(
  project: Project,
  commit: string,
  path: string | undefined,
  linker: ProjectLinker,
): Promise<LinkedGraph> {
  const repository = requireRepository(project);
  const stored = path === undefined ? undefined : readGraph(path);
  const changes = stored && diffOfCommits(repository, stored.commit, commit);
  if (!path || !changes) {
    const graph = await patch(project, EMPTY_TABLE, listTree(repository, commit), linker);
    if (path) writeGraph(path, commit, graph.table, graph.relinked);
    return graph;
  }

  const { rows, left } = resumeChange(path, stored.commit, editsOf(changes));
  const table = overlay(stored.table, rows);
  const graph = await patch(project, table, new Map([...unreadIn(table), ...left]), linker);
  if (stored.commit !== commit) writeGraph(path, commit, graph.table, [...rows.keys(), ...graph.relinked], stored);
  return graph;
}

/** Announces both versions of each edited file, so that git is started once for all of them and not for each. */
function expectBlobs({ blobs }: Project, edits: Edits, before: LinkedGraph, linker: ProjectLinker): void {
  blobs.expected.clear();
  const parsed = edits.size > MAX_EXPECTED_FILES ? [] : [...edits].filter(([file]) => linker.dialectToParse(file));
  for (const oid of parsed.flatMap(([file, now]) => [now, before.node(file)?.oid]))
    if (oid && !blobs.onDisk.has(oid)) blobs.expected.set(oid, undefined);
}

/** The rows of a change's code, if its commit's hook has just linked them. They are the same with tests and without. */
function linkedAsCode(project: Project, { base, edits }: ChangeSet): Rows | undefined {
  const path = storedGraphPath(project, 'code');
  const rows = path && base ? rowsOfChange(path, base, edits) : undefined;
  return rows && new Map([...rows].filter(([, row]) => row?.node.role !== 'test'));
}

function linkFinder(project: Project, changeSet: ChangeSet): Sides['isBehindLink'] {
  const [{ base }, { changes }] = [changeSet, changeSet.merge ?? changeSet];
  const links = lazy(() => [
    ...(base ? listLinks(requireRepository(project), base) : []),
    ...changes.flatMap(({ file, special }) => (special ? file : [])),
  ]);
  return (path) => links().some((link) => `${path}/`.startsWith(`${link}/`));
}

/** A graph of the code, in which these versions of some tests are parsed and linked too. It is never stored. */
export const withTestsParsed = (project: Project, code: LinkedGraph, tests: Edits): Promise<LinkedGraph> =>
  patch(project, code.table, tests, linkerFor(project, 'with tests'));

/** Gives `work` the graphs, and then stores whatever was parsed on the way. */
export async function withGraphs<T>(
  project: Project,
  changeSet: ChangeSet,
  extent: Extent,
  work: (graphs: Graphs) => T | Promise<T>,
): Promise<T> {
  const { base, edits } = changeSet;
  const linker = linkerFor(project, extent);
  const path = storedGraphPath(project, extent);
  const before = base ? await commitGraph(project, base, path, linker) : patchGraph(EMPTY_TABLE, new Map(), linker);
  if (base) project.onChange?.(edits.size);
  // The changed tests are checked at any extent.
  expectBlobs(project, edits, before, linkerFor(project, 'with tests'));
  const linked = extent === 'with tests' ? linkedAsCode(project, changeSet) : undefined;
  const after = await patch(project, before.table, edits, linker, linked);
  if (path && base) keepChange(path, base, edits, after, unreadIn(after.table).length === 0);
  try {
    const graph = bothSides(before, after, new Set(edits.keys()), languageResolvedBy);
    return await work({
      project,
      changeSet,
      extent,
      before,
      after,
      graph,
      isBehindLink: linkFinder(project, changeSet),
      patch({ table }, more) {
        project.facts.prepareNow(requestsFor(more, linker));
        return patchGraph(table, more, linker);
      },
    });
  } finally {
    const files = () => after.files().map((file): [string, string] => [file, after.nodeOf(file).oid]);
    project.facts.close(() => requestsFor(files(), linkerFor(project, 'with tests')));
  }
}
