// The blocks around a call. They decide what `self` is there: `instance_eval` and many gems run a block on another object.
import * as prism from '@ruby/prism/src/nodes.js';
import { lazy, lowerBound } from '../../../graph/collections.js';
import type { CallSite, Expression } from '../facts.js';
import type { Place } from './recorder.js';
import { argumentsOf, constantPath, isSelf, literal, type Node } from './syntax.js';

interface Block {
  start: number;
  end: number;
  member: number;
  /** The method that gets the block. `->` for a lambda, and `def` for a method that is defined on the spot. */
  name: string;
  /** Where the block runs on a related object: the calls that lead there from `self`. */
  chain?: string[];
}

const RUNS_ON_ANOTHER = /^(def|(Class|Module|Struct)\.new|Data\.define|(instance|class|module)_(eval|exec)|refine)$/;
const ASSOCIATION = /^(belongs_to|has_one|has_many|has_and_belongs_to_many)$/;

export function createBlockCollector() {
  const blocks = new Map<Node, Block>();

  function add(node: Node, { member }: Place, name: string, chain?: string[]): void {
    const { startOffset: start, length } = node.location;
    if (!blocks.has(node)) blocks.set(node, { start, end: start + length, member: member.position, name, chain });
  }

  function observe(node: Node, place: Place): void {
    if (node instanceof prism.LambdaNode) add(node, place, '->');
    else if (node instanceof prism.DefNode && place.member.kind === 'method') add(node, place, 'def');
    if (!(node instanceof prism.CallNode)) return;
    const maker = /^(new|define)$/.test(node.name) ? constantPath(node.receiver)?.replace(/^::/, '') : undefined;
    if (node.block instanceof prism.BlockNode) add(node.block, place, maker ? `${maker}.${node.name}` : node.name);
    const [first, second] = argumentsOf(node);
    const association = ASSOCIATION.test(node.name) && isSelf(node.receiver) ? literal(first) : undefined;
    // The scope of an association runs on a query of the other model.
    if (association && second instanceof prism.LambdaNode)
      add(second, place, 'scope', node.name.endsWith('many') ? [association] : [association, 'class']);
  }

  /** In source order, each with the blocks around it and itself, the outermost first. */
  const nested = lazy(() => {
    const sorted = [...blocks.values()].toSorted((a, b) => a.start - b.start);
    let open: Block[] = [];
    const stacks = sorted.map((block) => (open = [...open.filter(({ end }) => end > block.start), block]));
    return { starts: sorted.map(({ start }) => start), stacks };
  });

  function blocksAt(offset: number): Block[] {
    const { starts, stacks } = nested();
    return stacks[lowerBound(starts, offset + 1) - 1]?.filter(({ end }) => offset < end) ?? [];
  }

  /** What the blocks around a call change about it. */
  function around(
    offset: number,
    { member }: Place,
    receiver: Expression,
  ): Pick<CallSite, 'receiver' | 'blocks' | 'side'> {
    const all = blocksAt(offset);
    const chain = all.find((block) => block.chain)?.chain;
    const own = all.filter((block) => block.member === member.position && !block.chain).map(({ name }) => name);
    // A scope's lambda is its body.
    const names = member.isScope ? own.slice(1) : own;
    const found = { receiver, blocks: names.length > 0 ? [...new Set(names)] : undefined };
    if (receiver.root !== 'self' && receiver.root !== 'super') return found;
    if (names.some((name) => RUNS_ON_ANOTHER.test(name))) return { ...found, receiver: { ...receiver, root: '' } };
    if (chain) return { ...found, receiver: { ...receiver, chain: [...chain, ...receiver.chain] }, side: 'instance' };
    return names.includes('define_method') ? { ...found, side: 'instance' } : found;
  }

  return { observe, around };
}
