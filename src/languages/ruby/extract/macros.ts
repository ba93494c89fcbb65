// The methods and callbacks that Rails' macros add. Each known macro call becomes a member of its own, so adding one
// does not change the class body's hash.
import { CallNode, FalseNode, TrueNode } from '@ruby/prism/src/nodes.js';
import { pluralize, singularize } from 'inflection';
import { lazy } from '../../../graph/collections.js';
import { DESTROY, REQUEST, WILDCARD, WRITE, type Definition } from '../facts.js';
import { isCallback } from '../idioms.js';
import { addMethod, noteBranch } from './definitions.js';
import { enumNumbersOf, enumsOf, enumTablesOf } from './enums.js';
import { eventCallback, GEM_MACRO_RULES } from './gem-macros.js';
import { isSerializer, isShared, sharedOption } from './inspectors/associations.js';
import { isCurrentAttribute } from './inspectors/current.js';
import type { Place } from './recorder.js';
import { argumentsOf, entriesOf, literal, literals, option, pairsOf } from './syntax.js';
import type { MacroRule, Walk } from './visitor.js';

const accessors = (name: string) => [name, `${name}=`];
const withPredicate = (name: string) => [...accessors(name), `${name}?`];
const onBothSides = (names: string[]) => [...names, ...names.map((name) => `.${name}`)];

const association: MacroRule = ([name], call) => {
  if (name === undefined) return [];
  const has = (key: string) => sharedOption(call, key) !== undefined;
  const isRequired = call.name === 'belongs_to' && !(sharedOption(call, 'optional') instanceof TrueNode);
  const forms = call.name.endsWith('many')
    ? accessors(`${singularize(name)}_ids`)
    : [`build_${name}`, `create_${name}`, `create_${name}!`, `reload_${name}`, `reset_${name}`];
  return [
    ...accessors(name),
    ...forms,
    ...(isRequired || ['touch', 'counter_cache', 'required', 'default', 'validate', 'autosave'].some(has)
      ? [WRITE]
      : []),
    ...(['dependent', 'touch', 'counter_cache'].some(has) ? [DESTROY] : []),
  ];
};

const enumeration: MacroRule = (_, call, walk) =>
  enumTablesOf(call, walk).flatMap(([name, table]) => {
    const affix = (key: string) => {
      const value = option(call, key) ?? option(call, `_${key}`);
      return value instanceof TrueNode ? name : literal(value);
    };
    const values = entriesOf(table) ?? [WILDCARD];
    const words = values.map((value) => [affix('prefix'), value, affix('suffix')].filter(Boolean).join('_'));
    const has = (key: string) => !((option(call, key) ?? option(call, `_${key}`)) instanceof FalseNode);
    const forValues = words.flatMap((word) => [
      ...(has('instance_methods') ? [`${word}?`, `${word}!`] : []),
      ...(has('scopes') ? [`.${word}`, `.not_${word}`] : []),
    ]);
    return [...accessors(name), `.${pluralize(name)}`, ...forValues, ...(option(call, 'validate') ? [WRITE] : [])];
  });

const attachment: MacroRule = ([name], call) => {
  const plural = call.name === 'has_many_attached' ? 's' : '';
  const records = [`${name}_attachment${plural}`, `${name}_blob${plural}`];
  return name ? [...[name, ...records].flatMap(accessors), `.with_attached_${name}`] : [];
};

/** `after_commit :sync, on: :destroy`. */
const transactional: MacroRule = (_, call) => {
  const events = literals(option(call, 'on')).map((action) => (action === 'destroy' ? DESTROY : WRITE));
  return events.length > 0 ? [...new Set(events)] : [WRITE, DESTROY];
};

const filter: MacroRule = (_, call) => {
  const actions = [...literals(option(call, 'only')), ...literals(option(call, 'except')).map((name) => `-${name}`)];
  return [[REQUEST, ...actions].join(' ')];
};

const callbacksFor = (...events: string[]) =>
  ['before', 'after', 'around'].flatMap((time) => events.map((event) => `${time}_${event}`));

const VALIDATORS =
  'absence acceptance comparison confirmation exclusion format inclusion length numericality presence size uniqueness';

/** The symbols given to these macros name methods that must exist. */
export const VALIDATIONS = [
  'validate',
  'validates',
  'validates!',
  ...VALIDATORS.split(' ').map((check) => `validates_${check}_of`),
];
const SAVE_CALLBACKS = [
  ...callbacksFor('validation', 'save', 'create', 'update'),
  ...['create', 'update', 'save'].map((action) => `after_${action}_commit`),
  'after_touch',
];
const DESTROY_CALLBACKS = [...callbacksFor('destroy'), 'after_destroy_commit'];
const COMMIT_CALLBACKS = ['after_commit', 'after_rollback', 'before_commit'];
const FILTERS = ['', 'prepend_', 'append_'].flatMap((place) => callbacksFor('action').map((name) => place + name));
const JOB_CALLBACKS = callbacksFor('perform', 'enqueue');
/** These configure how a request or a job runs. The code that starts it is not affected. */
const RUN_SETTINGS = ['rescue_from', 'retry_on', 'discard_on', 'queue_as', 'queue_with_priority', 'sidekiq_options'];
export const CALLBACKS = [...SAVE_CALLBACKS, ...DESTROY_CALLBACKS, ...COMMIT_CALLBACKS, ...FILTERS, ...JOB_CALLBACKS];

const MACRO_RULES: [macros: string[], rule: MacroRule][] = [
  [['belongs_to', 'has_one', 'has_many', 'has_and_belongs_to_many'], association],
  [['enum'], enumeration],
  [['has_one_attached', 'has_many_attached'], attachment],
  [
    ['has_rich_text'],
    ([name]) =>
      name
        ? [...withPredicate(name), `rich_text_${name}`, `.with_rich_text_${name}`, `.with_rich_text_${name}_and_embeds`]
        : [],
  ],
  [['composed_of'], (names) => names.flatMap(accessors)],
  [['attribute', 'alias_attribute'], (names) => names.slice(0, 1).flatMap(withPredicate)],
  [['store_accessor'], (names, call) => (pairsOf(call).length > 0 ? [] : names.slice(1).flatMap(accessors))],
  [
    ['monetize'],
    (names, call) => names.flatMap((name) => accessors(literal(option(call, 'as')) ?? name.replace(/_cents$/, ''))),
  ],
  [['accepts_nested_attributes_for'], (names) => names.map((name) => `${name}_attributes=`)],
  [['class_attribute'], (names) => onBothSides(names.flatMap(withPredicate))],
  [['cattr_accessor', 'mattr_accessor'], (names) => onBothSides(names.flatMap(accessors))],
  [['cattr_reader', 'mattr_reader'], onBothSides],
  [
    [...VALIDATIONS, ...SAVE_CALLBACKS, 'validates_with', 'validates_associated', 'validates_each', 'normalizes'],
    () => [WRITE],
  ],
  [DESTROY_CALLBACKS, () => [DESTROY]],
  [COMMIT_CALLBACKS, transactional],
  [
    [
      ...FILTERS,
      ...callbacksFor('action').map((name) => `skip_${name}`),
      'protect_from_forgery',
      ...JOB_CALLBACKS,
      ...RUN_SETTINGS,
    ],
    filter,
  ],
  ...GEM_MACRO_RULES,
];

/** How a queue's gem limits or retries a job. Elsewhere, these names may mean anything. */
const isJobSetting = ({ name }: CallNode, { path }: Definition) =>
  /^(unique|limits_concurrency|good_job_\w+|sidekiq_\w+)$/.test(name) && /(Job|Worker|Scheduler)$/.test(path);

const ruleByMacro = lazy(() => new Map(MACRO_RULES.flatMap(([macros, rule]) => macros.map((name) => [name, rule]))));

/** If the call is a known macro, adds a member for it and returns the place inside that member. */
export function macroPlace(call: CallNode, place: Place, walk: Walk): Place | undefined {
  if (place.member.kind !== 'body') return undefined;
  const owner = walk.definitions[place.owner];
  const rule = ruleByMacro().get(call.name) ?? (owner && isJobSetting(call, owner) ? filter : eventCallback);
  if (!owner || (call.receiver && !isShared(call)) || isSerializer(owner) || isCurrentAttribute(call, owner))
    return undefined;
  const names = argumentsOf(call).flatMap(literals);
  const all = rule(names, call, walk);
  for (const pattern of all.filter((name) => name.includes(WILDCARD)))
    (owner.generates ??= []).push(pattern.replace('.', ''));
  const [name, ...otherNames] = all.filter((each) => !each.includes(WILDCARD));
  if (name === undefined) return undefined;

  noteBranch(place, name);
  const member = addMethod(name, false, { ...place, visibility: { current: 'public' } }, walk);
  const subject = names[0] ?? (isCallback(name) ? undefined : name);
  member.macro = subject === undefined ? call.name : `${call.name} :${subject}`;
  member.node = call;
  if (call.name === 'enum')
    Object.assign(member, { enums: enumsOf(call, walk), enumNumbers: enumNumbersOf(call, walk) });
  if (otherNames.length > 0) member.otherNames = otherNames;
  return { ...place, member };
}
