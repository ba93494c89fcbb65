// One pass over a file's tree: it hashes each member, and notes the constants and methods that the member uses.
import * as prism from '@ruby/prism/src/nodes.js';
import { lazy } from '../../../graph/collections.js';
import { MAX_NESTING, TooDeep } from '../../limits.js';
import { TOP_LEVEL } from '../facts.js';
import { definitionVisitors, visitStatement } from './definitions.js';
import { hashNode } from './hashing.js';
import { inspectPathList } from './inspectors/autoloading.js';
import { inspectSetting } from './inspectors/containers.js';
import { inspectorsFor } from './inspectors/index.js';
import { declareSqlAliases } from './inspectors/unowned-methods.js';
import { inspectPair } from './inspectors/views.js';
import { macroPlace } from './macros.js';
import type { Place, Recorder } from './recorder.js';
import {
  argumentsOf,
  constantPath,
  isOwnInstance,
  isSelf,
  literal,
  literals,
  pairsOf,
  statementsOf,
  template,
  typeOf,
  unfrozen,
  type MaybeNode,
  type Node,
} from './syntax.js';
import { on, type Observer, type Usage, type Visitor, type Walk } from './visitor.js';

// `compactChildNodes()`, and with it Prism's own visitor, drops every list of children, such as `when` branches.
function visitChildren(node: Node, place: Place, walk: Walk, usage?: Usage): void {
  hashNode(node, place.member);
  for (const child of node.childNodes()) walk.visit(child, place, usage);
  place.member.digest.addNumber(1);
}

const visitConstant: Visitor<prism.ConstantReadNode | prism.ConstantPathNode> = (node, place, walk, usage) => {
  const name = constantPath(node);
  place.member.namesOnSelf.add(node.name ?? '');
  if (name !== undefined) {
    place.member.digest.add(name);
    if (!walk.claimed.has(node)) walk.refer(place, 'constant', name, node, usage);
  } else if (node instanceof prism.ConstantPathNode) {
    if (isSelf(node.parent)) walk.refer(place, 'constant', node.name ?? '', node, { ...usage, form: 'on self' });
    else walk.refer(place, 'computed', walk.textOf(node), node);
    place.member.namesOnOthers.add(node.name ?? '');
    visitChildren(node, place, walk);
  }
};

const CHECKED: Usage = { valueUse: 'checked' };
const HELD: Usage = { valueUse: 'held' };
const TYPE_CHECKS = new Set(['is_a?', 'kind_of?', 'instance_of?']);
const MAX_CHAIN = 3;

function noteCall(receiver: MaybeNode, name: string, { member }: Place): void {
  if (isSelf(receiver) || isOwnInstance(receiver)) member.namesOnSelf.add(name);
  else if (constantPath(receiver) === undefined) member.namesOnOthers.add(name);
}

/** A symbol may name a method: `before_save :check`, `map(&:total)`, `send(:run)`. */
function noteSymbol(name: string, { member }: Place): void {
  member[member.kind === 'method' && !member.macro ? 'namesOnOthers' : 'namesOnSelf'].add(name);
  if (member.kind === 'body' && member.owner !== TOP_LEVEL) (member.symbols ??= []).push(name);
}

const MAX_STRING_LENGTH = 60;

/** Fills `Member.passes`. */
function notePassed(call: prism.CallNode, { member: { passes } }: Place): void {
  const nodes = argumentsOf(call);
  if (nodes.length === 0 || !/^\w/.test(call.name)) return;
  const pairs = pairsOf(call);
  const count = nodes.length - Number(nodes.at(-1) instanceof prism.KeywordHashNode);
  if (count > 0) passes.add(`${call.name}/${count}`);
  for (const { key } of pairs) if (key instanceof prism.SymbolNode) passes.add(`${key.unescaped.value}:`);
  for (const node of [...nodes, ...pairs.map(({ value }) => value)]) {
    const text = literal(node);
    if (text === undefined) continue;
    passes.add(`${call.name}'`);
    if (node instanceof prism.StringNode && text.length <= MAX_STRING_LENGTH && !/\s/.test(text)) passes.add(text);
  }
}

/** `self.ignored_columns = %w[a]`, also with `+=`. */
function noteIgnoredColumns(writer: string, value: MaybeNode, { owner }: Place, { definitions }: Walk): void {
  const definition = writer === 'ignored_columns=' ? definitions[owner] : undefined;
  if (definition) (definition.ignoredColumns ??= []).push(...literals(unfrozen(value)));
}

const visitCall: Visitor<prism.CallNode> = (call, outer, walk, usage) => {
  const place = macroPlace(call, outer, walk) ?? outer;
  for (const inspector of inspectorsFor(call.name)) if (inspector.inspect(call, place, walk) === 'visited') return;
  const { receiver, name } = call;
  noteCall(receiver, name, place);
  notePassed(call, place);
  if (name === 'raise' || name === 'fail') place.member.handlesErrors = true;
  noteIgnoredColumns(name, argumentsOf(call)[0], place, walk);
  place.member.digest.add(name).addNumber(call.isSafeNavigation() ? 3 : 2);
  if (receiver)
    walk.visit(receiver, place, {
      chain: [name, ...(usage?.chain ?? [])].slice(0, MAX_CHAIN),
      valueUse: usage?.valueUse,
    });
  for (const argument of argumentsOf(call)) walk.visit(argument, place, TYPE_CHECKS.has(name) ? CHECKED : undefined);
  walk.visit(call.block, place);
  place.member.digest.addNumber(1);
};

type CallWrite = prism.CallAndWriteNode | prism.CallOrWriteNode | prism.CallOperatorWriteNode;
const visitCallWrite: Visitor<CallWrite> = (node, place, walk) => {
  noteCall(node.receiver, node.readName, place);
  noteCall(node.receiver, node.writeName, place);
  noteIgnoredColumns(node.writeName, node.value, place, walk);
  if (node instanceof prism.CallOperatorWriteNode)
    inspectPathList(node.readName, node.binaryOperator, node.value, walk);
  visitChildren(node, place, walk);
};

/** A block may run on another class, so a bare `private` in it ends with it. */
const visitBlock: Visitor<Node> = (node, place, walk) => {
  const { localNames } = place.member;
  const outerLocals = localNames.length;
  visitChildren(node, { ...place, deferred: true, visibility: { ...place.visibility } }, walk);
  // Another block may use the same names for its own variables.
  localNames.length = outerLocals;
};

const visitStatements: Visitor<prism.StatementsNode> = (node, place, walk) => {
  if (place.member.kind !== 'body') return visitChildren(node, place, walk);
  hashNode(node, place.member);
  for (const statement of node.body) visitStatement(statement, place, walk);
  place.member.digest.addNumber(1);
};

const visitBranches: Visitor<Node> = (node, place, walk) =>
  visitChildren(node, place.member.kind === 'body' ? { ...place, conditional: true } : place, walk);

const visitSuper: Visitor<Node> = (node, place, walk) => {
  place.member.namesOnSelf.add(place.member.name);
  place.member.callsSuper = true;
  visitChildren(node, place, walk);
};

const visitAssignment: Visitor<Node> = (node, place, walk) => visitChildren(node, place, walk, HELD);

/** An assignment whose value may outlive the call, such as `@rates ||= load`. */
const visitMemoization: Visitor<Node> = (node, place, walk) => {
  const { member } = place;
  const holder = node instanceof prism.IndexOrWriteNode ? node.receiver : node;
  const isOwn = !member.singleton && /^(Instance|Local)Variable/.test(holder ? typeOf(holder) : '');
  if (member.kind === 'method' && member.memoizes !== 'shared') member.memoizes = isOwn ? 'own' : 'shared';
  visitChildren(node, place, walk, typeOf(node).startsWith('Instance') ? HELD : undefined);
};

/** A string that looks like a URL's path may be a request that a test makes. */
const visitString: Visitor<Node> = (node, place, walk) => {
  const text = place.deferred && !walk.claimed.has(node) ? template(node) : undefined;
  if (text?.startsWith('/') && /^\/\S{0,200}$/.test(text)) walk.refer(place, 'request', text, node);
  declareSqlAliases(node, walk);
  if (node instanceof prism.InterpolatedStringNode) for (const part of node.parts) walk.claimed.add(part);
  visitChildren(node, place, walk);
};

const VISITORS = lazy(
  () =>
    new Map<unknown, Visitor<never>>([
      ...definitionVisitors(),
      on(prism.ConstantReadNode, visitConstant),
      on(prism.ConstantPathNode, visitConstant),
      on(prism.CallNode, visitCall),
      on(prism.CallAndWriteNode, visitCallWrite),
      on(prism.CallOrWriteNode, visitCallWrite),
      on(prism.CallOperatorWriteNode, visitCallWrite),
      on(prism.CallTargetNode, (node, place, walk) => {
        noteCall(node.receiver, node.name, place);
        visitChildren(node, place, walk);
      }),
      on(prism.StatementsNode, visitStatements),
      on(prism.BlockNode, visitBlock),
      on(prism.LambdaNode, visitBlock),
      on(prism.IfNode, visitBranches),
      on(prism.UnlessNode, visitBranches),
      on(prism.CaseNode, visitBranches),
      on(prism.YieldNode, (node, place, walk) => {
        place.member.yields = true;
        visitChildren(node, place, walk);
      }),
      on(prism.SuperNode, visitSuper),
      on(prism.ForwardingSuperNode, visitSuper),
      on(prism.LocalVariableWriteNode, (node, place, walk) => {
        place.member.locals.set(node.name, node.value);
        visitAssignment(node, place, walk);
      }),
      on(prism.LocalVariableOrWriteNode, visitAssignment),
      on(prism.InstanceVariableWriteNode, (node, place, walk) =>
        (place.member.singleton ? visitMemoization : visitAssignment)(node, place, walk),
      ),
      on(prism.InstanceVariableOrWriteNode, visitMemoization),
      on(prism.IndexOrWriteNode, visitMemoization),
      on(prism.ClassVariableWriteNode, visitMemoization),
      on(prism.ClassVariableOrWriteNode, visitMemoization),
      on(prism.GlobalVariableOrWriteNode, visitMemoization),
      on(prism.WhenNode, (node, place, walk) => visitChildren(node, place, walk, CHECKED)),
      on(prism.RescueNode, (node, place, walk) => {
        place.member.handlesErrors = true;
        visitChildren(node, place, walk, CHECKED);
      }),
      on(prism.ImplicitNode, (node, place, walk) => walk.visit(node.value, place)),
      on(prism.ParenthesesNode, (node, place, walk, usage) => {
        const statements = statementsOf(node.body);
        if (statements.length === 1) walk.visit(statements[0], place, usage);
        else visitChildren(node, place, walk);
      }),
      on(prism.SymbolNode, (node, place, walk) => {
        if (!walk.claimed.has(node)) noteSymbol(node.unescaped.value, place);
        hashNode(node, place.member);
      }),
      on(prism.StringNode, visitString),
      on(prism.InterpolatedStringNode, visitString),
      on(prism.AssocNode, (node, place, walk) => {
        inspectPair(node, place, walk);
        inspectSetting(node, place, walk);
        if (node.key instanceof prism.SymbolNode) hashNode(node.key, place.member);
        else walk.visit(node.key, place);
        walk.visit(node.value, place);
      }),
    ]),
);

export function createWalk(recorder: Recorder, describe: Walk['describe'], observe: Observer): Walk {
  const visitors = VISITORS();
  let depth = 0;
  const walk: Walk = {
    ...recorder,
    describe,
    claimed: new Set(),
    constants: new Map(),
    visit(node, place, usage) {
      if (!node) return void place.member.digest.addNumber(0);
      if (++depth > MAX_NESTING) throw new TooDeep();
      observe(node, place);
      const visitor = visitors.get(node.constructor);
      if (visitor) visitor(node as never, place, walk, usage);
      else visitChildren(node, place, walk);
      depth--;
    },
  };
  return walk;
}
