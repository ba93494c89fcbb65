// Whole package.json files. Linking sees only some of their fields.
import { memoize, perObject } from '../../../graph/collections.js';
import { foldersAbove, inFolder } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import { parseSettings, type SettingsFacts } from '../../settings.js';
import { dependenciesOf } from '../link/manifest.js';

export const textOf = (file: string, graph: Graph): string | undefined =>
  (graph.facts(file) as SettingsFacts | undefined)?.text;

export const manifestAt = perObject((graph: Graph) => memoize((file: string) => parseSettings(graph.facts(file))));

/** The files with one of these names in the folders above a file, nearest first. */
export const filesAbove = (file: string, names: string[], graph: Graph): string[] =>
  foldersAbove(file).flatMap((folder) => names.map((name) => inFolder(folder, name)).filter(graph.node));

export const declaredIn = perObject((graph: Graph) =>
  memoize((file: string) => new Set(dependenciesOf(manifestAt(graph)(file) ?? {}))),
);

/** A package's types count too. Those of `@a/b` are in `@types/a__b`. */
export function isDeclaredAbove(file: string, name: string, graph: Graph): boolean {
  const types = `@types/${name.replace(/^@(.*)\//, '$1__')}`;
  const lists = filesAbove(file, ['package.json'], graph).map(declaredIn(graph));
  return lists.some((declared) => declared.has(name) || declared.has(types));
}
