// Finds the private declarations that were renamed and not otherwise changed.
import { instanceMemberIn, rootOf } from '../../facts.js';
import type { DraftedModule as Module } from '../module.js';
import type { Draft } from '../module-builder.js';
import type { Shared } from './walk.js';

/** Old name to new name. A private member's starts with a dot: `.rate`. */
export type Renames = Map<string, string>;

/** `Bill.prototype.rate` gives `Invoice.prototype.percent`, if both were renamed. */
export function renamedBy(renames: Renames, name: string): string {
  const [root, member] = [rootOf(name), instanceMemberIn(name)];
  const path = (renames.get(root) ?? root) + name.slice(root.length);
  return member && renames.has(`.${member}`) ? path.slice(0, -member.length - 1) + renames.get(`.${member}`) : path;
}

/** The private names that only the first version has, as keys of `Renames`, each with its declarations. */
function onlyIn({ drafts, facts }: Module, other: Module): Map<string, string[]> {
  const found = new Map<string, string[]>();
  const isPublic = (local: string) =>
    facts.exports.some(
      ([exported, each]) => each === local && !other.facts.exports.some(([name]) => name === exported),
    );
  for (const [name, { hidden, undeclared }] of drafts) {
    const [root, member] = [rootOf(name), instanceMemberIn(name)];
    const isPrivate = member && hidden && (!undeclared || member.startsWith('#'));
    const key = other.drafts.has(root) ? isPrivate && `.${member}` : !isPublic(root) && root;
    if (key && !other.drafts.has(name)) found.set(key, [...(found.get(key) ?? []), name]);
  }
  return found;
}

/** Whether a version uses a name. After a true rename the old name is unused, and before it the new name was. */
function usesName({ drafts, facts }: Module, key: string): boolean {
  const isUse = (use: string) => (key.startsWith('.') ? instanceMemberIn(use) === key.slice(1) : rootOf(use) === key);
  const isImported = facts.bindings.some(([local]) => local === key);
  return (
    isImported || [...drafts.values()].some(({ uses, members, types }) => [...uses, ...members, ...types].some(isUse))
  );
}

export type Versions = [before: Draft, after: Draft];

type IsSame = (name: string, drafts: Versions, isRenamed: Shared['isRenamed']) => boolean;

/** With more pairs of old and new names than this, the file was rewritten, and trying each pair would be slow. */
const MAX_PAIRS = 400;

export function findRenames(before: Module, after: Module, isSame: IsSame): Renames {
  const [gone, come] = [onlyIn(before, after), onlyIn(after, before)];
  const renames: Renames = new Map();
  if (gone.size * come.size > MAX_PAIRS) return renames;
  const matches = (old: string, now: string, isRenamed: Shared['isRenamed']) =>
    gone.get(old)?.length === come.get(now)?.length &&
    gone.get(old)?.every((name) => {
      const [was, is] = [before.drafts.get(name), after.drafts.get(renamedBy(new Map([[old, now]]), name))];
      const textsOf = ({ sources }: Draft) => sources.filter((each) => typeof each === 'string').join();
      return was && is && textsOf(was) === textsOf(is) && isSame(name, [was, is], isRenamed);
    });

  // Renamed declarations may use each other, so at first any old name stands for any new one.
  const mayBe = (old: string, now: string) => gone.has(old) && come.has(now);
  const free = new Set([...come.keys()].filter((key) => !usesName(before, key)));
  for (const old of gone.keys()) {
    const now = usesName(after, old) ? undefined : [...free].find((each) => matches(old, each, mayBe));
    if (now === undefined) continue;
    renames.set(old, now);
    free.delete(now);
  }
  const is = (old: string, now: string) => renames.get(old) === now;
  for (let size = -1; size !== renames.size;) {
    size = renames.size;
    for (const [old, now] of renames) if (!matches(old, now, is)) renames.delete(old);
  }
  return renames;
}
