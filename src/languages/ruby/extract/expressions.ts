// Follows a value back through the variables and readers of one file, to the expression that it comes from.
import * as prism from '@ruby/prism/src/nodes.js';
import { append } from '../../../graph/collections.js';
import type { Expression } from '../facts.js';
import type { Place } from './recorder.js';
import {
  argumentsOf,
  blockOf,
  constantPath,
  literals,
  statementsOf,
  typeOf,
  type MaybeNode,
  type Node,
} from './syntax.js';

/** A value assigned to a variable or returned by a reader. Without a node, the value is unknown. */
interface Source {
  place: Place;
  node?: MaybeNode;
  /** The name holds one element of the node's value. */
  isElement?: boolean;
  /** For an `attr_reader`: the instance variable. */
  variable?: string;
}

const ITERATORS =
  /^(each|each_with_index|find_each|map|collect|flat_map|filter_map|select|filter|reject|detect|find|any\?|all\?|none\?|sum|sort_by|group_by|index_by)$/;
const UNKNOWN: Expression = { root: '', chain: [] };

/** Tests a node's type against a pattern. Every node of every file comes here, so each type is matched only once. */
function typeTest(pattern: RegExp): (node: Node) => boolean {
  const matches = new Map<unknown, boolean>();
  return (node) => {
    if (!matches.has(node.constructor)) matches.set(node.constructor, pattern.test(typeOf(node)));
    return matches.get(node.constructor) === true;
  };
}

const isLiteral = typeTest(
  /^(Interpolated)?(String|Symbol|RegularExpression|Array|Hash|Integer|Float|Range|True|False|Nil|Lambda)Node$/,
);
const isAssignment = typeTest(/^(Local|Instance)Variable(Or)?WriteNode$/);
/** These give a variable a value that cannot be followed. */
const isOtherBinding = typeTest(/^(Local|Instance)Variable(Target|(And|Operator)Write)Node$|ParameterNode$/);
const isLocal = typeTest(/^LocalVariable(Read|(Or)?Write)Node$/);
const isInstanceVariable = typeTest(/^InstanceVariable(Read|(Or)?Write)Node$/);

const localKey = (name: string, { member }: Place) => `${member.position} ${name}`;
/** For an instance variable or a reader. */
const memberKey = (name: string, { owner, member }: Place) => `${owner} ${member.singleton} ${name}`;

/** If a variable's value is unknown, its name starts the chain. */
const chainOf = ({ root, chain, label }: Expression) => (root === '' && chain.length === 0 && label ? [label] : chain);

export const elementOf = (list: Expression | undefined): Expression =>
  list ? { root: list.root, chain: [...chainOf(list), 'first'] } : UNKNOWN;

interface Expressions {
  observe(node: Node, place: Place): void;
  /** Call once the whole file has been observed. Undefined for a literal. */
  of(node: MaybeNode, place: Place): Expression | undefined;
  /** The same for the target of a `delegate`: a constant, a variable or a reader. */
  named(name: string, place: Place): Expression | undefined;
}

export function createExpressions(): Expressions {
  const sources = new Map<string, Source[]>();
  const elementParameters = new Set<Node>();
  const bodies = new Map<MaybeNode, prism.DefNode>();

  function observeCall(call: prism.CallNode, place: Place): void {
    const names = () => argumentsOf(call).flatMap(literals);
    const { receiver, name, block } = call;
    const [first] =
      block instanceof prism.BlockNode && block.parameters instanceof prism.BlockParametersNode
        ? (block.parameters.parameters?.requireds ?? [])
        : [];
    if (first instanceof prism.RequiredParameterNode && ITERATORS.test(name)) {
      elementParameters.add(first);
      append(sources, localKey(first.name, place), { place, node: receiver, isElement: true });
    }
    if (receiver && constantPath(receiver) !== 'RSpec') return;
    if (/^(let|subject)!?$/.test(name)) {
      for (const each of name.startsWith('subject') ? ['subject', ...names()] : names())
        append(sources, memberKey(each, place), { place, node: blockOf(call).at(-1) });
    } else if (name === 'describe' && constantPath(argumentsOf(call)[0])) {
      append(sources, memberKey('described_class', place), { place, node: argumentsOf(call)[0] });
    } else if (name.startsWith('attr_')) {
      for (const each of names()) {
        if (name !== 'attr_writer') append(sources, memberKey(each, place), { place, variable: `@${each}` });
        if (name !== 'attr_reader') append(sources, memberKey(`@${each}`, place), { place });
      }
    }
  }

  function observe(node: Node, place: Place): void {
    const { name, value } = node as { name?: string; value?: Node };
    if (node instanceof prism.CallNode) return observeCall(node, place);
    if (node instanceof prism.DefNode) bodies.set(node.body, node);
    const method = bodies.get(node);
    // A method's body is the first node to be seen inside it.
    if (method) append(sources, memberKey(method.name, place), { place, node: statementsOf(node).at(-1) });
    if (typeof name !== 'string' || elementParameters.has(node)) return;
    const isAssigned = isAssignment(node);
    if (isAssigned && value instanceof prism.NilNode) return;
    if (isAssigned || isOtherBinding(node)) {
      const key = name.startsWith('@') ? memberKey(name, place) : localKey(name, place);
      append(sources, key, { place, node: isAssigned ? value : undefined });
    }
  }

  function valueOf({ place, node, isElement, variable }: Source, label: string): Expression | undefined {
    if (variable) return valueOfName(memberKey(variable, place), label);
    const expression = node ? expressionOf(node, place) : UNKNOWN;
    return isElement ? elementOf(expression) : expression;
  }

  const resolved = new Map<string, Expression | undefined>();

  /** The value of a variable or reader. It is unknown unless all its sources give the same expression. */
  function valueOfName(key: string, label: string): Expression | undefined {
    if (!resolved.has(key)) {
      // Stops the recursion in `total = total.round`.
      resolved.set(key, UNKNOWN);
      const values = (sources.get(key) ?? []).map((source) => valueOf(source, label));
      const areAllSame = new Set(values.map((each) => each && `${each.root} ${each.chain}`)).size === 1;
      resolved.set(key, areAllSame ? values[0] : UNKNOWN);
    }
    const expression = resolved.get(key);
    return expression && { ...expression, label };
  }

  function expressionOf(node: MaybeNode, place: Place): Expression | undefined {
    if (!node || node instanceof prism.SelfNode) return { root: 'self', chain: [] };
    const { name = '' } = node as { name?: string };
    const constant = constantPath(node);
    if (constant !== undefined) return { root: constant, chain: [] };
    if (isLiteral(node)) return undefined;
    if (isLocal(node)) return valueOfName(localKey(name, place), name);
    if (isInstanceVariable(node)) return valueOfName(memberKey(name, place), name.slice(1));
    if (node instanceof prism.ParenthesesNode) return expressionOf(statementsOf(node.body).at(-1), place);
    if (!(node instanceof prism.CallNode)) return UNKNOWN;
    if (!node.receiver && sources.has(memberKey(name, place))) return valueOfName(memberKey(name, place), name);
    const inner = expressionOf(node.receiver, place);
    if (!inner) return { root: '', chain: [name] };
    return { root: inner.root, chain: [...chainOf(inner), name] };
  }

  function named(name: string, place: Place): Expression | undefined {
    if (/^(::)?[A-Z]/.test(name)) return { root: name, chain: [] };
    const key = memberKey(name, place);
    return sources.has(key) ? valueOfName(key, name.replace('@', '')) : { root: 'self', chain: name.split('.') };
  }

  return { observe, of: expressionOf, named };
}

/** The name of a local variable or a parameter, or of an instance variable that the node assigns. */
export function variableNameOf(node: Node): string | undefined {
  const isVariable = isLocal(node) || isAssignment(node) || isOtherBinding(node);
  return (isVariable && (node as { name?: string | null }).name) || undefined;
}
