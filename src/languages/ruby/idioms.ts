// Methods that run without being called by their own name.

/** Ruby or Rails calls these on its own, so any user of the class may run them. */
const IMPLICIT = new Set(
  `method_missing respond_to_missing? const_missing inherited included extended prepended method_added initialize_copy
  initialize_dup == === eql? hash <=> coerce each to_s to_str to_a to_ary to_h to_hash to_proc inspect as_json to_json
  to_param to_key to_partial_path to_model serializable_hash default_scope table_name table_name_prefix`.split(/\s+/),
);

export const isImplicit = (method: string): boolean => IMPLICIT.has(method);

const ENQUEUING = ['perform_later', 'perform_async', 'perform_in', 'perform_at', 'perform_bulk'];

export const isEnqueuing = (method: string): boolean => ENQUEUING.includes(method) || method === 'deliver_later';

const ALSO_CALLED = new Map([
  ['initialize', ['new']],
  ['call', ['call!']],
  ['perform', ['perform_now', ...ENQUEUING]],
]);

/** The names by which a caller gets to a method. */
export const namesFor = (method: string): string[] => [method, ...(ALSO_CALLED.get(method) ?? [])];

/** Whether a method is how a service or a job is started. */
export const isEntry = (method: string): boolean => /^(initialize|(call|perform|run|execute)!?)$/.test(method);

/** What every class answers without running the app's code. */
export const isInert = (method: string): boolean => /^(name|to_s|inspect|===|==|<|<=|nil\?)$/.test(method);

export const isInModels = (file: string): boolean => /(^|\/)app\/models\//.test(file);

/** Instances of a model come from the database and from associations, and not only from the class. */
export const isModel = (file: string, superclasses: string[]): boolean =>
  isInModels(file) || superclasses.some((name) => /ActiveRecord::Base|ApplicationRecord|::Model$/.test(name));
