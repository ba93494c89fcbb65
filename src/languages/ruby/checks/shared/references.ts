// What the checks of references to files and classes have in common.
import { definitionIn } from '../../../resolution.js';
import type { Reference } from '../../facts.js';
import type { RubyModel } from '../../model/classes.js';
import { scopeAt } from '../../model/constants.js';
import { isOfGem } from '../../model/gem-classes.js';
import type { Method } from '../../model/methods.js';
import { resolveReference } from '../../model/references/index.js';
import { lastName, namespaceOf } from '../../names.js';
import { dependentsOf } from './callers.js';
import type { Context, Source } from './context.js';

/** The files that used a file which is deleted, is moved or holds another class now. A changed file may have begun to. */
export function usersOfRemovedFiles({
  declarations: { removedFiles },
  comparison: { graph, changes },
}: Context): string[] {
  return removedFiles.length > 0 ? [...dependentsOf(removedFiles, graph), ...changes.map(({ file }) => file)] : [];
}

export const referencesOf = ({ facts }: Source, kind: Reference['kind']): Reference[] =>
  facts.references.filter((reference) => reference.kind === kind);

/** The file that a reference led to before the change, if it leads to none after it. */
export function lostFileOf(reference: Reference, source: Source): string | undefined {
  const fileIn = ({ snapshot }: RubyModel) =>
    definitionIn(resolveReference(reference, source.facts, scopeAt(source, reference.scope), snapshot).resolution);
  const file = fileIn(source.before);
  return file !== undefined && fileIn(source.after) === undefined ? file : undefined;
}

export const constantTarget = (name: string, file: string): Method => ({
  file,
  owner: namespaceOf(name),
  label: `::${lastName(name)}`,
});

export const fileTarget = (file: string): Method => ({ file, owner: '', label: file });

/** Like `lostFileOf`, for a reference to a class. The app may only have overridden a gem's class, as with Devise. */
export function lostClassOf(reference: Reference, source: Source): Method | undefined {
  const file = lostFileOf(reference, source);
  if (file === undefined) return undefined;
  const { name } = source.before.graph.nodeOf(file);
  return isOfGem(name, source.file, source.after.snapshot) ? undefined : constantTarget(name, file);
}
