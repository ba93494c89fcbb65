// The macro calls that an edit adds to a class body, removes from it or alters.
import * as prism from '@ruby/prism/src/nodes.js';
import type { MacroEdit } from '../../facts.js';
import { hashOfTree } from '../hashing.js';
import type { MemberDraft } from '../recorder.js';
import { argumentsOf, blockOf, isSelf, literals, statementsOf, unfrozen, type Node } from '../syntax.js';

interface Statement {
  /** Empty for a statement that is not a macro call. */
  macro: string;
  /** The symbols and strings that the macro gets. */
  names: string[];
  /** A hash of the rest: options, a block, and the blocks that the statement stands in. */
  options: string;
  /** It is a call on a block's parameter, which declares one item of a list. */
  isItem?: boolean;
}

/** Its block holds more macro calls: `included do`, or `typed_store :settings do |s| s.string :theme end`. */
const isGroup = (call: prism.CallNode) =>
  /^(included|with_options)$/.test(call.name) ||
  (blockOf(call).length > 0 &&
    blockOf(call).every(
      (node) =>
        node instanceof prism.CallNode &&
        node.receiver instanceof prism.LocalVariableReadNode &&
        literals(argumentsOf(node)[0]).length > 0,
    ));

function statementsIn(nodes: Node[], body: MemberDraft, within = ''): Statement[] {
  return nodes.flatMap((node): Statement | Statement[] => {
    if (!body.statements?.has(node)) return [];
    if (node instanceof prism.CallOperatorWriteNode && isSelf(node.receiver) && literals(unfrozen(node.value)).length)
      return { macro: node.writeName, names: literals(unfrozen(node.value)), options: within + node.binaryOperator };
    const isMacro = node instanceof prism.CallNode && (isSelf(node.receiver) || within !== '');
    if (!isMacro) return { macro: '', names: [], options: within + hashOfTree(node) };
    const namesIn = (argument: Node) =>
      unfrozen(argument)
        ?.childNodes()
        .every((each) => literals(each).length > 0)
        ? literals(unfrozen(argument))
        : [];
    const others = argumentsOf(node).filter((argument) => namesIn(argument).length === 0);
    const names = argumentsOf(node).flatMap(namesIn);
    const options = within + others.map(hashOfTree).join();
    if (!isGroup(node))
      return { macro: node.name, names, options: options + hashOfTree(node.block), isItem: !isSelf(node.receiver) };
    const inner = statementsIn(blockOf(node), body, `${options} ${node.name} ${names}`);
    return node.name === 'included' ? inner : [{ macro: node.name, names, options }, ...inner];
  });
}

/** One statement for each name, so that `encrypts :a, :b` is the same as two calls. */
function statementsOfBody(body: MemberDraft): (Statement & { key: string })[] | undefined {
  const { node } = body;
  if (!(node instanceof prism.ClassNode || node instanceof prism.ModuleNode)) return undefined;
  const header = { macro: '', names: [], options: `${node instanceof prism.ClassNode && hashOfTree(node.superclass)}` };
  return [header, ...statementsIn(statementsOf(node.body), body)]
    .flatMap((each) => (each.names.length > 1 ? each.names.map((name) => ({ ...each, names: [name] })) : each))
    .map((each) => ({ ...each, key: JSON.stringify(each) }));
}

/** Undefined if anything else differs, such as the superclass, a macro that gets no name, or the order. */
export function macroEditsBetween(before: MemberDraft, after: MemberDraft): MacroEdit[] | undefined {
  const [old, now] = [statementsOfBody(before), statementsOfBody(after)];
  if (!old || !now) return undefined;
  const [oldKeys, newKeys] = [old.map(({ key }) => key), now.map(({ key }) => key)];
  const isKept = (key: string) => oldKeys.includes(key) && newKeys.includes(key);
  if (oldKeys.filter(isKept).join() !== newKeys.filter(isKept).join()) return undefined;
  const edits = [...old, ...now].filter(({ key }) => !isKept(key));
  if (edits.length === 0 || edits.some(({ names }) => names.length === 0)) return undefined;
  const callsOf = (macro: string) =>
    Math.max(...[before, after].map((body) => callsIn(body).filter((name) => name === macro).length));
  return edits.map(({ macro, names: [name = ''], isItem }) => ({
    macro,
    name,
    isRepeated: isItem || callsOf(macro) > 1,
  }));
}

const callsIn = ({ statements = new Set() }: MemberDraft) =>
  [...statements].flatMap((node) => (node instanceof prism.CallNode ? node.name : []));
