// Infers the type of a Ruby expression from a snapshot alone. The graph's edges, the count and the checks all use it.
import { folderOf } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { memberAt, type Call, type Expression, type SourceFile } from '../facts.js';
import { isMadeByFramework, isTemplate, isViewHelper } from '../files.js';
import { camelize } from '../names.js';
import { ancestorFilesOf, isModel, unknownAncestorsOf } from './class-kinds.js';
import { classAt, declarationsNamed, filesDefining, isModule, resolveClass, scopeAt } from './constants.js';
import { singularsOf } from './inflect.js';
import { findAssociation, targetOf } from './references/association.js';
import { constantLike } from './references/resolver.js';

/** An instance of a class, the class itself, or a query of a model. A query has the model's class methods. */
export interface ObjectType {
  kind: 'instance' | 'class' | 'relation';
  name: string;
  /** It is exactly the named class. Otherwise it may also be a subclass. */
  isExact?: boolean;
  /** Only a name suggests the class, as `invoice` suggests `Invoice`. */
  isGuess?: boolean;
}

/** `view` is the `self` of a template or a helper. `gem` is a value that comes from a class outside the repository. */
export type Type = ObjectType | { kind: 'view' } | { kind: 'gem' } | { kind: 'unknown' };

export type Side = 'instance' | 'class';

export const isObjectType = (type: Type): type is ObjectType => 'name' in type;

export const UNKNOWN_TYPE: Type = { kind: 'unknown' };
const VIEW: Type = { kind: 'view' };

// The keys under which a file declares its methods.
export const methodKey = (name: string): string => `public method:${name}`;
export const scopeKey = (name: string): string => `scope:${name}`;
export const classMethodKey = (name: string): string => `class method:${name}`;

const FINDERS =
  /^(find|find_by!?|find_by_\w+!?|find_sole_by|find_or_(create|initialize)_by!?|create_or_find_by!?|first!?|last!?|take!?|sole|create!?|new|build|first_or_create!?|detect)$/;
const QUERIES =
  /^(all|where|not|or|order|reorder|joins|left_joins|left_outer_joins|includes|preload|eager_load|limit|offset|distinct|unscoped|lock|none|merge|references|readonly)$/;
const RETURNS_SELF = /^(reload|dup|clone|presence|freeze|lock!|tap|itself)$/;
/** `Job.set(wait: 5)` and `Mailer.with(user:)` take the same calls as the class. */
const CONFIGURES = /^(set|with)$/;
const VIEW_PROXIES = /^(helpers|view_context|view|h)$/;

function resultOnInstance(receiver: ObjectType, method: string, snapshot: Snapshot): ObjectType | undefined {
  if (method === 'class') return { ...receiver, kind: 'class' };
  if (RETURNS_SELF.test(method)) return receiver;
  const { association, model } = findAssociation(receiver.name, [method], snapshot) ?? {};
  const name = association && model && !association.polymorphic ? targetOf(association, model, snapshot) : undefined;
  return name ? { name, kind: association?.many ? 'relation' : 'instance', isGuess: receiver.isGuess } : undefined;
}

function resultOnClass(receiver: ObjectType, method: string, snapshot: Snapshot): ObjectType | undefined {
  const { name, kind, isGuess } = receiver;
  const declares = (key: string) =>
    snapshot.isDeclared(key) && ancestorFilesOf(name, snapshot).some((file) => snapshot.isDeclaredIn(file, key));
  if (method === 'new' && kind === 'class')
    return declares(classMethodKey(method)) ? undefined : { ...receiver, kind: 'instance' };
  if (method === 'instance' && unknownAncestorsOf(name, snapshot).includes('Singleton'))
    return { ...receiver, kind: 'instance' };
  if (!isModel(name, snapshot))
    return CONFIGURES.test(method) && !declares(classMethodKey(method)) ? receiver : undefined;
  if (QUERIES.test(method) || declares(scopeKey(method))) return { name, kind: 'relation', isGuess };
  // A model's own class method, such as `User.current`, usually returns one of its records.
  if (declares(classMethodKey(method))) return kind === 'class' ? { name, kind: 'instance', isGuess: true } : undefined;
  return FINDERS.test(method) ? { name, kind: 'instance', isGuess } : undefined;
}

/** What a call returns, where the receiver's class alone decides that. */
function resultOf(receiver: ObjectType, method: string, snapshot: Snapshot): ObjectType | undefined {
  const { kind, name, isExact, isGuess } = receiver;
  const find = () => (kind === 'instance' ? resultOnInstance : resultOnClass)(receiver, method, snapshot);
  return snapshot.memo(`result ${kind} ${name} ${isExact} ${isGuess} ${method}`, find, undefined);
}

/** `invoice` and `@old_invoice` suggest an `Invoice`, and `invoices` a query of them. */
export function guessFromName(label: string, snapshot: Snapshot): Type {
  // Any class will do, except a test's, or one that the framework instantiates, such as a controller.
  const mayBeInVariable = (name: string) =>
    declarationsNamed(name, snapshot).some(({ value }) => value.kind === 'class') &&
    filesDefining(name, snapshot).some((file) => !isMadeByFramework(file) && snapshot.roleOf(file) !== 'test');
  const find = (): Type => {
    const words = label.split('_');
    for (const ending of words.map((_, start) => words.slice(start).join('_'))) {
      for (const word of [ending, ...singularsOf(ending, snapshot)]) {
        const name = constantLike(camelize(word), snapshot);
        if (name && mayBeInVariable(name))
          return { name, kind: word === ending ? 'instance' : 'relation', isGuess: true };
      }
    }
    return UNKNOWN_TYPE;
  };
  return label ? snapshot.memo(`guess ${label}`, find, UNKNOWN_TYPE) : UNKNOWN_TYPE;
}

/**
 * Whether `self` is an instance or the class at a call. In a block of a class body it may be either, and this returns
 * `instance`, which is more common.
 */
export function sideAt({ facts }: SourceFile, call: Call): Side {
  const { singleton, kind } = memberAt(facts, call);
  return call.side !== undefined || (kind === 'method' && !singleton) ? 'instance' : 'class';
}

/** The template of a ViewComponent runs on the component, whose class lies beside it or beside its folder. */
function selfOfTemplate(file: string, snapshot: Snapshot): Type {
  const path = /(?:^|\/)app\/components\/([^.]*)/.exec(file)?.[1];
  const name = path && [path, folderOf(path)].map((each) => constantLike(camelize(each), snapshot)).find(Boolean);
  return name && !isModule(name, snapshot) ? { name, kind: 'instance' } : VIEW;
}

function typeOfSelf(source: SourceFile, call: Call, side: Side, snapshot: Snapshot): Type {
  const name = classAt(source, memberAt(source.facts, call).owner, snapshot);
  if (name === undefined) return isTemplate(source.file) ? selfOfTemplate(source.file, snapshot) : UNKNOWN_TYPE;
  return isViewHelper(source.file) && side === 'instance' && isModule(name, snapshot) ? VIEW : { name, kind: side };
}

function typeOfRoot(source: SourceFile, call: Call, side: Side, snapshot: Snapshot): Type {
  const { root } = call.receiver;
  if (root === 'self' || root === 'super') return typeOfSelf(source, call, side, snapshot);
  if (root === '') return UNKNOWN_TYPE;
  const name = resolveClass(root, scopeAt(source, call.scope), snapshot);
  if (name === undefined || filesDefining(name, snapshot).length === 0) return { kind: 'gem' };
  const isValue = declarationsNamed(name, snapshot).some(({ value }) => value.kind === 'constant');
  return isValue ? UNKNOWN_TYPE : { name, kind: 'class', isExact: true };
}

function follow(root: Type, { chain, label }: Expression, snapshot: Snapshot): Type {
  let type = root;
  for (const method of chain) {
    if (type.kind === 'gem') return type;
    const result = isObjectType(type) ? resultOf(type, method, snapshot) : undefined;
    type = result ?? (VIEW_PROXIES.test(method) ? VIEW : guessFromName(method, snapshot));
  }
  if (label === undefined) return type;
  // `label` is the name of the variable that holds the value. Only a method named `h` suggests a view, not a variable.
  if (type.kind === 'unknown' && VIEW_PROXIES.test(label) && label !== 'h') return VIEW;
  // The variable's own name is a better guess than one from earlier in the chain.
  const isUnsure = type.kind === 'unknown' || (isObjectType(type) && type.isGuess);
  const named = isUnsure ? guessFromName(label, snapshot) : UNKNOWN_TYPE;
  return named.kind === 'unknown' ? type : named;
}

/** The type of a call's receiver. `side` is what `self` is there. */
export function receiverOf(source: SourceFile, call: Call, snapshot: Snapshot, side = sideAt(source, call)): Type {
  return follow(typeOfRoot(source, call, side, snapshot), call.receiver, snapshot);
}
