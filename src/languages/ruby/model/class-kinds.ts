// What a class's ancestors say about it. It needs only a snapshot, so linking can ask too.
import type { Snapshot } from '../../../graph/snapshot.js';
import { isInModels } from '../files.js';
import {
  ancestorsOf,
  filesDefining,
  gemSuperclassOf,
  modulesMixedBy,
  partsOf,
  resolveMixin,
  type DeclaredConstant,
} from './constants.js';

/** A class with an association declares this key. */
export const associationsKey = (model: string): string => `associations of:${model}`;

/** The superclass and the mixins that a class names, and that the repository does not define. */
function unknownParentsOf(name: string, snapshot: Snapshot): string[] {
  const unresolved = (part: DeclaredConstant) =>
    (part.value.mixins ?? []).filter((mixin) => mixin.how !== 'macro' && !resolveMixin(part, mixin, snapshot));
  const parts = partsOf(name, snapshot);
  const isOnlyReopened = parts.length > 0 && filesDefining(name, snapshot).length === 0;
  return [
    ...(isOnlyReopened ? [name] : []),
    ...[gemSuperclassOf(name, snapshot) ?? []].flat(),
    ...parts.flatMap(unresolved).map((mixin) => mixin.name.replace(/^::/, '')),
  ];
}

/** The ancestors that come from Ruby or a gem, or that are computed. Their methods are not in the repository. */
export function unknownAncestorsOf(name: string, snapshot: Snapshot): string[] {
  const find = () => {
    const ancestors = ancestorsOf(name, snapshot);
    // A module that the project's own macro mixes in is the project's, even if it stands in a gem's namespace.
    const byMacro = ancestors
      .flatMap((each) => partsOf(each, snapshot))
      .flatMap(({ value }) => value.mixins ?? [])
      .flatMap((mixin) => (mixin.how === 'macro' ? modulesMixedBy(mixin.name, snapshot) : []));
    const unknown = ancestors.flatMap((each) =>
      snapshot.memo(`unknown parents ${each}`, () => unknownParentsOf(each, snapshot), []),
    );
    return [...new Set(unknown)].filter((each) => !byMacro.some(({ module }) => module === each));
  };
  return snapshot.memo(`unknown ancestors ${name}`, find, []);
}

const MODEL_BASE = /^(ActiveRecord::Base|ApplicationRecord|Mongoid::Document|Sequel::Model)$/;
const OTHER_BASE = /^(Act(ive|ion)[A-Z]\w+(::\w+)*|Struct|Data|Hash|Array|String|\w*(Error|Exception|Delegator))$/;

/**
 * Whether a class's instances come from a database. Below a superclass that is computed or a gem's, as in
 * `class Order < Shop.base_class`, the ancestors cannot say. Then an association or the `models` folder does.
 */
export function isModel(name: string, snapshot: Snapshot): boolean {
  const find = () => {
    if (unknownAncestorsOf(name, snapshot).some((each) => MODEL_BASE.test(each))) return true;
    const ancestors = ancestorsOf(name, snapshot);
    const root = ancestors.map((each) => gemSuperclassOf(each, snapshot)).find(Boolean);
    if (root === undefined || OTHER_BASE.test(root)) return false;
    return filesDefining(name, snapshot).some(isInModels) || snapshot.isDeclared(associationsKey(name));
  };
  return snapshot.memo(`is model ${name}`, find, false);
}

/** The files in which a class's methods are sought, in order. */
export const ancestorFilesOf = (name: string, snapshot: Snapshot): string[] =>
  snapshot.memo(
    `ancestor files ${name}`,
    () => [...new Set(ancestorsOf(name, snapshot).flatMap((each) => filesDefining(each, snapshot)))],
    [],
  );
