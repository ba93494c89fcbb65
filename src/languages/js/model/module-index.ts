// One module's facts, indexed by name: who uses a name, which other names it has, and how it is exported.
import { append, groupBy, memoize, perObject } from '../../../graph/collections.js';
import { instancePartOf, isBelow, isTooLong, rootOf, type Declaration, type JsFacts } from '../facts.js';
import { touches, type Mark } from '../marks.js';

/** One use of a name by a declaration. */
export interface User {
  declaration: string;
  use: string;
  how: keyof Pick<Declaration, 'uses' | 'members' | 'types' | 'exposes'>;
  /** Whether the declaration exists at run time. */
  runs: boolean;
  /** How many conditions the use stands under. */
  conditions: number;
}

export const usesAtRunTime = ({ how }: User): boolean => how === 'uses' || how === 'members';

export interface ModuleIndex {
  facts: JsFacts;
  declarationOf(name: string): Declaration | undefined;
  usersOf(mark: Mark): User[];
  /** With `const store = new Store()`, a mark on `Store.prototype.get` gives one on `store.get`. */
  aliasesOf(mark: Mark): Mark[];
  /** The marks under the names by which the module exports them. */
  exported(marks: Mark[]): Mark[];
}

/** With two classes that refer to each other, `App.prototype.cursor.app.open` would go to every user of either. */
const isWorthExporting = ({ kind, name }: Mark) => kind !== 'member' || !isTooLong(`${name}.`);

export const indexModule = perObject((facts: JsFacts): ModuleIndex => {
  const users = new Map<string | undefined, User[]>();
  for (const declaration of facts.declarations) {
    const [name, runs] = [declaration.name, declaration.hash !== undefined];
    let at = 0;
    for (const how of ['uses', 'members', 'types', 'exposes'] as const) {
      for (const use of declaration[how] ?? []) {
        const user = { declaration: name, use, how, runs, conditions: Number(declaration.conditions?.[at++] ?? 0) };
        append(users, how === 'members' ? instancePartOf(use) : rootOf(use), user);
      }
    }
  }
  const usersAt = (key: string | undefined, mark: Mark) =>
    users.get(key)?.filter(({ use }) => touches(use, mark)) ?? [];
  const declarations = new Map(facts.declarations.map((each) => [each.name, each]));
  const aliasesByRoot = groupBy(facts.aliases, ([, path]) => rootOf(path));
  const exportsOf = memoize((local: string) => facts.exports.filter(([, each]) => each === local));

  function aliasesOf({ kind, name, limit }: Mark): Mark[] {
    if (kind === 'type' || kind === 'new') return [];
    return (aliasesByRoot.get(rootOf(name)) ?? []).flatMap(([alias, path, isValue]): Mark | [] => {
      if (name !== path && !isBelow(name, path)) return [];
      const renamed = alias + name.slice(path.length);
      return isTooLong(renamed) ? [] : { kind: isValue ? kind : 'member', name: renamed, limit };
    });
  }

  function exportedAs({ kind, name, limit }: Mark): Mark[] {
    const local = exportsOf(name).length > 0 ? name : rootOf(name);
    return exportsOf(local).map(([exported]) => ({ kind, limit, name: exported + name.slice(local.length) }));
  }

  return {
    facts,
    declarationOf: (name) => declarations.get(name),
    usersOf: (mark) => [...usersAt(rootOf(mark.name), mark), ...usersAt(instancePartOf(mark.name), mark)],
    aliasesOf,
    exported: (marks) => marks.filter(isWorthExporting).flatMap(exportedAs),
  };
});
