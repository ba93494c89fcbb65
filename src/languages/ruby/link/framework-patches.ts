// What the repository adds to a gem's class, such as `ActiveRecord::Base.include(Stampable)`, reaches its subclasses.
import type { Snapshot } from '../../../graph/snapshot.js';
import type { EdgeKind } from '../../../graph/types.js';
import { declarationsNamed, ownersOf, resolveMixin } from '../model/constants.js';
import { patchKey, type ConstantDeclaration } from '../model/declarations.js';

export function patchesOfGemClass(written: string, snapshot: Snapshot): [files: string[], kind: EdgeKind][] {
  const name = written.replace(/^::/, '');
  const find = (): [string[], EdgeKind][] => {
    if (!name.includes('::') || ownersOf(name, snapshot).length > 0) return [];
    const patches = snapshot
      .declared<ConstantDeclaration>(patchKey(name))
      .filter(({ value }) => value.nesting.at(-1)!.replace(/^::/, '') === name);
    return [...patches, ...declarationsNamed(name, snapshot)].map((patch) => {
      const modules = (patch.value.mixins ?? []).flatMap((mixin) => resolveMixin(patch, mixin, snapshot) ?? []);
      return modules.length > 0
        ? [modules.flatMap((module) => ownersOf(module, snapshot)), 'mixin']
        : [[patch.file], 'decorator'];
    });
  };
  return snapshot.memo(`gem patches ${name}`, find, []);
}
