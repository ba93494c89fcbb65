// Names that a module no longer gives: in imports, re-exports, namespaces and CommonJS.
import { goneReason, type BrokenReference } from '../../../graph/findings.js';
import type { Graph } from '../../../graph/types.js';
import { lastNameOf } from '../facts.js';
import { moduleIn, targetsOf } from '../link/exports.js';
import type { JsSites, MemberSite } from '../sites.js';
import type { Losses } from './losses.js';
import type { Search } from './search.js';

/** The names that a module is known to export. */
function namesOf(graph: Graph, file: string, seen = new Set<string>()): string[] {
  const facts = seen.size < seen.add(file).size ? moduleIn(graph, file) : undefined;
  if (!facts) return [];
  const starred = facts.stars.flatMap((from) => targetsOf(graph, file, from));
  const own = [...facts.exports.map(([name]) => name), ...(facts.commonJs ? ['default'] : [])];
  return [...own, ...starred.flatMap((target) => namesOf(graph, target, seen))];
}

export function brokenExports(exporters: Losses['exporters'], search: Search): BrokenReference[] {
  const { before, after, formerProvider } = search;
  /** For each name that may be lost, the changed files that had it. */
  const lost = new Map<string, Losses['exporters']>();
  const suspects = new Set<string>();

  for (const exporter of exporters) {
    const { file, from } = exporter;
    const kept = new Set(from === file ? namesOf(after, file) : []);
    const names = namesOf(before, from).filter((name) => !kept.has(name));
    if (names.length === 0) continue;
    for (const name of names) lost.set(name, [...(lost.get(name) ?? []), exporter]);
    // A name that is taken by an import shows in the ordinary facts. One that is read from a namespace does not.
    const importers = new Set([...search.importersOf(from, before), ...search.importersOf(file)]);
    const downstream = new Set([...importers].flatMap((importer) => [...search.downstreamOf(importer)]));
    const mentioning = after
      .mentioning(
        'js',
        names.filter((name) => name !== 'default'),
      )
      .filter((each) => downstream.has(each));
    for (const each of new Set([...importers, ...mentioning])) {
      const facts = suspects.has(each) ? undefined : moduleIn(after, each);
      const takesLost = facts?.imports.some(({ specifier, names: taken }) =>
        taken.some((name) => names.includes(name) && formerProvider(each, specifier, name)),
      );
      if (takesLost || facts?.properties.split(' ').some((name) => names.includes(name))) suspects.add(each);
    }
  }

  /** Another export of the same local, or of a new declaration with the same text. */
  function newNameOf(name: string, { file, from }: Losses['exporters'][number]): string | undefined {
    const [old, now] = [moduleIn(before, from)!, moduleIn(after, file)];
    const local = old.exports.find(([exported]) => exported === name)?.[1];
    const added = now?.exports.filter(([exported]) => !old.exports.some(([each]) => each === exported)) ?? [];
    if (local === undefined || added.length === 0) return undefined;
    const exportOf = (wanted: string | undefined) => added.find(([, each]) => each === wanted)?.[0];
    const successor = exportOf(local) ?? exportOf(search.successorOf(from, file, local));
    return successor && lastNameOf(successor);
  }

  function judge(file: string, sites: JsSites, { line, of, name, how }: MemberSite): BrokenReference | [] {
    const isGuarded = sites.guarded.includes(name) || (!sites.isTyped && sites.tested.includes(name));
    if (!lost.has(name) || how === 'write' || (how !== 'import' && isGuarded)) return [];
    const [module, ...others] = search.valueOf(file, of);
    if (module?.is !== 'module' || others.length > 0) return [];
    const provider = formerProvider(module.importer, module.specifier, name);
    if (provider === undefined) return [];
    const exporter = lost.get(name)!.find(({ from }) => from === provider) ?? lost.get(name)![0]!;
    const symbol = name === 'default' ? `the default export of ${exporter.from}` : name;
    return {
      file,
      line,
      symbol,
      reason: goneReason(newNameOf(name, exporter)),
      certainty: 'certain',
      cause: exporter.file,
    };
  }

  return search.read(suspects).flatMap(([file, sites]) => sites.members.flatMap((site) => judge(file, sites, site)));
}
