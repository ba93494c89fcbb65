// Names that a module does not export, or no longer does: in imports, re-exports, namespaces and CommonJS.
import { groupBy, perObject } from '../../../graph/collections.js';
import { goneReason } from '../../../graph/findings.js';
import { definitionIn } from '../../resolution.js';
import type { Altered } from '../diff/removals.js';
import { lastNameOf } from '../facts.js';
import type { Model } from '../model/index.js';
import type { ImportPath } from '../model/modules.js';
import type { MemberSite } from '../sites.js';
import { renamedTo, type Context, type JsCheck } from './context.js';
import { allowsForAbsence, mayUseMissingName, missingNamesIn } from './missing-name.js';

/** The `exports` object of a CommonJS module is its default export. */
const namesOf = (model: Model, file: string) => [
  ...model.exportedNames(file).names,
  ...(model.factsOf(file)?.commonJs ? ['default'] : []),
];

/** Each name that a changed file no longer exports. A file that has moved loses all its names at the old path. */
const lostExports = perObject(({ before, after, removals }: Context) =>
  removals.exporters.flatMap(({ file, from }) => {
    const kept = new Set(from === file ? namesOf(after, file) : []);
    return namesOf(before, from).flatMap((name): Altered | [] => (kept.has(name) ? [] : { file, from, name }));
  }),
);

const lostByName = perObject((context: Context) => groupBy(lostExports(context), ({ name }) => name));

/** The lost export that an import used to get, if the import gets nothing now. */
function lossAt({ importer, specifier }: ImportPath, name: string, context: Context): Altered | undefined {
  const { before, after, oldPathOf } = context;
  const lost = lostByName(context).get(name);
  const now = lost && after.resolveImportedName({ importer, specifier }, name);
  if (!lost || now?.status !== 'missing') return undefined;
  // An `export *` on the way leads nowhere. Unless this change took its file away, a build may make that file.
  if (now.certainty === 'likely' && lost.every(({ from }) => after.graph.node(from))) return undefined;
  const oldFiles = [
    ...after.filesOf({ importer, specifier }).map(oldPathOf),
    ...before.filesOf({ importer: oldPathOf(importer), specifier }),
  ];
  const origin = oldFiles.map((file) => definitionIn(before.resolveExport(file, name))).find(Boolean);
  return origin && (lost.find(({ from }) => from === origin.module) ?? lost[0]);
}

/** A new export of the same local name, or of a new declaration with the same text. */
function newNameOf({ file, from, name }: Altered, context: Context): string | undefined {
  const old = new Map(context.before.factsOf(from)?.exports);
  const added = context.after.factsOf(file)?.exports.filter(([exported]) => !old.has(exported)) ?? [];
  const local = old.get(name);
  if (local === undefined || added.length === 0) return undefined;
  const exportOf = (wanted: string | undefined) => added.find(([, each]) => each === wanted)?.[0];
  const renamed = exportOf(local) ?? exportOf(renamedTo({ file, from, name: local }, context));
  return renamed && lastNameOf(renamed);
}

export const exportCheck: JsCheck<MemberSite> = {
  id: 'export',
  candidates(context) {
    const { before, after } = context;
    return [...groupBy(lostExports(context), ({ from }) => from)].flatMap(([from, lost]) => {
      const names = new Set(lost.map(({ name }) => name));
      const files = new Set(lost.map(({ file }) => file));
      const importers = [...before.importersOf(from), ...[...files].flatMap(after.importersOf)];
      const downstream = new Set(importers);
      for (const each of downstream) for (const importer of after.importersOf(each)) downstream.add(importer);
      const mentioning = after.mentioning([...names].filter((name) => name !== 'default'));
      return [...new Set([...importers, ...mentioning.filter((file) => downstream.has(file))])].filter((importer) => {
        const { imports = [], properties = '' } = after.factsOf(importer) ?? {};
        // The facts show which names an import takes. Only the call sites show what is read from a namespace.
        const importsLost = imports.some(({ specifier, kind, names: taken }) =>
          // A lazy component takes the default export without naming it.
          (kind === 'dynamic-import' ? [...taken, 'default'] : taken).some(
            (name) => names.has(name) && lossAt({ importer, specifier }, name, context),
          ),
        );
        return importsLost || properties.split(' ').some((name) => names.has(name));
      });
    });
  },
  uses: ({ sites }, context) =>
    sites.members.filter((site) => lostByName(context).has(site.name) && !allowsForAbsence(site, sites)),
  judge({ of, name }, { file }, context) {
    const [module, ...others] = context.after.valueOf(file, of);
    const lost = module?.is === 'module' && others.length === 0 ? lossAt(module, name, context) : undefined;
    if (!lost) return undefined;
    const symbol = name === 'default' ? `the default export of ${lost.from}` : name;
    return { symbol, reason: goneReason(newNameOf(lost, context)), certainty: 'certain', cause: lost.file };
  },
  mayHaveUnresolved: mayUseMissingName,
  unresolved: missingNamesIn,
};
