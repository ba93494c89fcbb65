// What a change removes, and which functions it makes need more arguments. It reads only the changed files' facts.
import { perObject } from '../../../graph/collections.js';
import type { Comparison } from '../../language.js';
import { CONSTRUCTOR, lastNameOf, rootOf, starSpecifiers, type Declaration, type JsFacts } from '../facts.js';
import { isTypeScript } from '../files.js';
import { moduleIn } from '../model/modules.js';
import type { Definition } from '../model/values.js';

/** `file` has the declaration, or its class, after the change. `from` had it before. */
export interface Altered extends Definition {
  from: string;
}

export interface RemovedMember extends Altered {
  isMethod: boolean;
  isHidden: boolean;
}

/** A function that `needed` some arguments, and now `needs` more. */
export interface StricterFunction extends Altered {
  needed: number;
  needs: number;
}

export interface Removals {
  /** The modules that may export fewer names, under their old and new paths. */
  exporters: Omit<Altered, 'name'>[];
  members: RemovedMember[];
  functions: StricterFunction[];
}

function exportsLess(old: JsFacts, now: JsFacts): boolean {
  const [names, stars] = [new Map(now.exports), starSpecifiers(now)];
  return old.exports.some(([name]) => !names.has(name)) || starSpecifiers(old).some((each) => !stars.includes(each));
}

/** A script's namespace is global, and another file may add to it. A module's is its own. */
function lostByNamespaces(old: JsFacts, now: JsFacts): string[] {
  const kept = new Set(now.namespaceMembers);
  return now.exports.length > 0 ? (old.namespaceMembers ?? []).filter((name) => !kept.has(name)) : [];
}

const declarationsOf = (facts: JsFacts | undefined) =>
  new Map<string, Declaration>(facts && !facts.problem ? facts.declarations.map((each) => [each.name, each]) : []);

export const removalsOf = perObject(({ before, after, changes }: Comparison): Removals => {
  const removals: Removals = { exporters: [], members: [], functions: [] };
  const versions = changes.map(({ file, from = file }) => {
    const [old, now] = [moduleIn(before, from), moduleIn(after, file)];
    if (old && (!now || from !== file || exportsLess(old, now))) removals.exporters.push({ file, from });
    if (old && now && !now.problem)
      removals.members.push(
        ...lostByNamespaces(old, now).map((name) => ({ file, from, name, isMethod: false, isHidden: false })),
      );
    return { file, from, old: declarationsOf(old), now: declarationsOf(now) };
  });

  /** Where a top-level name is now: in the same file, or in the only changed file that has gained it. */
  function homeOf(name: string, own: (typeof versions)[number]) {
    if (own.now.has(name)) return own;
    const newHomes = versions.filter(({ old, now }) => now.has(name) && !old.has(name));
    return newHomes.length === 1 && name !== 'default' ? newHomes[0] : undefined;
  }

  for (const version of versions) {
    for (const [name, old] of version.old) {
      const home = homeOf(rootOf(name), version);
      if (!home) continue;
      const [now, altered] = [home.now.get(name), { file: home.file, from: version.from, name }];
      const isClass = [version.old, home.now].every((all) => all.has(`${rootOf(name)}.${CONSTRUCTOR}`));
      const isRemoved = !now || (now.undeclared && !old.undeclared);
      if (isRemoved && isClass)
        removals.members.push({ ...altered, isMethod: old.needs !== undefined, isHidden: !!old.hidden });
      const needed = old.needs ?? (lastNameOf(name) === 'constructor' ? 0 : Infinity);
      if (now?.needs && now.needs > needed && isTypeScript(home.file))
        removals.functions.push({ ...altered, needed, needs: now.needs });
    }
  }
  return removals;
});
