import type { Node } from './syntax.js';

/** Every node of a tree, parents first. It is slow, and so is used on few files. */
export function nodesIn(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes)
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.push(child as Node);
  return nodes;
}
