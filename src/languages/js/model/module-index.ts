// One module's facts, indexed by name: who uses a name, which other names it has, and how it is exported.
import { append, groupBy, memoize, perObject } from '../../../graph/collections.js';
import { CONSTRUCTOR, instanceMemberIn, instancePartOf, isBelow, isTooLong, lastNameOf, rootOf } from '../facts.js';
import type { Declaration, JsFacts } from '../facts.js';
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
  /** It uses a class or an instance as a whole, and nothing shows that it runs the marked member. */
  isGuess?: true;
}

export const usesAtRunTime = ({ how }: User): boolean => how === 'uses' || how === 'members';

export interface ModuleIndex {
  facts: JsFacts;
  declarationOf(name: string): Declaration | undefined;
  isClass(name: string): boolean;
  /** Whether a name is a member of one of its classes, other than the constructor. */
  isMember(name: string): boolean;
  /** Whether it has the last name of a path among its properties. */
  spells(path: string): boolean;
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
  const declarations = new Map(facts.declarations.map((each) => [each.name, each]));
  const aliasesByRoot = groupBy(facts.aliases, ([, path]) => rootOf(path));
  const exportsOf = memoize((local: string) => facts.exports.filter(([, each]) => each === local));
  const isClass = (name: string) => declarations.has(`${name}.${CONSTRUCTOR}`);
  const isMember = (name: string) =>
    isClass(rootOf(name)) &&
    name === (instancePartOf(name) ?? `${rootOf(name)}.${lastNameOf(name)}`) &&
    !name.endsWith(CONSTRUCTOR);
  const spells = memoize((path: string) => ` ${facts.properties} `.includes(` ${lastNameOf(path)} `));

  const registries = new Set(facts.declarations.flatMap(({ name, registered }) => (registered ? rootOf(name) : [])));
  /** An entry that was removed has no declaration, so its object tells. */
  const isRegistered = (name: string) =>
    declarations.has(name)
      ? declarations.get(name)?.registered
      : name === `${rootOf(name)}.${lastNameOf(name)}` && registries.has(rootOf(name));

  function ownerOf({ name, of }: Mark): Mark['of'] {
    if (of || !isMember(name)) return of ?? (isRegistered(name) ? 'object' : undefined);
    return instanceMemberIn(name) ? 'object' : 'class';
  }

  /** Code that is handed a class seldom calls its statics, and code that is handed an instance calls only some members. */
  function usersAt(key: string | undefined, mark: Mark): User[] {
    const of = ownerOf(mark);
    return (users.get(key) ?? []).flatMap((user): User | [] => {
      if (!touches(user.use, mark)) return [];
      if (!of || !isBelow(mark.name, user.use)) return user;
      if (of === 'class' && !spells(mark.name)) return [];
      // A module that has the object and spells the member most likely runs it. Its own module always spells it.
      const hasObject = mark.name === `${user.use}.${lastNameOf(mark.name)}`;
      const isRun = hasObject && mark.of && spells(mark.name) && !isClass(rootOf(mark.name));
      return isRun ? user : { ...user, isGuess: true };
    });
  }

  function aliasesOf(mark: Mark): Mark[] {
    const { kind, name, limit } = mark;
    if (kind === 'type' || kind === 'new') return [];
    return (aliasesByRoot.get(rootOf(name)) ?? []).flatMap(([alias, path, isValue]): Mark | [] => {
      if (name !== path && !isBelow(name, path)) return [];
      const of = ownerOf(mark) ?? ownerOf({ kind, name: alias });
      const renamed = alias + name.slice(path.length);
      return isTooLong(renamed) ? [] : { kind: isValue ? kind : 'member', name: renamed, limit, of };
    });
  }

  function exportedAs(mark: Mark): Mark[] {
    const { name } = mark;
    const local = exportsOf(name).length > 0 ? name : rootOf(name);
    return exportsOf(local).map(([exported]) => ({
      ...mark,
      of: ownerOf(mark),
      name: exported + name.slice(local.length),
    }));
  }

  return {
    facts,
    declarationOf: (name) => declarations.get(name),
    isClass,
    isMember,
    spells,
    usersOf: (mark) => [...usersAt(rootOf(mark.name), mark), ...usersAt(instancePartOf(mark.name), mark)],
    aliasesOf,
    exported: (marks) => marks.filter(isWorthExporting).flatMap(exportedAs),
  };
});
