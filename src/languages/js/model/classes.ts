// A class's ancestors, and the code that runs one of its members without naming the class. It reads only facts.
import { memoize, perObject } from '../../../graph/collections.js';
import { definitionIn } from '../../resolution.js';
import { CONSTRUCTOR, INSTANCE, instanceMemberIn, isBelow, lastNameOf, rootOf, type JsFacts } from '../facts.js';
import type { Exports } from './exports.js';
import { isHook, writersRunning } from './hooks.js';
import { indexModule, usesAtRunTime, type ModuleIndex, type User } from './module-index.js';
import type { Modules } from './modules.js';

interface Ancestry {
  /** The classes of the repository, under their own names. */
  classes: { module: ModuleIndex; name: string }[];
  /** The modules of the mixins, and of other bases that are not written as a class. */
  mixins: ModuleIndex[];
  /** Whether a base is a package's or the platform's. */
  hasForeignBase: boolean;
}

export interface ModuleWithClasses extends ModuleIndex {
  /** Whether a member takes the place of an ancestor's. It is `unknown` if an ancestor cannot be read. */
  inherited(name: string): 'found' | 'missing' | 'unknown';
  /** The inherited members that call a member, and the constructor if it is a hook. */
  implicitUsersOf(name: string, isNew?: boolean): User[];
}

export function createClasses({ factsOf, mentioning, resolveLocal }: Modules & Exports) {
  function addAncestors(file: string, module: ModuleIndex, name: string, into: Ancestry): Ancestry {
    for (const base of module.declarationOf(name)?.bases ?? []) {
      const origin = definitionIn(resolveLocal(file, rootOf(base)));
      const facts = origin?.module === file ? module.facts : origin && factsOf(origin.module);
      const home = facts && indexModule(facts);
      const declaration = origin && home?.declarationOf(origin.name);
      if (!origin || !home || (origin.module === file && !declaration)) into.hasForeignBase = true;
      else if (!home.isClass(origin.name)) {
        // An interface calls nothing.
        if (!declaration || declaration.hash !== undefined) into.mixins.push(home);
      } else if (!into.classes.some((each) => each.module === home && each.name === origin.name)) {
        into.classes.push({ module: home, name: origin.name });
        addAncestors(origin.module, home, origin.name, into);
      }
    }
    return into;
  }

  /** A module that spells the name reads it, unless it has a member of that name itself. */
  const isReadAnywhere = memoize((key: string) =>
    mentioning([key]).some((file) => !factsOf(file)?.declarations.some(({ name }) => name.endsWith(`.${key}`))),
  );

  function withClasses(file: string, module: ModuleIndex): ModuleWithClasses {
    const ancestryOf = memoize((name: string) =>
      addAncestors(file, module, name, { classes: [], mixins: [], hasForeignBase: false }),
    );
    const inClass = (member: string, owner: string) => owner + member.slice(rootOf(member).length);

    /** With `class Circle extends Shape`, `Shape#describe` calls `this.label()`, and so does `Circle#describe`. */
    function inheritedCallers(name: string): User[] {
      return ancestryOf(rootOf(name)).classes.flatMap((ancestor) => {
        const own = inClass(name, ancestor.name);
        const isCaller = ({ declaration, use }: User) =>
          isBelow(declaration, ancestor.name) &&
          // `this.constructor.table` is noted as a use of the whole class.
          (!isBelow(own, use) || (!instanceMemberIn(name) && use === ancestor.name && ancestor.module.spells(own)));
        return ancestor.module
          .usersOf({ kind: 'value', name: own })
          .filter((user) => usesAtRunTime(user) && isCaller(user))
          .map((user) => ({ ...user, declaration: inClass(user.declaration, rootOf(name)), use: name }));
      });
    }

    function runsWithClass(name: string, isNew: boolean): boolean {
      const [declaration, owner] = [module.declarationOf(name), module.declarationOf(rootOf(name))];
      if (!declaration || !owner) return false;
      const { classes, mixins, hasForeignBase } = ancestryOf(owner.name);
      if (mixins.some((mixin) => mixin !== module && mixin.spells(name))) return true;
      const isOwn = classes.some((ancestor) => ancestor.module.declarationOf(inClass(name, ancestor.name)));
      const key = lastNameOf(name);
      const isUnread = () =>
        !isNew && !isOwn && module.usersOf({ kind: 'member', name }).length === 0 && !isReadAnywhere(key);
      return isHook({
        key,
        declaration: isOwn ? { ...declaration, overrides: undefined } : declaration,
        owner,
        isStatic: !instanceMemberIn(name),
        isNew,
        hasForeignBase,
        isUnread,
      });
    }

    function implicitUsersOf(name: string, isNew = false): User[] {
      if (!module.isMember(name)) return [];
      const [owner, declaration] = [rootOf(name), module.declarationOf(name)];
      const asUser = (user: string, conditions = 0): User => ({
        declaration: user,
        use: name,
        how: 'members',
        runs: true,
        conditions,
      });
      const writers = declaration && writersRunning(declaration);
      // Most such hooks act on only some writes, which counts as one condition.
      if (writers)
        return writers
          .flatMap((key) => [`${owner}.${key}`, `${owner}.${INSTANCE}.${key}`])
          .map((user) => asUser(user, 1));
      if (!runsWithClass(name, isNew)) return inheritedCallers(name);
      // A package may run a static hook for any of the statics that it supplies.
      return [asUser(instanceMemberIn(name) ? `${owner}.${CONSTRUCTOR}` : owner), ...inheritedCallers(name)];
    }

    const knownUsersOf = memoize((name: string) => implicitUsersOf(name));
    return {
      ...module,
      implicitUsersOf,
      usersOf: (mark) => [...module.usersOf(mark), ...(mark.kind === 'value' ? knownUsersOf(mark.name) : [])],
      inherited(name) {
        const { classes, mixins, hasForeignBase } = ancestryOf(rootOf(name));
        if (classes.some((ancestor) => ancestor.module.declarationOf(inClass(name, ancestor.name)))) return 'found';
        return hasForeignBase || mixins.length > 0 ? 'unknown' : 'missing';
      },
    };
  }

  const versionsOf = memoize((file: string) => perObject((facts: JsFacts) => withClasses(file, indexModule(facts))));

  /** The index of one version of a module, which also knows the users that its classes inherit. */
  return { moduleOf: (file: string, facts: JsFacts) => versionsOf(file)(facts) };
}
