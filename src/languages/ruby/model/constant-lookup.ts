// Says whether a constant that the repository does not define is missing, or may come from a gem or from code that
// makes constants at run time.
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Certainty } from '../../../graph/findings.js';
import { fitsPattern, fold, isMadeByPattern, isNamedAfter, lastName, namespaceOf, qualify } from '../names.js';
import type { RubyModel } from './classes.js';
import { constantsIn, isOutOfSight, makersIn, namesakesOf } from './constant-index.js';
import { dealias, declarationsNamed, resolvePath, scopesOf, type LexicalScope } from './constants.js';
import { childrenKey, isFullName, Ownership, SINGLETON } from './declarations.js';
import { frameworkConstants, frameworkConstantsIn, gemAnswers, isFrameworkConstant } from './framework-methods.js';
import { isOfGem } from './gem-classes.js';
import { gemsAround, isNamespaceOfGem, resemblesGem } from './gems.js';
import { definitionsOf } from './methods.js';

/** The first segment of a path that the repository does not define. */
export interface Gap {
  /** The constant that the segments before it name. Undefined for the first segment. */
  namespace?: string;
  name: string;
  /** The segments as written, before and after it. */
  head: string[];
  tail: string[];
}

export interface MissingConstant {
  certainty: Certainty;
  /** The path that was probably meant. */
  suggestion?: string;
  /** The missing segment, where it comes after the gap: in `ActiveRecord::NotFound`, Rails fills the gap. */
  name?: string;
}

/** Undefined if the whole path resolves. */
export function gapIn(path: string, site: LexicalScope, { snapshot }: RubyModel): Gap | undefined {
  let { steps, complete } = resolvePath(path, site, snapshot);
  // `class << self` also sees the constants that its class inherits.
  if (steps.length === 0 && lastName(site.nesting.at(-1) ?? '') === SINGLETON)
    ({ steps, complete } = resolvePath(path, { ...site, nesting: site.nesting.slice(0, -1) }, snapshot));
  if (complete) return undefined;
  const segments = path.replace(/^::/, '').split('::');
  const last = steps.at(-1);
  return {
    namespace: last && dealias(last, snapshot),
    name: segments[steps.length] ?? '',
    head: segments.slice(0, steps.length),
    tail: segments.slice(steps.length + 1),
  };
}

const isInConfig = (file: string) => /(^|\/)config\//.test(file);

/** Whether a gem may add to a namespace. One with a superclass is the project's, even inside a gem's module. */
export function isShared(namespace: string, file: string, { graph, snapshot }: RubyModel): boolean {
  const declarations = declarationsNamed(namespace, snapshot);
  if (declarations.some(({ value }) => value.kind === 'constant')) return true;
  if (declarations.some(({ value }) => value.superclass)) return false;
  const [root = ''] = namespace.split('::', 1);
  const gems = gemsAround(file, graph);
  if (isFrameworkConstant(root) || isOfGem(root, file, snapshot)) return true;
  if (gems.own.includes(fold(root))) return false;
  if (gems.names.some((gem) => isNamespaceOfGem(root, gem))) return true;
  if (gems.isComplete && !gems.names.some((gem) => resemblesGem(root, gem))) return false;
  // Patches of a gem stand in lib/ or config/, and none of those files is named after the gem's module itself.
  const hasHome = declarationsNamed(root, snapshot).some(
    (each) => each.value.ownership === Ownership.home && !isInConfig(each.file),
  );
  return !hasHome && !snapshot.filesDeclaring(childrenKey(root)).some((each) => /(^|\/)app\//.test(each));
}

/** Whether a class inherits constants that neither the repository nor the table of Ruby and Rails lists. */
const inheritsUnknown = (owner: string, { classNamed }: RubyModel, except?: string): boolean =>
  classNamed(owner)
    .unknownAncestors()
    .some((each) => each !== except && gemAnswers(each, '') === undefined);

/** Whether `const_missing`, `const_set`, Rails or a gem's macro may give one of these classes the constant. */
function mayBeMade(name: string, owners: string[], model: RubyModel): boolean {
  const classes = owners.map(model.classNamed);
  const parts = classes.flatMap((each) => [...each.parts(), ...each.extensions()]);
  const family = new Set([...owners, ...parts.map(({ owner }) => owner)]);
  const isMade = makersIn(model).some(({ pattern, owner }) =>
    owner !== undefined && family.has(owner) ? fitsPattern(pattern, name) : isMadeByPattern(pattern, name),
  );
  // A state machine makes `STATE_PAID` of `state :paid`.
  const isFromSymbol = (symbol: string) => name === `STATE_${symbol.toUpperCase()}`;
  return (
    isMade ||
    classes.some((each) => !definitionsOf(each, 'class', 'const_missing').next().done) ||
    parts.some(({ members }) => members.some(({ symbols }) => symbols?.some(isFromSymbol))) ||
    classes.some((each) => each.unknownAncestors().some((parent) => frameworkConstantsIn(parent)?.includes(name))) ||
    (/^(ActiveRecord_|HABTM_|Generated|Translation$)/.test(name) && classes.some((each) => each.isModel()))
  );
}

/** Shorter names are often alike by chance, as `Spring` and `String` are. */
const LONG_NAME = 7;

/** Names that differ by a slip of the hand: a letter or two, their case, or a plural. The nearest comes first. */
export function nearNames(name: string, candidates: string[]): string[] {
  const near = candidates.filter(
    (each) => each !== name && (fold(each) === fold(name) || nearlyIdentical(name, [each])),
  );
  const nearest = near.find((each) => fold(each) === fold(name)) ?? nearlyIdentical(name, near);
  return near.toSorted((a, b) => Number(b === nearest) - Number(a === nearest));
}

/** A path that resolves, and differs from the written one only at the gap. */
function repairOf({ name, head, tail }: Gap, owners: string[], site: LexicalScope, model: RubyModel) {
  const paths = nearNames(
    name,
    owners.flatMap((owner) => constantsIn(owner, model)),
  ).map((near) => [...head, near, ...tail].join('::'));
  return [...paths, ...paths.map((path) => `::${path}`)].find((path) => gapIn(path, site, model) === undefined);
}

/** The same path in another namespace, the nearest first. */
function namesakeOf({ name, tail }: Gap, scope: string, model: RubyModel): string | undefined {
  const sharedWith = (other: string) => other.split('::').findIndex((step, at) => step !== scope.split('::')[at]);
  return namesakesOf(name, model)
    .map((each) => [each, ...tail].join('::'))
    .filter((path) => gapIn(path, { file: '', nesting: [] }, model) === undefined)
    .toSorted((a, b) => sharedWith(b) - sharedWith(a))[0];
}

function missingMember(gap: Gap, namespace: string, site: LexicalScope, model: RubyModel): MissingConstant | undefined {
  if (mayBeMade(gap.name, [namespace], model)) return undefined;
  // An inner constant may hide the outer one that was meant.
  const whole = `::${[...gap.head, gap.name, ...gap.tail].join('::')}`;
  if (gapIn(whole, site, model) === undefined) return { certainty: 'certain', suggestion: whole };
  const repair = repairOf(gap, [namespace], site, model);
  if (!isShared(namespace, site.file, model) && !inheritsUnknown(namespace, model))
    return { certainty: 'certain', suggestion: repair ?? namesakeOf(gap, namespace, model) };
  const isTelling = repair !== undefined && gap.name.length > LONG_NAME;
  return isTelling ? { certainty: 'likely', suggestion: repair } : undefined;
}

/** Whether a top-level constant is Ruby's or Rails', or has the name of a gem. */
export const isOfLibrary = (name: string, file: string, { graph, snapshot }: RubyModel): boolean =>
  isFrameworkConstant(name) ||
  isOfGem(name, file, snapshot) ||
  gemsAround(file, graph).names.some((gem) => isNamespaceOfGem(name, gem));

/** `ActiveRecord::NotFound`. Gems add to Rails' modules too, so the name must be part of one that Rails has. */
function missingInFramework(namespace: string, name: string, { mentioning }: RubyModel): MissingConstant | undefined {
  const known = frameworkConstantsIn(namespace);
  if (!known || known.includes(name)) return undefined;
  const longer = known.filter((each) => /[a-z][A-Z]/.test(name) && each.endsWith(name));
  const [near] = [...nearNames(name, known), ...longer.toSorted((a, b) => mentioning(b).length - mentioning(a).length)];
  return near === undefined ? undefined : { certainty: 'likely', suggestion: qualify(namespace, near), name };
}

function missingRoot(gap: Gap, path: string, site: LexicalScope, model: RubyModel): MissingConstant | undefined {
  const { name, tail } = gap;
  if (isOfLibrary(name, site.file, model)) return undefined;
  const { graph, snapshot } = model;
  const gems = gemsAround(site.file, graph);
  // `config/spring.rb` sets up a tool that the bundle need not have.
  if (isInConfig(site.file) && isNamedAfter(site.file, name)) return undefined;
  const scopes = isFullName(path) ? [] : scopesOf(site.nesting, site.file, snapshot);
  const classes = scopes.map((scope) => (lastName(scope) === SINGLETON ? namespaceOf(scope) : scope));
  if (mayBeMade(name, [...classes, 'Object'], model)) return undefined;

  const innermost = classes.at(-1) ?? '';
  const isOpen = classes.some((each) => isShared(each, site.file, model)) || inheritsUnknown(innermost, model, path);
  const mayBeOfGem =
    isOpen || gems.names.some((gem) => [name, ...tail.slice(0, 1)].some((each) => resemblesGem(each, gem)));
  const [ofRuby] = name.length > LONG_NAME && tail.length === 0 ? nearNames(name, frameworkConstants()) : [];
  const repair = repairOf(gap, [...classes, ''], site, model) ?? ofRuby;
  const suggestion = repair ?? namesakeOf(gap, innermost, model);
  // No gem has both a name so like the project's and the same constants inside it.
  if (repair !== undefined && tail.length > 0) return { certainty: 'certain', suggestion };
  if (mayBeOfGem || !gems.isComplete) {
    const isTelling = mayBeOfGem ? repair !== undefined && name.length > LONG_NAME : suggestion !== undefined;
    return isTelling ? { certainty: 'likely', suggestion } : undefined;
  }
  if (suggestion !== undefined) return { certainty: 'certain', suggestion };
  // An initializer is where a gem's constant is first named.
  return isInConfig(site.file) ? undefined : { certainty: 'likely' };
}

/** Undefined if something that kaskd cannot read may define the constant. */
export function missingAt(gap: Gap, path: string, site: LexicalScope, model: RubyModel): MissingConstant | undefined {
  const { namespace, name, tail } = gap;
  const [inner] = tail;
  let missing: MissingConstant | undefined;
  if (namespace !== undefined)
    missing = frameworkConstantsIn(namespace)
      ? missingInFramework(namespace, name, model)
      : missingMember(gap, namespace, site, model);
  else if (inner !== undefined && frameworkConstantsIn(name)) missing = missingInFramework(name, inner, model);
  else missing = missingRoot(gap, path, site, model);
  return missing && !isOutOfSight(name, model) ? missing : undefined;
}
