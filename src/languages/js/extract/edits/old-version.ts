// Reads both versions of a module, the old one without the function bodies that the edit has left alone.
import type { JsDialect } from '../../files.js';
import { trees } from '../index.js';
import { areInPlace, emptyShared, loneFunctionsIn } from '../lone-functions.js';
import { draftModule, type DraftedModule } from '../module.js';

/** A function whose text is in both has the new version's draft in both, and so is never compared. */
export function readVersions(
  oldSource: string,
  newSource: string,
  dialect: JsDialect,
): [before: DraftedModule, after: DraftedModule] {
  const after = trees.takeOrRead(newSource, dialect);
  const shared = emptyShared(oldSource, newSource, after.grammar ? loneFunctionsIn(after.drafts) : []);
  const names = new Set(Array.from(shared.functions.values(), ({ name }) => name));
  let isSound = after.emptied.every((name) => names.has(name));
  const before = draftModule(oldSource, dialect, {
    code: shared.code,
    amend(module) {
      isSound &&= areInPlace(shared, module.drafts);
      for (const name of names) Object.assign(module.draft(name), after.drafts.get(name));
    },
  });
  if (isSound) return [before, after];
  return [draftModule(oldSource, dialect), after.emptied.length > 0 ? draftModule(newSource, dialect) : after];
}
