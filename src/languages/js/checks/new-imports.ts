// What the checks of new code share: which imports a change adds, and which snapshot a file belongs to.
import { lazy, perObject } from '../../../graph/collections.js';
import type { LinkedGraph } from '../../../graph/link.js';
import type { EdgeKind } from '../../../graph/types.js';
import type { Unresolved } from '../../check.js';
import type { Import, JsFacts } from '../facts.js';
import { isIncludable } from '../files.js';
import { isInEffect } from '../link/index.js';
import { importerAt, type Importer } from '../link/resolve.js';
import type { Model } from '../model/index.js';
import type { Context, JsCheck } from './context.js';

/** One snapshot, before or after the change. */
export interface Side {
  model: Model;
  importerAt(file: string): Importer;
}

function sideOf(model: Model, graph: LinkedGraph): Side {
  const snapshot = lazy(() => graph.snapshot(true));
  return { model, importerAt: (file) => importerAt(file, snapshot(), graph.linkOptions) };
}

export const sidesOf = perObject(({ before, after, comparison }: Context) => ({
  before: sideOf(before, comparison.before),
  after: sideOf(after, comparison.after),
}));

export const isNewCode = (side: Side, context: Context): boolean =>
  side === sidesOf(context).after && !context.comparison.isAudit;

const LOADS: ReadonlySet<EdgeKind> = new Set(['import', 'type', 'reexport', 'dynamic-import', 'require']);

/** The imports that fail if they lead nowhere. A test may mock a module that does not exist. */
export function requiredImports(file: string, facts: JsFacts | undefined): Import[] {
  if (!facts || facts.problem || isIncludable(file)) return [];
  const mocked = new Set(facts.imports.flatMap(({ kind, specifier }) => (kind === 'mock' ? specifier : [])));
  // `declare module 'a'` and `/// <reference path>` take no names, and often point to what a build makes.
  const isAmbient = ({ kind, names }: Import) => kind === 'type' && names.length === 0;
  return facts.imports.filter(
    (each) => LOADS.has(each.kind) && !each.computed && !isAmbient(each) && !mocked.has(each.specifier),
  );
}

/** The version of a changed file whose imports need no second look. A moved file has none, since its paths change. */
export const oldVersionOf = (file: string, { before, comparison, oldPathOf }: Context): JsFacts | undefined =>
  comparison.isAudit || oldPathOf(file) !== file ? undefined : before.factsOf(file);

/** The facts of a changed file. If its old version could not be read, there is no telling which faults are new. */
export const factsToCheck = (file: string, { before, after, oldPathOf }: Context): JsFacts | undefined =>
  before.graph.node(oldPathOf(file))?.problem ? undefined : after.factsOf(file);

export type ImportFault = Omit<Unresolved, 'line'>;

/** The side of a check that looks at new code, from a function that judges one import which leads to no file. */
export function forEachNewImport(
  faultOf: (specifier: string, file: string, side: Side, context: Context) => ImportFault | undefined,
  importsIn = requiredImports,
): Pick<JsCheck<Import>, 'unresolved' | 'mayHaveUnresolved'> {
  const judge = (entry: Import, file: string, side: Side, context: Context) => {
    const { specifier } = entry;
    const leadsToFile = side.model.filesOf({ importer: file, specifier }).length > 0;
    return leadsToFile || !isInEffect(entry, side.importerAt(file))
      ? undefined
      : faultOf(specifier, file, side, context);
  };
  return {
    mayHaveUnresolved(file, context) {
      const imports = importsIn(file, factsToCheck(file, context));
      if (imports.length === 0) return false;
      const old = new Set(importsIn(file, oldVersionOf(file, context)).map(({ specifier }) => specifier));
      return imports.some((each) => !old.has(each.specifier) && judge(each, file, sidesOf(context).after, context));
    },
    unresolved: (source, context) =>
      importsIn(source.file, source.facts).flatMap((each) => {
        const isOptional = source.sites.optionalLoads.includes(each.line);
        const fault = isOptional ? undefined : judge(each, source.file, sidesOf(context)[source.side], context);
        return fault ? { ...fault, line: each.line } : [];
      }),
  };
}
