import { memoize } from './collections.js';
import { folderOf, foldersAbove } from './paths.js';
import type { Graph } from './types.js';

const ROOT_PACK = 'app';

const MARKERS = { ruby: /(^|\/)(package\.yml|[^/]+\.gemspec)$/, js: /(^|\/)package\.json$/ };

/**
 * A file's pack is the folder of the nearest package.yml or gemspec for Ruby, and of the nearest package.json for JS.
 */
export function packFinder(graph: Graph): (file: string) => string {
  const foldersWith = memoize(
    (marker: RegExp) =>
      new Set(
        graph
          .files()
          .filter((file) => marker.test(file))
          .map(folderOf),
      ),
  );
  return (file) => {
    const folders = foldersWith(MARKERS[graph.node(file)?.language ?? 'js']);
    return foldersAbove(file).find((folder) => folders.has(folder)) || ROOT_PACK;
  };
}
