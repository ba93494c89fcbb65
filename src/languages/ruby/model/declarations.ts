// A file's definitions as the other files see them. Nothing here depends on another file.
import { append } from '../../../graph/collections.js';
import type { Declarations } from '../../../graph/snapshot.js';
import { TOP_LEVEL, type Definition, type RubyFacts } from '../facts.js';
import { fold, isNamedAfter, lastName, namespaceOf, qualify } from '../names.js';

/** The name of `class << self` in a constant path. */
export const SINGLETON = '<self>';

/**
 * The path from the top level to a definition, a step for each lexical scope. A step that starts with `::` is a
 * full name. Any other, such as `A::B` inside a module, has a first segment that must be looked up.
 */
export type Nesting = string[];

/** How good a claim a file has to be what a constant's users depend on. */
export const Claim = { namespace: 0, declares: 1, implements: 2, home: 3 } as const;

export interface ConstantDeclaration extends Pick<Definition, 'kind' | 'superclass' | 'alias' | 'mixins' | 'assigned'> {
  nesting: Nesting;
  /** Its position among the file's definitions. */
  position: number;
  claim: number;
}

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
  const { path, substantive } = definitions[position]!;
  const isInside = (at: number): boolean => at === position || (at > position && isInside(definitions[at]!.within));
  return !substantive && definitions.some((inner) => lastName(inner.path) === lastName(path) && isInside(inner.within));
}

const lastDeclarations = new WeakMap<RubyFacts, { file: string; declarations: ConstantDeclaration[] }>();

/** Two files with one content share their facts, and may still declare different things. */
export function constantsOf(file: string, facts: RubyFacts): ConstantDeclaration[] {
  if (lastDeclarations.get(facts)?.file !== file)
    lastDeclarations.set(facts, { file, declarations: declare(file, facts) });
  return lastDeclarations.get(facts)!.declarations;
}

function declare(file: string, { definitions }: RubyFacts): ConstantDeclaration[] {
  const nestings: Nesting[] = [];
  const holdsClasses = new Set(
    definitions.filter(({ kind }) => kind === 'class' || kind === 'module').map(({ within }) => within),
  );
  const holdsValues = new Set(definitions.filter(({ kind }) => kind === 'constant').map(({ within }) => within));
  return definitions.map((definition, position) => {
    const { kind, within, superclass, alias, mixins, assigned, substantive } = definition;
    const outer = within === TOP_LEVEL ? [] : nestings[within]!;
    const isAutoloaded = (name: string) => isNamedAfter(file, name) && !wrapsNamesake(position, definitions);
    const step = stepFor(definition, outer, isAutoloaded);
    const nesting = (nestings[position] = [...outer, step]);
    let claim: number = Claim.namespace;
    if (kind !== 'patch' && isAutoloaded(step.replace(/^::/, ''))) claim = Claim.home;
    else if (substantive || mixins || assigned || kind === 'constant') claim = Claim.implements;
    else if (superclass || holdsValues.has(position) || !holdsClasses.has(position)) claim = Claim.declares;
    return { kind, superclass, alias, mixins, assigned, nesting, position, claim };
  });
}

export const constantKey = (name: string): string => `constant:${fold(name)}`;
export const namespaceKey = (name: string): string => `namespace:${name}`;
/** For a definition whose full name takes a lookup. */
export const looseKey = (name: string): string => `loose:${lastName(name)}`;
export const patchKey = (name: string): string => `patch:${lastName(name)}`;
export const ANY_METHOD = '*';
export const moduleMethodKey = (module: string, method: string): string => `method:${module}.${method}`;
export const childrenKey = (namespace: string): string => `children:${namespace}`;

export function constantDeclarations(declarations: ConstantDeclaration[]): Declarations {
  const offers: Declarations = new Map();
  const offerAsChild = (name: string) => {
    const key = childrenKey(namespaceOf(name));
    if (!offers.get(key)?.includes(name)) append(offers, key, name);
  };
  for (const declaration of declarations) {
    const step = declaration.nesting.at(-1)!;
    if (declaration.kind === 'patch') append(offers, patchKey(step), declaration);
    else if (!isFullName(step)) append(offers, looseKey(step), declaration);
    else {
      const name = step.slice(2);
      if (declaration.claim === Claim.namespace) offers.set(namespaceKey(name), []);
      else append(offers, constantKey(name), declaration);
      if (declaration.kind === 'class' || declaration.kind === 'module') offerAsChild(name);
      // `class A::B` needs no file for `A`: a folder is enough for an autoloader.
      for (let outer = namespaceOf(name); outer; outer = namespaceOf(outer)) {
        offers.set(namespaceKey(outer), []);
        offerAsChild(outer);
      }
    }
  }
  return offers;
}

/** The name that a declaration has if every lookup finds the nearest scope. */
export const writtenName = ({ nesting }: ConstantDeclaration): string =>
  nesting.reduce((outer, step) => (isFullName(step) ? step.slice(2) : qualify(outer, step)), '');

/** The class or module that a file is about: the one it is named after, or else the outermost that has code. */
export function mainDeclaration(declarations: ConstantDeclaration[]): ConstantDeclaration | undefined {
  const named = declarations.filter(({ kind, claim }) => claim === Claim.home && kind !== 'singleton');
  const classes = declarations.filter(({ kind }) => kind === 'class' || kind === 'module');
  return (
    named.toSorted((a, b) => writtenName(b).length - writtenName(a).length)[0] ??
    classes.find(({ claim }) => claim === Claim.implements) ??
    classes.find(({ claim }) => claim === Claim.declares)
  );
}
