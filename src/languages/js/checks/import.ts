// Imports of a file that is gone or was never there, and relative imports in a file that has moved.
import { perObject } from '../../../graph/collections.js';
import { goneReason } from '../../../graph/findings.js';
import { extensionOf, folderOf, joinPath } from '../../../graph/paths.js';
import type { EdgeKind } from '../../../graph/types.js';
import type { Finding } from '../../check.js';
import type { Import, JsFacts } from '../facts.js';
import { isGitIgnored } from '../../ignored.js';
import type { Context, JsCheck } from './context.js';
import { missingFileOf } from './missing-file.js';
import { forEachNewImport } from './new-imports.js';

/** A mock has a check of its own, and a pattern may match nothing. */
const LEFT_OUT: ReadonlySet<EdgeKind> = new Set(['mock', 'glob', 'jsx']);

const importsIn = (_file: string, facts: JsFacts | undefined) =>
  facts?.imports.filter(({ kind }) => !LEFT_OUT.has(kind)) ?? [];

const stemOf = (file: string) => file.slice(0, file.length - extensionOf(file).length);

/** The changes that leave a path empty, by that path. */
export const vacatedPaths = perObject(
  ({ changes, after }: Context) =>
    new Map(
      changes
        .map((change) => [change.from ?? change.file, change] as const)
        .filter(([path]) => !after.graph.node(path)),
    ),
);

/**
 * A file that has left git may still be there: ignored, built from `a.coffee` or `a.js.erb`, or behind a new link or
 * submodule.
 */
function mayStillExist(target: string, specifier: string, { changes, after }: Context): boolean {
  const isSourceOfTarget = (file: string) =>
    file.startsWith(`${target}.`) || (stemOf(file) === stemOf(target) && !specifier.endsWith(extensionOf(target)));
  return (
    isGitIgnored(target, after.graph) ||
    changes.some(({ file, status, special }) => {
      if (status === 'deleted') return false;
      return special
        ? `${target}/`.startsWith(`${file}/`)
        : isSourceOfTarget(file) && !after.graph.node(file)?.language;
    })
  );
}

export function breakOf({ specifier }: Import, file: string, context: Context): Finding | undefined {
  const { before, after, oldPathOf } = context;
  const oldTargets = before.filesOf({ importer: oldPathOf(file), specifier });
  const [target] = oldTargets;
  if (target === undefined) return undefined;
  const now = after.resolveImport({ importer: file, specifier });
  if (now.status !== 'missing') return undefined;

  const { certainty } = now;
  const change = vacatedPaths(context).get(target);
  if (change && oldTargets.some((each) => mayStillExist(each, specifier, context))) return undefined;
  const hasMoved = specifier.startsWith('.') && folderOf(oldPathOf(file)) !== folderOf(file);
  if (hasMoved && isGitIgnored(joinPath(folderOf(file), specifier), after.graph)) return undefined;
  if (change) return { symbol: target, reason: goneReason(change.from && change.file), certainty, cause: change.file };
  return hasMoved ? { symbol: specifier, reason: `no longer leads to ${target}`, certainty, cause: file } : undefined;
}

/** The files in which the change breaks one of these imports. */
export function importersToCheck(context: Context, importsOf: typeof importsIn): string[] {
  const { before, after, changes } = context;
  const importers = [...vacatedPaths(context).keys()].flatMap(before.importersOf);
  const moved = changes.flatMap(({ file, from }) => (from === undefined ? [] : file));
  return [...new Set([...importers, ...moved])].filter((file) =>
    importsOf(file, after.factsOf(file)).some((each) => breakOf(each, file, context)),
  );
}

export const importCheck: JsCheck<Import> = {
  id: 'import',
  candidates: (context) => importersToCheck(context, importsIn),
  uses: ({ file, facts, sites }) => importsIn(file, facts).filter(({ line }) => !sites.optionalLoads.includes(line)),
  judge: (use, { file }, context) => breakOf(use, file, context),
  ...forEachNewImport(missingFileOf),
};
