// Collects each place that calls a method or names one by a symbol, with its receiver and arguments.
import * as prism from '@ruby/prism/src/nodes.js';
import {
  TOP_LEVEL,
  type Arguments,
  type Call,
  type CallSite,
  type Expression,
  type RubyFacts,
  type RubySites,
  type SymbolMeaning,
  type SymbolSite,
} from '../facts.js';
import { WITH_ATTRIBUTES } from '../idioms.js';
import { createBlockCollector } from './blocks.js';
import { runnerCallOf } from './commands.js';
import { createExpressions, elementOf, variableNameOf } from './expressions.js';
import { CALLBACKS, VALIDATIONS } from './macros.js';
import type { Place } from './recorder.js';
import { symbolArgumentsOf } from './symbols.js';
import {
  argumentsOf,
  constantPath,
  entriesOf,
  literal,
  literals,
  option,
  pairsOf,
  type MaybeNode,
  type Node,
} from './syntax.js';
import type { Observer } from './visitor.js';

/** A call whose receiver is worked out once the whole file has been read. */
interface Draft extends Pick<CallSite, 'name' | 'arguments' | 'seesPrivate' | 'columnOf' | 'isVariable' | 'side'> {
  offset: number;
  place: Place;
  receiver(): Expression | undefined;
  /** The ordinary facts leave it out. */
  isDetail?: true;
  /** It is no call, but an argument with this meaning. */
  meaning?: SymbolMeaning;
}

function argumentsIn(nodes: Node[]): Arguments | undefined {
  if (nodes.some((node) => node instanceof prism.SplatNode || node instanceof prism.ForwardingArgumentsNode))
    return undefined;
  const last = nodes.at(-1);
  if (!(last instanceof prism.KeywordHashNode)) return { count: nodes.length, keywords: [] };
  const keywords = last.elements.flatMap((each) =>
    each instanceof prism.AssocNode && each.key instanceof prism.SymbolNode ? each.key.unescaped.value : [],
  );
  return { count: nodes.length - 1, keywords, isOpen: keywords.length < last.elements.length || undefined };
}

/** Whether an expression calls a method of this name. If so, as in `total: order.total`, the key is not a stub. */
function callsMethod(value: MaybeNode, word: string | undefined): boolean {
  const pending: MaybeNode[] = [value];
  for (const node of pending) {
    if (node instanceof prism.CallNode && node.receiver && node.name.replace(/[?!]$/, '') === word) return true;
    for (const child of node?.childNodes() ?? []) pending.push(child);
  }
  return false;
}

const GUARD_METHODS = /^(respond_to\?|try!?|const_defined\?|method_defined\?)$/;
const EXPECTED_ERRORS = /^(NoMethod|Name|Argument)Error$/;
const SENDS = /^(send|public_send|__send__|method)$/;
const WITH_COLUMN_KEYS = new Set([...WITH_ATTRIBUTES, 'order', 'reorder']);
const WITH_COLUMN_NAMES =
  /^(pluck|pick|order|reorder|group|sum|maximum|minimum|average|update_column|update_attribute)$/;
/** `map(&:total)` passes no argument, where `inject(&:merge)` passes one. */
const WITH_ONE_ELEMENT =
  /^(each|find_each|map|collect|flat_map|filter_map|select|filter|reject|detect|find|partition|count|sum|any\?|all\?|none\?|\w+_by)$/;
const NO_ARGUMENTS: Arguments = { count: 0, keywords: [] };
const SELF: Expression = { root: 'self', chain: [] };

/** Prism's own flag for this misses the value that `total:` leaves out. */
const isBareWord = ({ receiver, name, arguments_, openingLoc, block }: prism.CallNode) =>
  !receiver && !arguments_ && !openingLoc && !block && /^[a-z_]\w*$/.test(name);

/** Operators, and methods that every object has. No edit to the project's code changes what they do. */
const UNIVERSAL = /^(\W.*|nil\?|present\?|blank\?|is_a\?|to_[sifah]|to_sym|freeze)$/;

/** Calls on `self` and on constants are left out, since members and references record those. */
function callsAmong(sites: CallSite[]): Call[] {
  const calls = new Map<string, Call>();
  for (const { name, line, receiver, scope, member, side, columnOf } of sites) {
    const { root, chain, label } = receiver;
    if (columnOf || UNIVERSAL.test(name) || (root !== '' && chain.length === 0 && label === undefined)) continue;
    const key = `${member} ${root} ${chain} ${label} ${name}`;
    if (!calls.has(key)) calls.set(key, { name, line, receiver, scope, member, side });
  }
  return [...calls.values()];
}

/** Without `isDetailed`, it collects only what the ordinary facts need. */
export function createSiteCollector(isDetailed: boolean) {
  const expressions = createExpressions();
  const blocks = createBlockCollector();
  const drafts: Draft[] = [];
  const variables = new Map<string, RubySites['variables'][number]>();
  const guards: RubySites['guards'] = [];
  const words = new Set<string>();
  /** Symbols that are already accounted for, and so are left out of `words`. */
  const named = new Set<Node>();
  const guard = (name: string | null | undefined, { member }: Place) => name && guards.push([member.position, name]);

  function expectErrors(nodes: Node[], place: Place): void {
    for (const name of nodes.map(constantPath)) if (EXPECTED_ERRORS.test(name ?? '')) guard(name, place);
  }

  function addSymbols(nodes: MaybeNode[], place: Place, details: Omit<Draft, 'name' | 'offset' | 'place'>) {
    for (const node of nodes.flatMap((each) => (each instanceof prism.ArrayNode ? each.elements : [each]))) {
      if (!(node instanceof prism.SymbolNode)) continue;
      named.add(node);
      drafts.push({ name: node.unescaped.value, offset: node.location.startOffset, place, ...details });
    }
  }

  /** `before_action :check, if: :ready?` and macros like it. */
  function addMacro(call: prism.CallNode, place: Place): void {
    const nodes = argumentsOf(call);
    const onInstance = { receiver: () => SELF, seesPrivate: true, side: 'instance' } as const;
    const withNothing = { ...onInstance, arguments: NO_ARGUMENTS };
    if (CALLBACKS.includes(call.name) || VALIDATIONS.includes(call.name))
      addSymbols([...nodes, option(call, 'if'), option(call, 'unless')], place, withNothing);
    else if (call.name === 'helper_method') addSymbols(nodes, place, onInstance);
    else if (call.name === 'layout') addSymbols([nodes[0]], place, onInstance);
    else if (call.name === 'rescue_from') addSymbols([option(call, 'with')], place, onInstance);
    else if (call.name === 'alias_method' && !place.singleton) addSymbols([nodes[1]], place, onInstance);
    else if (call.name === 'delegate' && !place.singleton) {
      const target = literal(option(call, 'to')) ?? constantPath(option(call, 'to')) ?? '';
      addSymbols(nodes, place, { receiver: () => expressions.named(target, place), side: 'instance' });
    }
  }

  function addCall(call: prism.CallNode, place: Place): void {
    const { name, block } = call;
    const nodes = argumentsOf(call);
    const [first, second] = nodes;
    const receiver = () => expressions.of(call.receiver, place);
    const seesPrivate = !call.receiver || call.receiver instanceof prism.SelfNode || undefined;
    const offset = (call.messageLoc ?? call.location).startOffset;
    if (isDetailed || !seesPrivate)
      drafts.push({
        name,
        offset,
        place,
        receiver,
        arguments: argumentsIn(nodes),
        seesPrivate,
        isVariable: isBareWord(call) || undefined,
        isDetail: seesPrivate,
      });

    const run = runnerCallOf(call);
    if (run) drafts.push({ name: run.method, offset, place, receiver: () => ({ root: run.constant, chain: [] }) });

    if (GUARD_METHODS.test(name)) guard(literal(first), place);
    else if (/^(raise_error|assert_raises?)$/.test(name)) expectErrors(nodes, place);
    else if (name === '[]=' && first && second && nodes.length === 2 && callsMethod(second, literal(first)))
      named.add(first);
    else if (SENDS.test(name)) addSymbols([first], place, { receiver, seesPrivate: true });
    else if (!call.receiver && place.member.kind === 'body') addMacro(call, place);
    if (WITH_COLUMN_NAMES.test(name))
      addSymbols(name.startsWith('update') ? [first] : nodes, place, { receiver, columnOf: name });
    // A hash as the value names another table.
    const keys =
      WITH_COLUMN_KEYS.has(name) && (nodes.length === 1 || name.endsWith('order'))
        ? pairsOf(call).filter(({ value }) => !(value instanceof prism.HashNode))
        : [];
    addSymbols(
      keys.map(({ key }) => key),
      place,
      { receiver, columnOf: name },
    );
    if (block instanceof prism.BlockArgumentNode) {
      const given = WITH_ONE_ELEMENT.test(name) ? NO_ARGUMENTS : undefined;
      addSymbols([block.expression], place, { receiver: () => elementOf(receiver()), arguments: given });
    }
  }

  function addSymbolArguments(call: prism.CallNode, place: Place): void {
    for (const { name, node, meaning, subject } of symbolArgumentsOf(call, place))
      drafts.push({
        name,
        offset: node.location.startOffset,
        place,
        meaning,
        receiver: () => expressions.of(subject, place),
      });
  }

  const observe: Observer = (node, place) => {
    expressions.observe(node, place);
    if (isDetailed) blocks.observe(node, place);
    const offset = node.location.startOffset;
    if (isDetailed && node instanceof prism.CallNode) addSymbolArguments(node, place);
    if (node instanceof prism.CallNode) addCall(node, place);
    else if (node instanceof prism.CallOrWriteNode || node instanceof prism.CallOperatorWriteNode)
      drafts.push({
        name: node.readName,
        offset,
        place,
        receiver: () => expressions.of(node.receiver, place),
        seesPrivate: true,
      });
    else if (node instanceof prism.SuperNode || node instanceof prism.ForwardingSuperNode) {
      const given = node instanceof prism.SuperNode ? argumentsIn(node.arguments_?.arguments_ ?? []) : undefined;
      drafts.push({
        name: place.member.name,
        offset,
        place,
        receiver: () => ({ root: 'super', chain: [] }),
        arguments: given,
        seesPrivate: true,
      });
    } else if (node instanceof prism.AliasMethodNode && place.member.kind === 'body' && !place.singleton)
      addSymbols([node.oldName], place, { receiver: () => SELF, seesPrivate: true, side: 'instance' });
    else if (isDetailed) observeDetails(node, place);
  };

  function observeDetails(node: Node, place: Place): void {
    const variable = variableNameOf(node);
    if (variable) variables.set(`${place.member.position} ${variable}`, [place.member.position, variable]);
    if (node instanceof prism.DefinedNode) {
      const { value } = node;
      const asked = value instanceof prism.ParenthesesNode ? value.body?.childNodes()[0] : value;
      for (const name of (constantPath(asked) ?? (asked as { name?: string })?.name ?? '').split('::'))
        guard(name, place);
    } else if (node instanceof prism.RescueNode) expectErrors(node.exceptions, place);
    else if (node instanceof prism.HashNode || node instanceof prism.KeywordHashNode) {
      for (const [at, key] of (entriesOf(node) ?? []).entries())
        if (!callsMethod(node.elements[at], key)) words.add(key);
    } else if (node instanceof prism.SymbolNode && !named.has(node)) for (const word of literals(node)) words.add(word);
  }

  function finish(
    lineAt: (offset: number) => number,
  ): Omit<RubySites, keyof RubyFacts | 'extents'> & Pick<RubyFacts, 'calls'> {
    const ordinary: CallSite[] = [];
    const symbols: SymbolSite[] = [];
    const sites = drafts.flatMap((draft): CallSite | [] => {
      const { name, offset, place, seesPrivate, columnOf, isVariable } = draft;
      const { scope, member, deferred } = place;
      const receiver = draft.receiver();
      if (!receiver) return [];
      const mayRunOnEitherSide = member.macro !== undefined || (member.kind !== 'method' && deferred);
      const side = draft.side ?? (mayRunOnEitherSide && member.owner !== TOP_LEVEL ? 'either' : undefined);
      // Listing the fields is several times faster than copying them with `...`.
      const site: CallSite = {
        name,
        arguments: draft.arguments,
        seesPrivate,
        columnOf,
        isVariable,
        line: lineAt(offset),
        receiver,
        scope,
        member: member.position,
        side,
        blocks: undefined,
      };
      if (draft.meaning) {
        symbols.push(Object.assign(site, blocks.around(offset, place, receiver), { meaning: draft.meaning }));
        return [];
      }
      if (!draft.isDetail) ordinary.push(isDetailed ? { ...site } : site);
      return isDetailed ? Object.assign(site, blocks.around(offset, place, receiver)) : site;
    });
    return {
      calls: callsAmong(ordinary),
      sites,
      symbols,
      guards,
      words: [...words],
      variables: [...variables.values()],
    };
  }

  return { observe, finish };
}
