// Ruby's constant lookup and its order of ancestors, which depend on each other. A constant is known by its full name,
// and the top level by the empty string.
import type { Declared, Snapshot } from '../../../graph/snapshot.js';
import type { Mixin, SourceFile } from '../facts.js';
import { lastName, namespaceOf, qualify } from '../names.js';
import {
  constantKey,
  constantsOf,
  isFullName,
  looseKey,
  macroKey,
  namespaceKey,
  Ownership,
  patchKey,
  pathOf,
  SINGLETON,
  type ConstantDeclaration,
  type MacroMixin,
  type Nesting,
} from './declarations.js';
import { reopensForeignClass } from './gem-classes.js';

export type DeclaredConstant = Declared<ConstantDeclaration>;

/** Where a name is written. */
export interface LexicalScope {
  file: string;
  nesting: Nesting;
  /** See `Reference.definedSoFar`. */
  definedSoFar?: number;
  /** A class that does not exist yet, because its superclass is being looked up or its `Class.new` block is running. */
  defining?: string;
  /** A class whose mixins are being looked up, and its ancestors so far. */
  unfinished?: { name: string; ancestors: string[] | undefined };
}

export interface ConstantPath {
  /** The constant that each segment of the path named, for as many segments as were found. */
  steps: string[];
  complete: boolean;
}

/** The lexical scope inside one of a file's definitions, or at its top level. */
export const scopeAt = ({ file, facts }: SourceFile, definition: number): LexicalScope => ({
  file,
  nesting: constantsOf(file, facts)[definition]?.nesting ?? [],
});

/** The class or module that one of a file's definitions adds to. Undefined at the top level. */
export function classAt({ file, facts }: SourceFile, definition: number, snapshot: Snapshot): string | undefined {
  const value = constantsOf(file, facts)[definition];
  return value && (value.kind === 'patch' ? patchedBy : nameOf)({ file, value }, snapshot);
}

/** Each lexical scope's constant, outermost first. */
export function scopesOf(nesting: Nesting, file: string, snapshot: Snapshot): string[] {
  const last = nesting.at(-1);
  if (last === undefined) return [];
  const outer = nesting.slice(0, -1);
  const scopes = scopesOf(outer, file, snapshot);
  if (isFullName(last)) return [...scopes, last.slice(2)];
  if (!last.includes('::')) return [...scopes, qualify(scopes.at(-1) ?? '', last)];
  const namespace = resolveClass(namespaceOf(last), { file, nesting: outer }, snapshot) ?? namespaceOf(last);
  return [...scopes, qualify(namespace, lastName(last))];
}

export function nameOf({ file, value }: DeclaredConstant, snapshot: Snapshot): string {
  const find = () => scopesOf(value.nesting, file, snapshot).at(-1) ?? '';
  // While its own name is being looked up, a declaration does not count.
  return isFullName(pathOf(value)) ? find() : snapshot.memo(`name ${file} ${value.position}`, find, '');
}

/** Every declaration of a constant that does more than open it as a namespace. */
export function declarationsNamed(name: string, snapshot: Snapshot): DeclaredConstant[] {
  const named = (key: string) =>
    snapshot.declared<ConstantDeclaration>(key).filter((each) => nameOf(each, snapshot) === name);
  const find = () => [...named(constantKey(name)), ...named(looseKey(name))];
  return snapshot.memo(`declarations ${name}`, find, undefined) ?? find();
}

function exists(name: string, site: LexicalScope | undefined, snapshot: Snapshot): boolean {
  if (name === site?.defining) return false;
  const declarations = declarationsNamed(name, snapshot);
  if (declarations.length === 0) return snapshot.isDeclared(namespaceKey(name));
  if (site?.definedSoFar === undefined) return true;
  const { definedSoFar } = site;
  // While a file loads, what it defines further down is not there yet.
  const isLater = ({ file, value }: DeclaredConstant) => file === site.file && value.position >= definedSoFar;
  return !declarations.every(isLater) || site.nesting.includes(`::${name}`);
}

/** The class that `A = B` stands for; any other constant stands for itself. */
export function dealias(name: string, snapshot: Snapshot): string {
  const follow = () => {
    const declared = declarationsNamed(name, snapshot).find(({ value }) => value.alias);
    return (declared?.value.alias && resolveClass(declared.value.alias, outside(declared), snapshot)) || name;
  };
  return snapshot.memo(`alias ${name}`, follow, name);
}

/** The site just before a declaration. */
const outside = ({ file, value }: DeclaredConstant): LexicalScope => ({
  file,
  nesting: value.nesting.slice(0, -1),
  definedSoFar: value.position,
});

export const isModule = (name: string, snapshot: Snapshot): boolean =>
  declarationsNamed(name, snapshot).some(({ value }) => value.kind === 'module');

/** A class's superclass: as it is written, and its full name if the repository has it. */
function parentOf(name: string, snapshot: Snapshot): { written: string; found?: string } | undefined {
  const find = () => {
    const declared = declarationsNamed(name, snapshot).find(({ value }) => value.superclass);
    if (!declared?.value.superclass) return undefined;
    const written = declared.value.superclass;
    const found = resolveClass(written, { ...outside(declared), defining: name }, snapshot);
    // In `class Order < Shop.base_class`, the module `Shop` is not the superclass. It only returns it.
    return { written: written.replace(/^::/, ''), found: found && !isModule(found, snapshot) ? found : undefined };
  };
  return snapshot.memo(`superclass ${name}`, find, undefined);
}

export const superclassOf = (name: string, snapshot: Snapshot): string | undefined => parentOf(name, snapshot)?.found;

/** The superclass as it is written, if it is computed or the repository does not have it. */
export function gemSuperclassOf(name: string, snapshot: Snapshot): string | undefined {
  const parent = parentOf(name, snapshot);
  return parent?.found ? undefined : parent?.written;
}

/** The class that a patch changes. A gem's class keeps the name that the patch gives it. */
const patchedBy = (patch: DeclaredConstant, snapshot: Snapshot): string =>
  resolveClass(pathOf(patch.value), outside(patch), snapshot) ?? pathOf(patch.value).replace(/^::/, '');

/** The code that changes a class from outside it, such as `Order.prepend(Decorator)`. */
export function patchesOf(name: string, snapshot: Snapshot): DeclaredConstant[] {
  const find = () =>
    snapshot.declared<ConstantDeclaration>(patchKey(name)).filter((patch) => patchedBy(patch, snapshot) === name);
  return snapshot.memo(`patches ${name}`, find, []);
}

/** Every place that defines, reopens or patches a class. Its own file comes first. */
export const partsOf = (name: string, snapshot: Snapshot): DeclaredConstant[] => [
  ...declarationsNamed(name, snapshot).toSorted((a, b) => b.value.ownership - a.value.ownership),
  ...patchesOf(name, snapshot),
];

/** A class's ancestors, and what they were just before each of its mixins. */
interface Ancestry {
  name: string;
  ancestors: string[];
  before: Map<string, string[]>;
}

const mixinId = ({ file, value }: DeclaredConstant, mixin: Mixin) =>
  `${file} ${value.position} ${value.mixins?.indexOf(mixin)}`;

/** Where a mixin's name is looked up: in a class that has only the mixins above it so far. */
export function mixinSite(declared: DeclaredConstant, mixin: Mixin, snapshot: Snapshot, own?: Ancestry): LexicalScope {
  const { file, value } = declared;
  if (value.kind === 'patch') return { ...outside(declared), definedSoFar: mixin.definedSoFar };
  const name = nameOf(declared, snapshot);
  const scope = mixin.inSingleton ? qualify(name, SINGLETON) : name;
  const ancestors = (own?.name === scope ? own : ancestryOf(scope, snapshot)).before.get(mixinId(declared, mixin));
  // The block of a `Class.new` opens no lexical scope.
  const lexical = value.assigned ? value.nesting.slice(0, -1) : value.nesting;
  const nesting = mixin.inSingleton ? [...lexical, `::${scope}`] : lexical;
  const defining = value.assigned && name;
  return { file, nesting, definedSoFar: mixin.definedSoFar, defining, unfinished: { name: scope, ancestors } };
}

export const resolveMixin = (
  declared: DeclaredConstant,
  mixin: Mixin,
  snapshot: Snapshot,
  own?: Ancestry,
): string | undefined => resolveClass(mixin.name, mixinSite(declared, mixin, snapshot, own), snapshot);

interface Mixed {
  how: Mixin['how'];
  module: string;
}

/** The modules that the project's method of this name mixes into the class that calls it. */
export function modulesMixedBy(macro: string, snapshot: Snapshot): Mixed[] {
  const find = () =>
    snapshot.declared<MacroMixin>(macroKey(macro)).flatMap(({ file, value: { how, name, nesting } }) => {
      const module = resolveClass(name, { file, nesting }, snapshot);
      return module === undefined ? [] : { how, module };
    });
  return snapshot.memo(`macro ${macro}`, find, []);
}

export function modulesOf(declared: DeclaredConstant, mixin: Mixin, snapshot: Snapshot, own?: Ancestry): Mixed[] {
  if (mixin.how === 'macro') return modulesMixedBy(mixin.name, snapshot);
  const module = resolveMixin(declared, mixin, snapshot, own);
  return module === undefined ? [] : [{ how: mixin.how, module }];
}

function linearize(name: string, snapshot: Snapshot): Ancestry {
  const isSingleton = lastName(name) === SINGLETON;
  const attached = isSingleton ? namespaceOf(name) : name;
  const { found, written } = parentOf(attached, snapshot) ?? {};
  // A gem's class is an ancestor only where the repository adds to it.
  const parent = found ?? (written?.includes('::') && patchesOf(written, snapshot).length > 0 ? written : undefined);
  const inherited = parent ? ancestorsOf(isSingleton ? qualify(parent, SINGLETON) : parent, snapshot) : [];
  const ancestry: Ancestry = { name, ancestors: [name, ...inherited], before: new Map() };
  let prepended: string[] = [];
  let included: string[] = [];

  for (const declared of partsOf(attached, snapshot)) {
    for (const mixin of declared.value.mixins ?? []) {
      const id = mixinId(declared, mixin);
      if (!ancestry.before.has(id)) ancestry.before.set(id, ancestry.ancestors);
      const isOnThisSide = ({ how }: Pick<Mixed, 'how'>) => (how === 'extend' || !!mixin.inSingleton) === isSingleton;
      if (mixin.how !== 'macro' && !isOnThisSide(mixin)) continue;
      for (const { how, module } of modulesOf(declared, mixin, snapshot, ancestry).filter(isOnThisSide)) {
        if (how === 'prepend') prepended = insert(ancestorsOf(module, snapshot), prepended, []);
        else included = insert(ancestorsOf(module, snapshot), included, [...prepended, ...inherited]);
        ancestry.ancestors = [...prepended, name, ...included, ...inherited];
      }
    }
  }
  return ancestry;
}

const ancestryOf = (name: string, snapshot: Snapshot): Ancestry =>
  snapshot.memo(`ancestry ${name}`, () => linearize(name, snapshot), undefined) ?? {
    name,
    ancestors: [name],
    before: new Map(),
  };

/** Puts a module's chain at the front of a list, as Ruby does: a module that is there already keeps its place. */
function insert(chain: string[], list: string[], elsewhere: string[]): string[] {
  const result = [...list];
  let at = 0;
  for (const module of chain) {
    if (result.includes(module)) at = Math.max(at, result.indexOf(module) + 1);
    else if (!elsewhere.includes(module)) result.splice(at++, 0, module);
  }
  return result;
}

/** A class and its ancestors in the repository, in the order in which Ruby looks for a method or a constant. */
export const ancestorsOf = (name: string, snapshot: Snapshot): string[] => ancestryOf(name, snapshot).ancestors;

const ancestorsAt = (name: string, site: LexicalScope | undefined, snapshot: Snapshot) =>
  (site?.unfinished?.name === name && site.unfinished.ancestors) || ancestorsOf(name, snapshot);

function findIn(
  namespaces: string[],
  name: string,
  site: LexicalScope | undefined,
  snapshot: Snapshot,
): string | undefined {
  for (const namespace of namespaces) {
    if (exists(qualify(namespace, name), site, snapshot)) return qualify(namespace, name);
  }
  return undefined;
}

function findAtTopLevel(name: string, site: LexicalScope | undefined, snapshot: Snapshot): string | undefined {
  if (exists(name, site, snapshot)) return name;
  const included = () =>
    snapshot
      .declared<string>('top-level mixin')
      .flatMap(({ file, value }) => resolveClass(value, { file, nesting: [] }, snapshot) ?? [])
      .flatMap((module) => ancestorsOf(module, snapshot));
  return snapshot.isDeclared('top-level mixin')
    ? findIn(snapshot.memo('top-level mixins', included, []), name, site, snapshot)
    : undefined;
}

/** A bare name: the lexical scopes from the inside out, then the innermost one's ancestors, then the top level. */
function findLexically(name: string, site: LexicalScope, snapshot: Snapshot): string | undefined {
  const scopes = scopesOf(site.nesting, site.file, snapshot).toReversed();
  const [innermost] = scopes;
  if (innermost === undefined) return findAtTopLevel(name, site, snapshot);
  return (
    findIn(scopes, name, site, snapshot) ??
    findIn(ancestorsAt(innermost, site, snapshot), name, site, snapshot) ??
    findAtTopLevel(name, site, snapshot)
  );
}

/** `name` as in `namespace::name`. The namespace itself comes before what it prepends. */
export function findMember(
  namespace: string,
  name: string,
  site: LexicalScope | undefined,
  snapshot: Snapshot,
): string | undefined {
  const actual = dealias(namespace, snapshot);
  return findIn([actual], name, site, snapshot) ?? findIn(ancestorsAt(actual, site, snapshot), name, site, snapshot);
}

export function resolvePath(path: string, site: LexicalScope, snapshot: Snapshot): ConstantPath {
  const [first = '', ...rest] = path.replace(/^::/, '').split('::');
  let found = isFullName(path) ? findAtTopLevel(first, site, snapshot) : findLexically(first, site, snapshot);
  const steps: string[] = [];
  for (const segment of rest) {
    if (found === undefined) break;
    steps.push(found);
    found = findMember(found, segment, site, snapshot);
  }
  return found === undefined ? { steps, complete: false } : { steps: [...steps, found], complete: true };
}

export function resolveClass(path: string, site: LexicalScope, snapshot: Snapshot): string | undefined {
  const { steps, complete } = resolvePath(path, site, snapshot);
  const last = steps.at(-1);
  return complete && last !== undefined ? dealias(last, snapshot) : undefined;
}

/** The files that a constant's users depend on. There are none for a bare namespace or a reopened core class. */
export function filesDefining(name: string, snapshot: Snapshot): string[] {
  const find = () => {
    const all = declarationsNamed(name, snapshot);
    const isOwn = ({ file, value }: DeclaredConstant) =>
      value.kind === 'constant' ||
      value.superclass ||
      !reopensForeignClass(name, file, value.ownership === Ownership.home, snapshot);
    if (!all.some(isOwn)) return [];
    // A test that reopens one of the app's classes is not a part of that class.
    const inCode = all.filter(({ file }) => snapshot.roleOf(file) !== 'test');
    const candidates = inCode.length > 0 ? inCode : all;
    const strong = candidates.filter(({ value }) => value.ownership >= Ownership.implements);
    return [...new Set((strong.length > 0 ? strong : candidates).map(({ file }) => file))];
  };
  return snapshot.memo(`files defining ${name}`, find, []);
}
