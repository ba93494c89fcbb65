// Where a receiver's value comes from, through the variables and readers of one file.
import * as prism from '@ruby/prism/src/nodes.js';
import { append } from '../../../graph/collections.js';
import type { Origin } from '../facts.js';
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

/** A value that a name is given. With no node, it may be anything. */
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
const LITERALS =
  /^(Interpolated)?(String|Symbol|RegularExpression|Array|Hash|Integer|Float|Range|True|False|Nil|Lambda)Node$/;
const MAX_STEPS = 8;

const isOneOf = (node: Node, pattern: RegExp) => pattern.test(typeOf(node));

const localKey = (name: string, { member }: Place) => `${member.position} ${name}`;
/** For an instance variable or a reader. */
const memberKey = (name: string, { owner, member }: Place) => `${owner} ${member.singleton} ${name}`;

/** Where nothing is known of a variable, its name is the start of the chain. */
const chainOf = ({ root, chain, label }: Origin) => (root === '' && chain.length === 0 && label ? [label] : chain);

export const elementOf = (list: Origin | undefined): Origin =>
  list ? { root: list.root, chain: [...chainOf(list), 'first'] } : { root: '', chain: [] };

export interface Origins {
  observe(node: Node, place: Place): void;
  /** Call once the whole file has been observed. Undefined for a literal. */
  of(node: MaybeNode, place: Place): Origin | undefined;
}

export function createOrigins(): Origins {
  const sources = new Map<string, Source[]>();
  const known = new Set<Node>();
  const bodies = new Map<MaybeNode, prism.DefNode>();

  function observeCall(call: prism.CallNode, place: Place): void {
    const names = argumentsOf(call).flatMap(literals);
    const { receiver, name, block } = call;
    const [first] =
      block instanceof prism.BlockNode && block.parameters instanceof prism.BlockParametersNode
        ? (block.parameters.parameters?.requireds ?? [])
        : [];
    if (first instanceof prism.RequiredParameterNode && ITERATORS.test(name)) {
      known.add(first);
      append(sources, localKey(first.name, place), { place, node: receiver, isElement: true });
    }
    if (receiver && constantPath(receiver) !== 'RSpec') return;
    if (/^(let|subject)!?$/.test(name)) {
      for (const each of name.startsWith('subject') ? ['subject', ...names] : names)
        append(sources, memberKey(each, place), { place, node: blockOf(call).at(-1) });
    } else if (name === 'describe' && constantPath(argumentsOf(call)[0])) {
      append(sources, memberKey('described_class', place), { place, node: argumentsOf(call)[0] });
    } else if (name.startsWith('attr_')) {
      for (const each of names) {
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
    if (typeof name !== 'string' || known.has(node)) return;
    const isAssigned = isOneOf(node, /^(Local|Instance)Variable(Or)?WriteNode$/);
    if (isAssigned && value instanceof prism.NilNode) return;
    if (isAssigned || isOneOf(node, /^(Local|Instance)Variable(Target|(And|Operator)Write)Node$|ParameterNode$/)) {
      const key = name.startsWith('@') ? memberKey(name, place) : localKey(name, place);
      append(sources, key, { place, node: isAssigned ? value : undefined });
    }
  }

  /** What all the values of a name agree on. */
  function agreed(key: string, label: string, steps: number): Origin | undefined {
    const origins = (steps < MAX_STEPS ? (sources.get(key) ?? []) : []).slice(0, MAX_STEPS + 1).map((source) => {
      const { place, node, isElement, variable } = source;
      if (variable) return agreed(memberKey(variable, place), label, steps + 2);
      const origin = node ? originOf(node, place, steps + 2) : { root: '', chain: [] };
      return isElement ? elementOf(origin) : origin;
    });
    if (origins.length > 0 && origins.every((each) => !each)) return undefined;
    const isAgreed =
      origins.length <= MAX_STEPS && new Set(origins.map((each) => `${each?.root} ${each?.chain}`)).size === 1;
    return { ...(isAgreed ? origins[0]! : { root: '', chain: [] }), label };
  }

  function originOf(node: MaybeNode, place: Place, steps: number): Origin | undefined {
    if (!node || node instanceof prism.SelfNode) return { root: 'self', chain: [] };
    const { name = '' } = node as { name?: string };
    const constant = constantPath(node);
    if (constant !== undefined) return { root: constant, chain: [] };
    if (isOneOf(node, LITERALS)) return undefined;
    if (isOneOf(node, /^LocalVariable(Read|(Or)?Write)Node$/)) return agreed(localKey(name, place), name, steps);
    if (isOneOf(node, /^InstanceVariable(Read|(Or)?Write)Node$/))
      return agreed(memberKey(name, place), name.slice(1), steps);
    if (node instanceof prism.ParenthesesNode) return originOf(statementsOf(node.body).at(-1), place, steps);
    if (!(node instanceof prism.CallNode)) return { root: '', chain: [] };
    if (!node.receiver && sources.has(memberKey(name, place))) return agreed(memberKey(name, place), name, steps);
    const inner = originOf(node.receiver, place, steps);
    if (!inner) return { root: '', chain: [name] };
    return { root: inner.root, chain: [...chainOf(inner), name] };
  }

  return { observe, of: (node, place) => originOf(node, place, 0) };
}
