// The methods and callbacks that common gems' macros add. List a macro only if it affects nothing else in the class.
import { CallNode } from '@ruby/prism/src/nodes.js';
import { DESTROY, EVENT, WRITE } from '../facts.js';
import { argumentsOf, blockOf, literal, literals, option, pairsOf, type Node } from './syntax.js';
import type { MacroRule } from './visitor.js';

/**
 * The statements of an `aasm` or `state_machine` block, each with that machine's events. Elsewhere, `state` and `event`
 * may mean anything.
 */
const inStateMachine = new WeakMap<Node, CallNode[]>();

/** The machine's own options stay in the class body. With a `namespace:`, its methods have other names. */
const stateMachine: MacroRule = (_, call) => {
  const isNamespaced = pairsOf(call).some(({ key }) => literal(key) === 'namespace');
  const events = blockOf(call).filter((node): node is CallNode => node instanceof CallNode && node.name === 'event');
  for (const node of isNamespaced ? [] : blockOf(call)) inStateMachine.set(node, events);
  return [];
};

const callbackOn = (events: string[]) => (events.length > 0 ? [[EVENT, ...events].join(' ')] : []);

const namesOf = (events: CallNode[]) => events.flatMap((each) => argumentsOf(each).flatMap(literals));

/** `after_transition on: :pay`, or `after_all_transitions`. */
const transitionCallback: MacroRule = (_, call) => {
  const [events, listed] = [inStateMachine.get(call), literals(option(call, 'on'))];
  return events ? callbackOn(listed.length > 0 ? listed : namesOf(events)) : [];
};

/** The `initial:` state affects the whole class, so it stays in the class body. */
const state: MacroRule = (names, call) => {
  const events = inStateMachine.get(call);
  const options = pairsOf(call).map(({ key }) => literal(key) ?? '');
  if (!events || call.block || !options.every((key) => /^((before|after)_)?(enter|exit)$/.test(key))) return [];
  return [
    ...names.flatMap((name) => [`${name}?`, `.${name}`]),
    ...callbackOn(options.length > 0 ? namesOf(events) : []),
  ];
};

/** These run whenever a record is loaded, or on events that are not named after the method that fires them. */
const UNNAMED_EVENTS = /^(initialize|find|action|filter|transition|all(_\w+)?|each|fork|(\w+_)?(commit|rollback))$/;

/** `after_discard :notify` runs when `discard` is called. */
export const eventCallback: MacroRule = (_, call) => {
  const name = /^(?:before|after|around)_(\w+)$/.exec(call.name)?.[1];
  return name === undefined || UNNAMED_EVENTS.test(name) ? [] : callbackOn([name]);
};

const event: MacroRule = (names, call) =>
  inStateMachine.has(call) ? names.flatMap((name) => [`${name}!`, name, `may_${name}?`, `can_${name}?`]) : [];

const SEARCHES = ['.search', '.raw_search', '.ms_search', '.ms_raw_search', '.reindex', '.reindex!', 'reindex'];

export const GEM_MACRO_RULES: [macros: string[], rule: MacroRule][] = [
  [['aasm', 'state_machine'], stateMachine],
  [['state'], state],
  [['event'], event],
  [['before_transition', 'after_transition', 'around_transition', 'after_failure'], transitionCallback],
  [
    ['after_all_transitions', 'before_all_events', 'after_all_events', 'error_on_all_events', 'ensure_on_all_events'],
    transitionCallback,
  ],
  [
    ['searchkick', 'meilisearch', 'algoliasearch', 'update_index', 'multisearchable'],
    () => [WRITE, DESTROY, ...SEARCHES],
  ],
  [['pg_search_scope'], (names) => names.slice(0, 1).map((name) => `.${name}`)],
  [['ransacker', 'ransack_alias'], () => ['.ransack']],
  [['has_paper_trail'], () => [WRITE, DESTROY, 'versions', 'paper_trail']],
  [['audited'], () => [WRITE, DESTROY, 'audits', 'revisions']],
  [['counter_culture'], () => [WRITE, DESTROY]],
  [['strip_attributes', 'auto_strip_attributes'], () => [WRITE]],
];
