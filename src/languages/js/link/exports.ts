// What a module exports, and where an imported name is declared, through any number of barrels.
import type { Graph } from '../../../graph/types.js';
import { isJsFacts, NAMESPACE, type Binding, type Declaration, type JsFacts } from '../facts.js';

export function moduleIn(graph: Graph, file: string): JsFacts | undefined {
  const facts = graph.node(file)?.language === 'js' ? graph.facts(file) : undefined;
  return facts && isJsFacts(facts) ? facts : undefined;
}

export const targetsOf = (graph: Graph, file: string, from: number): string[] =>
  graph.edges(file).flatMap(({ to, use }) => (use === from ? to : []));

/** Undefined when they cannot all be told. */
export function exportedNames(graph: Graph, file: string, seen = new Set<string>()): string[] | undefined {
  const facts = moduleIn(graph, file);
  if (!facts || facts.opaque || facts.problem || facts.exports.some(([name]) => name === NAMESPACE)) return undefined;
  seen.add(file);
  const starred = facts.stars.flatMap((from) => targetsOf(graph, file, from)).filter((target) => !seen.has(target));
  const lists = starred.map((target) => exportedNames(graph, target, seen));
  if (lists.includes(undefined)) return undefined;
  return [...facts.exports.map(([name]) => name), ...lists.flatMap((names) => names!.filter((n) => n !== 'default'))];
}

export interface Origin {
  /** A file, or the specifier of a package. */
  module: string;
  name: string;
  declaration?: Declaration;
}

export function originOfExport(graph: Graph, file: string, name: string, seen: Set<string>): Origin | undefined {
  const facts = moduleIn(graph, file);
  if (!facts || facts.opaque || name === NAMESPACE) return { module: file, name };
  if (seen.has(`${name} ${file}`)) return undefined;
  seen.add(`${name} ${file}`);
  const local = facts.exports.find(([exported]) => exported === name)?.[1];
  if (local !== undefined) return originOfLocal(graph, file, local, seen);
  for (const target of facts.stars.flatMap((from) => targetsOf(graph, file, from))) {
    const origin = originOfExport(graph, target, name, seen);
    if (origin) return origin;
  }
  return undefined;
}

function originOfBinding(graph: Graph, file: string, { from, name }: Binding, seen: Set<string>): Origin {
  const [target] = targetsOf(graph, file, from);
  if (target === undefined) return { module: moduleIn(graph, file)!.imports[from]!.specifier, name };
  return originOfExport(graph, target, name, seen) ?? { module: target, name };
}

export function originOfLocal(graph: Graph, file: string, local: string, seen = new Set<string>()): Origin {
  const { bindings, declarations } = moduleIn(graph, file)!;
  const binding = bindings.find(([name]) => name === local)?.[1];
  if (binding) return originOfBinding(graph, file, binding, seen);
  return { module: file, name: local, declaration: declarations.find(({ name }) => name === local) };
}
