// A patch to a gem's class, such as `ActiveRecord::Base.include(Stampable)`, affects that class's subclasses.
import type { Snapshot } from '../../../graph/snapshot.js';
import type { EdgeKind } from '../../../graph/types.js';
import { filesDefining, modulesOf, partsOf } from '../model/constants.js';

export function patchesOfGemClass(written: string, snapshot: Snapshot): [files: string[], kind: EdgeKind][] {
  const name = written.replace(/^::/, '');
  const find = (): [string[], EdgeKind][] => {
    if (!name.includes('::') || filesDefining(name, snapshot).length > 0) return [];
    return partsOf(name, snapshot).map((patch) => {
      const modules = (patch.value.mixins ?? []).flatMap((mixin) => modulesOf(patch, mixin, snapshot));
      return modules.length > 0
        ? [modules.flatMap(({ module }) => filesDefining(module, snapshot)), 'mixin']
        : [[patch.file], 'decorator'];
    });
  };
  return snapshot.memo(`gem patches ${name}`, find, []);
}
