// Compares a member's old and new syntax trees, and lists the additions if existing callers cannot notice them.
import * as prism from '@ruby/prism/src/nodes.js';
import { Digest } from '../../../../graph/digest.js';
import type { Addition } from '../../facts.js';
import { lastName } from '../../names.js';
import { hashNode } from '../hashing.js';
import {
  argumentsOf,
  constantPath,
  isSelf,
  literal,
  statementsOf,
  typeOf,
  unfrozen,
  type MaybeNode,
  type Node,
} from '../syntax.js';
import { reduced, valueOf, type Defaults } from './defaults.js';
import { isRescued, raisesBetween, rescuesBetween, splitRescues } from './errors.js';
import { inlined, type NewMembers } from './extraction.js';

export interface Context {
  defaults: Defaults;
  /** Whether one name in place of another is taken for a rename. */
  mayRename: boolean;
  newMembers: NewMembers;
  /** Inside a new method: the argument that each parameter stands for, and the context of the call. */
  caller?: { parameters: ReadonlyMap<string, Node>; context: Context };
  /** Whether the word is absent from the old file. */
  isNew(word: string): boolean;
  /** Whether an array or hash here counts as a lookup table, to which entries may be added. */
  isTable: boolean;
  /** The method's local variables that are used only to look up entries. */
  localTables?: ReadonlySet<string>;
}

/** The additions, or undefined if the new tree changes existing behaviour. */
type Additions = Addition[] | undefined;

const both = (first: Additions, second: () => Additions): Additions => {
  const more = first && second();
  return first && more && [...first, ...more];
};

/** A string, a symbol or a constant's last name. */
const wordOf = (node: MaybeNode) => literal(node) ?? constantPath(node)?.replace(/.*::/, '');

function wordsIn(node: MaybeNode): string[] {
  const word = wordOf(node);
  return word === undefined ? (node?.childNodes().flatMap(wordsIn) ?? []) : [word];
}

/** `kind == :refund` or `options[:refund]`, where `:refund` is new to the file. */
function newCaseIn(node: Node, context: Context): string | undefined {
  if (node instanceof prism.AndNode) return newCaseIn(node.left, context);
  if (!(node instanceof prism.CallNode)) return undefined;
  const isOption = node.name === '[]' && node.receiver instanceof prism.LocalVariableReadNode;
  const sides = node.name === '==' || isOption ? [node.receiver, ...argumentsOf(node)] : [];
  return sides.map(wordOf).find((word) => word && context.isNew(word));
}

/** Classifies an element that was inserted into a list. Undefined if inserting it changes existing behaviour. */
type InsertionRule = (element: Node) => Addition | undefined;

const OPTIONAL_PARAMETER: Addition = { kind: 'optional parameter', words: [] };
const EXTRACTION: Addition = { kind: 'extraction', words: [] };

const renaming = (old: string, now: string, { mayRename }: Context): Additions =>
  mayRename ? [{ kind: 'rename', words: [], renames: [[lastName(old), lastName(now)]] }] : undefined;

/** The code behind a use of a new method or constant, with the context to read it in. It is not inlined further. */
function extractedFrom(node: MaybeNode, context: Context): [Node[], Context] | undefined {
  const found = inlined(node, context.newMembers);
  const caller = found && { parameters: found.parameters, context };
  return found && [found.statements, { ...context, defaults: new Map(), newMembers: new Map(), caller }];
}

function statementRule(context: Context): InsertionRule {
  return (node) => {
    const word = node instanceof prism.IfNode && !node.subsequent ? newCaseIn(node.predicate, context) : undefined;
    return word === undefined ? undefined : { kind: 'branch', words: [word, `${word}:`] };
  };
}

function entryRule(old: Node[], { isTable }: Context): InsertionRule {
  const keyOf = (node: Node) => (node instanceof prism.AssocNode ? node.key : node);
  const keys = new Set(old.map((node) => wordOf(keyOf(node))));
  return (node) => {
    // A repeated key overrides the old value, and a splat may contain such a key.
    const overrides =
      node instanceof prism.AssocSplatNode || (node instanceof prism.AssocNode && keys.has(wordOf(node.key) ?? ''));
    return isTable && !overrides ? { kind: 'table entry', words: wordsIn(node) } : undefined;
  };
}

function caseRule(old: Node[]): InsertionRule {
  const known = new Set(old.flatMap((node) => (node instanceof prism.WhenNode ? node.conditions : node)).map(wordOf));
  return (node) => {
    const words = (node instanceof prism.WhenNode ? node.conditions : [node]).map(wordOf);
    const isNew = (word: string | undefined): word is string => word !== undefined && !known.has(word);
    return words.every(isNew) ? { kind: 'branch', words } : undefined;
  };
}

/** `round(amount, precision:)`: a new parameter that is only forwarded under its own name. */
function forwardingRule({ defaults }: Context): InsertionRule {
  return (node) => {
    const name = node instanceof prism.AssocNode ? literal(node.key) : undefined;
    const value = node instanceof prism.AssocNode ? valueOf(node.value, defaults) : undefined;
    return name !== undefined && (defaults.has(name) || defaults.has(`@${name}`)) && (value === null || value === false)
      ? OPTIONAL_PARAMETER
      : undefined;
  };
}

/** Requires every old element in its old order. Between them, only elements that `rule` accepts may be inserted. */
function inOrder(old: Node[], now: Node[], rule: InsertionRule, context: Context | Context[]): Additions {
  const found: Addition[] = [];
  let next = 0;
  for (const [at, node] of now.entries()) {
    const inner =
      next < old.length
        ? additionsBetween(old[next], node, Array.isArray(context) ? context[at]! : context)
        : undefined;
    const additions = inner ?? rule(node);
    if (!additions) return undefined;
    found.push(...[additions].flat());
    if (inner) next++;
  }
  return next === old.length ? found : undefined;
}

function statementsBetween(old: MaybeNode, now: MaybeNode, context: Context): Additions {
  let isReduced = false;
  const expand = (node: Node): Node[] => {
    const rest = reduced(node, context.defaults);
    isReduced ||= !!rest;
    return rest ? rest.flatMap(expand) : [node];
  };
  const [[oldStatements, oldClauses], [statements, clauses]] = [splitRescues(old), splitRescues(now)];
  const parts = statements.flatMap(expand).map((node): [Node[], Context] => {
    const extracted = extractedFrom(node, context);
    return extracted && extracted[0].length > 1 ? extracted : [[node], context];
  });
  const contexts = parts.flatMap(([nodes, inside]) => nodes.map(() => inside));
  const found = inOrder(
    oldStatements,
    parts.flatMap(([nodes]) => nodes),
    statementRule(context),
    contexts,
  );
  const all = both(found, () => rescuesBetween(oldClauses, clauses));
  return (
    all && [...all, ...(isReduced ? [OPTIONAL_PARAMETER] : []), ...(contexts.length > parts.length ? [EXTRACTION] : [])]
  );
}

function parametersBetween(
  old: prism.ParametersNode | null,
  now: prism.ParametersNode | null,
  context: Context,
): Additions {
  const namesOf = (node: typeof old) =>
    node?.childNodes().map((each) => (each as { name?: string } | null)?.name) ?? [];
  const isAdded = (node: Node) =>
    typeOf(node).startsWith('Optional') && !namesOf(old).includes((node as prism.OptionalParameterNode).name);
  // A new positional parameter must come last, and a new keyword must not capture a key that went to `**options`.
  const positional = now?.optionals.findIndex(isAdded) ?? -1;
  if (positional !== -1 && (positional < (old?.optionals.length ?? 0) || now?.rest || now?.posts.length))
    return undefined;
  if (now?.keywords.some(isAdded) && old?.keywordRest) return undefined;
  const listed = (node: typeof old) => node?.childNodes().filter((each) => each !== null) ?? [];
  return inOrder(listed(old), listed(now), (node) => (isAdded(node) ? OPTIONAL_PARAMETER : undefined), context);
}

const LOOKUPS = /^(\[\]|fetch|include\?|exclude\?|key\?|dig)$/;

function localTablesIn(method: prism.DefNode): Set<string> {
  const [tables, others] = [new Set<string>(), new Set<string>()];
  const pending: MaybeNode[] = [method.body];
  for (const node of pending) {
    const table = node instanceof prism.CallNode && LOOKUPS.test(node.name) ? node.receiver : undefined;
    if (table instanceof prism.LocalVariableReadNode) tables.add(table.name);
    if (node instanceof prism.LocalVariableReadNode) others.add(node.name);
    for (const child of node?.childNodes() ?? [])
      if (child !== table || !(child instanceof prism.LocalVariableReadNode)) pending.push(child);
  }
  return new Set([...tables].filter((name) => !others.has(name)));
}

const SERVICE_ENTRY_POINTS = /^(new|call!?|perform_\w+)$/;

function argumentsBetween(old: prism.CallNode, now: prism.CallNode, context: Context): Additions {
  const split = (call: prism.CallNode): [Node[], Node[]] => {
    const last = argumentsOf(call).at(-1);
    return last instanceof prism.KeywordHashNode
      ? [argumentsOf(call).slice(0, -1), last.elements]
      : [argumentsOf(call), []];
  };
  const [[oldValues, oldKeywords], [values, keywords]] = [split(old), split(now)];
  const isOwn =
    isSelf(now.receiver) || (constantPath(now.receiver) !== undefined && SERVICE_ENTRY_POINTS.test(now.name));
  const inner = now.name === 'in?' ? { ...context, isTable: true } : context;
  return both(
    inOrder(oldValues, values, () => undefined, inner),
    () => inOrder(oldKeywords, keywords, isOwn ? forwardingRule(context) : () => undefined, context),
  );
}

function callsBetween(old: prism.CallNode, now: prism.CallNode, context: Context): Additions {
  const isRenamed = old.name !== now.name && old.isSafeNavigation() === now.isSafeNavigation();
  const name = haveSameFields(old, now) ? [] : isRenamed ? renaming(old.name, now.name, context) : undefined;
  if (!name) return undefined;
  const receiver = additionsBetween(
    old.receiver,
    now.receiver,
    LOOKUPS.test(now.name) ? { ...context, isTable: true } : context,
  );
  const own = both(receiver, () => name);
  return both(
    both(own, () => argumentsBetween(old, now, context) ?? raisesBetween(old, now)),
    () => additionsBetween(old.block, now.block, { ...context, isTable: false }),
  );
}

function haveSameFields(old: Node, now: Node): boolean {
  const [first, second] = [new Digest(), new Digest()];
  hashNode(old, { digest: first });
  hashNode(now, { digest: second });
  return first.value === second.value;
}

/** Compares the children of two nodes whose type and own fields are equal. */
function childrenBetween(old: Node, now: Node, context: Context): Additions {
  if (old instanceof prism.ArrayNode || old instanceof prism.HashNode)
    return inOrder(old.elements, (now as typeof old).elements, entryRule(old.elements, context), context);
  const inCode = { ...context, isTable: false };
  if (old instanceof prism.DefNode && now instanceof prism.DefNode) {
    const [only, ...more] = statementsOf(now.body);
    // A method that only returns an array of names counts as a table.
    const table = more.length === 0 ? unfrozen(only) : undefined;
    const isTable = table instanceof prism.ArrayNode && table.elements.every((each) => wordOf(each) !== undefined);
    return both(parametersBetween(old.parameters, now.parameters, inCode), () =>
      additionsBetween(old.body, now.body, { ...context, isTable, localTables: localTablesIn(now) }),
    );
  }
  if (now instanceof prism.LocalVariableWriteNode && context.localTables?.has(now.name))
    return additionsBetween((old as typeof now).value, now.value, { ...context, isTable: true });
  if (old instanceof prism.CaseNode && now instanceof prism.CaseNode && old.predicate) {
    const rest = () =>
      both(additionsBetween(old.predicate, now.predicate, inCode), () =>
        additionsBetween(old.elseClause, now.elseClause, inCode),
      );
    return both(inOrder(old.conditions, now.conditions, caseRule(old.conditions), inCode), rest);
  }
  if (old instanceof prism.WhenNode && now instanceof prism.WhenNode) {
    const areAllNames = old.conditions.every((each) => wordOf(each) !== undefined);
    const conditions = inOrder(
      old.conditions,
      now.conditions,
      areAllNames ? caseRule(old.conditions) : () => undefined,
      inCode,
    );
    return both(conditions, () => additionsBetween(old.statements, now.statements, inCode));
  }
  const [first, second] = [old.childNodes(), now.childNodes()];
  const inside = old instanceof prism.LambdaNode ? inCode : context;
  const start: Additions = first.length === second.length ? [] : undefined;
  return first.reduce<Additions>(
    (found, child, at) => both(found, () => additionsBetween(child, second[at], inside)),
    start,
  );
}

const CALLBACK_OPTIONS = /^(optional|required|dependent|touch|counter_cache|validate|autosave|inverse_of)$/;

/** Whether two versions of an association or an enum differ only in options that add a validation or a callback. */
export function differOnlyInCallbacks(old: prism.CallNode, now: prism.CallNode, context: Context): boolean {
  const rest = (call: prism.CallNode) => [
    ...argumentsOf(call)
      .flatMap((node) => (node instanceof prism.KeywordHashNode ? node.elements : node))
      .filter((node) => !(node instanceof prism.AssocNode && CALLBACK_OPTIONS.test(literal(node.key) ?? ''))),
    ...(call.block ? [call.block] : []),
  ];
  return old.name === now.name && inOrder(rest(old), rest(now), () => undefined, context)?.length === 0;
}

export function additionsBetween(old: MaybeNode, now: MaybeNode, context: Context): Additions {
  if (old instanceof prism.StatementsNode || now instanceof prism.StatementsNode || isRescued(old) || isRescued(now))
    return statementsBetween(old, now, context);
  const argument = now instanceof prism.LocalVariableReadNode && context.caller?.parameters.get(now.name);
  if (argument) return additionsBetween(old, argument, context.caller!.context);
  const [[moved, ...further] = [], inside] = extractedFrom(now, context) ?? [];
  const extracted =
    moved && inside && further.length === 0 ? additionsBetween(unfrozen(old), unfrozen(moved), inside) : undefined;
  if (extracted) return [...extracted, EXTRACTION];
  const [rest, ...more] = reduced(now, context.defaults) ?? [];
  if (rest && more.length === 0) return both(additionsBetween(old, rest, context), () => [OPTIONAL_PARAMETER]);
  if (now instanceof prism.ParenthesesNode && !(old instanceof prism.ParenthesesNode))
    return statementsBetween(old, now.body, context);

  // `elsif kind == :refund`, inserted anywhere among the old branches.
  if (now instanceof prism.IfNode && (!old || now.subsequent)) {
    const word = newCaseIn(now.predicate, context);
    if (word !== undefined)
      return both(additionsBetween(old, now.subsequent, context), () => [
        { kind: 'branch', words: [word, `${word}:`] },
      ]);
  }

  if (!old || !now) return old || now ? undefined : [];
  if (old instanceof prism.CallNode && now instanceof prism.CallNode) return callsBetween(old, now, context);
  const [oldName, name] = [old, now].map((node) =>
    node instanceof prism.SymbolNode ? literal(node) : constantPath(node),
  );
  if (oldName !== undefined && name !== undefined && oldName !== name) return renaming(oldName, name, context);
  return haveSameFields(old, now) ? childrenBetween(old, now, context) : undefined;
}
