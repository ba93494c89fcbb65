// The imports that are written as if they loaded a module, and that a compiler removes.
import { rootOf, type JsFacts } from '../facts.js';

/** The graph lists a module with such an import as mentioning this. */
export const ERASED = '<erased import>';

/** JSX may compile to calls of these. */
const JSX_FACTORY = /^(React|h|jsx|Fragment|createElement)$/;

/** The positions in `imports` of each `import { A }` whose names are all used, and only in types. */
export function importsUsedAsTypes({ imports, bindings, declarations, exports, opaque }: JsFacts): Set<number> {
  const asTypes = new Set(declarations.flatMap(({ types }) => types.map(rootOf)));
  if (opaque || asTypes.size === 0) return new Set();
  const asValues = new Set(
    [...declarations.flatMap(({ uses }) => uses), ...exports.map(([, local]) => local)].map(rootOf),
  );
  const isType = (local: string) => asTypes.has(local) && !asValues.has(local) && !JSX_FACTORY.test(local);
  const kept = new Set(bindings.flatMap(([local, { from }]) => (isType(local) ? [] : from)));
  return new Set(bindings.flatMap(([, { from }]) => (imports[from]?.kind === 'import' && !kept.has(from) ? from : [])));
}

export const mayHaveErasedImport = (facts: JsFacts): boolean =>
  facts.imports.some(({ kind, typeOnly }) => kind === 'reexport' && typeOnly) || importsUsedAsTypes(facts).size > 0;
