// Ruby's constant lookup, over the declarations that files offer. A constant is its full name; the top level is ''.
import type { Declared, Snapshot } from '../../../graph/snapshot.js';
import {
  Claim,
  constantKey,
  isFullName,
  looseKey,
  namespaceKey,
  patchKey,
  SINGLETON,
  type ConstantDeclaration,
  type Nesting,
} from './declarations.js';
import type { Mixin } from '../facts.js';
import { reopensForeignClass } from './gem-classes.js';
import { lastName, namespaceOf, qualify } from '../names.js';

export type DeclaredConstant = Declared<ConstantDeclaration>;

/** Where a name is written. */
export interface Site {
  file: string;
  nesting: Nesting;
  /** See `Reference.seen`. */
  seen?: number;
  /** A class that does not exist yet: its superclass is being looked up, or its `Class.new` block is running. */
  defining?: string;
  /** A class whose mixins are being looked up, and its ancestors so far. */
  unfinished?: { name: string; ancestors: string[] | undefined };
}

export interface Resolution {
  /** The constant that each segment of the path named, for as many segments as were found. */
  steps: string[];
  complete: boolean;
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
  const find = () => scopesOf(value.nesting, file, snapshot).at(-1)!;
  // A declaration plays no part in finding its own name.
  return isFullName(value.nesting.at(-1)!) ? find() : snapshot.memo(`name ${file} ${value.position}`, find, '');
}

/** Every declaration of a constant that does more than open it as a namespace. */
export function declarationsNamed(name: string, snapshot: Snapshot): DeclaredConstant[] {
  const named = (key: string) =>
    snapshot.declared<ConstantDeclaration>(key).filter((each) => nameOf(each, snapshot) === name);
  const find = () => [...named(constantKey(name)), ...named(looseKey(name))];
  return snapshot.memo(`declarations ${name}`, find, undefined) ?? find();
}

function exists(name: string, site: Site | undefined, snapshot: Snapshot): boolean {
  if (name === site?.defining) return false;
  const declarations = declarationsNamed(name, snapshot);
  if (declarations.length === 0) return snapshot.isDeclared(namespaceKey(name));
  if (site?.seen === undefined) return true;
  // While a file loads, what it defines further down is not there yet.
  const isLater = ({ file, value }: DeclaredConstant) => file === site.file && value.position >= site.seen!;
  return !declarations.every(isLater) || site.nesting.includes(`::${name}`);
}

/** The class that `A = B` stands for; any other constant stands for itself. */
export function dealias(name: string, snapshot: Snapshot): string {
  const follow = () => {
    const declared = declarationsNamed(name, snapshot).find(({ value }) => value.alias);
    return (declared && resolveClass(declared.value.alias!, outside(declared), snapshot)) ?? name;
  };
  return snapshot.memo(`alias ${name}`, follow, name);
}

/** The site just before a declaration. */
const outside = ({ file, value }: DeclaredConstant): Site => ({
  file,
  nesting: value.nesting.slice(0, -1),
  seen: value.position,
});

/** In `class Order < Shop.base_class`, the module `Shop` only knows the superclass. */
export const isModule = (name: string, snapshot: Snapshot): boolean =>
  declarationsNamed(name, snapshot).some(({ value }) => value.kind === 'module');

export function superclassOf(name: string, snapshot: Snapshot): string | undefined {
  const find = () => {
    const declared = declarationsNamed(name, snapshot).find(({ value }) => value.superclass);
    const parent =
      declared && resolveClass(declared.value.superclass!, { ...outside(declared), defining: name }, snapshot);
    return parent === undefined || isModule(parent, snapshot) ? undefined : parent;
  };
  return snapshot.memo(`superclass ${name}`, find, undefined);
}

/** The code that changes a class from outside it, such as `Order.prepend(Decorator)`. */
export function patchesOf(name: string, snapshot: Snapshot): DeclaredConstant[] {
  const targets = (patch: DeclaredConstant) =>
    resolveClass(patch.value.nesting.at(-1)!, outside(patch), snapshot) === name;
  return snapshot.memo(
    `patches ${name}`,
    () => snapshot.declared<ConstantDeclaration>(patchKey(name)).filter(targets),
    [],
  );
}

/** A class's ancestors, and what they were just before each of its mixins. */
interface Lineage {
  name: string;
  ancestors: string[];
  before: Map<string, string[]>;
}

const mixinId = ({ file, value }: DeclaredConstant, mixin: Mixin) =>
  `${file} ${value.position} ${value.mixins!.indexOf(mixin)}`;

/** Where a mixin's name is looked up: in a class that has only the mixins above it so far. */
export function mixinSite(declared: DeclaredConstant, mixin: Mixin, snapshot: Snapshot, own?: Lineage): Site {
  const { file, value } = declared;
  if (value.kind === 'patch') return { ...outside(declared), seen: mixin.seen };
  const name = nameOf(declared, snapshot);
  const scope = mixin.inSingleton ? qualify(name, SINGLETON) : name;
  const ancestors = (own?.name === scope ? own : lineageOf(scope, snapshot)).before.get(mixinId(declared, mixin));
  // The block of a `Class.new` opens no lexical scope.
  const lexical = value.assigned ? value.nesting.slice(0, -1) : value.nesting;
  const nesting = mixin.inSingleton ? [...lexical, `::${scope}`] : lexical;
  const defining = value.assigned && name;
  return { file, nesting, seen: mixin.seen, defining, unfinished: { name: scope, ancestors } };
}

export const resolveMixin = (
  declared: DeclaredConstant,
  mixin: Mixin,
  snapshot: Snapshot,
  own?: Lineage,
): string | undefined => resolveClass(mixin.name, mixinSite(declared, mixin, snapshot, own), snapshot);

function linearize(name: string, snapshot: Snapshot): Lineage {
  const isSingleton = lastName(name) === SINGLETON;
  const attached = isSingleton ? namespaceOf(name) : name;
  const parent = superclassOf(attached, snapshot);
  const inherited = parent ? ancestorsOf(isSingleton ? qualify(parent, SINGLETON) : parent, snapshot) : [];
  const lineage: Lineage = { name, ancestors: [name, ...inherited], before: new Map() };
  let prepended: string[] = [];
  let included: string[] = [];

  const homeFirst = declarationsNamed(attached, snapshot).toSorted((a, b) => b.value.claim - a.value.claim);
  for (const declared of [...homeFirst, ...patchesOf(attached, snapshot)]) {
    for (const mixin of declared.value.mixins ?? []) {
      const id = mixinId(declared, mixin);
      if (!lineage.before.has(id)) lineage.before.set(id, lineage.ancestors);
      if ((mixin.how === 'extend' || mixin.inSingleton === true) !== isSingleton) continue;
      const module = resolveMixin(declared, mixin, snapshot, lineage);
      if (module === undefined) continue;
      if (mixin.how === 'prepend') prepended = insert(ancestorsOf(module, snapshot), prepended, []);
      else included = insert(ancestorsOf(module, snapshot), included, [...prepended, ...inherited]);
      lineage.ancestors = [...prepended, name, ...included, ...inherited];
    }
  }
  return lineage;
}

const lineageOf = (name: string, snapshot: Snapshot): Lineage =>
  snapshot.memo(`lineage ${name}`, () => linearize(name, snapshot), undefined) ?? {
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

/** The classes and modules in which a constant is sought, in order. */
export const ancestorsOf = (name: string, snapshot: Snapshot): string[] => lineageOf(name, snapshot).ancestors;

const ancestorsAt = (name: string, site: Site | undefined, snapshot: Snapshot) =>
  (site?.unfinished?.name === name && site.unfinished.ancestors) || ancestorsOf(name, snapshot);

function findIn(namespaces: string[], name: string, site: Site | undefined, snapshot: Snapshot): string | undefined {
  for (const namespace of namespaces) {
    if (exists(qualify(namespace, name), site, snapshot)) return qualify(namespace, name);
  }
  return undefined;
}

function findAtTopLevel(name: string, site: Site | undefined, snapshot: Snapshot): string | undefined {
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
function findLexically(name: string, site: Site, snapshot: Snapshot): string | undefined {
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
  site: Site | undefined,
  snapshot: Snapshot,
): string | undefined {
  const actual = dealias(namespace, snapshot);
  return findIn([actual], name, site, snapshot) ?? findIn(ancestorsAt(actual, site, snapshot), name, site, snapshot);
}

export function resolvePath(path: string, site: Site, snapshot: Snapshot): Resolution {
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

export function resolveClass(path: string, site: Site, snapshot: Snapshot): string | undefined {
  const { steps, complete } = resolvePath(path, site, snapshot);
  return complete ? dealias(steps.at(-1)!, snapshot) : undefined;
}

/** The files that a constant's users depend on. There are none for a bare namespace or a reopened core class. */
export function ownersOf(name: string, snapshot: Snapshot): string[] {
  const find = () => {
    const all = declarationsNamed(name, snapshot);
    const isOwn = ({ file, value }: DeclaredConstant) =>
      value.kind === 'constant' ||
      value.superclass ||
      !reopensForeignClass(name, file, value.claim === Claim.home, snapshot);
    if (!all.some(isOwn)) return [];
    // A test that reopens one of the app's classes is not a part of that class.
    const inCode = all.filter(({ file }) => snapshot.roleOf(file) !== 'test');
    const candidates = inCode.length > 0 ? inCode : all;
    const strong = candidates.filter(({ value }) => value.claim >= Claim.implements);
    return [...new Set((strong.length > 0 ? strong : candidates).map(({ file }) => file))];
  };
  return snapshot.memo(`owners ${name}`, find, []);
}
