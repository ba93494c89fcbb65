// Gathers what a diagram shows.
import type { Graph } from '../graph/types.js';
import type { Picture, PictureNode, Placed } from '../impact/picture.js';
import { isRated } from '../impact/reach.js';
import type { AffectedFile, Verdict } from '../impact/verdict.js';
import { edgesOf, nodeDescriber, sourceFiles } from './documents.js';

export const pictureNodes = (graph: Graph, files: string[]): PictureNode[] =>
  files.map(nodeDescriber(graph)).map(({ name, file, pack, description }) => ({ name, file, pack, description }));

export function idFinder(files: string[]): (file: string) => number {
  const ids = new Map(files.map((file, id) => [file, id]));
  return (file) => ids.get(file) ?? -1;
}

export const placedAround = (centre: string[], affected: AffectedFile[], idOf: (file: string) => number): Placed[] => [
  ...centre.map((file): Placed => [idOf(file), 0, idOf(file)]),
  ...affected.map(({ file, depth, viaFile }): Placed => [idOf(file), depth, idOf(viaFile)]),
];

/** The changed files that have a radius, under both names if they were renamed. */
export function centreOf(graph: Graph, { changed }: Verdict): string[] {
  const paths = changed.flatMap(({ file, from }) => (from === undefined ? file : [file, from]));
  return [...new Set(paths)].filter((file) => isRated(graph, file));
}

export function radiusPicture(graph: Graph, centre: string[], affected: AffectedFile[]): Picture {
  const files = [
    ...new Set([...centre, ...affected.map(({ file }) => file), ...affected.map(({ viaFile }) => viaFile)]),
  ];
  return { nodes: pictureNodes(graph, files), radius: placedAround(centre, affected, idFinder(files)) };
}

export function graphPicture(graph: Graph): Required<Omit<Picture, 'radius'>> {
  const files = sourceFiles(graph).filter((file) => graph.nodeOf(file).role !== 'test');
  const idOf = idFinder(files);
  const edges = files.flatMap((file, from) =>
    [...new Set(edgesOf(graph, file).map(({ to }) => idOf(to)))].flatMap((to): [number, number][] =>
      to === -1 ? [] : [[from, to]],
    ),
  );
  return { nodes: pictureNodes(graph, files), edges };
}
