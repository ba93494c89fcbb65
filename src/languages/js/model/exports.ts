// What a module exports, and where an imported name is declared, through any number of barrels.
import { memoize } from '../../../graph/collections.js';
import { definitionIn, found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { NAMESPACE, rootOf, starSpecifiers, type Declaration, type JsFacts } from '../facts.js';
import { isDeclarationFile } from '../files.js';
import type { ImportPath, Modules } from './modules.js';

/** Where a name comes from. */
export interface Origin {
  /** A file, or the specifier of a package. */
  module: string;
  /** Its name inside that module, or `*` for the module as a whole. */
  name: string;
  declaration?: Declaration;
  /** The last import on the way there. */
  via?: ImportPath;
}

/** A module, and then each module whose names it exports by `export *`. This is the only walk of `export *`. */
export function withStarTargets(file: string, starTargetsOf: (file: string) => string[]): string[] {
  const files = new Set([file]);
  for (const each of files) for (const target of starTargetsOf(each)) files.add(target);
  return [...files];
}

/** `export *` leaves out `default`. */
export const namesAmong = (files: string[], ownNamesOf: (file: string) => string[]): string[] =>
  files.flatMap((file, at) => ownNamesOf(file).filter((name) => at === 0 || name !== 'default'));

const listsAllExports = (facts: JsFacts | undefined): facts is JsFacts =>
  !!facts && !facts.opaque && !facts.problem && !facts.exports.some(([name]) => name === NAMESPACE);

/** The first answer that is found. A name is missing only if every place lacks it. */
function firstOf<D>(answers: Resolution<D>[]): Resolution<D> {
  const isLikely = answers.some((each) => each.status === 'missing' && each.certainty === 'likely');
  return (
    answers.find(({ status }) => status === 'found') ??
    answers.find(({ status }) => status === 'unknown') ??
    missing(isLikely ? 'likely' : 'certain')
  );
}

export type Exports = ReturnType<typeof createExports>;

export function createExports({ factsOf, filesOf, resolveImport }: Modules) {
  const starsIn = (importer: string) => starSpecifiers(factsOf(importer)).map((specifier) => ({ importer, specifier }));
  const exportersOf = memoize((file: string) => withStarTargets(file, (each) => starsIn(each).flatMap(filesOf)));
  const localsByExport = memoize((file: string) => new Map(factsOf(file)?.exports.toReversed()));

  /** The names that the repository shows. `isComplete` is false if a module on the way may export others. */
  const exportedNames = memoize((file: string) => ({
    names: namesAmong(exportersOf(file), (each) => factsOf(each)?.exports.map(([name]) => name) ?? []),
    isComplete: exportersOf(file).map(factsOf).every(listsAllExports),
  }));

  /** A name of a module's own scope: one that it declares, or one that it imports. */
  function resolveLocal(file: string, local: string, seen: string[] = []): Resolution<Origin> {
    const facts = factsOf(file);
    const binding = facts?.bindings.find(([name]) => name === local)?.[1];
    const specifier = binding && facts?.imports[binding.from]?.specifier;
    if (!binding || specifier === undefined) {
      const declaration = facts?.opaque ? undefined : facts?.declarations.find(({ name }) => name === local);
      return found({ module: file, name: local, declaration });
    }
    const via = { importer: file, specifier };
    const imported = resolveImportedName(via, binding.name, seen);
    // What a package exports cannot be seen, but the name is bound all the same.
    return imported.status === 'unknown'
      ? found({ module: filesOf(via)[0] ?? specifier, name: binding.name, via })
      : imported;
  }

  /** Leaves `export *` to the caller. */
  function resolveOwnExport(file: string, name: string, seen: string[]): Resolution<Origin> {
    const [facts, local] = [factsOf(file), localsByExport(file).get(name)];
    if (!facts || facts.problem) return UNKNOWN;
    if (local !== undefined) return resolveLocal(file, local, seen);
    if (name === 'default' && facts.commonJs) return found({ module: file, name: NAMESPACE });
    // A declaration file exports all that it declares, with or without the keyword.
    const isAmbient = isDeclarationFile(file) && facts.declarations.some((each) => each.name === name);
    return isAmbient || !listsAllExports(facts) ? UNKNOWN : missing();
  }

  /** `export *` from a package may give any name. A missing file gives none, unless a build creates it. */
  function resolveOutside(star: ImportPath): Resolution<Origin> {
    const { status } = resolveImport(star);
    return status === 'unknown' ? UNKNOWN : missing(status === 'missing' ? 'likely' : 'certain');
  }

  function resolveExport(file: string, name: string, seen: string[] = []): Resolution<Origin> {
    const key = `${name} ${file}`;
    if (seen.includes(key)) return missing();
    const isOwn = name === 'default' || localsByExport(file).has(name);
    const files = isOwn ? [file] : exportersOf(file);
    const answer = firstOf(files.map((each) => resolveOwnExport(each, name, [...seen, key])));
    return isOwn || answer.status !== 'missing'
      ? answer
      : firstOf([answer, ...files.flatMap(starsIn).map(resolveOutside)]);
  }

  /** What `import { name } from specifier` means. */
  function resolveImportedName(via: ImportPath, name: string, seen: string[] = []): Resolution<Origin> {
    const files = filesOf(via);
    const [first] = files;
    if (first === undefined) return UNKNOWN;
    if (name === NAMESPACE) return found({ module: first, name, via });
    const answer = firstOf(files.map((file) => resolveExport(file, name, seen)));
    const origin = definitionIn(answer);
    return origin ? found({ via, ...origin }) : answer;
  }

  /** It is the same for two declarations with the same code, their members included. */
  const digestOf = ({ module, name: root }: Origin) =>
    factsOf(module)
      ?.declarations.flatMap(({ name, hash, shape }) => (rootOf(name) === root ? `${name} ${hash} ${shape}` : []))
      .join();

  return { digestOf, exportedNames, resolveLocal, resolveExport, resolveImportedName };
}
