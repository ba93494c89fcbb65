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
const UNKNOWN: Origin = { root: '', chain: [] };

const isOneOf = (node: Node, pattern: RegExp) => pattern.test(typeOf(node));

const localKey = (name: string, { member }: Place) => `${member.position} ${name}`;
/** For an instance variable or a reader. */
const memberKey = (name: string, { owner, member }: Place) => `${owner} ${member.singleton} ${name}`;

/** Where nothing is known of a variable, its name is the start of the chain. */
const chainOf = ({ root, chain, label }: Origin) => (root === '' && chain.length === 0 && label ? [label] : chain);

export const elementOf = (list: Origin | undefined): Origin =>
  list ? { root: list.root, chain: [...chainOf(list), 'first'] } : UNKNOWN;

export interface Origins {
  observe(node: Node, place: Place): void;
  /** Call once the whole file has been observed. Undefined for a literal. */
  of(node: MaybeNode, place: Place): Origin | undefined;
  /** The same for the target of a `delegate`: a constant, a variable or a reader. */
  named(name: string, place: Place): Origin | undefined;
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

  function valueOf({ place, node, isElement, variable }: Source, label: string): Origin | undefined {
    if (variable) return agreed(memberKey(variable, place), label);
    const origin = node ? originOf(node, place) : UNKNOWN;
    return isElement ? elementOf(origin) : origin;
  }

  const settled = new Map<string, Origin | undefined>();

  /** What all the values of a name agree on. */
  function agreed(key: string, label: string): Origin | undefined {
    if (!settled.has(key)) {
      // A value may be made from the name itself.
      settled.set(key, UNKNOWN);
      const origins = (sources.get(key) ?? []).map((source) => valueOf(source, label));
      const isAgreed = new Set(origins.map((each) => each && `${each.root} ${each.chain}`)).size === 1;
      settled.set(key, isAgreed ? origins[0] : UNKNOWN);
    }
    const origin = settled.get(key);
    return origin && { ...origin, label };
  }

  function originOf(node: MaybeNode, place: Place): Origin | undefined {
    if (!node || node instanceof prism.SelfNode) return { root: 'self', chain: [] };
    const { name = '' } = node as { name?: string };
    const constant = constantPath(node);
    if (constant !== undefined) return { root: constant, chain: [] };
    if (isOneOf(node, LITERALS)) return undefined;
    if (isOneOf(node, /^LocalVariable(Read|(Or)?Write)Node$/)) return agreed(localKey(name, place), name);
    if (isOneOf(node, /^InstanceVariable(Read|(Or)?Write)Node$/)) return agreed(memberKey(name, place), name.slice(1));
    if (node instanceof prism.ParenthesesNode) return originOf(statementsOf(node.body).at(-1), place);
    if (!(node instanceof prism.CallNode)) return UNKNOWN;
    if (!node.receiver && sources.has(memberKey(name, place))) return agreed(memberKey(name, place), name);
    const inner = originOf(node.receiver, place);
    if (!inner) return { root: '', chain: [name] };
    return { root: inner.root, chain: [...chainOf(inner), name] };
  }

  function named(name: string, place: Place): Origin | undefined {
    if (/^(::)?[A-Z]/.test(name)) return { root: name, chain: [] };
    const key = memberKey(name, place);
    return sources.has(key) ? agreed(key, name.replace('@', '')) : { root: 'self', chain: name.split('.') };
  }

  return { observe, of: originOf, named };
}
