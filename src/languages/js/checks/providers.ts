// Which file gives a module one of its names, and whether a name is missing for sure.
import { memoize } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { NAMESPACE } from '../facts.js';
import { isDeclarationFile } from '../files.js';
import { moduleIn, targetsOf } from '../link/exports.js';

export type Provider = { file: string } | 'missing' | 'unknown';

/** The files that a specifier in a module leads to. */
export function filesBehind(graph: Graph, file: string, specifier: string): string[] {
  const at = moduleIn(graph, file)?.imports.findIndex((each) => each.specifier === specifier && !each.pattern) ?? -1;
  return at === -1 ? [] : targetsOf(graph, file, at);
}

export type Providers = ReturnType<typeof createProviders>;

export function createProviders({ before, after, changes }: Comparison) {
  const oldPaths = new Map(changes.map(({ file, from = file }) => [file, from]));
  const oldPathOf = (file: string) => oldPaths.get(file) ?? file;
  const formerTargets = (file: string, specifier: string) => filesBehind(before, oldPathOf(file), specifier);
  const unresolvedIn = memoize((file: string) => after.links(file).unresolved.map(({ specifier }) => specifier));

  /** `export *` from a package may give any name, and from a file that has just gone it gives none. */
  function throughStar(graph: Graph, file: string, from: number, name: string, seen: Set<string>): Provider[] {
    const targets = targetsOf(graph, file, from);
    if (targets.length > 0) return targets.map((target) => providerOf(graph, target, name, seen));
    const { specifier } = moduleIn(graph, file)!.imports[from]!;
    const hasGone =
      graph === after && formerTargets(file, specifier).length > 0 && unresolvedIn(file).includes(specifier);
    return [hasGone ? 'missing' : 'unknown'];
  }

  function providerOf(graph: Graph, file: string, name: string, seen = new Set<string>()): Provider {
    if (seen.size === seen.add(file).size) return 'missing';
    const facts = moduleIn(graph, file);
    if (!facts || facts.problem) return 'unknown';
    const local = facts.exports.find(([exported]) => exported === name)?.[1];
    const binding = facts.bindings.find(([bound]) => bound === local)?.[1];
    // A barrel that hands a name on as it is has it only as long as its source does.
    const sources = binding?.name === name ? targetsOf(graph, file, binding.from) : [];
    const source = sources.length === 1 ? providerOf(graph, sources[0]!, name, seen) : 'unknown';
    if (source !== 'unknown') return source;
    if (local !== undefined || (name === 'default' && facts.commonJs)) return { file };
    // A declaration file exports what it declares, with or without the keyword.
    const isAmbient = isDeclarationFile(file) && facts.declarations.some((each) => each.name === name);
    if (facts.opaque || facts.exports.some(([exported]) => exported === NAMESPACE) || isAmbient) return 'unknown';
    const starred = name === 'default' ? [] : facts.stars.flatMap((from) => throughStar(graph, file, from, name, seen));
    return starred.find((each) => typeof each === 'object') ?? (starred.includes('unknown') ? 'unknown' : 'missing');
  }

  /** The file that gave a name to an import which now lacks it. */
  function formerProvider(importer: string, specifier: string, name: string): string | undefined {
    const targets = filesBehind(after, importer, specifier);
    if (targets.length === 0 || targets.some((file) => providerOf(after, file, name) !== 'missing')) return undefined;
    const former = [...targets.map(oldPathOf), ...formerTargets(importer, specifier)];
    return former.map((file) => providerOf(before, file, name)).find((each) => typeof each === 'object')?.file;
  }

  return {
    oldPathOf,
    formerTargets,
    unresolvedIn,
    formerProvider,
    providerOf: (file: string, name: string) => providerOf(after, file, name),
  };
}
