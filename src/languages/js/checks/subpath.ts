// An import of a path that a workspace package's `exports`, or the importer's own `imports`, do not have.
import { perObject } from '../../../graph/collections.js';
import { baseNameOf, inFolder } from '../../../graph/paths.js';
import { asObject, asStrings } from '../../settings.js';
import type { Import } from '../facts.js';
import { manifestIn } from '../link/manifest.js';
import { packageMention } from '../link/mentions.js';
import { isAliased, isRelative, pathPartOf } from '../link/resolve.js';
import { exportedTargets, findPackage, packageOf, splitSpecifier } from '../link/workspaces.js';
import type { Context, JsCheck } from './context.js';
import { manifestAt } from './manifests.js';
import { factsToCheck, oldVersionOf, requiredImports, sidesOf, type Side } from './new-imports.js';

const conditionsIn = (exports: unknown): string[] =>
  Object.entries(asObject(exports)).flatMap(([key, value]) => [key, ...conditionsIn(value)]);

/** The package.json whose `exports` keep an import out, under every condition. */
function blockerOf(written: string, file: string, side: Side): string | undefined {
  if (isRelative(written)) return undefined;
  const [specifier, importer] = [pathPartOf(written), side.importerAt(file)];
  const [name, subpath] = splitSpecifier(specifier);
  const folder = findPackage(name, file, importer.snapshot);
  const exports = folder === undefined ? undefined : manifestIn(folder, importer.snapshot)?.exports;
  if (folder === undefined || !exports) return undefined;
  const conditions = [...new Set(conditionsIn(exports))].filter((key) => !key.startsWith('.'));
  const isExported = [conditions, ...conditions.map((each) => [each])].some(
    (some) => exportedTargets(exports, subpath, some).length > 0,
  );
  const maySupply = isExported || isAliased(specifier, importer) || side.model.isAmbient(specifier);
  return maySupply ? undefined : inFolder(folder, 'package.json');
}

/** For each package.json whose `exports` or `imports` change, the names under which its importers are listed. */
const affectedNames = perObject(({ changes, before, after }: Context) =>
  changes.flatMap(({ file }) => {
    if (baseNameOf(file) !== 'package.json') return [];
    const [old, now] = [before, after].map(({ graph }) => manifestAt(graph)(file));
    if (!old || !now) return [];
    const lostImports = Object.keys(asObject(old.imports)).filter((key) => !(key in asObject(now.imports)));
    const isSame = JSON.stringify(old.exports) === JSON.stringify(now.exports);
    return [...lostImports, ...(isSame ? [] : asStrings(now.name))].map(packageMention);
  }),
);

function lostImportOf(specifier: string, file: string, { before, after, oldPathOf, changes }: Context, side: Side) {
  const manifest = inFolder(packageOf(file, side.importerAt(file).snapshot) ?? '', 'package.json');
  const [target] = before.filesOf({ importer: oldPathOf(file), specifier });
  const isLost =
    target && after.graph.node(target) && after.resolveImport({ importer: file, specifier }).status === 'missing';
  return isLost && changes.some((each) => each.file === manifest) ? manifest : undefined;
}

export const subpathCheck: JsCheck<Import> = {
  id: 'import',
  candidates: (context) => context.after.mentioning(affectedNames(context)),
  uses: ({ file, facts, sites }) =>
    requiredImports(file, facts).filter(({ line }) => !sites.optionalLoads.includes(line)),
  judge({ specifier, typeOnly }, { file }, context) {
    const { before, after } = sidesOf(context);
    const isPrivate = specifier.startsWith('#');
    const cause = isPrivate ? lostImportOf(specifier, file, context, after) : blockerOf(specifier, file, after);
    if (!cause || blockerOf(specifier, context.oldPathOf(file), before)) return undefined;
    const reason = `is gone from the ${isPrivate ? 'imports' : 'exports'} of ${cause}`;
    // With an older `moduleResolution`, TypeScript does not read `exports`.
    return { symbol: specifier, reason, certainty: typeOnly ? 'likely' : 'certain', cause };
  },
  mayHaveUnresolved(file, context) {
    const imports = requiredImports(file, factsToCheck(file, context));
    if (imports.length === 0) return false;
    const old = new Set(oldVersionOf(file, context)?.imports.map(({ specifier }) => specifier));
    return imports.some(({ specifier }) => !old.has(specifier) && blockerOf(specifier, file, sidesOf(context).after));
  },
  unresolved: ({ file, facts, sites, side }, context) =>
    requiredImports(file, facts).flatMap(({ specifier, line }) => {
      const manifest = !sites.optionalLoads.includes(line) && blockerOf(specifier, file, sidesOf(context)[side]);
      // A path that leads to no file at all is the `import` check's.
      if (!manifest || context[side].filesOf({ importer: file, specifier }).length === 0) return [];
      return {
        line,
        symbol: specifier,
        reason: `is not among the exports of ${manifest}`,
        certainty: 'likely' as const,
      };
    }),
};
