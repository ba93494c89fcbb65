// Finds the arguments of a call that name an association, an enum's value or a Pundit rule.
import * as prism from '@ruby/prism/src/nodes.js';
import type { SymbolMeaning } from '../facts.js';
import { WITH_ASSOCIATIONS, WITH_ATTRIBUTES } from '../idioms.js';
import { camelize } from '../names.js';
import type { Place } from './recorder.js';
import { argumentsOf, constantPath, literal, option, pairsOf, type MaybeNode, type Node } from './syntax.js';

export interface SymbolArgument {
  name: string;
  node: Node;
  meaning: SymbolMeaning;
  /** The query or the record whose class the name is looked up on. Absent for `self`. */
  subject: MaybeNode;
}

const elementsOf = (node: Node): Node[] => (node instanceof prism.ArrayNode ? node.elements : [node]);

/** `[:customer, { lines: :product }]` names `customer`, `lines`, and `product` by way of `lines`. A string is SQL. */
function associationsIn(node: Node, path: string[], call: prism.CallNode): SymbolArgument[] {
  if (node instanceof prism.SymbolNode) {
    const meaning = { kind: 'association', method: call.name, path } as const;
    return [{ name: node.unescaped.value, node, meaning, subject: call.receiver }];
  }
  if (node instanceof prism.AssocNode) {
    const [key] = associationsIn(node.key, path, call);
    return key ? [key, ...associationsIn(node.value, [...path, key.name], call)] : [];
  }
  const isList =
    node instanceof prism.ArrayNode || node instanceof prism.HashNode || node instanceof prism.KeywordHashNode;
  return isList ? node.elements.flatMap((each) => associationsIn(each, path, call)) : [];
}

/** `where(status: :paid)`, `update_column(:status, "paid")` and `order.status = :paid`. Any attribute may be an enum. */
function valuesIn(call: prism.CallNode): SymbolArgument[] {
  const { name: method, receiver: subject } = call;
  const [first, second] = argumentsOf(call);
  const given = (attribute: string | undefined, value: MaybeNode) =>
    (value && attribute !== undefined ? elementsOf(value) : []).flatMap((node): SymbolArgument | [] => {
      const name = literal(node) ?? '';
      const meaning = { kind: 'value', method, attribute: attribute ?? '' } as const;
      return /^[a-z_]\w*$/i.test(name) ? { name, node, meaning, subject } : [];
    });
  if (/^\w+=$/.test(method)) return given(method.slice(0, -1), first);
  if (/^update_(column|attribute)$/.test(method)) return given(literal(first), second);
  return first && !second && WITH_ATTRIBUTES.includes(method)
    ? pairsOf(call).flatMap(({ key, value }) => given(literal(key), value))
    : [];
}

/** The record is `@book`, `[:admin, @book]`, or a symbol for a policy without a record. */
function ruleOn(record: Node, name: string, node: Node, asking: prism.CallNode, isImplied?: true): SymbolArgument[] {
  const steps = elementsOf(record);
  const [subject, chosen] = [steps.at(-1), option(asking, 'policy_class')];
  const words = steps.map((step) => (step instanceof prism.SymbolNode ? camelize(step.unescaped.value) : undefined));
  if (!subject || words.slice(0, -1).includes(undefined) || (chosen && !constantPath(chosen))) return [];
  const namespace = words.slice(0, -1).join('::');
  const policy = constantPath(chosen) ?? (words.at(-1) && `::${words.join('::')}Policy`);
  const meaning = { kind: 'rule', method: asking.name, namespace, policy, isImplied } as const;
  return [{ name, node, meaning, subject: policy ? undefined : subject }];
}

/** `authorize @book, :lend?` and `policy(@book).lend?`. Without a rule, `authorize` asks for the action's. */
function rulesIn(call: prism.CallNode, { member }: Place): SymbolArgument[] {
  const { receiver, name } = call;
  if (receiver instanceof prism.CallNode && receiver.name === 'policy' && !receiver.receiver) {
    const [record, ...others] = argumentsOf(receiver);
    return record && others.length === 0 && name.endsWith('?') ? ruleOn(record, name, call, receiver) : [];
  }
  if (name !== 'authorize' || receiver) return [];
  const [record, rule] = argumentsOf(call).filter((node) => !(node instanceof prism.KeywordHashNode));
  if (!record || pairsOf(call).some(({ key }) => literal(key) !== 'policy_class')) return [];
  if (!rule) return member.kind === 'method' ? ruleOn(record, `${member.name}?`, call, call, true) : [];
  const written = literal(rule);
  return written === undefined ? [] : ruleOn(record, written, rule, call);
}

export function symbolArgumentsOf(call: prism.CallNode, place: Place): SymbolArgument[] {
  return WITH_ASSOCIATIONS.includes(call.name)
    ? argumentsOf(call).flatMap((node) => associationsIn(node, [], call))
    : [...valuesIn(call), ...rulesIn(call, place)];
}
