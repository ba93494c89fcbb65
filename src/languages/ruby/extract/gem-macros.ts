// The methods and callbacks that common gems' macros add. List a macro only if it affects nothing else in the class.
import { DESTROY, WRITE } from '../facts.js';
import { blockOf, literal, pairsOf, type Node } from './syntax.js';
import type { MacroRule } from './visitor.js';

/** The statements of an `aasm` or `state_machine` block. Elsewhere, `state` and `event` may mean anything. */
const inStateMachine = new WeakSet<Node>();

/** The machine's own options stay in the class body. With a `namespace:`, its methods have other names. */
const stateMachine: MacroRule = (_, call) => {
  const isNamespaced = pairsOf(call).some(({ key }) => literal(key) === 'namespace');
  for (const node of isNamespaced ? [] : blockOf(call)) inStateMachine.add(node);
  return [];
};

/** A state with options, such as `initial:` or a callback, affects the whole class, so it stays in the class body. */
const state: MacroRule = (names, call) =>
  inStateMachine.has(call) && pairsOf(call).length === 0 && !call.block
    ? names.flatMap((name) => [`${name}?`, `.${name}`])
    : [];

const event: MacroRule = (names, call) =>
  inStateMachine.has(call) ? names.flatMap((name) => [`${name}!`, name, `may_${name}?`, `can_${name}?`]) : [];

const SEARCHES = ['.search', '.raw_search', '.ms_search', '.ms_raw_search', '.reindex', '.reindex!', 'reindex'];

export const GEM_MACRO_RULES: [macros: string[], rule: MacroRule][] = [
  [['aasm', 'state_machine'], stateMachine],
  [['state'], state],
  [['event'], event],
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
