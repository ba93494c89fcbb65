// What a change takes away or asks more of, from the ordinary facts of the changed files alone.
import type { Comparison } from '../../language.js';
import { CONSTRUCTOR, displayName, lastNameOf, rootOf, type Declaration, type JsFacts } from '../facts.js';
import { isTypeScript } from '../files.js';
import { moduleIn } from '../link/exports.js';

/** A declaration, or a part of one. `file` has it, or its class, after the change, and `from` had it before. */
export interface Altered {
  file: string;
  from: string;
  name: string;
}

export interface RemovedMember extends Altered {
  isMethod: boolean;
  isHidden: boolean;
}

export interface RaisedCount extends Altered {
  needed: number;
  needs: number;
}

export interface Losses {
  /** The modules that may offer fewer names, under their old and new paths. */
  exporters: { file: string; from: string }[];
  members: RemovedMember[];
  counts: RaisedCount[];
}

export const keyOf = ({ file, name }: Pick<Altered, 'file' | 'name'>): string => `${name} ${file}`;

/** `App#setActiveTool`, `new Store`, or for what has no name of its own, `src/store.ts#get`. */
export function symbolOf({ file, name }: Altered): string {
  const shown = displayName(name).replace(/^default\b/, () => file);
  return name.endsWith(CONSTRUCTOR) ? `new ${shown}` : shown;
}

const starsOf = ({ stars, imports }: JsFacts) => stars.map((at) => imports[at]!.specifier);

function offersLess(old: JsFacts, now: JsFacts): boolean {
  const [names, stars] = [new Map(now.exports), starsOf(now)];
  return old.exports.some(([name]) => !names.has(name)) || starsOf(old).some((each) => !stars.includes(each));
}

const declarationsOf = (facts: JsFacts | undefined) =>
  new Map<string, Declaration>(facts && !facts.problem ? facts.declarations.map((each) => [each.name, each]) : []);

/** Undefined for a change that can break nothing. */
export function lossesOf({ before, after, changes }: Comparison): Losses | undefined {
  const losses: Losses = { exporters: [], members: [], counts: [] };
  const versions = changes.map(({ file, from = file }) => {
    const [old, now] = [moduleIn(before, from), moduleIn(after, file)];
    if (old && (!now || from !== file || offersLess(old, now))) losses.exporters.push({ file, from });
    return { file, from, old: declarationsOf(old), now: declarationsOf(now) };
  });

  /** The changed file that has a top-level name now: its own, or the only one to gain it. */
  function homeOf(name: string, own: (typeof versions)[number]) {
    if (own.now.has(name)) return own;
    const gainers = versions.filter(({ old, now }) => now.has(name) && !old.has(name));
    return gainers.length === 1 && name !== 'default' ? gainers[0] : undefined;
  }

  for (const version of versions) {
    for (const [name, old] of version.old) {
      const home = homeOf(rootOf(name), version);
      if (!home) continue;
      const [now, altered] = [home.now.get(name), { file: home.file, from: version.from, name }];
      const isClass = [version.old, home.now].every((all) => all.has(`${rootOf(name)}.${CONSTRUCTOR}`));
      const isRemoved = !now || (now.undeclared && !old.undeclared);
      if (isRemoved && isClass)
        losses.members.push({ ...altered, isMethod: old.needs !== undefined, isHidden: !!old.hidden });
      const needed = old.needs ?? (lastNameOf(name) === 'constructor' ? 0 : Infinity);
      if (now?.needs && now.needs > needed && isTypeScript(home.file))
        losses.counts.push({ ...altered, needed, needs: now.needs });
    }
  }
  const takesFile = changes.some(({ status }) => status === 'deleted' || status === 'renamed');
  return takesFile || Object.values(losses).some(({ length }) => length > 0) ? losses : undefined;
}
