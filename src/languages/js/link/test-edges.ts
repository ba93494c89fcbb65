// The edges that a JS test has by where it lies and what it is called.
import { baseNameOf, folderOf, inFolder } from '../../../graph/paths.js';
import type { Edge, GraphNode } from '../../../graph/types.js';
import { firstFound, probeFile } from './probe.js';
import type { Importer } from './resolve.js';

const TEST_FOLDER = /(^|\/)(__tests__|tests?|spec)\//;

/** `a/b.test.ts` and `a/__tests__/b.ts` are about `a/b`; `test/b.test.ts` may be about `src/b`. */
export function subjectsOf(test: string, importer: Importer): string[] {
  const stem = test.replace(/([._-](test|spec)(-d)?|\.cy)?\.[cm]?[jt]sx?$/, '');
  const stems = [stem, ...['$1', '$1src/', '$1lib/'].map((folder) => stem.replace(TEST_FOLDER, folder))];
  const isSource = (file: string) => importer.snapshot.roleOf(file) === 'source';
  return firstFound(new Set(stems), (path) => probeFile(path, importer).filter(isSource));
}

/** `a/__mocks__/b.ts` stands in for `a/b.ts` when a test mocks it. */
function manualMocks(edges: Edge[], importer: Importer): Edge[] {
  const standIn = (file: string) => inFolder(folderOf(file), `__mocks__/${baseNameOf(file).replace(/\.\w+$/, '')}`);
  return edges.flatMap((edge) =>
    edge.kind === 'mock' ? probeFile(standIn(edge.to), importer).map((to) => ({ ...edge, to })) : [],
  );
}

export function conventionalEdges({ file, runnable }: GraphNode, edges: Edge[], importer: Importer): Edge[] {
  if (!runnable) return manualMocks(edges, importer);
  const snapshots = [inFolder(folderOf(file), `__snapshots__/${baseNameOf(file)}.snap`), `${file}.snapshot`];
  return [
    ...manualMocks(edges, importer),
    ...subjectsOf(file, importer).map((to): Edge => ({ to, kind: 'name', line: 1 })),
    ...snapshots.filter((to) => importer.snapshot.roleOf(to)).map((to): Edge => ({ to, kind: 'snapshot', line: 1 })),
  ];
}
