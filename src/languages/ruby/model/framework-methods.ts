// Looks up the methods and constants that Ruby and Rails provide. If an app removes its override of such a method,
// calls to it still work. scripts/framework-methods.rb generates the data, for Rails 6.1 and later.
import { lazy, lowerBound, memoize } from '../../../graph/collections.js';

/** Sorted names, packed into lines with a space between them. */
type Names = string[];
type Side = 'instance' | 'class';
type Visibility = 'public' | 'private';

interface Table {
  /** By class or module. Each entry includes inherited methods, except for those in the entry of `Object`. */
  methods: Record<string, Record<Side, Record<Visibility, Names>>>;
  constants: Names;
  /** By class or module, with the constants that it inherits. */
  nestedConstants?: Record<string, Names>;
}

const table = lazy(() => require('./framework-methods.json') as Table);

const BOTH_SIDES: Side[] = ['instance', 'class'];
const ANY_VISIBILITY: Visibility[] = ['public', 'private'];

/** A binary search of the lines. Building sets of all the names would cost a hook several milliseconds. */
function has(names: Names, name: string): boolean {
  // `!` sorts right after a space, so this is the last line that starts with `name` or an earlier name.
  const line = names[lowerBound(names, `${name}!`) - 1];
  return line !== undefined && line.includes(name) && line.split(' ').includes(name);
}

/** Returns a test for whether any of these classes and modules has a method. */
function methodOf(owners: RegExp, sides = BOTH_SIDES, visibilities = ANY_VISIBILITY): (method: string) => boolean {
  const lists = lazy(() =>
    Object.entries(table().methods)
      .filter(([owner]) => owners.test(owner))
      .flatMap(([, methods]) => sides.flatMap((side) => visibilities.map((each) => methods[side][each]))),
  );
  return memoize((method: string) => lists().some((names) => has(names, method)));
}

/** Methods that reflection on Rails does not find: timestamp columns, and those of Kaminari, Paranoia and Turbo. */
const MORE_OF_MODELS = new Set(['created_at', 'updated_at', 'page', 'per', 'with_deleted']);
const MORE_OF_CONTROLLERS = new Set(['turbo_frame_request?']);

const OF_COMPONENTS =
  /^(content\??|helpers|call|request|view_context|before_render|render(\?|_\w+|s_\w+)|with_\w+|use_helpers?|erb_template|strip_trailing_whitespace)$/;

const isObjectMethod = methodOf(/^Object$/);
const isPublicObjectMethod = methodOf(/^Object$/, BOTH_SIDES, ['public']);
const isRecordMethod = methodOf(/^ActiveRecord::Base$/, ['instance']);
const isModelClassMethod = methodOf(/^ActiveRecord::Base$/, ['class']);
const isRelationMethod = methodOf(/^ActiveRecord::(Relation|.*::(CollectionProxy|WhereChain))$/, ['instance']);
const isAnyMethod = methodOf(/./);

/** Whether every object, class or module has the method. `isFromOutside` leaves out private ones, such as `raise`. */
export const isOfEveryObject = (method: string, isFromOutside = false): boolean =>
  (isFromOutside ? isPublicObjectMethod : isObjectMethod)(method);

export const isOfViews: (method: string) => boolean = methodOf(/^ActionView::Base$/, ['instance']);

export const isOfRecords = (method: string): boolean => isRecordMethod(method) || MORE_OF_MODELS.has(method);

/** Whether a record, a model class or a relation has the method. */
export const isOfModels = (method: string): boolean =>
  isOfRecords(method) || isModelClassMethod(method) || isRelationMethod(method) || method.startsWith('find_by_');

/** Whether a collection, string, number, time, path or exception has the public method. */
export const isOfCollections: (method: string) => boolean = methodOf(
  /^(Array|Hash|Set|Range|Struct|Data|String|Symbol|Integer|Float|BigDecimal|Time|Date|DateTime|Pathname|Exception|ActiveSupport::(Duration|TimeWithZone))$/,
  ['instance'],
  ['public'],
);

/** Ancestors that use another entry of the table. Sorbet's modules add nothing that app code calls. */
const ALIASES: [ancestor: RegExp, entry: string][] = [
  [/^(BasicObject|T::(Sig|Helpers))$/, 'Object'],
  [/^ActionView::Helpers(::\w+Helper)?$|\.url_helpers$|^ViewComponent::Base$/, 'ActionView::Base'],
  [/^Sidekiq::Worker$/, 'Sidekiq::Job'],
];

const entryFor = (ancestor: string) => ALIASES.find(([pattern]) => pattern.test(ancestor))?.[1] ?? ancestor;

export const hasUrlHelpers = (ancestor: string): boolean =>
  /^(ActionController::(Base|API)|Action(Mailer|View)::Base)$/.test(entryFor(ancestor));

const MAX_CACHED_ANCESTORS = 5000;

const lookupFor = memoize((ancestor: string) => {
  const entry = entryFor(ancestor);
  if (entry === 'ActiveRecord::Base') return { onInstance: isOfRecords, onEitherSide: isOfModels };
  if (!Object.hasOwn(table().methods, entry)) return undefined;
  const owner = new RegExp(`^${entry}$`);
  return { onInstance: methodOf(owner, ['instance']), onEitherSide: methodOf(owner) };
}, MAX_CACHED_ANCESTORS);

/**
 * Whether a class or module of Ruby or Rails has a method, public or private. Undefined if the table lacks the ancestor.
 * The methods that every object has are left out: ask `isOfEveryObject` too.
 */
export function gemAnswers(ancestor: string, method: string, isOnInstance = false): boolean | undefined {
  if (ancestor === 'ViewComponent::Base' && OF_COMPONENTS.test(method)) return true;
  if (ancestor.startsWith('ActionController::') && MORE_OF_CONTROLLERS.has(method)) return true;
  return lookupFor(ancestor)?.[isOnInstance ? 'onInstance' : 'onEitherSide'](method);
}

/** Whether any class of Ruby or Rails has the method. A writer such as `name=` counts if its reader does. */
export function isFrameworkMethod(method: string): boolean {
  const reader = method.replace(/=$/, '');
  return isAnyMethod(method) || isAnyMethod(reader) || MORE_OF_MODELS.has(reader) || MORE_OF_CONTROLLERS.has(reader);
}

/** Whether a name is specific enough that a call to it most likely means the repository's own method. */
export const isDistinctive = (method: string): boolean =>
  /[a-z\d]_[a-z]|^\w{10}/.test(method) && !isFrameworkMethod(method);

/** Whether Ruby, its standard library, Rails or one of Rails' dependencies defines this top-level constant. */
export const isFrameworkConstant = (name: string): boolean => has(table().constants, name);

export const frameworkConstants = lazy((): string[] => table().constants.join(' ').split(' '));

/** The constants inside one of Rails' modules or base classes. Undefined if the table does not list them. */
export const frameworkConstantsIn = memoize((namespace: string): string[] | undefined => {
  const { nestedConstants = {} } = table();
  return Object.hasOwn(nestedConstants, namespace) ? nestedConstants[namespace]?.join(' ').split(' ') : undefined;
}, MAX_CACHED_ANCESTORS);

/** Every method in the table. Building this takes a few milliseconds, so only the search for a misspelling asks. */
export const frameworkMethodNames = lazy((): ReadonlySet<string> => {
  const lists = Object.values(table().methods).flatMap((sides) =>
    BOTH_SIDES.flatMap((side) => Object.values(sides[side])),
  );
  return new Set(lists.flat().join(' ').split(' '));
});
