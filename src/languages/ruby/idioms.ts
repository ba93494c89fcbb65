// Methods that run without being called by their own name.
import { memoize } from '../../graph/collections.js';
import { DESTROY, REQUEST, WRITE } from './facts.js';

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

export const isEvent = (name: string): boolean => name === WRITE || name === DESTROY || isFilter(name);

/** Whether a method of Active Record's runs a model's validations or callbacks. */
export const triggersEvent = (method: string): boolean => WRITING.includes(method) || DESTROYING.includes(method);

const ALSO_CALLED = new Map([
  [WRITE, WRITING],
  [DESTROY, DESTROYING],
  ['initialize', ['new']],
  ['call', ['call!']],
  ['perform', ['perform_now', ...ENQUEUING]],
]);

/** The names by which a caller gets to a method. */
export const namesFor = memoize((method: string): readonly string[] => [method, ...(ALSO_CALLED.get(method) ?? [])]);

/** Whether a method is how a service or a job is started. */
export const isEntry = (method: string): boolean => /^(initialize|(call|perform|run|execute)!?)$/.test(method);

/** What every class answers without running the app's code. */
export const isInert = (method: string): boolean => /^(name|to_s|inspect|===|==|<|<=|nil\?)$/.test(method);

/** A framework makes these objects, and other code hardly ever holds one. */
export const isMadeByFramework = (file: string): boolean =>
  /(^|\/)app\/(controllers|helpers|graphql|serializers|mailers|jobs|workers)\//.test(file);

export const isViewHelper = (file: string): boolean => /(^|\/)app\/helpers\//.test(file);

export const isInModels = (file: string): boolean => /(^|\/)app\/models\//.test(file);

/** Instances of a model come from the database and from associations, and not only from the class. */
export const isModel = (file: string, superclasses: string[]): boolean =>
  isInModels(file) || superclasses.some((name) => /ActiveRecord::Base|ApplicationRecord|::Model$/.test(name));
