// Imports of a file that is gone, and relative imports in a file that has moved.
import { goneReason, type BrokenReference } from '../../../graph/findings.js';
import { extensionOf, folderOf, joinPath } from '../../../graph/paths.js';
import type { EdgeKind } from '../../../graph/types.js';
import type { Import } from '../facts.js';
import { moduleIn } from '../link/exports.js';
import { isGitIgnored } from './ignored.js';
import type { Search } from './search.js';

/** A mock of a missing file may be harmless, and a pattern may match nothing. */
const HARMLESS: ReadonlySet<EdgeKind> = new Set(['mock', 'glob', 'jsx']);
/** These name a path that need not be a source file's. */
const LOOSE: ReadonlySet<EdgeKind> = new Set(['url', 'setup', 'view', 'include']);

const stemOf = (file: string) => file.slice(0, file.length - extensionOf(file).length);

export function brokenPaths(search: Search): BrokenReference[] {
  const { before, after, changes, oldPathOf } = search;
  const departed = new Map(
    changes.flatMap((change) =>
      after.node(change.from ?? change.file) ? [] : [[change.from ?? change.file, change] as const],
    ),
  );
  const moved = changes.flatMap(({ file, from }) => (from === undefined ? [] : file));

  /** It may be built from `a.coffee` or `a.js.erb`, or lie behind a new link or submodule. */
  const mayBeSupplied = (target: string, specifier: string) =>
    isGitIgnored(target, after) ||
    changes.some(({ file, status, special }) => {
      if (status === 'deleted') return false;
      if (special) return `${target}/`.startsWith(`${file}/`);
      const isBuilt =
        file.startsWith(`${target}.`) || (stemOf(file) === stemOf(target) && !specifier.endsWith(extensionOf(target)));
      return isBuilt && !after.node(file)?.language;
    });

  function judge(file: string, { specifier, line, kind }: Import): BrokenReference | [] {
    const targets = search.formerTargets(file, specifier);
    const [target] = targets;
    if (target === undefined) return [];
    const place = { file, line, certainty: LOOSE.has(kind) ? 'likely' : 'certain' } as const;
    const change = departed.get(target);
    if (change && targets.some((each) => mayBeSupplied(each, specifier))) return [];
    const hasMoved = specifier.startsWith('.') && folderOf(oldPathOf(file)) !== folderOf(file);
    if (hasMoved && isGitIgnored(joinPath(folderOf(file), specifier), after)) return [];
    if (change) return { ...place, symbol: target, reason: goneReason(change.from && change.file), cause: change.file };
    return hasMoved ? { ...place, symbol: specifier, reason: `no longer leads to ${target}`, cause: file } : [];
  }

  const importers = new Set([...[...departed.keys()].flatMap((file) => search.importersOf(file, before)), ...moved]);
  const found = [...importers].flatMap((file) => {
    const linked = new Set(after.edges(file).map(({ use }) => use));
    const isDangling = ({ kind, specifier }: Import, at: number) =>
      !linked.has(at) && !HARMLESS.has(kind) && (LOOSE.has(kind) || search.unresolvedIn(file).includes(specifier));
    return (moduleIn(after, file)?.imports ?? []).filter(isDangling).flatMap((each) => judge(file, each));
  });
  const sites = new Map(search.read(found.map(({ file }) => file)));
  return found.filter(({ file, line }) => !sites.get(file)?.optionalLoads.includes(line));
}
