// A file's definitions as the other files see them. Nothing here depends on another file.
import { append } from '../../../graph/collections.js';
import type { Declarations } from '../../../graph/snapshot.js';
import type { Definition, Mixin, RubyFacts } from '../facts.js';
import { fold, isNamedAfter, lastName, namespaceOf, qualify } from '../names.js';

/** The name of `class << self` in a constant path. */
export const SINGLETON = '<self>';

/**
 * The path from the top level to a definition, a step for each lexical scope. A step that starts with `::` is a
 * full name. Any other, such as `A::B` inside a module, has a first segment that must be looked up.
 */
export type Nesting = string[];

/**
 * How much of a constant a file owns, from least to most. It only opens it as a `namespace`; it `declares` it; it
 * `implements` some of it; or it is its `home`, the file in which an autoloader looks for it.
 */
export const Ownership = { namespace: 0, declares: 1, implements: 2, home: 3 } as const;

export interface ConstantDeclaration extends Pick<Definition, 'kind' | 'superclass' | 'alias' | 'mixins' | 'assigned'> {
  nesting: Nesting;
  /** Its position among the file's definitions. */
  position: number;
  ownership: number;
}

/** A module that a method mixes into the class that calls it. */
export interface MacroMixin extends Pick<Mixin, 'how' | 'name'> {
  nesting: Nesting;
}

/** The last step of a declaration's nesting, which is its own name. */
export const pathOf = ({ nesting }: ConstantDeclaration): string => nesting.at(-1) ?? '';

export const isFullName = (step: string): boolean => step.startsWith('::');

function stepFor({ kind, path }: Definition, outer: Nesting, isAutoloaded: (name: string) => boolean): string {
  if (isFullName(path)) return path;
  const name = kind === 'singleton' ? SINGLETON : path;
  const parent = outer.at(-1) ?? '';
  if (outer.length === 0) return `::${name}`;
  if (kind === 'patch' || !outer.every(isFullName)) return name;
  if (!name.includes('::')) return `${parent}::${name}`;
  // `class A::B` inside `module M` is `M::A::B` or `A::B`. The file's path settles it, as it does for an autoloader.
  const candidates = [...outer.toReversed(), ''].map((scope) => `${scope}::${name}`);
  return candidates.find((candidate) => isAutoloaded(candidate.slice(2))) ?? name;
}

/** In `shop/shop.rb`, the `module Shop` around `Shop::Shop` is not what the file is named after. */
function wrapsNamesake(position: number, definitions: Definition[]): boolean {
  const { path = '', hasCode } = definitions[position] ?? {};
  const isInside = (at: number): boolean =>
    at === position || (at > position && isInside(definitions[at]?.within ?? -1));
  return !hasCode && definitions.some((inner) => lastName(inner.path) === lastName(path) && isInside(inner.within));
}

const constantsByFacts = new WeakMap<RubyFacts, { file: string; declarations: ConstantDeclaration[] }>();

/** Two files with one content share their facts, and may still declare different things. */
export function constantsOf(file: string, facts: RubyFacts): ConstantDeclaration[] {
  const known = constantsByFacts.get(facts);
  if (known?.file === file) return known.declarations;
  const declarations = declare(file, facts);
  constantsByFacts.set(facts, { file, declarations });
  return declarations;
}

function declare(file: string, { definitions }: RubyFacts): ConstantDeclaration[] {
  const nestings: Nesting[] = [];
  const holdsClasses = new Set(
    definitions.filter(({ kind }) => kind === 'class' || kind === 'module').map(({ within }) => within),
  );
  const holdsValues = new Set(definitions.filter(({ kind }) => kind === 'constant').map(({ within }) => within));
  return definitions.map((definition, position) => {
    const { kind, within, superclass, alias, mixins, assigned, hasCode } = definition;
    const outer = nestings[within] ?? [];
    const isAutoloaded = (name: string) => isNamedAfter(file, name) && !wrapsNamesake(position, definitions);
    const step = stepFor(definition, outer, isAutoloaded);
    const nesting = (nestings[position] = [...outer, step]);
    let ownership: number = Ownership.namespace;
    if (kind !== 'patch' && isAutoloaded(step.replace(/^::/, ''))) ownership = Ownership.home;
    else if (hasCode || mixins || assigned || kind === 'constant') ownership = Ownership.implements;
    else if (superclass || holdsValues.has(position) || !holdsClasses.has(position)) ownership = Ownership.declares;
    return { kind, superclass, alias, mixins, assigned, nesting, position, ownership };
  });
}

export const constantKey = (name: string): string => `constant:${fold(name)}`;
export const namespaceKey = (name: string): string => `namespace:${name}`;
/** For a definition whose full name takes a lookup. */
export const looseKey = (name: string): string => `loose:${lastName(name)}`;
export const patchKey = (name: string): string => `patch:${lastName(name)}`;
export const macroKey = (method: string): string => `macro:${method}`;
export const ANY_METHOD = '*';
export const moduleMethodKey = (module: string, method: string): string => `method:${module}.${method}`;
export const childrenKey = (namespace: string): string => `children:${namespace}`;

export function constantDeclarations(declarations: ConstantDeclaration[]): Declarations {
  const keys: Declarations = new Map();
  const declareAsChild = (name: string) => {
    const key = childrenKey(namespaceOf(name));
    if (!keys.get(key)?.includes(name)) append(keys, key, name);
  };
  for (const declaration of declarations) {
    const step = pathOf(declaration);
    if (declaration.kind === 'patch') append(keys, patchKey(step), declaration);
    else if (!isFullName(step)) append(keys, looseKey(step), declaration);
    else {
      const name = step.slice(2);
      if (declaration.ownership === Ownership.namespace) keys.set(namespaceKey(name), []);
      else append(keys, constantKey(name), declaration);
      if (declaration.kind === 'class' || declaration.kind === 'module') declareAsChild(name);
      // `class A::B` needs no file for `A`: a folder is enough for an autoloader.
      for (let outer = namespaceOf(name); outer; outer = namespaceOf(outer)) {
        keys.set(namespaceKey(outer), []);
        declareAsChild(outer);
      }
    }
  }
  return keys;
}

/** The name that a declaration has if every lookup finds the nearest scope. */
export const writtenName = ({ nesting }: ConstantDeclaration): string =>
  nesting.reduce((outer, step) => (isFullName(step) ? step.slice(2) : qualify(outer, step)), '');

/** The class or module that a file is about: the one it is named after, or else the outermost that has code. */
export function mainDeclaration(declarations: ConstantDeclaration[]): ConstantDeclaration | undefined {
  const named = declarations.filter(({ kind, ownership }) => ownership === Ownership.home && kind !== 'singleton');
  const classes = declarations.filter(({ kind }) => kind === 'class' || kind === 'module');
  return (
    named.toSorted((a, b) => writtenName(b).length - writtenName(a).length)[0] ??
    classes.find(({ ownership }) => ownership === Ownership.implements) ??
    classes.find(({ ownership }) => ownership === Ownership.declares)
  );
}
