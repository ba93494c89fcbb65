// Reads a method's parameters, and the calls to which it forwards them unchanged.
import * as prism from '@ruby/prism/src/nodes.js';
import type { Parameters } from '../facts.js';
import { argumentsOf, isOwnInstance, isSelf, type MaybeNode, type Node } from './syntax.js';

export function parametersOf(node: MaybeNode): Parameters | undefined {
  if (node instanceof prism.BlockParametersNode) return parametersOf(node.parameters);
  // `_1` and `it`.
  if (!(node instanceof prism.ParametersNode)) return node ? undefined : {};
  const isForwarding = node.keywordRest instanceof prism.ForwardingParameterNode;
  const named = (type: typeof prism.RequiredKeywordParameterNode | typeof prism.OptionalKeywordParameterNode) => {
    const names = node.keywords.flatMap((each) => (each instanceof type ? each.name : []));
    return names.length > 0 ? names : undefined;
  };
  return {
    required: node.requireds.length + node.posts.length || undefined,
    optional: node.optionals.length || undefined,
    rest: node.rest || isForwarding ? true : undefined,
    requiredKeywords: named(prism.RequiredKeywordParameterNode),
    optionalKeywords: named(prism.OptionalKeywordParameterNode),
    keywordRest: node.keywordRest instanceof prism.KeywordRestParameterNode || isForwarding ? true : undefined,
  };
}

/** `*args` and `**options` give their names, and their bare forms `*`. */
function splatted(node: Node): string | undefined {
  if (node instanceof prism.ForwardingArgumentsNode) return '*';
  const inner = node instanceof prism.KeywordHashNode && node.elements.length === 1 ? node.elements[0] : node;
  if (!(inner instanceof prism.SplatNode || inner instanceof prism.AssocSplatNode)) return undefined;
  const value = inner instanceof prism.SplatNode ? inner.expression : inner.value;
  return value instanceof prism.LocalVariableReadNode ? value.name : value ? undefined : '*';
}

/** See `Member.forwardsTo`. It applies to a method that takes only splats and does nothing else with them. */
export function forwardsOf({ parameters, body }: prism.DefNode): string[] | undefined {
  const splats = [parameters?.rest, parameters?.keywordRest].flatMap((node) =>
    node ? ((node as { name?: string }).name ?? '*') : [],
  );
  const { requireds = [], optionals = [], posts = [], keywords = [] } = parameters ?? {};
  if (splats.length === 0 || [...requireds, ...optionals, ...posts, ...keywords].length > 0) return undefined;

  const targets: string[] = [];
  const pending = [body];
  for (const node of pending) {
    if (node instanceof prism.LocalVariableReadNode && splats.includes(node.name)) return undefined;
    if (node instanceof prism.CallNode && argumentsOf(node).map(splatted).join() === splats.join()) {
      if (isSelf(node.receiver)) targets.push(node.name);
      else if (isOwnInstance(node.receiver)) targets.push(`#${node.name}`);
      pending.push(node.receiver, node.block);
    } else if (node) pending.push(...node.childNodes());
  }
  return targets.length > 0 ? targets : undefined;
}
