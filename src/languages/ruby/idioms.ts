// Methods that Ruby or Rails runs although no code calls them by their own name.
import { memoize } from '../../graph/collections.js';
import { DESTROY, EVENT, REQUEST, WRITE } from './facts.js';

/** Ruby or Rails calls these on its own, so any user of the class may run them. */
const IMPLICIT = new Set(
  `method_missing respond_to_missing? const_missing inherited included extended prepended method_added initialize_copy
  initialize_dup == === eql? hash <=> coerce each to_s to_str to_a to_ary to_hash to_proc inspect as_json to_json
  to_param to_key to_partial_path to_model serializable_hash default_scope table_name table_name_prefix`.split(/\s+/),
);

export const isImplicit = (method: string): boolean => IMPLICIT.has(method);

const ENQUEUING = ['perform_later', 'perform_async', 'perform_in', 'perform_at', 'perform_bulk'];

export const isEnqueuing = (method: string): boolean => ENQUEUING.includes(method) || method === 'deliver_later';

const withBang = (names: string) => names.split(' ').flatMap((name) => [name, `${name}!`]);

const WRITING = [
  ...withBang('save update create validate find_or_create_by create_or_find_by first_or_create discard undiscard'),
  ...'valid? invalid? update_attribute touch toggle!'.split(' '),
];
const DESTROYING = [...withBang('destroy'), 'destroy_all', 'destroy_by'];

export const isFilter = (name: string): boolean => name.startsWith(REQUEST);

/** The events that a callback runs on: `discard`, for `after_discard`. */
export const eventsOf = (name: string): string[] => (name.startsWith(EVENT) ? name.split(' ').slice(1) : []);

export const isCallback = (name: string): boolean =>
  name === WRITE || name === DESTROY || isFilter(name) || name.startsWith(EVENT);

/** Whether a method of Active Record's runs a model's validations or callbacks. */
export const runsCallbacks = (method: string): boolean => WRITING.includes(method) || DESTROYING.includes(method);

const ALSO_CALLED = new Map([
  [WRITE, WRITING],
  [DESTROY, DESTROYING],
  ['initialize', ['new']],
  ['call', ['call!']],
  ['perform', ['perform_now', ...ENQUEUING]],
]);

const firing = (event: string) => [...withBang(`${event} ${event}_all`), `fire_${event}`];

const MAX_CACHED_NAMES = 100_000;

/** The names that a caller may use to run a method: `new` runs `initialize`. */
export const namesFor = memoize(
  (method: string): readonly string[] => [method, ...(ALSO_CALLED.get(method) ?? eventsOf(method).flatMap(firing))],
  MAX_CACHED_NAMES,
);

/** Whether a method is how a service or a job is started. */
export const startsService = (method: string): boolean => /^(initialize|(call|perform|run|execute)!?)$/.test(method);

/** Every class has these methods, and they run none of the app's code. */
export const runsNoAppCode = (method: string): boolean => /^(name|to_s|inspect|===|==|<|<=|nil\?)$/.test(method);

/** The query methods that take the names of associations. */
export const WITH_ASSOCIATIONS =
  'includes preload eager_load joins left_joins left_outer_joins missing associated'.split(' ');

/** The methods of a model, a query or a record that take a hash of attributes. */
export const WITH_ATTRIBUTES =
  `where not rewhere find_by find_by! find_sole_by exists? new build create create! create_with update update!
  update_columns update_all assign_attributes find_or_create_by find_or_create_by! find_or_initialize_by
  create_or_find_by create_or_find_by!`.split(/\s+/);
